package frontends

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
)

// A manifest is a package.json, read when first asked about. It rescues a
// package that is published without its sources: all of its code lies where
// build output is usually left out.
type manifest struct {
	root *sidefile.Root
	dir  string
	// published is Options.Published.
	published bool

	once    sync.Once
	sourced bool     // the package has a folder of sources
	shipped []string // entry files, and the top folders that they lie in or import
}

// onlyCopy reports whether the package ships the entry and has no sources for it.
func (m *manifest) onlyCopy(entry string) bool { return m.ships(entry) && !m.sourced }

// ships reports whether the entry is, or lies in, published code that is to be scanned.
func (m *manifest) ships(entry string) bool {
	if m == nil {
		return false
	}
	m.once.Do(m.read)
	for _, s := range m.shipped {
		if entry == s || strings.TrimSuffix(entry, path.Ext(entry)) == s {
			return true
		}
		if rest, ok := strings.CutPrefix(entry, s+"/"); ok && !m.duplicate(entry, rest) {
			return true
		}
	}
	return false
}

// duplicate reports whether a file in a shipped folder is a test, or the
// minified twin of another.
func (m *manifest) duplicate(entry, name string) bool {
	if plain := strings.Replace(entry, ".min.", ".", 1); plain != entry {
		return m.root.IsFile(plain)
	}
	base := path.Base(name)
	return strings.Contains(base, ".test.") || strings.Contains(base, ".spec.") || base == "test" || base == "tests" || base == "__tests__"
}

func (m *manifest) read() {
	// The JavaScript frontend reports a manifest that cannot be read.
	var fields struct{ Main, Module, Bin, Exports any }
	src, err := m.root.Read(path.Join(m.dir, "package.json"))
	if err != nil || json.Unmarshal(src, &fields) != nil {
		return
	}
	if m.sourced = m.hasSources(); m.sourced && !m.published {
		return
	}
	if fields.Main == nil {
		fields.Main = "index.js"
	}
	entries := appendStrings(nil, []any{fields.Main, fields.Bin})
	if !m.resolves(fields.Main) {
		entries = appendStrings(entries, []any{fields.Module, fields.Exports})
	}
	for _, entry := range entries {
		top, _, _ := strings.Cut(path.Clean(entry), "/")
		m.shipped = append(m.shipped, path.Join(m.dir, top), path.Join(m.dir, entry))
		code, _ := m.root.Read(m.resolve(entry))
		for _, built := range []string{"dist", "build", "out", "lib", "vendor"} {
			if bytes.Contains(code, []byte("./"+built)) {
				m.shipped = append(m.shipped, path.Join(m.dir, built))
			}
		}
	}
}

// resolve finds the file that an entry of the manifest stands for, or "".
func (m *manifest) resolve(entry string) string {
	for _, suffix := range []string{"", ".js", "/index.js"} {
		if file := path.Join(m.dir, entry+suffix); m.root.IsFile(file) {
			return file
		}
	}
	return ""
}

func (m *manifest) resolves(entry any) bool {
	name, ok := entry.(string)
	return ok && m.resolve(name) != ""
}

// hasSources reports whether the package has code in a folder of sources.
func (m *manifest) hasSources() bool {
	found := false
	for _, name := range []string{"src", "source"} {
		dir, err := m.root.Resolve(path.Join(m.dir, name))
		if err != nil {
			continue
		}
		_ = filepath.WalkDir(filepath.Join(m.root.Dir(), dir), func(p string, e fs.DirEntry, err error) error {
			if found = found || err == nil && !e.IsDir() && languageOf(p) != ""; found {
				return fs.SkipAll
			}
			return nil
		})
	}
	return found
}

// appendStrings adds every string in a decoded JSON value.
func appendStrings(out []string, v any) []string {
	switch v := v.(type) {
	case string:
		out = append(out, v)
	case []any:
		for _, e := range v {
			out = appendStrings(out, e)
		}
	case map[string]any:
		for _, e := range v {
			out = appendStrings(out, e)
		}
	}
	return out
}
