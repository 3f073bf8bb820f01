// Package javascript lowers JavaScript and TypeScript, with JSX, to the IR.
//
// It works in two parallel passes. The first parses each file and surveys what other
// files need to know of it: its imports and exports, its types, and the accessors and
// conversions that it defines. The second lowers each file on its own.
package javascript

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/javascript/internal/resolve"
	"github.com/spoor-sast/spoor/ir"
)

// The causes of the diagnostics that only this frontend reports.
const (
	causeManifest = "manifest"
	causeBudget   = "budget"
)

// project is what the survey found in all the files. Lowering only reads it.
type project struct {
	prog     *ir.Program
	resolver *resolve.Resolver
	skipped  *skippedFiles
	modules  map[string]*module   // by path
	amd      map[string][]*module // by the name given to define
	traits   map[string]trait     // by property name
	// requirers lists, for each path, the modules that require it.
	requirers func() map[string][]*module
}

// module is one file as other files see it.
type module struct {
	file   *ir.File
	tree   *syntax.Tree
	record *ir.Var
	outline
	imported atomic.Bool
	inlined  []inlined
	// starred gives, for each name that "export * from" brings in, the module that lists it.
	starred func() map[string]*module

	mu        sync.Mutex
	uses      map[*module]bool // those that it imports
	needsNode bool
}

// Lower parses the files and gives each its functions. Whatever cannot be analysed is
// reported to prog; the only error is that of ctx.
func Lower(ctx context.Context, prog *ir.Program, files []*ir.File, opts batch.Options) error {
	modules := make([]module, len(files))
	err := opts.Each(ctx, prog, files, func(i int, f *ir.File) {
		if tree := parse(ctx, prog, f, opts); tree != nil {
			modules[i].outline = survey(tree.Root())
			modules[i].file, modules[i].tree = f, tree
		}
	})
	if err != nil {
		return err
	}
	p := newProject(prog, modules, opts)
	err = opts.Each(ctx, prog, files, func(i int, f *ir.File) {
		m := &modules[i]
		if m.tree == nil {
			return
		}
		lowerModule(p, m)
		m.tree = nil
		ir.Finish(f)
		m.placeInlined()
	})
	entries := p.resolver.Entries(func(path string) bool { return p.modules[path].imported.Load() })
	for _, f := range files {
		f.Entry = entries[f.Path]
	}
	p.assignPrograms(slices.SortedFunc(maps.Values(p.modules), func(a, b *module) int { return strings.Compare(a.file.Path, b.file.Path) }))
	return err
}

func newProject(prog *ir.Program, modules []module, opts batch.Options) *project {
	p := &project{prog: prog, modules: make(map[string]*module, len(modules)), amd: map[string][]*module{}, traits: map[string]trait{}}
	var paths []string
	for i := range modules {
		m := &modules[i]
		if m.tree == nil {
			continue
		}
		paths = append(paths, m.file.Path)
		p.modules[m.file.Path] = m
		m.record = prog.Global("module:" + m.file.Path)
		m.starred = sync.OnceValue(func() map[string]*module { return p.starredBy(m) })
		for name, t := range m.traits {
			p.traits[name] |= t
		}
		for _, name := range m.amdNames {
			p.amd[name] = append(p.amd[name], m)
		}
	}
	reported := map[string]bool{}
	p.resolver = resolve.New(opts.Root, paths, opts.Others, func(path, message string) {
		if !reported[path] {
			reported[path] = true
			prog.Report(ir.Diagnostic{Cause: causeManifest, Path: path, Message: message})
		}
	})
	p.skipped = &skippedFiles{prog: prog, causes: opts.Skipped, resolver: p.resolver.Among(maps.Keys(opts.Skipped))}
	p.requirers = sync.OnceValue(func() map[string][]*module {
		requirers := map[string][]*module{}
		for _, from := range slices.Sorted(maps.Keys(p.modules)) {
			for _, specifier := range p.modules[from].requires {
				target := p.resolver.Resolve(from, specifier, resolve.Require).File
				requirers[target] = append(requirers[target], p.modules[from])
			}
		}
		return requirers
	})
	return p
}

// source is what a specifier names: a scanned module, or else a library.
type source struct {
	module  *module
	library string
}

// resolve returns what the specifier of an import or export declaration names.
func (p *project) resolve(from *module, specifier string) source {
	return p.resolveAs(from, specifier, resolve.Declaration)
}

func (p *project) resolveAs(from *module, specifier string, mode resolve.Mode) source {
	t := p.resolver.Resolve(from.file.Path, specifier, mode)
	s := source{module: p.modules[t.File], library: t.Library}
	from.noteImport(s)
	if s.module == nil {
		p.skipped.noteImport(from, specifier, mode, t.Library)
	}
	return s
}
