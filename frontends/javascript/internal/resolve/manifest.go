package resolve

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/spoor-sast/spoor/internal/globs"
)

// A manifest is a package.json. Fields that take several shapes are left untyped.
type manifest struct {
	Name            string
	Main            any
	Module          any
	Source          any
	Browser         any
	Bin             any
	Exports         any
	Imports         map[string]any
	Workspaces      any
	Dependencies    map[string]any
	DevDependencies map[string]any

	dir    string
	parent *manifest
	// hosts says that another tool's file makes the packages below it a workspace.
	hosts bool
	// members are the usable globs of Workspaces.
	members []string
}

func (r *Resolver) readManifest(dir string, parent *manifest) *manifest {
	m := &manifest{dir: dir, parent: parent}
	if !r.readJSON(path.Join(dir, "package.json"), m) {
		return nil
	}
	m.hosts = slices.ContainsFunc([]string{"pnpm-workspace.yaml", "lerna.json", "rush.json"}, func(name string) bool {
		return r.exists(path.Join(dir, name))
	})
	workspaces := m.Workspaces
	if object, ok := workspaces.(map[string]any); ok {
		workspaces = object["packages"]
	}
	for _, glob := range leaves(workspaces) {
		glob = path.Clean(glob)
		if err := globs.Check(glob); err != nil {
			r.report(path.Join(dir, "package.json"), "a workspace is left out: "+err.Error())
			continue
		}
		m.members = append(m.members, glob)
	}
	return m
}

// leaves lists the strings in a JSON value. Conditions are not evaluated: the first
// target that was scanned is the one to read.
func leaves(value any) []string {
	var all []string
	switch v := value.(type) {
	case string:
		return []string{v}
	case []any:
		for _, item := range v {
			all = append(all, leaves(item)...)
		}
	case map[string]any:
		keys := slices.Sorted(maps.Keys(v))
		slices.SortStableFunc(keys, func(a, b string) int { return conditionRank(a) - conditionRank(b) })
		for _, key := range keys {
			all = append(all, leaves(v[key])...)
		}
	}
	return all
}

func conditionRank(condition string) int {
	return -slices.Index([]string{"default", "require", "import", "node", "source"}, condition)
}

func (m *manifest) mains() []string {
	browser, _ := m.Browser.(string)
	return slices.DeleteFunc(leaves([]any{m.Main, m.Module, m.Source, browser}), func(s string) bool { return s == "" })
}

// subpaths returns the exports by subpath.
func (m *manifest) subpaths() map[string]any {
	if byPath, ok := m.Exports.(map[string]any); ok {
		for key := range byPath {
			if strings.HasPrefix(key, ".") {
				return byPath
			}
		}
	}
	return map[string]any{".": m.Exports}
}

// published returns the scanned file for a path in a manifest. The path often names
// build output that is not in the repository, and then its source stands in.
func (r *Resolver) published(m *manifest, target string) string {
	for _, candidate := range sourcesOf(target) {
		p := path.Join(m.dir, candidate)
		if found := r.file(p); found != "" {
			return found
		}
		if found := r.file(path.Join(p, "index")); found != "" {
			return found
		}
	}
	return ""
}

// sourcesOf lists a path and then those that it may have been built from.
func sourcesOf(target string) []string {
	target = path.Clean(target)
	all := []string{target}
	if plain := strings.Replace(target, ".min.", ".", 1); plain != target {
		all = append(all, plain)
	}
	for rest := target; ; {
		all = append(all, "src/"+rest)
		first, after, nested := strings.Cut(rest, "/")
		switch first {
		case "dist", "lib", "build", "out", "esm", "cjs", "es", "umd":
			if !nested {
				return append(all, "src")
			}
			rest = after
			all = append(all, rest)
		default:
			return all
		}
	}
}

func (r *Resolver) throughPatterns(m *manifest, patterns map[string]any, name string) string {
	targets, star, _ := bestMatch(patterns, name)
	for _, target := range leaves(targets) {
		if found := r.published(m, strings.ReplaceAll(target, "*", star)); found != "" {
			return found
		}
	}
	return ""
}

