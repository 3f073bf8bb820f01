package queries

import (
	"context"
	"embed"
	"io/fs"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/internal/parallel"
	"github.com/spoor-sast/spoor/ir"
)

//go:embed packs/*/*.toml
var packFiles embed.FS

// Pack is a built-in file of models.
type Pack struct {
	Name      string // "java/jdbc"
	Language  ir.Language
	Libraries []string // the pack loads if the program mentions one; none for always
	Entries   []*Entry

	load func() error // sets Entries
}

// packList returns the packs without their entries.
var packList = sync.OnceValues(func() ([]*Pack, error) {
	paths, err := fs.Glob(packFiles, "packs/*/*.toml")
	var packs []*Pack
	for _, path := range paths {
		data, err := packFiles.ReadFile(path)
		if err != nil {
			return nil, err
		}
		name := strings.TrimSuffix(strings.TrimPrefix(path, "packs/"), ".toml")
		language, _, _ := strings.Cut(name, "/")
		p := &Pack{Name: name, Language: ir.Language(language), Libraries: librariesOf(string(data))}
		p.load = sync.OnceValue(func() error { return p.read(path, string(data)) })
		packs = append(packs, p)
	}
	return packs, err
})

// librariesOf finds a pack's "libraries" without the cost of decoding it.
func librariesOf(text string) (libraries []string) {
	_, text, _ = strings.Cut(text, "\nlibraries = [")
	text, _, _ = strings.Cut(text, "]")
	for i, part := range strings.Split(text, `"`) {
		if i%2 == 1 {
			libraries = append(libraries, part)
		}
	}
	return libraries
}

func (p *Pack) read(path, text string) error {
	rules, err := builtinRules()
	if err != nil {
		return err
	}
	d, err := parseDocument(path, text, true)
	if err != nil {
		return err
	}
	p.Entries = rules.readEntries(d)
	return d.Err()
}

// Packs reads every built-in pack.
func Packs() ([]*Pack, error) {
	packs, err := packList()
	for _, p := range packs {
		if err := p.load(); err != nil {
			return nil, err
		}
	}
	return packs, err
}

// covers reports whether a class, a module or "global:name" belongs to one of the pack's libraries.
func (p *Pack) covers(name string) bool {
	separator := "/"
	if p.Language == ir.Java {
		separator = "."
	}
	for _, library := range p.Libraries {
		if rest, ok := strings.CutPrefix(name, library); ok && strings.HasPrefix(rest, separator) || glob(library, name) {
			return true
		}
	}
	return false
}

// namesAny reports whether one of the pack's libraries is a path such as "./routes/**", and some file has it.
func (p *Pack) namesAny(files []*ir.File) bool {
	return slices.ContainsFunc(p.Libraries, func(library string) bool {
		pattern, ok := strings.CutPrefix(library, "./")
		return ok && slices.ContainsFunc(files, func(f *ir.File) bool { return f.Language == p.Language && namesFile(pattern, f.Path) })
	})
}

// mentions holds the classes, modules and globals that a program names, for each of its languages.
type mentions map[ir.Language]map[string]bool

// neededPacks loads the packs of the libraries that a program mentions, and those that
// their type facts lead to.
func neededPacks(h *hierarchy) ([]*Pack, error) {
	packs, err := packList()
	if err != nil {
		return nil, err
	}
	named := mentionsOf(h)
	named.addAliases(h.config.Entries)
	needed := make([]bool, len(packs))
	for grown := true; grown; {
		grown = false
		fresh := make([]bool, len(packs))
		if err := parallel.Ranges(context.Background(), 0, len(packs), 1, func(i, _ int) {
			if fresh[i] = !needed[i] && !slices.Contains(h.config.Scan.SkipPacks, packs[i].Name) &&
				(named.need(packs[i]) || packs[i].namesAny(h.prog.Files)); fresh[i] {
				_ = packs[i].load() // the call below returns its error
			}
		}); err != nil {
			return nil, err
		}
		for i, p := range packs {
			if fresh[i] {
				if err := p.load(); err != nil {
					return nil, err
				}
				needed[i] = true
				grown = named.addAliases(p.Entries) || grown
			}
		}
	}
	var list []*Pack
	for i, p := range packs {
		if needed[i] {
			list = append(list, p)
		}
	}
	return list, nil
}

