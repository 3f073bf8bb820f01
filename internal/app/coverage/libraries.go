package coverage

import (
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/report"
)

// covers reports whether a class, a module or a path from one belongs to a known library.
func (s *survey) covers(language ir.Language, name string) bool {
	if language == ir.JavaScript {
		name = packageOf(name)
	}
	return slices.ContainsFunc(s.known[language], func(library string) bool {
		if language == ir.JavaScript {
			library = packageOf(library)
			matched, _ := path.Match(library, name)
			return matched && library != "*" || strings.HasPrefix(name, library+"/")
		}
		return strings.HasPrefix(name+".", library+".")
	})
}

func packageOf(modulePath string) string {
	module, _, _ := strings.Cut(modulePath, ":")
	name, _ := manifest.SplitPackage(module)
	return name
}

// libraries returns those that the application runs with, and that are neither known nor its own.
func (s *survey) libraries() (libraries []report.Library) {
	type key struct {
		ecosystem manifest.Ecosystem
		name      string
	}
	declared, own := map[key][]string{}, map[string]bool{}
	for _, d := range s.result.Program.Manifests.Dependencies() {
		own[path.Base(path.Dir(d.Manifest))] = true
		if k := (key{d.Ecosystem, d.Name}); !d.Development && !isLinked(d.Version) && !slices.Contains(declared[k], d.Manifest) {
			declared[k] = append(declared[k], d.Manifest)
		}
	}
	if len(declared) == 0 {
		return nil
	}
	users := usersOf(s.result.Program)
	for k, manifests := range declared {
		library := report.Library{Ecosystem: string(k.ecosystem), Name: k.name, Manifests: manifests}
		if k.ecosystem == manifest.NPM {
			if s.covers(ir.JavaScript, k.name) || strings.HasPrefix(k.name, "@types/") || s.result.Program.Manifests.IsOwn(k.name) {
				continue
			}
			library.Files = len(users[ir.JavaScript][k.name])
		} else {
			a := newArtifact(k.name)
			if own[a.name] || a.isInTable() || s.covers(ir.Java, a.group) || slices.ContainsFunc(s.known[ir.Java], a.mayHold) {
				continue
			}
			library.Files = a.countUsers(users[ir.Java])
		}
		libraries = append(libraries, library)
	}
	return libraries
}

func isLinked(version string) bool {
	protocol, _, _ := strings.Cut(version, ":")
	return slices.Contains([]string{"workspace", "file", "link", "portal"}, protocol)
}

// usersOf gives the files that mention each npm package, and each Java package without source.
func usersOf(program *ir.Program) map[ir.Language]map[string][]*ir.File {
	users := map[ir.Language]map[string][]*ir.File{ir.Java: {}, ir.JavaScript: {}}
	for _, f := range program.Files {
		byName := users[f.Language]
		if byName == nil {
			continue
		}
		for name := range queries.Mentions(f) {
			switch {
			case f.Language == ir.JavaScript:
				name = packageOf(name)
			case len(program.ClassesNamed(name)) == 0:
				name = name[:max(strings.LastIndexByte(name, '.'), 0)]
			default:
				continue
			}
			if files := byName[name]; len(files) == 0 || files[len(files)-1] != f {
				byName[name] = append(files, f)
			}
		}
	}
	return users
}

// An artifact is a Maven library. Nothing in a repository says which packages it holds, so that is
// judged by the words that their names share.
type artifact struct {
	group, name string
	vendor      string   // the first telling word of the group
	topics      []string // the telling words of the name that the group lacks
}

// plainWords say nothing of which library a name belongs to.
var plainWords = []string{
	"com", "org", "io", "net", "cn", "dev", "apache", "eclipse", "github", "google", "googlecode", "alibaba", "java", "javax", "jakarta",
	"spring", "boot", "starter", "core", "api", "client", "impl", "all", "sdk", "runtime", "bom",
}

func wordsOf(name string) []string {
	words := strings.FieldsFunc(strings.ToLower(name), func(c rune) bool { return c < 'a' || c > 'z' })
	return slices.DeleteFunc(words, func(word string) bool { return slices.Contains(plainWords, word) })
}

func newArtifact(coordinates string) artifact {
	var a artifact
	a.group, a.name, _ = strings.Cut(coordinates, ":")
	group := wordsOf(a.group)
	a.topics = slices.DeleteFunc(wordsOf(a.name), func(word string) bool { return slices.Contains(group, word) })
	if len(group) > 0 {
		a.vendor = group[0]
	}
	if len(a.topics) == 0 && len(group) > 1 {
		a.topics = group[len(group)-1:]
	}
	return a
}

// isInTable reports whether Spoor knows the classes of the artifact, or of the part of Spring that it starts.
func (a artifact) isInTable() bool {
	part, starter := strings.CutPrefix(a.name, "spring-boot-starter-")
	return javalib.HasArtifact(a.group+":"+a.name) || starter && javalib.HasArtifact("org.springframework:spring-"+part)
}

// mayHold reports whether a package is likely to be the artifact's.
func (a artifact) mayHold(pkg string) bool {
	words := wordsOf(pkg)
	switch {
	case len(words) == 0 || strings.HasPrefix(pkg, "java."):
		return false
	case words[0] != a.vendor:
		// A starter or a driver is named for what it brings in.
		return slices.Contains(a.topics, words[0])
	}
	return len(a.topics) == 0 || slices.ContainsFunc(words[1:], func(word string) bool { return slices.Contains(a.topics, word) })
}

func (a artifact) countUsers(users map[string][]*ir.File) int {
	files := map[*ir.File]bool{}
	// The parts of a product, such as acme-xml of org.acme, often share its packages.
	whole := strings.HasPrefix(a.name, dotted.Last(a.group)+"-") && a.vendor != "commons"
	for pkg, list := range users {
		// The test of the text spares most packages the cost of being split into words.
		alike := strings.Contains(pkg, a.vendor) || slices.ContainsFunc(a.topics, func(t string) bool { return strings.Contains(pkg, t) })
		if alike && a.mayHold(pkg) || whole && strings.HasPrefix(pkg, a.group) {
			for _, f := range list {
				files[f] = true
			}
		}
	}
	return len(files)
}
