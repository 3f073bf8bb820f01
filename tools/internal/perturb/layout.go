package perturb

import (
	"path"
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// An entry is a folder's member, with the others of its stem: an import of "./a" may mean a.js or a/.
type entry struct {
	stem, prefix string
	size         int // the source files in it
	folder       bool
	// fixed is set if a convention, a manifest or a computed import depends on the name.
	fixed bool
}

// A layout is a program whose entries can be given prefixes.
type layout struct {
	tree     source.Tree
	entries  map[string]*entry   // by folder and stem
	children map[string][]*entry // by folder, in order
	aliases  []alias
}

var (
	// conventional matches the stems that mean something to a build, a framework or a scan.
	conventional = regexp.MustCompile(`^([^A-Za-z].*|src|main|java|resources|index|libs?|app|pages|api|routes?|controllers|` +
		`static|public|assets|webapp|WebContent|www|wwwroot|dist|build|out|target|coverage|generated.*|` +
		`tests?|testdata|testFixtures|it|(android|integration|int|functional)-?[Tt]est|specs?|e2e|cypress|` +
		`vendor(s|ed)?|third.?party|webjars|\w+_(modules|components|packages)|)$`)
	settingsName = regexp.MustCompile(`(^|/)\.gitignore$|\.(json|yaml|toml|gradle|kts)$`)
	javaPackage  = regexp.MustCompile(`(?m)^package\s+([\w.]+)\s*;`)
	word         = regexp.MustCompile(`[\w-]+`)
)

func newLayout(tree source.Tree) *layout {
	l := &layout{tree: tree, entries: map[string]*entry{}, children: map[string][]*entry{}}
	names := tree.Names()
	for _, name := range names {
		dir, segments := ".", l.segments(name)
		for i, segment := range segments {
			e := l.entry(dir, segment)
			if e == nil {
				e = &entry{stem: stem(segment), fixed: conventional.MatchString(stem(segment))}
				l.entries[dir+"/"+e.stem], l.children[dir] = e, append(l.children[dir], e)
			}
			if source.Runs(name) {
				e.size++
			}
			if i < len(segments)-1 {
				e.folder = true
			} else if !source.IsJava(name) && !source.IsScript(name) {
				e.fixed = true
			}
			dir = path.Join(dir, segment)
		}
		l.aliases = append(l.aliases, aliasesIn(name, tree[name])...)
	}
	for _, name := range names {
		if settingsName.MatchString(name) {
			l.fixWords(path.Dir(name), tree[name])
		}
		l.fixUnresolved(name)
	}
	return l
}

// segments splits a path. A Java file and the folders that spell its package are one segment.
func (l *layout) segments(name string) []string {
	if !source.IsJava(name) {
		return strings.Split(name, "/")
	}
	unit := path.Base(name)
	if m := javaPackage.FindStringSubmatch(l.tree[name]); m != nil {
		if spelt := strings.ReplaceAll(m[1], ".", "/") + "/" + unit; strings.HasSuffix("/"+name, "/"+spelt) {
			unit = spelt
		}
	}
	return append(strings.FieldsFunc(strings.TrimSuffix(name, unit), func(r rune) bool { return r == '/' }), unit)
}

func stem(segment string) string {
	if source.IsJava(segment) {
		return segment
	}
	before, _, _ := strings.Cut(segment, ".")
	return before
}

func (l *layout) entry(dir, segment string) *entry { return l.entries[dir+"/"+stem(segment)] }

// fixWords keeps the names, anywhere under a folder, that a text mentions.
func (l *layout) fixWords(dir, text string) {
	words := map[string]bool{}
	for _, w := range word.FindAllString(text, -1) {
		words[w] = true
	}
	for parent, siblings := range l.children {
		for _, e := range siblings {
			e.fixed = e.fixed || words[e.stem] && within(parent, dir)
		}
	}
}

func within(name, dir string) bool { return dir == "." || strings.HasPrefix(name+"/", dir+"/") }

// rename gives the new spelling of a path that starts in a folder. A Java file's prefix
// becomes a source root of its own, since its package and its class fix the rest.
func (l *layout) rename(dir string, segments []string) string {
	renamed := make([]string, len(segments))
	for i, segment := range segments {
		switch e := l.entry(dir, segment); {
		case e == nil || e.fixed || e.prefix == "":
			renamed[i] = segment
		case source.IsJava(segment):
			renamed[i] = e.prefix + "/" + segment
		default:
			renamed[i] = e.prefix + segment
		}
		dir = path.Join(dir, segment)
	}
	return strings.Join(renamed, "/")
}

func (l *layout) apply() Variant {
	v := Variant{source.Tree{}, map[string]string{}}
	for name, text := range l.tree {
		var changed strings.Builder
		done := 0
		for _, r := range l.references(name) {
			if r.dir != "" {
				changed.WriteString(text[done:r.start] + l.rename(r.dir, strings.Split(text[r.start:r.end], "/")))
				done = r.end
			}
		}
		moved := l.rename(".", l.segments(name))
		v.Tree[moved], v.origin[moved] = changed.String()+text[done:], name
	}
	return v
}
