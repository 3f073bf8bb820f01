package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
)

// A config is what a tsconfig.json, with all that it extends, says about imports.
type config struct {
	baseURL    string // "" if there is none
	paths      map[string][]string
	pathsDir   string
	references []*config
}

type configFile struct {
	Extends         any
	References      []struct{ Path string }
	CompilerOptions struct {
		BaseURL *string
		Paths   map[string][]string
	}
}

func (r *Resolver) readConfigIn(dir string) *config {
	for _, name := range [...]string{"tsconfig.json", "jsconfig.json", "tsconfig.base.json"} {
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
	if r.read >= limits.CompilerConfigs || !r.readJSON(p, &file) {
		return
	}
	dir := path.Dir(p)
	for _, name := range leaves(file.Extends) {
		if base := r.locate(dir, name); base != "" {
			r.apply(c, base, append(chain, p))
		}
	}
	if url := file.CompilerOptions.BaseURL; url != nil {
		c.baseURL = r.join(dir, *url)
	}
	if file.CompilerOptions.Paths != nil {
		c.paths, c.pathsDir = file.CompilerOptions.Paths, dir
		for _, targets := range c.paths {
			for i, target := range targets {
				if strings.HasPrefix(target, "${configDir}") {
					targets[i] = "/" + r.join(dir, target)
				}
			}
		}
	}
	// A file that only lists projects leaves the settings of its own folder to them.
	for _, reference := range file.References {
		if project := path.Join(dir, reference.Path); len(chain) == 0 && path.Dir(project) == dir && path.Ext(project) == ".json" {
			referenced := &config{}
			c.references = append(c.references, referenced)
			r.apply(referenced, project, []string{""})
		}
	}
}

func (r *configReader) join(dir, p string) string {
	if rest, ok := strings.CutPrefix(p, "${configDir}"); ok {
		return path.Join(r.home, rest)
	}
	return path.Join(dir, p)
}

// locate finds the file that "extends" names. One from a package that is not installed
// is no fault: such a file cannot know the project's own folders.
func (r *configReader) locate(dir, name string) string {
	places := []string{path.Join(dir, name)}
	for up := dir; !IsRelative(name); up = path.Dir(up) {
		places = append(places, path.Join(up, "node_modules", name))
		if up == path.Dir(up) {
			break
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

func (r *Resolver) throughConfig(c *config, specifier string) string {
	if c == nil {
		return ""
	}
	targets, star, _ := bestMatch(c.paths, specifier)
	for _, target := range targets {
		base := c.baseURL
		if strings.HasPrefix(target, "/") {
			base = "."
		} else if base == "" {
			base = c.pathsDir
		}
		if found := r.fileOrDirectory(path.Join(base, strings.Replace(target, "*", star, 1))); found != "" {
			return found
		}
	}
	if c.baseURL != "" {
		if found := r.fileOrDirectory(path.Join(c.baseURL, specifier)); found != "" {
			return found
		}
	}
	for _, referenced := range c.references {
		if found := r.throughConfig(referenced, specifier); found != "" {
			return found
		}
	}
	return ""
}
