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
	// open is set if the program computes the rest of what it imports.
	open bool
}

var (
	configName  = regexp.MustCompile(`(^|/)[jt]sconfig[^/]*\.json$`)
	baseURL     = regexp.MustCompile(`"baseUrl"\s*:\s*"([^"]*)"`)
	pathsEntry  = regexp.MustCompile(`"([^"*]*)\*"\s*:\s*\[\s*"([^"*]*)\*"`)
	packageName = regexp.MustCompile(`"name"\s*:\s*"([^"]+)"`)
	jsonKey     = regexp.MustCompile(`"([^"]+)"\s*:`)
	// setting matches a value in JSON or YAML that may be a path, after its key if it has one.
	setting   = regexp.MustCompile(`(?:"(\w+)"\s*:\s*)?["'](?:file:|link:)?([\w@./*-]+)["'](\s*:)?|(?m:^\s*- ([\w./*-]+)$)`)
	mavenPath = regexp.MustCompile(`<(?:module|relativePath)>([^<]+)<`)
	// specifier matches the start of what is imported, and any other string that is a relative path.
	specifier = regexp.MustCompile(`(?:\b(?:from|import|require)\s*\(?\s*["'\x60](/?[\w@~#][\w@~./-]*)|["'\x60](\.\.?/[\w@./\[\]()+-]*))(\$\{|["'\x60]\s*\+)?`)
	joined    = regexp.MustCompile(`require\(.*__dirname(.*)`)
)

func (l *layout) readManifest(name string) {
	text, dir := l.tree[name], path.Dir(name)
	if path.Base(name) == "package.json" {
		for _, m := range jsonKey.FindAllStringSubmatch(text, -1) {
			l.libraries[m[1]] = true
		}
		if m := packageName.FindStringSubmatch(text); m != nil {
			l.aliases = append(l.aliases, alias{".", m[1] + "/", dir})
		}
	} else if configName.MatchString(name) {
		base := dir
		if m := baseURL.FindStringSubmatch(text); m != nil {
			base = path.Join(dir, m[1])
			l.aliases = append(l.aliases, alias{dir, "", base})
		}
		for _, m := range pathsEntry.FindAllStringSubmatch(text, -1) {
			l.aliases = append(l.aliases, alias{dir, m[1], path.Join(base, m[2])})
		}
	}
}

func (l *layout) referencesIn(name string) []reference {
	var all []reference
	switch text, dir := l.tree[name], path.Dir(name); {
	case path.Base(name) == "pom.xml":
		for _, m := range mavenPath.FindAllStringSubmatchIndex(text, -1) {
			all = append(all, reference{m[2], m[3], dir, false})
		}
	case isSettings(name):
		for _, m := range setting.FindAllStringSubmatchIndex(text, -1) {
			if isKey, isName := m[6] >= 0, m[2] >= 0 && text[m[2]:m[3]] == "name"; !isKey && !isName {
				all = append(all, reference{max(m[4], m[8]), max(m[5], m[9]), dir, false})
			}
		}
	case source.IsScript(name), strings.HasPrefix(text, "#!"):
		for _, m := range specifier.FindAllStringSubmatchIndex(text, -1) {
			if open := m[6] >= 0; m[2] < 0 {
				before := strings.TrimSpace(text[:m[0]])
				imported := strings.HasSuffix(before, "require(") || strings.HasSuffix(before, "import(")
				all = append(all, reference{m[4], m[5], dir, open && imported})
			} else {
				all = append(all, l.throughAlias(dir, text[m[2]:m[3]], reference{m[2], m[3], "", open}))
			}
		}
	}
	return all
}

func isSettings(name string) bool { return path.Ext(name) == ".json" || path.Ext(name) == ".yaml" }

func (l *layout) throughAlias(from, spelling string, r reference) reference {
	for _, a := range l.aliases {
		rest, ok := strings.CutPrefix(spelling, a.prefix)
		first, _, _ := strings.Cut(rest, "/")
		if ok && within(from, a.scope) && l.entry(a.dir, first) != nil {
			r.start, r.dir = r.end-len(rest), a.dir
		}
	}
	return r
}

// fixUnresolved keeps the names that a file may refer to in a way that cannot be rewritten.
func (l *layout) fixUnresolved(name string) {
	text := l.tree[name]
	var unresolved []string
	for _, r := range l.references[name] {
		spelling := text[r.start:r.end]
		switch segments := strings.Split(spelling, "/"); {
		case r.dir == "":
			if len(segments) > 1 && !l.libraries[segments[0]] && !l.libraries[segments[0]+"/"+segments[1]] {
				unresolved = append(unresolved, segments[1:]...)
			}
		case r.open:
			folder, last := path.Split(spelling)
			for _, e := range l.children[path.Join(r.dir, folder)] {
				e.fixed = e.fixed || strings.HasPrefix(e.stem, stem(last))
			}
		case isSettings(name) && len(segments) > 1:
			// The path may be that of build output, go on after a wildcard, or start at a baseUrl.
			dir := r.dir
			for _, segment := range segments {
				if l.entry(dir, segment) == nil {
					unresolved = append(unresolved, stem(segment))
				}
				dir = path.Join(dir, segment)
			}
		}
	}
	for _, m := range joined.FindAllStringSubmatch(text, -1) {
		unresolved = append(unresolved, m[1])
	}
	if strings.HasPrefix(path.Base(name), "settings.gradle") || path.Ext(name) == ".toml" {
		unresolved = append(unresolved, text)
	}
	if len(unresolved) > 0 {
		project := path.Dir(name)
		for strings.Contains(project, "/") && !l.isProject(project) {
			project = path.Dir(project)
		}
		l.fixWords(project, strings.Join(unresolved, " "))
	}
}
