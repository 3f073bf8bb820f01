package resolve

import (
	"cmp"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	npm "github.com/spoor-sast/spoor/internal/manifest"
)

// A config is what a tsconfig.json, with all that it extends, says about imports. Its folders are
// paths from the scan root, and "" if not set.
type config struct {
	baseURL         string
	paths           map[string][]string
	pathsDir        string
	rootDirs        []string
	rootDir, outDir string
	module          string // in lower case
	conditions      []string
	// inputs are the files and folders that "files" and "include" name, up to the first wildcard.
	inputs     []string
	references []*config
}

type configFile struct {
	Extends         any
	References      []struct{ Path string }
	Files, Include  []string
	CompilerOptions struct {
		BaseURL, RootDir, OutDir   *string
		Module                     string
		Paths                      map[string][]string
		RootDirs, CustomConditions []string
	}
}

// readConfigIn reads the first of the named files that a folder has.
func (r *Resolver) readConfigIn(dir string, names ...string) *config {
	for _, name := range names {
		if p := path.Join(dir, name); r.exists(p) {
			reader := configReader{Resolver: r, home: dir}
			c := &config{}
			reader.apply(c, p, nil)
			return c
		}
	}
	return nil
}

type configReader struct {
	*Resolver
	home string // the folder of the outermost file
	read int
}

// apply adds a file's settings to c. chain lists the files that extend it.
func (r *configReader) apply(c *config, p string, chain []string) {
	if slices.Contains(chain, p) {
		r.report(chain[len(chain)-1], `"extends" leads back to `+p+"; the cycle is not followed")
		return
	}
	if r.read++; r.read == limits.CompilerConfigs {
		r.report(p, "too many configurations extend each other; the rest are not read")
	}
	var file configFile
	if r.read >= limits.CompilerConfigs || !r.readJSON(p, &file, r.report) {
		return
	}
	dir := path.Dir(p)
	for _, name := range leaves(file.Extends) {
		if base := r.locate(dir, name); base != "" {
			r.apply(c, base, append(chain, p))
		}
	}
	r.override(c, dir, &file)
	// A file that only lists projects leaves the settings of its own folder to them.
	for _, reference := range file.References {
		if project := path.Join(dir, reference.Path); len(chain) == 0 && path.Dir(project) == dir && path.Ext(project) == ".json" {
			referenced := &config{}
			c.references = append(c.references, referenced)
			r.apply(referenced, project, []string{""})
		}
	}
}

// override lays the settings of a file in dir over those that it extends.
func (r *configReader) override(c *config, dir string, file *configFile) {
	o := &file.CompilerOptions
	for to, from := range map[*string]*string{&c.baseURL: o.BaseURL, &c.rootDir: o.RootDir, &c.outDir: o.OutDir} {
		if from != nil {
			*to = r.join(dir, *from)
		}
	}
	c.module = cmp.Or(strings.ToLower(o.Module), c.module)
	if o.CustomConditions != nil {
		c.conditions = o.CustomConditions
	}
	if o.RootDirs != nil {
		c.rootDirs = r.joinAll(dir, o.RootDirs)
	}
	if file.Files != nil || file.Include != nil {
		c.inputs = r.joinAll(dir, slices.Concat(file.Files, file.Include))
		for i, input := range c.inputs {
			if fixed, _, wild := strings.Cut(input, "*"); wild {
				c.inputs[i] = path.Dir(fixed)
			}
		}
	}
	if o.Paths != nil {
		c.paths, c.pathsDir = o.Paths, dir
		for _, targets := range c.paths {
			for i, target := range targets {
				if strings.HasPrefix(target, "${configDir}") {
					targets[i] = "/" + r.join(dir, target)
				}
			}
		}
	}
}

func (r *configReader) join(dir, p string) string {
	if rest, ok := strings.CutPrefix(p, "${configDir}"); ok {
		return path.Join(r.home, rest)
	}
	return path.Join(dir, p)
}

