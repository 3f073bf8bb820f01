// Command gen writes the table of package javalib from the JDK and the jars that
// libraries.txt names. It needs Maven.
package main

import (
	"context"
	_ "embed" // for java21 and stapler
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/internal/javalib/classfile"
)

// java21 has the additions since Java 17 that carry data, so that the table has them
// whichever JDK it is made from.
//
//go:embed java21.txt
var java21 string

// stapler has the Jakarta twins of Stapler's request and response, which no release on Maven Central has.
//
//go:embed stapler.txt
var stapler string

func main() {
	list := flag.String("list", "internal/javalib/libraries.txt", "the libraries to read")
	jars := flag.String("jars", "bin/jars", "the folder to keep jars in")
	out := flag.String("o", "internal/javalib/table.txt", "the file to write")
	flag.Parse()
	if err := run(*list, *jars, *out); err != nil {
		fmt.Fprintln(os.Stderr, "gen:", err)
		os.Exit(1)
	}
}

// A library is one entry of the list: an archive and the patterns of its classes.
type library struct {
	coordinate string
	patterns   []string
}

func parseList(text string) (libraries []library) {
	for line := range strings.Lines(text) {
		line, _, _ = strings.Cut(line, "#")
		words := strings.Fields(line)
		if len(words) > 0 && line[0] != ' ' {
			libraries, words = append(libraries, library{coordinate: words[0]}), words[1:]
		}
		if len(libraries) > 0 {
			last := &libraries[len(libraries)-1]
			last.patterns = append(last.patterns, words...)
		}
	}
	return libraries
}

func run(list, jars, out string) error {
	text, err := os.ReadFile(list)
	if err != nil {
		return err
	}
	libraries := parseList(string(text))
	var coordinates []string
	for _, l := range libraries[1:] {
		coordinates = append(coordinates, l.coordinate)
	}
	paths, err := classfile.Fetch(context.Background(), jars, coordinates)
	if err != nil {
		return err
	}
	modules, err := classfile.Modules()
	if err != nil {
		return err
	}
	g := generator{all: map[string]*javalib.Class{}, wanted: map[string]detail{}}
	for i, l := range libraries {
		archives := modules
		if i > 0 {
			archives = paths[i-1 : i]
		}
		if err := g.read(l, archives); err != nil {
			return err
		}
	}
	for _, c := range javalib.Parse(java21 + stapler) {
		g.add(c)
		g.want(c.Name, members)
	}
	return os.WriteFile(out, []byte(g.table()), 0o644)
}

type detail int

const (
	header detail = iota + 1
	members
)

type generator struct {
	all    map[string]*javalib.Class
	wanted map[string]detail
}

func (g *generator) read(l library, archives []string) error {
	used := map[string]bool{}
	for _, archive := range archives {
		classes, err := classfile.ReadArchive(archive)
		if err != nil {
			return err
		}
		for _, c := range classes {
			g.add(c.Class)
			for _, pattern := range l.patterns {
				if name, partial := strings.CutPrefix(pattern, "~"); c.Public && matches(name, c.Name) {
					used[pattern] = true
					if partial {
						g.want(c.Name, header)
					} else {
						g.want(c.Name, members)
					}
				}
			}
		}
	}
	var errs []error
	for _, pattern := range l.patterns {
		if !used[pattern] {
			errs = append(errs, fmt.Errorf("%s has nothing that matches %s", l.coordinate, pattern))
		}
	}
	return errors.Join(errs...)
}

// matches reports whether a pattern names the class, a class around it, or its package.
func matches(pattern, name string) bool {
	if !strings.HasPrefix(name, pattern[:strings.IndexAny(pattern+"*", "*{")]) {
		return false
	}
	for {
		last := name[strings.LastIndexByte(name, '.')+1:]
		isClass := last[0] <= 'Z'
		if doublestar.MatchUnvalidated(strings.ReplaceAll(pattern, ".", "/"), strings.ReplaceAll(name, ".", "/")) {
			return true
		}
		if !isClass || last == name {
			return false
		}
		name = name[:len(name)-len(last)-1]
	}
}

func (g *generator) want(name string, d detail) { g.wanted[name] = max(g.wanted[name], d) }

// add records a class. Another version of it adds the members that the first lacks.
func (g *generator) add(c *javalib.Class) {
	first := g.all[c.Name]
	if first == nil {
		g.all[c.Name] = c
		return
	}
	methods, fields := first.Methods(), first.Fields()
	for _, m := range c.Methods() {
		same := func(o javalib.Method) bool { return o.Name == m.Name && erased(first, o) == erased(c, m) }
		if !slices.ContainsFunc(methods, same) {
			methods = append(methods, m)
		}
	}
	for _, f := range c.Fields() {
		if !slices.ContainsFunc(fields, func(o javalib.Field) bool { return o.Name == f.Name }) {
			fields = append(fields, f)
		}
	}
	for _, s := range c.Supers {
		if !slices.ContainsFunc(first.Supers, func(o javalib.Type) bool { return o.Name == s.Name }) {
			first.Supers = append(first.Supers, s)
		}
	}
	first.SetMembers(methods, fields)
}

func erased(c *javalib.Class, m javalib.Method) string {
	var names []string
	for _, p := range m.Params {
		names = append(names, c.Erase(p, m.TypeParams))
	}
	return strings.Join(names, ",")
}

// table returns the wanted classes, with their supertypes in as much detail.
func (g *generator) table() string {
	for name, d := range maps.Clone(g.wanted) {
		g.eachSuper(g.all[name], func(super *javalib.Class) { g.want(super.Name, d) })
	}
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(g.wanted)) {
		c := g.all[name]
		entry := &javalib.Class{Name: name, Flags: c.Flags, TypeParams: c.TypeParams, Supers: c.Supers}
		if g.wanted[name] == header {
			entry.Flags |= javalib.Partial
		} else {
			methods := slices.DeleteFunc(slices.Clone(c.Methods()), func(m javalib.Method) bool { return g.inherits(c, m) })
			entry.SetMembers(methods, c.Fields())
		}
		text.WriteString(entry.Entry())
	}
	return text.String()
}

func (g *generator) eachSuper(c *javalib.Class, visit func(*javalib.Class)) {
	for _, s := range c.Supers {
		if super := g.all[s.Name]; super != nil {
			visit(super)
			g.eachSuper(super, visit)
		}
	}
}

// inherits reports whether the table can do without a method, because every
// declaration that it overrides reads the same. Interfaces keep all of theirs, which
// decide whether they are functional.
func (g *generator) inherits(c *javalib.Class, m javalib.Method) bool {
	if m.Name == "new" || m.Flags&javalib.Static != 0 || c.Flags&javalib.Interface != 0 || c.Name == "java.lang.Object" {
		return false
	}
	found, differs := false, false
	compare := func(super *javalib.Class) {
		for _, o := range super.Methods() {
			if o.Name == m.Name && erased(super, o) == erased(c, m) {
				found = true
				differs = differs || o.Flags&javalib.Varargs != m.Flags&javalib.Varargs ||
					fmt.Sprint(o.Params, o.Result) != fmt.Sprint(m.Params, m.Result)
			}
		}
	}
	g.eachSuper(c, compare)
	compare(g.all["java.lang.Object"])
	return found && !differs
}
