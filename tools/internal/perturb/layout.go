package perturb

import (
	"path"
	"regexp"
	"slices"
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
	// libraries holds the keys of every package.json, among which are its dependencies.
	libraries  map[string]bool
	references map[string][]reference // by file
}

// setAside names the folders that a scan may leave out, depending on those around them.
const setAside = `libs|dist|build|out|target|coverage|generated.*|tests?|testdata|testFixtures|it|` +
	`(android|integration|int|functional)-?[Tt]est|specs?|e2e|cypress|vendor(s|ed)?|third.?party|webjars`

var (
	// conventional matches the stems that mean something to a build, a framework or a scan.
	conventional = regexp.MustCompile(`^([^A-Za-z].*|main|java|resources|index|route|page|static|public|assets|webapp|WebContent|` +
		`www|wwwroot|\w+_(modules|components|packages)|` + setAside + `|)$`)
	// A routing folder keeps its name if it holds a path that it gives a meaning to.
	routing     = regexp.MustCompile(`^(app|pages|api|routes|controllers)$`)
	routed      = regexp.MustCompile(`/((` + setAside + `)/|[\[+]|(route|page|_app)\.)`)
	javaPackage = regexp.MustCompile(`(?m)^package\s+([\w.]+)\s*;`)
	word        = regexp.MustCompile(`[\w-]+`)
)

func newLayout(tree source.Tree) *layout {
	l := &layout{
		tree: tree, entries: map[string]*entry{}, children: map[string][]*entry{},
		libraries: map[string]bool{}, references: map[string][]reference{},
	}
	names := tree.Names()
	for _, name := range names {
		l.add(name)
		l.readManifest(name)
	}
	for _, name := range names {
		l.references[name] = l.referencesIn(name)
		l.fixUnresolved(name)
	}
	return l
}

func (l *layout) add(name string) {
	dir, segments := ".", l.segments(name)
	for i, segment := range segments {
		e := l.entry(dir, segment)
		if e == nil {
			e = &entry{stem: stem(segment)}
			e.fixed = conventional.MatchString(e.stem) || e.stem == "src" && l.isProject(dir)
			l.entries[dir+"/"+e.stem], l.children[dir] = e, append(l.children[dir], e)
		}
		if source.Runs(name) {
			e.size++
		}
		if dir = path.Join(dir, segment); i < len(segments)-1 {
			e.folder = true
			e.fixed = e.fixed || routing.MatchString(segment) && routed.MatchString(name[len(dir):])
		} else if !source.IsJava(name) && !source.IsScript(name) {
			e.fixed = true
		}
	}
}

func (l *layout) isProject(dir string) bool {
	return slices.ContainsFunc([]string{"package.json", "pom.xml", "build.gradle", "build.gradle.kts"}, func(name string) bool {
		_, exists := l.tree[path.Join(dir, name)]
		return exists
	})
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
		for _, r := range l.references[name] {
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