func (r *configReader) joinAll(dir string, paths []string) []string {
	joined := make([]string, len(paths))
	for i, p := range paths {
		joined[i] = r.join(dir, p)
	}
	return joined
}

// locate finds the file that "extends" names. One from a package that is not installed
// is no fault: such a file cannot know the project's own folders.
func (r *configReader) locate(dir, name string) string {
	places := []string{path.Join(dir, name)}
	if !IsRelative(name) {
		pkg, rest := npm.SplitPackage(name)
		if m := r.linked(r.above(dir).manifest, pkg); m != nil {
			for _, target := range targetsOf(m.exports, "."+rest, request{}) {
				places = append(places, path.Join(m.dir, target))
			}
			places = append(places, path.Join(m.dir, cmp.Or(rest, m.TSConfig)))
		}
		for up := range upwards(dir) {
			places = append(places, path.Join(up, "node_modules", name))
		}
	}
	for _, place := range places {
		for _, p := range [...]string{place, place + ".json", place + "/tsconfig.json"} {
			if r.root.IsFile(p) {
				return p
			}
		}
	}
	return ""
}

// projects lists the configuration and those that it refers to, the ones that compile a file first.
func (c *config) projects(file string) []*config {
	if c == nil {
		return nil
	}
	all := append([]*config{c}, c.references...)
	if i := slices.IndexFunc(all, func(c *config) bool { return c.compiles(file) }); i > 0 {
		return slices.Concat(all[i:i+1], all[:i], all[i+1:])
	}
	return all
}

func (c *config) compiles(file string) bool {
	return slices.ContainsFunc(c.inputs, func(input string) bool {
		_, ok := inside(input, file)
		return ok
	})
}

// throughPaths resolves a bare specifier by "paths" and "baseUrl".
func (r *Resolver) throughPaths(c *config, specifier string, q request) Target {
	targets, star, _ := bestMatch(c.paths, specifier)
	var places []string
	for _, target := range targets {
		base := cmp.Or(c.baseURL, c.pathsDir)
		if strings.HasPrefix(target, "/") {
			base = "."
		}
		places = append(places, path.Join(base, strings.Replace(target, "*", star, 1)))
	}
	// A file that merely shares a dependency's name does not hide it, since Node knows no "baseUrl".
	named := len(places)
	if star == specifier {
		named = 0
	}
	if c.baseURL != "" {
		places = append(places, path.Join(c.baseURL, specifier))
	}
	for i, place := range places {
		if library, ok := installed(place); ok && i < named {
			return Target{Library: library}
		}
		if found := r.place(place, q); found != "" && found != q.from && (i < named || !q.manifest.needs(specifier)) {
			return Target{File: found}
		}
	}
	return Target{}
}

// throughRootDirs looks for a place under the other folders that the compiler merges with its own.
func (r *Resolver) throughRootDirs(c *config, place string, q request) string {
	longest, rest := "", ""
	for _, dir := range c.rootDirs {
		if below, ok := inside(dir, place); ok && len(dir) > len(longest) {
			longest, rest = dir, below
		}
	}
	for _, dir := range c.rootDirs {
		if longest != "" && dir != longest {
			if found := r.fileOrDirectory(path.Join(dir, rest), q); found != "" {
				return found
			}
		}
	}
	return ""
}

// sourcesOf lists the places from which the compiler may have written a place under "outDir".
func (c *config) sourcesOf(place string) (sources []string) {
	for _, c := range c.projects("") {
		rest, ok := inside(c.outDir, place)
		if !ok {
			continue
		}
		// Without "rootDir", output starts at the folder that holds all the inputs.
		roots := c.inputs
		if c.rootDir != "" {
			roots = []string{c.rootDir}
		}
		for _, root := range roots {
			if path.Ext(root) != "" {
				root = path.Dir(root)
			}
			sources = append(sources, path.Join(root, rest))
		}
	}
	return sources
}
