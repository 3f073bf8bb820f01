package perturb

import (
	"path"
	"regexp"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// An alias lets the files under scope import from dir, with specifiers that start with prefix.
type alias struct{ scope, prefix, dir string }

// A reference is a path in a file's text.
type reference struct {
	start, end int
	// dir is the folder where it starts, or "" if that is none of the program's.
	dir string
	// open is set if the program computes the rest.
	open bool
}

var (
	configName  = regexp.MustCompile(`(^|/)[jt]sconfig[^/]*\.json$`)
	baseURL     = regexp.MustCompile(`"baseUrl"\s*:\s*"([^"]*)"`)
	pathsEntry  = regexp.MustCompile(`"([^"*]*)\*"\s*:\s*\[\s*"([^"*]*)\*"`)
	packageName = regexp.MustCompile(`"name"\s*:\s*"([^"]+)"`)
	mavenPath   = regexp.MustCompile(`<(?:module|relativePath)>([^<]+)<`)
	// specifier matches the start of what is imported, and any other string that is a relative path.
	specifier = regexp.MustCompile(`(?:\b(?:from|import|require)\s*\(?\s*["'\x60]([\w@~#][\w@~./-]*)|["'\x60](\.\.?/[\w@./\[\]()+-]*))(\$\{|["'\x60]\s*\+)?`)
	joined    = regexp.MustCompile(`require\(.*__dirname(.*)`)
)

func aliasesIn(name, text string) []alias {
	dir := path.Dir(name)
	if m := packageName.FindStringSubmatch(text); path.Base(name) == "package.json" && m != nil {
		return []alias{{".", m[1] + "/", dir}}
	}
	if !configName.MatchString(name) {
		return nil
	}
	var aliases []alias
	base := dir
	if m := baseURL.FindStringSubmatch(text); m != nil {
		base = path.Join(dir, m[1])
		aliases = append(aliases, alias{dir, "", base})
	}
	for _, m := range pathsEntry.FindAllStringSubmatch(text, -1) {
		aliases = append(aliases, alias{dir, m[1], path.Join(base, m[2])})
	}
	return aliases
}

func (l *layout) references(name string) []reference {
	var all []reference
	text, dir := l.tree[name], path.Dir(name)
	if path.Base(name) == "pom.xml" {
		for _, m := range mavenPath.FindAllStringSubmatchIndex(text, -1) {
			all = append(all, reference{m[2], m[3], dir, false})
		}
	}
	if !source.IsScript(name) && !strings.HasPrefix(text, "#!") {
		return all
	}
	for _, m := range specifier.FindAllStringSubmatchIndex(text, -1) {
		r := reference{m[4], m[5], dir, m[6] >= 0}
		if m[2] >= 0 {
			r.start, r.end, r.dir = m[2], m[3], ""
			for _, a := range l.aliases {
				rest, ok := strings.CutPrefix(text[m[2]:m[3]], a.prefix)
				first, _, _ := strings.Cut(rest, "/")
				if ok && within(dir, a.scope) && l.entry(a.dir, first) != nil {
					r.start, r.dir = r.end-len(rest), a.dir
				}
			}
		}
		all = append(all, r)
	}
	return all
}

// fixUnresolved keeps the names that a file may import in a way that cannot be rewritten.
func (l *layout) fixUnresolved(name string) {
	text := l.tree[name]
	var unresolved []string
	for _, r := range l.references(name) {
		folder, last := path.Split(text[r.start:r.end])
		if _, rest, nested := strings.Cut(folder+last, "/"); r.dir == "" && nested {
			unresolved = append(unresolved, rest)
		} else if r.dir != "" && r.open {
			for _, e := range l.children[path.Join(r.dir, folder)] {
				e.fixed = e.fixed || strings.HasPrefix(e.stem, stem(last))
			}
		}
	}
	for _, m := range joined.FindAllStringSubmatch(text, -1) {
		unresolved = append(unresolved, m[1])
	}
	if len(unresolved) > 0 {
		l.fixWords(".", strings.Join(unresolved, " "))
	}
}
