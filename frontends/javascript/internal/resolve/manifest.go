package resolve

import (
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/spoor-sast/spoor/internal/globs"
	npm "github.com/spoor-sast/spoor/internal/manifest"
)

// A manifest is a package.json. Fields that take several shapes are left untyped.
type manifest struct {
	Name, TSConfig                                  string
	Main, Module, Source, Browser, Types, Bin       any
	Exports, Imports                                *choice
	Workspaces                                      any
	Dependencies, DevDependencies, PeerDependencies map[string]any
	ModuleAliases                                   map[string]string `json:"_moduleAliases"`
	Type                                            string

	dir    string
	parent *manifest
	// hosts says that another tool's file makes the packages below it a workspace.
	hosts bool
	// members are the usable globs of Workspaces.
	members []string
	// exports and imports hold Exports and Imports by subpath.
	exports, imports map[string]choice
	// builds are the compiler configurations in its folder.
	builds []*config
}

func (r *Resolver) readManifest(dir string, parent *manifest, report func(path, message string)) *manifest {
	m := &manifest{dir: dir, parent: parent}
	if !r.readJSON(path.Join(dir, "package.json"), m, report) {
		return nil
	}
	m.exports, m.imports = m.Exports.byKey(), m.Imports.byKey()
	if m.Exports != nil && !slices.ContainsFunc(m.Exports.choices, func(c choice) bool { return strings.HasPrefix(c.key, ".") }) {
		m.exports = map[string]choice{".": *m.Exports}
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
			report(path.Join(dir, "package.json"), "a workspace is left out: "+err.Error())
			continue
		}
		m.members = append(m.members, glob)
	}
	return m
}

// leaves lists the strings in a JSON value.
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
		for _, key := range slices.Sorted(maps.Keys(v)) {
			all = append(all, leaves(v[key])...)
		}
	}
	return all
}

func (m *manifest) mains() []string {
	browser, _ := m.Browser.(string)
	return slices.DeleteFunc(leaves([]any{m.Main, m.Module, m.Source, browser, m.Types}), func(s string) bool { return s == "" })
}

// version returns what the manifest, or else the nearest one above, asks of a package.
func (m *manifest) version(name string) (version string, by *manifest) {
	for ; m != nil; m = m.parent {
		for _, list := range [...]map[string]any{m.Dependencies, m.DevDependencies, m.PeerDependencies} {
			if version, ok := list[name].(string); ok {
				return version, m
			}
		}
	}
	return "", nil
}

func (m *manifest) needs(name string) bool {
	_, by := m.version(name)
	return by != nil
}

// published returns the scanned file for a path in a manifest. The path often names
// build output that is not in the repository, and then its source stands in.
func (r *Resolver) published(m *manifest, target string, q request) string {
	// A declaration file is named for the output that it describes.
	target = strings.NewReplacer(".d.ts", ".js", ".d.mts", ".mjs", ".d.cts", ".cjs").Replace(target)
	places := []string{path.Join(m.dir, target)}
	for _, c := range m.builds {
		places = append(places, c.sourcesOf(places[0])...)
	}
	for _, source := range usualSources(target)[1:] {
		places = append(places, path.Join(m.dir, source))
	}
	for _, p := range places {
		if found := r.file(p, q); found != "" {
			return found
		}
		if found := r.file(path.Join(p, "index"), q); found != "" {
			return found
		}
	}
	return ""
}

// usualSources lists a path and then those that it may have been built from.
func usualSources(target string) []string {
	target = path.Clean(target)
	all := []string{target}
	if plain := strings.Replace(target, ".min.", ".", 1); plain != target {
		all = append(all, plain)
	}
	for rest := target; ; {
		all = append(all, "src/"+rest)
		first, after, nested := strings.Cut(rest, "/")
		switch {
		case !isOutputFolder(first):
			return all
		case !nested:
			return append(all, "src")
		}
		rest = after
		all = append(all, rest)
	}
}

func isOutputFolder(name string) bool {
	return slices.Contains([]string{"dist", "lib", "build", "out", "esm", "cjs", "es", "umd"}, name)
}

// throughImports resolves a "#name", which may stand for another package.
func (r *Resolver) throughImports(specifier string, q request) Target {
	if q.manifest == nil {
		return Target{}
	}
	for _, target := range targetsOf(q.manifest.imports, specifier, q) {
		if !IsRelative(target) {
			return r.throughPackages(target, q)
		}
		if found := r.published(q.manifest, target, q); found != "" {
			return Target{File: found}
		}
	}
	return Target{}
}

// throughPackages resolves a specifier that starts with the name of a package.
func (r *Resolver) throughPackages(specifier string, q request) Target {
	name, rest := npm.SplitPackage(specifier)
	m := r.linked(q.manifest, name)
	if m == nil || isBuiltin(specifier) {
		version, _ := q.manifest.version(name)
		if alias, ok := strings.CutPrefix(version, "npm:"); ok {
			name = withoutVersion(alias)
		}
		return Target{Library: npm.ModuleName(name + rest)}
	}
	for _, target := range targetsOf(m.exports, "."+rest, q) {
		if found := r.published(m, target, q); found != "" {
			return Target{File: found}
		}
	}
	found := r.directory(path.Join(m.dir, rest), q)
	if file := r.published(m, "."+rest, q); rest != "" && (found == "" || r.file(path.Join(m.dir, rest), q) != "") {
		found = file
	}
	if found == "" {
		return Target{Library: npm.ModuleName(specifier)}
	}
	return Target{File: found}
}

// withoutVersion turns "@scope/name@^1" into "@scope/name".
func withoutVersion(text string) string {
	if at := strings.LastIndexByte(text, '@'); at > 0 {
		return text[:at]
	}
	return text
}

// linked returns the scanned package that another gets under a name. Sharing the name is
// not enough, or any fixture called "express" would hide the library and its models.
func (r *Resolver) linked(from *manifest, name string) *manifest {
	if from == nil || from.Name == name && from.Exports != nil {
		return from
	}
	version, by := from.version(name)
	protocol, place, _ := strings.Cut(version, ":")
	switch {
	case protocol == "file" || protocol == "link" || protocol == "portal" || protocol == "workspace" && IsRelative(place):
		dir := path.Join(by.dir, place)
		if m := r.above(dir).manifest; m != nil && m.dir == dir {
			return m
		}
	case protocol == "workspace" && withoutVersion(place) != place:
		name = withoutVersion(place)
	case protocol == "npm":
		return nil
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
	below, ok := inside(m.dir, member.dir)
	if !ok || m == member {
		return false
	}
	return m.hosts || slices.ContainsFunc(m.members, func(glob string) bool { return doublestar.MatchUnvalidated(glob, below) })
}