func (m mentions) need(p *Pack) bool {
	names := m[p.Language]
	for name := range names {
		if p.covers(name) {
			return true
		}
	}
	return names != nil && p.Libraries == nil
}

// addAliases adds the modules that type entries lead to, and reports whether any is new.
func (m mentions) addAliases(entries []*Entry) bool {
	names := m[ir.JavaScript]
	before := len(names)
	for _, e := range entries {
		if e.Is != "" && names != nil {
			names[libraryOf(e.Is)] = true
		}
	}
	return len(names) > before
}

// libraryOf returns the module of a JavaScript path, or "global:" and the global's name.
func libraryOf(path string) string {
	path = strings.TrimPrefix(path, "node:")
	module, rest, _ := strings.Cut(path, ":")
	if module == globalModule {
		return module + ":" + rest[:strings.IndexAny(rest+".", ".([")]
	}
	return module
}

func mentionsOf(h *hierarchy) mentions {
	all := mentions{}
	for _, f := range h.prog.Funcs {
		if all[f.File.Language] == nil {
			all[f.File.Language] = map[string]bool{}
		}
		noteMentions(all[f.File.Language], f)
	}
	if names := all[ir.Java]; names != nil {
		for _, c := range h.prog.Classes {
			names[c.Name] = true
			for _, a := range c.Annotations {
				names[a.Name] = true
			}
			for _, field := range c.Fields {
				for _, a := range field.Annotations {
					names[a.Name] = true
				}
			}
		}
		all[ir.Java] = map[string]bool{}
		for name := range names {
			if all[ir.Java][name] {
				continue
			}
			for _, s := range h.supertypes(name) {
				all[ir.Java][s] = true
			}
		}
	}
	if paths := all[ir.JavaScript]; paths != nil {
		all[ir.JavaScript] = map[string]bool{}
		for path := range paths {
			all[ir.JavaScript][libraryOf(path)] = true
		}
	}
	return all
}

func noteMentions(names map[string]bool, f *ir.Func) {
	for _, a := range f.Annotations {
		names[a.Name] = true
	}
	for _, p := range f.Params {
		names[p.Type] = true
		for _, a := range p.Annotations {
			names[a.Name] = true
		}
	}
	script := f.File.Language == ir.JavaScript
	for i := range f.Instrs {
		switch in := &f.Instrs[i]; {
		case in.Op == ir.OpExternal:
			names[in.Name] = true
		case !script:
			if in.Op == ir.OpCall {
				names[in.Call().Owner] = true
			}
		case in.Type != "":
			names[in.Type] = true
		case in.Op == ir.OpLoad && isGlobalObject(f, in.Args[0]):
			names[globalModule+":"+in.Name] = true
		}
	}
}

func isGlobalObject(f *ir.Func, v ir.Value) bool {
	in := &f.Instrs[v]
	if in.Op == ir.OpLoad {
		return isGlobalAlias(in.Name)
	}
	return in.Op == ir.OpExternal && in.Name == globalModule
}

// Mentions returns the classes, or the modules and paths from them, that a file names.
func Mentions(file *ir.File) map[string]bool {
	names := map[string]bool{}
	for _, f := range file.Funcs {
		noteMentions(names, f)
	}
	return names
}

// PackLibraries returns those of the built-in packs, by language, unless the packs are off.
func (c *Config) PackLibraries() map[ir.Language][]string {
	libraries := map[ir.Language][]string{}
	// Bind reports a pack that cannot be listed.
	if packs, _ := packList(); !c.noBuiltin {
		for _, p := range packs {
			libraries[p.Language] = append(libraries[p.Language], p.Libraries...)
			// A pack that always loads names its modules only in its entries.
			if p.Libraries == nil && p.Language == ir.JavaScript && p.load() == nil {
				for _, e := range p.Entries {
					for _, match := range e.Matches {
						if strings.Contains(match, ":") {
							libraries[p.Language] = append(libraries[p.Language], libraryOf(match))
						}
					}
				}
			}
		}
	}
	for language, names := range libraries {
		slices.Sort(names)
		libraries[language] = slices.Compact(names)
	}
	return libraries
}
