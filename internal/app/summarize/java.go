package summarize

import (
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// javaMembers lists the public methods of the public types. A call of one may
// run any body that overrides it, public or not.
func javaMembers(prog *ir.Program) []member {
	subclasses := map[*ir.Class][]*ir.Class{}
	for _, c := range prog.Classes {
		for _, super := range ancestors(prog, c)[1:] {
			subclasses[super] = append(subclasses[super], c)
		}
	}
	var members []member
	for _, c := range prog.Classes {
		if !c.Public {
			continue
		}
		for _, f := range publicMethods(prog, c) {
			m := member{language: ir.Java, match: c.Name + "." + f.Name, constructs: f.Name == "new", arity: -1}
			if !f.Abstract {
				m.bodies = append(m.bodies, f)
			}
			for _, sub := range subclasses[c] {
				for _, g := range sub.Methods {
					if !f.Static && !m.constructs && !g.Abstract && g.Name == f.Name && len(g.Params) == len(f.Params) {
						m.bodies = append(m.bodies, g)
					}
				}
			}
			overloads := func(g *ir.Func) bool { return g.Name == f.Name && len(g.Params) != len(f.Params) }
			if slices.ContainsFunc(f.Class.Methods, overloads) && !variadic(f) {
				m.arity = len(f.Params)
			}
			if len(m.bodies) > 0 {
				members = append(members, m)
			}
		}
	}
	return members
}

// variadic is also true of a last parameter that is a plain array, since the IR
// does not tell them apart.
func variadic(f *ir.Func) bool {
	return f.Class != nil && len(f.Params) > 0 && strings.HasSuffix(f.Params[len(f.Params)-1].Type, "[]")
}

// ancestors returns a class and its supertypes that have source.
func ancestors(prog *ir.Program, c *ir.Class) []*ir.Class {
	all := []*ir.Class{c}
	for i := 0; i < len(all); i++ {
		for _, name := range all[i].Supers {
			for _, super := range prog.ClassesNamed(name) {
				if !slices.Contains(all, super) {
					all = append(all, super)
				}
			}
		}
	}
	return all
}

// publicMethods returns those that a class declares, and those that it inherits
// from classes which users cannot name.
func publicMethods(prog *ir.Program, c *ir.Class) []*ir.Func {
	var methods []*ir.Func
	for _, owner := range ancestors(prog, c) {
		for _, f := range owner.Methods {
			if f.Public && !f.Init && (owner == c || !owner.Public && f.Name != "new") {
				methods = append(methods, f)
			}
		}
	}
	return methods
}

// javaTypes gives a scan without the source the supertypes and result types that
// it needs to resolve a chain of calls.
func javaTypes(prog *ir.Program) []entry {
	var entries []entry
	for _, c := range prog.Classes {
		if !c.Public {
			continue
		}
		var supers []string
		for _, owner := range ancestors(prog, c) {
			if owner == c || !owner.Public {
				supers = append(supers, owner.Supers...)
			}
		}
		if supers = slices.DeleteFunc(supers, func(name string) bool { return name == "java.lang.Object" }); len(supers) > 0 {
			entries = append(entries, entry{kind: "type", language: ir.Java, match: c.Name, extends: supers, arity: -1})
		}
		results := map[string]string{}
		for _, f := range publicMethods(prog, c) {
			// An entry gives all overloads one type. The library's own is the one that chains.
			if known := results[f.Name]; f.Name != "new" && len(prog.ClassesNamed(known)) == 0 && (known == "" || strings.Contains(f.Result, ".")) {
				results[f.Name] = f.Result
			}
		}
		for _, name := range slices.Sorted(maps.Keys(results)) {
			// Object is what a type variable erases to, and would hide the real type.
			if result := results[name]; strings.Contains(result, ".") && result != "java.lang.Object" && !strings.HasSuffix(result, "[]") {
				entries = append(entries, entry{kind: "type", language: ir.Java, match: c.Name + "." + name, returns: result, arity: -1})
			}
		}
	}
	return entries
}
