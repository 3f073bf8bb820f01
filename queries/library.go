package queries

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries/internal/tomlfile"
)

// A requirement is the part of a condition that is about a library's version.
type requirement struct {
	ecosystem manifest.Ecosystem
	names     []string        // one library may be published under several
	versions  *manifest.Range // nil for any, if a build file has the library
}

func readRequirement(t *tomlfile.Table, language ir.Language) *requirement {
	if !t.Has("library") && !t.Has("version") {
		return nil
	}
	t.Require("a condition on a version", "library")
	r := &requirement{ecosystem: language.Ecosystem(), names: expanded(t, "library")}
	for _, name := range r.names {
		parts := strings.Split(name, ":")
		switch bad := strings.ContainsAny(name, "* ") || slices.Contains(parts, ""); {
		case r.ecosystem == "":
			t.Errorf("library", "the mini-language has no libraries")
		case r.ecosystem == manifest.Maven && (bad || len(parts) != 2):
			t.ItemErrorf("library", name, "library %q: write it as group:artifact", name)
		case r.ecosystem == manifest.NPM && (bad || len(parts) != 1 || strings.LastIndexByte(name, '@') > 0):
			t.ItemErrorf("library", name, "library %q: write the package's name alone", name)
		}
	}
	if text := t.String("version"); text != "" {
		var err error
		if r.versions, err = manifest.ParseRange(text); err != nil {
			t.Errorf("version", "bad version range %q: %v", text, err)
		}
	}
	return r
}

// test also returns the name that the file knows the library by.
func (r *requirement) test(prog *ir.Program, file *ir.File) (manifest.Answer, string) {
	var versions manifest.Versions
	known := r.names[0]
	for _, name := range r.names {
		if found := prog.Manifests.Versions(r.ecosystem, file.Path, name); found != nil {
			versions, known = append(versions, found...), name
		}
	}
	switch {
	case r.versions != nil:
		return versions.Within(r.versions), known
	case versions != nil:
		return manifest.Yes, known
	}
	return manifest.No, known
}

// protects reports whether an entry can only take findings away.
func (e *Entry) protects() bool {
	return slices.Contains([]Kind{Sanitizer, Usual, Guard, Neutral, Header, Route}, e.Kind)
}

// Assumption is an entry that was applied, or a protecting one that was not, because the
// version of a library is unknown.
type Assumption struct {
	Entry   *Entry
	Library string
}

func (m *Matcher) assume(e *Entry, at ref, libraries []string) {
	// Data does not pass through a guard, so that stands for its whole function.
	if e.Kind == Guard {
		at.v = ir.None
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	for _, library := range libraries {
		if a := (Assumption{e, library}); !slices.Contains(m.assumed[at], a) {
			m.assumed[at] = append(m.assumed[at], a)
		}
	}
}

// Assumptions returns those made so far that bear on data at an instruction.
func (m *Matcher) Assumptions(f *ir.Func, v ir.Value) []Assumption {
	m.mu.Lock()
	defer m.mu.Unlock()
	return slices.Concat(m.assumed[ref{f, v}], m.assumed[ref{f, ir.None}])
}
