package main

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/ir"
)

// extractor turns a Java program into the textbook relations of rules/facts.dl, which need no functors
// and so run unchanged on both engines. It leaves out closures and exceptions: this is a workload, not an analysis.
type extractor struct {
	program *ir.Program
	files   map[string]*bytes.Buffer
	ids     map[string]map[any]int // by domain, numbered from 1 as they are met
	// overriders lists the methods that a selector may reach, by the class that a call names.
	overriders map[[2]string][]*ir.Func
}

func writeFacts(paths []string, dir string) error {
	program, _, err := frontends.Load(context.Background(), frontends.Options{Paths: paths, Include: []string{"*.java"}})
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	e := extractor{program, map[string]*bytes.Buffer{}, map[string]map[any]int{}, map[[2]string][]*ir.Func{}}
	for name := range strings.FieldsSeq(`Alloc Move Load Store GlobalLoad GlobalStore StaticCall DirectCall
		VirtualCall Actual Formal This Return ClassOf Dispatch Entry Calls`) {
		e.files[name] = &bytes.Buffer{}
	}
	for _, class := range program.Classes {
		e.class(class)
	}
	for _, f := range program.Funcs {
		e.function(f)
	}
	for name, content := range e.files {
		if err := os.WriteFile(filepath.Join(dir, name+".facts"), content.Bytes(), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func (e *extractor) fact(relation string, values ...any) {
	fmt.Fprintf(e.files[relation], strings.Repeat("%d\t", len(values)-1)+"%d\n", values...)
}

func (e *extractor) id(domain string, key any) int {
	if e.ids[domain] == nil {
		e.ids[domain] = map[any]int{}
	}
	if e.ids[domain][key] == 0 {
		e.ids[domain][key] = len(e.ids[domain]) + 1
	}
	return e.ids[domain][key]
}

func (e *extractor) class(class *ir.Class) {
	ancestors := []*ir.Class{class}
	methods := map[string]*ir.Func{}
	for i := 0; i < len(ancestors); i++ {
		for selector, f := range ancestors[i].Dispatch {
			if methods[selector] == nil {
				methods[selector] = f
			}
		}
		for _, name := range ancestors[i].Supers {
			for _, super := range e.program.ClassesNamed(name) {
				if !slices.Contains(ancestors, super) {
					ancestors = append(ancestors, super)
				}
			}
		}
	}
	for _, selector := range slices.Sorted(maps.Keys(methods)) {
		f := methods[selector]
		e.fact("Dispatch", e.id("class", class.Name), e.id("selector", selector), f.ID)
		for _, ancestor := range ancestors {
			if key := [2]string{ancestor.Name, selector}; !slices.Contains(e.overriders[key], f) {
				e.overriders[key] = append(e.overriders[key], f)
			}
		}
	}
}

func (e *extractor) function(f *ir.Func) {
	if len(f.Instrs) == 0 {
		return
	}
	if f.Init || f.Public {
		e.fact("Entry", f.ID)
	}
	e.fact("This", f.ID, f.IDOf(ir.This))
	for i, p := range f.Params {
		e.fact("Formal", f.ID, i, f.IDOf(p.Value))
	}
	for i := range f.Instrs {
		in, v := &f.Instrs[i], f.IDOf(ir.Value(i))
		switch in.Op {
		case ir.OpNew:
			e.alloc(f, v, in.Type)
		case ir.OpPhi, ir.OpCopy:
			for _, arg := range in.Args {
				e.fact("Move", f.IDOf(arg), v)
			}
		case ir.OpLoad:
			e.fact("Load", f.IDOf(in.Args[0]), e.id("field", in.Name), v)
		case ir.OpStore:
			e.fact("Store", f.IDOf(in.Args[1]), e.id("field", in.Name), f.IDOf(in.Args[0]))
		case ir.OpGet:
			e.fact("GlobalLoad", in.Var().ID, v, f.ID)
		case ir.OpSet:
			e.fact("GlobalStore", f.IDOf(in.Args[0]), in.Var().ID)
		case ir.OpReturn:
			for _, arg := range in.Args {
				e.fact("Return", f.IDOf(arg), f.ID)
			}
		case ir.OpCall:
			e.call(f, in, v)
		default:
		}
	}
}

func (e *extractor) alloc(f *ir.Func, site ir.ID, class string) {
	e.fact("Alloc", site, f.ID)
	e.fact("ClassOf", site, e.id("class", class))
}

func (e *extractor) call(f *ir.Func, in *ir.Instr, site ir.ID) {
	call, base := in.Call(), f.IDOf(in.Args[ir.ThisArg])
	if call.Construct {
		e.alloc(f, site, in.Type)
		base = site
	}
	switch {
	case call.Kind == ir.Virtual:
		e.fact("VirtualCall", base, site, e.id("selector", call.Selector))
		for _, target := range e.overriders[[2]string{call.Owner, call.Selector}] {
			e.fact("Calls", f.ID, target.ID)
		}
	case call.Target == nil:
		return
	case base == 0:
		e.fact("StaticCall", f.ID, site, call.Target.ID)
		e.fact("Calls", f.ID, call.Target.ID)
	default:
		e.fact("DirectCall", base, site, call.Target.ID)
		e.fact("Calls", f.ID, call.Target.ID)
	}
	for i, arg := range in.Args[ir.FirstArg:] {
		e.fact("Actual", f.IDOf(arg), site, i)
	}
}