func (r *Resolver) throughManifest(from *manifest, specifier string) string {
	if from == nil {
		return ""
	}
	if specifier[0] == '#' {
		return r.throughPatterns(from, from.Imports, specifier)
	}
	name, rest := splitPackage(specifier)
	m := r.linked(from, name)
	if m == nil {
		return ""
	}
	if found := r.throughPatterns(m, m.subpaths(), "."+rest); found != "" {
		return found
	}
	if rest == "" {
		return r.directory(m.dir)
	}
	return r.published(m, "."+rest)
}

// splitPackage cuts "@scope/name/sub" into "@scope/name" and "/sub".
func splitPackage(specifier string) (name, rest string) {
	start := 0
	if specifier[0] == '@' {
		start = strings.IndexByte(specifier, '/') + 1
	}
	if i := strings.IndexByte(specifier[start:], '/'); i >= 0 {
		return specifier[:start+i], specifier[start+i:]
	}
	return specifier, ""
}

// linked returns the scanned package that another gets under a name. Sharing the name is
// not enough, or any fixture called "express" would hide the library and its models.
func (r *Resolver) linked(from *manifest, name string) *manifest {
	if from.Name == name && from.Exports != nil {
		return from
	}
	version, _ := from.Dependencies[name].(string)
	if version == "" {
		version, _ = from.DevDependencies[name].(string)
	}
	protocol, place, _ := strings.Cut(version, ":")
	if protocol == "file" || protocol == "link" {
		dir := path.Join(from.dir, place)
		if f := r.folders[dir]; f != nil && f.manifest != nil && f.manifest.dir == dir {
			return f.manifest
		}
	}
	// A repository may hold several workspaces that each have a package of the name.
	for host := from; host != nil; host = host.parent {
		if i := slices.IndexFunc(r.named[name], host.hasMember); i >= 0 {
			return r.named[name][i]
		}
	}
	if protocol == "workspace" && len(r.named[name]) > 0 {
		return slices.MaxFunc(r.named[name], func(a, b *manifest) int { return sharedFolders(a.dir, from.dir) - sharedFolders(b.dir, from.dir) })
	}
	return nil
}

func sharedFolders(a, b string) (n int) {
	x, y := strings.Split(a, "/"), strings.Split(b, "/")
	for n < min(len(x), len(y)) && x[n] == y[n] {
		n++
	}
	return n
}

func (m *manifest) hasMember(member *manifest) bool {
	inside, ok := member.dir, m.dir == "."
	if !ok {
		inside, ok = strings.CutPrefix(member.dir, m.dir+"/")
	}
	if !ok || m == member {
		return false
	}
	return m.hosts || slices.ContainsFunc(m.members, func(glob string) bool { return doublestar.MatchUnvalidated(glob, inside) })
}

// Entries returns the files that the users of each package import or run. imported says
// whether another scanned file imports a file.
func (r *Resolver) Entries(imported func(path string) bool) map[string]bool {
	entries := map[string]bool{}
	declared := map[*manifest][]string{}
	for _, p := range r.paths {
		m := r.folders[path.Dir(p)].manifest
		if m == nil {
			entries[p] = !imported(p) || p == r.directory(".")
			continue
		}
		patterns, seen := declared[m]
		if !seen {
			patterns = r.declareEntries(m, entries)
			declared[m] = patterns
		}
		// Without "exports" any file can be imported, and one that the package does not
		// use itself is there for no other purpose.
		if m.Exports == nil && !imported(p) || slices.ContainsFunc(patterns, func(pattern string) bool {
			star, ok := match(pattern, p)
			return ok && star != ""
		}) {
			entries[p] = true
		}
	}
	delete(entries, "")
	return entries
}

// declareEntries marks the files that a manifest names, and returns its patterns.
func (r *Resolver) declareEntries(m *manifest, entries map[string]bool) (patterns []string) {
	targets := leaves([]any{m.Exports, m.Bin})
	if m.Exports == nil {
		targets = append(targets, m.mains()...)
		entries[r.directory(m.dir)] = true
	}
	for _, target := range targets {
		if !strings.Contains(target, "*") {
			entries[r.published(m, target)] = true
			continue
		}
		patterns = append(patterns, path.Join(m.dir, target))
		for _, source := range sourcesOf(target) {
			if stem, ok := strings.CutSuffix(source, ".js"); ok && strings.HasPrefix(stem, "src/") {
				patterns = append(patterns, path.Join(m.dir, stem)+".ts")
			}
		}
	}
	return patterns
}
