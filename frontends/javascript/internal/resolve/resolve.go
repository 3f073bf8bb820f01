// Package resolve finds the scanned file that an import names, as Node, the TypeScript
// compiler and the usual bundlers would.
package resolve

import (
	"cmp"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
	npm "github.com/spoor-sast/spoor/internal/manifest"
)

// A Resolver knows the scanned files and the manifests above them. Once made it is
// read-only. All paths are slash-separated and relative to the scan root.
type Resolver struct {
	root    *sidefile.Root
	report  func(path, message string)
	paths   []string // sorted
	files   map[string]bool
	folders map[string]*folder
	named   map[string][]*manifest
}

// A folder holds the nearest manifest and compiler configuration at or above it.
type folder struct {
	manifest *manifest
	config   *config
}

// New reads the manifests above the files, and those among others, which may be packages that hold only
// configuration. It calls report for each that a file depends on and that is malformed.
func New(root *sidefile.Root, files, others []string, report func(path, message string)) *Resolver {
	r := &Resolver{
		root: root, report: report, paths: slices.Sorted(slices.Values(files)),
		files: make(map[string]bool, len(files)), folders: map[string]*folder{}, named: map[string][]*manifest{},
	}
	for _, f := range r.paths {
		r.files[f] = true
		r.visit(path.Dir(f), report)
	}
	sourced := slices.Collect(maps.Keys(r.folders))
	for _, f := range others {
		if path.Base(f) == "package.json" {
			r.visit(path.Dir(f), func(string, string) {})
		}
	}
	// A configuration may extend one in any package, so those come first. A folder comes before those in it.
	slices.SortFunc(sourced, func(a, b string) int { return strings.Compare(prefixOf(a), prefixOf(b)) })
	for _, dir := range sourced {
		f := r.folders[dir]
		own := r.readConfigIn(dir, "tsconfig.json", "jsconfig.json", "tsconfig.base.json")
		f.config = cmp.Or(own, r.folders[path.Dir(dir)].config)
		if m := f.manifest; m != nil && m.dir == dir {
			m.builds = []*config{r.readConfigIn(dir, "tsconfig.build.json"), own}
		}
	}
	return r
}

// Among returns a resolver with the same manifests that finds other files.
func (r *Resolver) Among(files iter.Seq[string]) *Resolver {
	other := *r
	other.paths, other.files = nil, map[string]bool{}
	for f := range files {
		other.files[f] = true
	}
	return &other
}

func (r *Resolver) visit(dir string, report func(path, message string)) *folder {
	if f := r.folders[dir]; f != nil {
		return f
	}
	f := &folder{}
	if parent := path.Dir(dir); parent != dir {
		*f = *r.visit(parent, report)
	}
	r.folders[dir] = f
	if m := r.readManifest(dir, f.manifest, report); m != nil {
		f.manifest = m
		r.named[m.Name] = append(r.named[m.Name], m)
	}
	return f
}

// above returns the nearest known folder at or above a place.
func (r *Resolver) above(place string) *folder {
	for dir := range upwards(place) {
		if f := r.folders[dir]; f != nil {
			return f
		}
	}
	return &folder{}
}

// upwards yields a folder and those above it.
func upwards(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(dir) && dir != path.Dir(dir) {
			dir = path.Dir(dir)
		}
	}
}

// prefixOf returns what the paths in a folder start with.
func prefixOf(dir string) string {
	if dir == "." {
		return ""
	}
	return dir + "/"
}

// inside returns the path of a place from a folder that is it or holds it.
func inside(dir, place string) (rest string, ok bool) {
	if place == dir {
		return ".", true
	}
	return strings.CutPrefix(place, prefixOf(dir))
}

// Package returns the folder of the nearest manifest above a scanned file, or "" if there is none.
func (r *Resolver) Package(file string) string {
	if m := r.folders[path.Dir(file)].manifest; m != nil {
		return m.dir
	}
	return ""
}

// IsRelative reports whether a specifier names a path and not a package.
func IsRelative(specifier string) bool {
	return specifier == "." || specifier == ".." || strings.HasPrefix(specifier, "./") || strings.HasPrefix(specifier, "../")
}

// A Mode is how a module is loaded, which chooses among a package's exports.
type Mode uint8

// The modes. A Declaration is an import, unless TypeScript compiles it to require.
const (
	Import Mode = iota
	Require
	Declaration
)

// A Target is what a specifier names: a scanned file, or else a library's module. A path that leads
// to no scanned file is the library "./" and that path.
type Target struct{ File, Library string }

