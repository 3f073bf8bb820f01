package manifest

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"path"
	"strings"
)

const packageFile = "package.json"

// Fields are of any type, since npm passes over a field or a value that has the wrong one.
type npmPackage struct {
	Dependencies, OptionalDependencies, DevDependencies, PeerDependencies any
	Name, Resolutions, Overrides, Pnpm                                    any
}

func parseJSON[T any](data []byte) (*T, error) {
	value := new(T)
	err := json.Unmarshal(data, value)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, &syntaxError{1 + bytes.Count(data[:max(syntax.Offset-1, 0)], []byte("\n")), syntax.Error()}
	} else if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, errors.New(cmp.Or(wrong.Field, "its content") + " cannot be a JSON " + wrong.Value)
	}
	return value, err
}

// textAt returns the string that some keys lead to in decoded JSON, and whether there is one.
func textAt(value any, keys ...string) (string, bool) {
	for _, key := range keys {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	text, ok := value.(string)
	return text, ok
}

func (s *Set) packageIn(dir string) *npmPackage {
	return load(s, path.Join(dir, packageFile), parseJSON[npmPackage])
}

// specifier returns what a package asks for. Users of the package choose a peer's version, so
// that counts ahead of the one that it is developed with.
func (p *npmPackage) specifier(name string) (text string, peer, ok bool) {
	for i, list := range []any{p.OptionalDependencies, p.Dependencies, p.PeerDependencies, p.DevDependencies} {
		if text, ok := textAt(list, name); ok {
			return text, i == 2, true
		}
	}
	return "", false, false
}

// packageVersions looks upwards from a folder, as Node does, for a package that has the library.
func (s *Set) packageVersions(from, name string) Versions {
	for _, dir := range upwards(from) {
		p := s.packageIn(dir)
		if p == nil {
			if s.has(path.Join(dir, packageFile)) {
				return Versions{nil}
			}
			continue
		}
		if specifier, peer, ok := p.specifier(name); peer {
			return Versions{npmRange(specifier)}
		} else if ok {
			return s.installed(dir, name, specifier)
		}
		if locked := s.locked(dir, name, ""); locked != nil {
			return locked
		}
	}
	return nil
}

func (s *Set) installed(dir, name, specifier string) Versions {
	text := specifier
	if alias, ok := strings.CutPrefix(specifier, "npm:"); ok {
		// Under an alias it is another package, whose numbers say nothing.
		if text = strings.TrimPrefix(alias, name+"@"); strings.Contains(text, "@") {
			return Versions{nil}
		}
	} else if catalog, ok := strings.CutPrefix(specifier, "catalog:"); ok {
		text = s.fromPnpmCatalog(dir, catalog, name)
	}
	asked := npmRange(text)
	if locked := s.locked(dir, name, specifier); locked != nil {
		if asked != nil && locked.Within(asked) != Yes {
			return append(locked, asked) // the lock is stale, or overrides the range
		}
		return locked
	}
	versions := Versions{asked}
	for _, dir := range upwards(dir) {
		if p := s.packageIn(dir); p != nil {
			pnpm, _ := p.Pnpm.(map[string]any)
			for _, overrides := range []any{p.Resolutions, p.Overrides, pnpm["overrides"]} {
				if text, ok := textAt(overrides, name); ok && !strings.HasPrefix(text, "$") {
					versions = append(versions, npmRange(text))
				}
			}
		}
	}
	return versions
}

func (s *Set) packageDependencies(dir string) (all []Dependency) {
	p := s.packageIn(dir)
	if p == nil {
		return nil
	}
	for i, list := range []any{p.DevDependencies, p.Dependencies, p.OptionalDependencies, p.PeerDependencies} {
		names, _ := list.(map[string]any)
		for name := range names {
			version, _ := textAt(list, name)
			all = append(all, Dependency{NPM, name, version, path.Join(dir, packageFile), i == 0})
		}
	}
	return all
}

// IsOwn reports whether an npm package of that name is one of the modules that were added.
func (s *Set) IsOwn(name string) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for m := range s.modules {
		if m.ecosystem == NPM && s.packageIn(m.dir) != nil && s.packageIn(m.dir).Name == name {
			return true
		}
	}
	return false
}
