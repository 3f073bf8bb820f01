package javascript

import (
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// A repository may hold several programs, which share no globals and no objects even where they share
// code. Each package is taken to have two, one for Node and one for the browser. A file that nothing
// imports belongs to the one that it can run in, or to both. A program has all that its files import,
// and the rest of each such package, which may be loaded in ways that no import shows.

type side uint8

const (
	inNode side = iota
	inBrowser
)

type program struct {
	dir  string // of the package
	side side
}

// nodeOnly are the modules for which bundlers have no stand-in.
var nodeOnly = []string{"child_process", "cluster", "dgram", "dns", "fs", "fs/promises", "http2", "net", "tls", "worker_threads"}

// noteImport records that a module imports another, or a library.
func (m *module) noteImport(of source) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if of.module == nil {
		m.needsNode = m.needsNode || slices.Contains(nodeOnly, of.library)
	} else if of.module != m {
		if m.uses == nil {
			m.uses = map[*module]bool{}
		}
		m.uses[of.module] = true
		of.module.imported.Store(true)
	}
}

// needsPage reports whether a module reads the global document.
func (m *module) needsPage() bool {
	return slices.ContainsFunc(m.file.Funcs, func(f *ir.Func) bool {
		return slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
			return in.Op == ir.OpLoad && in.Name == "document" && f.Instrs[in.Args[0]].Op == ir.OpExternal
		})
	})
}

// renderedByServer reports whether a module is the component of a route, as SvelteKit's +page.svelte is.
func (m *module) renderedByServer() bool {
	return m.file.Template != "" && strings.HasPrefix(path.Base(m.file.Path), "+")
}

// closure returns the modules that some lead to, themselves included.
func closure(from []*module, next func(*module) []*module) map[*module]bool {
	found := map[*module]bool{}
	for work := slices.Clone(from); len(work) > 0; {
		m := work[len(work)-1]
		if work = work[:len(work)-1]; !found[m] {
			found[m], work = true, append(work, next(m)...)
		}
	}
	return found
}

// assignPrograms tells each file which programs it is part of. modules is sorted by path.
func (p *project) assignPrograms(modules []*module) {
	imports, importers := map[*module][]*module{}, map[*module][]*module{}
	var node, page, tops []*module
	for _, m := range modules {
		for used := range m.uses {
			imports[m], importers[used] = append(imports[m], used), append(importers[used], m)
		}
		if m.needsNode {
			node = append(node, m)
		} else if m.needsPage() {
			page = append(page, m)
		}
		if !m.imported.Load() {
			tops = append(tops, m)
		}
	}
	up := func(m *module) []*module { return importers[m] }
	onNode, onPage := closure(node, up), closure(page, up)
	below := closure(tops, func(m *module) []*module { return imports[m] })
	var programs []program
	starts := map[program][]*module{}
	for _, m := range modules {
		// A cycle of imports that nothing else imports has no top.
		if m.imported.Load() && below[m] {
			continue
		}
		for s, runs := range [...]bool{inNode: onNode[m] || !onPage[m] || m.renderedByServer(), inBrowser: !onNode[m]} {
			if key := (program{p.resolver.Package(m.file.Path), side(s)}); runs {
				if starts[key] == nil {
					programs = append(programs, key)
				}
				starts[key] = append(starts[key], m)
			}
		}
	}
	for id, key := range programs {
		entered := map[string]bool{key.dir: true}
		for m := range closure(starts[key], func(m *module) []*module {
			if dir := p.resolver.Package(m.file.Path); !entered[dir] {
				entered[dir] = true
				return slices.Concat(imports[m], starts[program{dir, key.side}])
			}
			return imports[m]
		}) {
			m.file.Programs = append(m.file.Programs, int32(id))
		}
	}
}