// A request is what resolving depends on besides the specifier.
type request struct {
	from     string
	typed    bool // from is TypeScript
	mode     Mode // Import or Require
	manifest *manifest
	projects []*config
}

func (r *Resolver) newRequest(from string, mode Mode) request {
	f := r.above(path.Dir(from))
	q := request{from: from, typed: isTypeScript(from), mode: mode, manifest: f.manifest, projects: f.config.projects(from)}
	if mode != Declaration {
		return q
	}
	format := ""
	if q.typed && len(q.projects) > 0 {
		format = q.projects[0].module
	}
	byPackage := strings.HasPrefix(format, "node") && (q.manifest == nil || q.manifest.Type != "module")
	if ext := path.Ext(from); ext == ".cts" || ext != ".mts" && (format == "commonjs" || byPackage) {
		q.mode = Require
	} else {
		q.mode = Import
	}
	return q
}

// Resolve returns what a specifier names in the file from.
func (r *Resolver) Resolve(from, specifier string, mode Mode) Target {
	if specifier == "" || isBuiltin(specifier) {
		return Target{Library: npm.ModuleName(specifier)}
	}
	q := r.newRequest(from, mode)
	specifier, _, _ = strings.Cut(specifier, "?")
	if IsRelative(specifier) {
		return r.relative(specifier, q)
	}
	for _, c := range q.projects {
		if t := r.throughPaths(c, specifier, q); t != (Target{}) {
			return t
		}
	}
	if t := r.throughImports(specifier, q); t != (Target{}) {
		return t
	}
	if found := r.throughAliases(specifier, q); found != "" {
		return Target{File: found}
	}
	return r.throughPackages(specifier, q)
}

func (r *Resolver) relative(specifier string, q request) Target {
	place := path.Join(path.Dir(q.from), specifier)
	if base := path.Base(specifier); base == "." || base == ".." || strings.HasSuffix(specifier, "/") {
		if found := r.directory(place, q); found != "" {
			return Target{File: found}
		}
	} else if found := r.place(place, q); found != "" {
		return Target{File: found}
	}
	for _, c := range q.projects {
		if found := r.throughRootDirs(c, place, q); found != "" {
			return Target{File: found}
		}
	}
	if library, ok := installed(place); ok {
		return Target{Library: library}
	}
	return Target{Library: "./" + place}
}

// installed returns the library that a path into node_modules names.
func installed(place string) (library string, ok bool) {
	const folder = "/node_modules/"
	place = "/" + place
	at := strings.LastIndex(place, folder)
	if at < 0 {
		return "", false
	}
	return npm.ModuleName(place[at+len(folder):]), true
}

// throughAliases resolves the aliases that are set up by code or by a generated configuration.
func (r *Resolver) throughAliases(specifier string, q request) string {
	m := q.manifest
	if m == nil {
		return ""
	}
	alias, rest, _ := strings.Cut(specifier, "/")
	var places []string
	switch dir, listed := m.ModuleAliases[alias]; {
	case listed:
		places = []string{path.Join(m.dir, dir)}
	case alias == "$lib":
		places = []string{path.Join(m.dir, "src/lib")}
	case alias == "~~" || alias == "@@":
		places = []string{m.dir}
	case alias == "~" || alias == "@":
		// No package has these names. They stand for the top of the sources, which lies above the importer.
		for dir := range upwards(path.Dir(q.from)) {
			if dir == m.dir {
				break
			}
			places = append(places, dir)
		}
		slices.Reverse(places)
		places = append(places, path.Join(m.dir, "src"), m.dir)
	}
	for _, dir := range places {
		if found := r.place(path.Join(dir, rest), q); found != "" {
			return found
		}
	}
	return ""
}

// Matching returns the files that a relative specifier with an unknown middle may name.
// The middle is taken to be one name, without slashes.
func (r *Resolver) Matching(from, prefix, suffix string) []string {
	folder, start := path.Split(prefix)
	dir := path.Join(path.Dir(from), folder) + "/"
	dir = strings.TrimPrefix(dir, "./")
	var found []string
	first, _ := slices.BinarySearch(r.paths, dir+start)
	for _, p := range r.paths[first:] {
		if !strings.HasPrefix(p, dir+start) {
			break
		}
		name, _, _ := strings.Cut(p[len(dir):], "/")
		for _, name := range [...]string{name, strings.TrimSuffix(name, path.Ext(name))} {
			if p != from && r.fileOrDirectory(dir+name+suffix, request{typed: isTypeScript(from)}) == p {
				found = append(found, p)
				break
			}
		}
	}
	return found
}

func isTypeScript(file string) bool {
	return slices.Contains([]string{".ts", ".tsx", ".mts", ".cts"}, path.Ext(file))
}

// The extensions that are tried, in order, for an import in JavaScript and for one in TypeScript.
var (
	plainFirst = []string{".js", ".jsx", ".mjs", ".cjs", ".ts", ".tsx", ".mts", ".cts"}
	typedFirst = []string{".ts", ".tsx", ".js", ".jsx", ".mts", ".cts", ".mjs", ".cjs"}
)

// compiledFrom gives the sources of each kind of output, under whose name TypeScript imports them.
var compiledFrom = map[string][]string{".js": {".ts", ".tsx"}, ".jsx": {".tsx", ".ts"}, ".mjs": {".mts"}, ".cjs": {".cts"}}

func (r *Resolver) file(p string, q request) string {
	if r.files[p] && !q.typed {
		return p
	}
	ext, order := path.Ext(p), plainFirst
	if q.typed {
		order = typedFirst
	}
	stem := strings.TrimSuffix(p, ext)
	found := cmp.Or(r.first(stem, compiledFrom[ext]), r.first(stem, []string{ext}), r.first(p, order))
	if found == "" && slices.Contains(order, ext) {
		// A bundler names its output as it likes.
		return r.first(stem, order)
	}
	return found
}

func (r *Resolver) first(stem string, extensions []string) string {
	for _, ext := range extensions {
		if r.files[stem+ext] {
			return stem + ext
		}
	}
	return ""
}

func (r *Resolver) fileOrDirectory(p string, q request) string {
	if found := r.file(p, q); found != "" {
		return found
	}
	return r.directory(p, q)
}

// place returns the file or folder at a path or, if that is build output, its source.
func (r *Resolver) place(p string, q request) string {
	if found := r.fileOrDirectory(p, q); found != "" {
		return found
	}
	f := r.above(p)
	for _, source := range f.config.sourcesOf(p) {
		if found := r.fileOrDirectory(source, q); found != "" {
			return found
		}
	}
	if m := f.manifest; m != nil {
		rest, _ := inside(m.dir, p)
		if top, _, _ := strings.Cut(rest, "/"); isOutputFolder(top) && r.folders[path.Join(m.dir, top)] == nil {
			if found := r.published(m, rest, q); found != q.from {
				return found
			}
		}
	}
	return ""
}

func (r *Resolver) directory(dir string, q request) string {
	if f := r.folders[dir]; f != nil && f.manifest != nil && f.manifest.dir == dir {
		m := f.manifest
		for _, main := range m.mains() {
			if found := r.published(m, main, q); found != "" {
				return found
			}
		}
		return r.published(m, "index", q)
	}
	return r.file(path.Join(dir, "index"), q)
}

func isBuiltin(specifier string) bool {
	name, _, _ := strings.Cut(specifier, "/")
	switch name {
	case "assert", "buffer", "child_process", "cluster", "crypto", "dgram", "dns", "events", "fs", "http", "http2", "https",
		"module", "net", "os", "path", "process", "querystring", "readline", "stream", "timers", "tls", "url", "util",
		"v8", "vm", "worker_threads", "zlib":
		return name == specifier || strings.HasSuffix(specifier, "/promises") || name == "path" && specifier == "path/posix"
	}
	return strings.HasPrefix(specifier, "node:")
}

// match returns what the star of a pattern stands for in text.
func match(pattern, text string) (star string, ok bool) {
	prefix, suffix, starred := strings.Cut(pattern, "*")
	if !starred {
		return "", pattern == text
	}
	if len(text) < len(prefix)+len(suffix) || !strings.HasPrefix(text, prefix) || !strings.HasSuffix(text, suffix) {
		return "", false
	}
	return text[len(prefix) : len(text)-len(suffix)], true
}

// bestMatch picks the pattern that is text itself, or else has the longest prefix.
func bestMatch[V any](patterns map[string]V, text string) (value V, star string, ok bool) {
	if value, ok = patterns[text]; ok {
		return value, "", true
	}
	best := ""
	for pattern, v := range patterns {
		s, matches := match(pattern, text)
		longer := strings.IndexByte(pattern, '*') - strings.IndexByte(best, '*')
		if matches && (longer > 0 || longer == 0 && len(pattern) > len(best)) {
			best, value, star, ok = pattern, v, s, true
		}
	}
	return value, star, ok
}
