package manifest

import (
	"bytes"
	"cmp"
	"errors"
	"path"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	shrinkwrapFile    = "npm-shrinkwrap.json"
	npmLockFile       = "package-lock.json"
	pnpmLockFile      = "pnpm-lock.yaml"
	pnpmWorkspaceFile = "pnpm-workspace.yaml"
	yarnLockFile      = "yarn.lock"
)

// lookForLocks finds, without reading them, the files that a question about the package in dir may need.
func (s *Set) lookForLocks(dir string) {
	for _, top := range upwards(dir) {
		for _, name := range []string{packageFile, shrinkwrapFile, npmLockFile, pnpmLockFile, pnpmWorkspaceFile, yarnLockFile} {
			s.has(path.Join(top, name))
		}
	}
}

// locked returns what the nearest lock files hold for the package in dir. Without a specifier,
// it is a library that the package reaches without declaring it.
func (s *Set) locked(dir, name, specifier string) (versions Versions) {
	for _, top := range upwards(dir) {
		member := below(top, dir)
		npm := load(s, path.Join(top, shrinkwrapFile), parseJSON[npmLock])
		if npm == nil {
			npm = load(s, path.Join(top, npmLockFile), parseJSON[npmLock])
		}
		found := []string{npm.version(member, name), load(s, path.Join(top, pnpmLockFile), parsePnpmLock).version(member, name)}
		if yarn := load(s, path.Join(top, yarnLockFile), parseYarnLock); yarn != nil {
			for _, entry := range (*yarn)[name] {
				if specifier == "" && member == "." || entry.specifier == strings.TrimPrefix(specifier, "npm:") {
					found = append(found, entry.version)
				}
			}
		}
		for _, version := range found {
			if version != "" {
				versions = append(versions, npmRange(version))
			}
		}
		if versions != nil {
			break
		}
	}
	return versions
}

// An npmLock has Dependencies in the first format, and Packages in the later ones.
type npmLock struct {
	Packages, Dependencies map[string]struct{ Name, Version string }
}

func (l *npmLock) version(member, name string) string {
	if l == nil {
		return ""
	}
	if _, listed := l.Packages[member]; !listed && member != "." {
		return ""
	}
	for _, dir := range upwards(member) {
		if p, ok := l.Packages[path.Join(dir, "node_modules", name)]; ok {
			if p.Name != "" && p.Name != name {
				return p.Name // an alias, and no version
			}
			return p.Version
		}
	}
	return l.Dependencies[name].Version
}

// A yarnLock lists the entries of each package.
type yarnLock map[string][]yarnEntry

type yarnEntry struct{ specifier, version string }

// parseYarnLock reads by lines, since the first format only looks like YAML.
func parseYarnLock(data []byte) (*yarnLock, error) {
	lock, heading, number := yarnLock{}, "", 0
	for line := range strings.Lines(string(data)) {
		number++
		switch line = strings.TrimRight(line, " \t\r\n"); {
		case line == "" || line[0] == '#':
		case line[0] != ' ' && line[0] != '\t':
			var ok bool
			if heading, ok = strings.CutSuffix(line, ":"); !ok {
				return nil, &syntaxError{number, "this line starts no entry"}
			}
		default:
			key, version, _ := strings.Cut(strings.TrimSpace(line), " ")
			if heading == "" || strings.Trim(key, `":`) != "version" {
				continue
			}
			for request := range strings.SplitSeq(heading, ",") {
				request = strings.Trim(request, ` "`)
				if at := strings.Index(request[min(1, len(request)):], "@") + 1; at > 0 {
					entry := yarnEntry{strings.TrimPrefix(request[at+1:], "npm:"), strings.Trim(version, ` "`)}
					lock[request[:at]] = append(lock[request[:at]], entry)
				}
			}
			heading = ""
		}
	}
	return &lock, nil
}

// A pnpmImporter gives each dependency as a version, or in later formats as a table that has one.
type pnpmImporter struct {
	Dependencies map[string]any
	Development  map[string]any `yaml:"devDependencies"`
	Optional     map[string]any `yaml:"optionalDependencies"`
}

type pnpmLock struct {
	Top       pnpmImporter `yaml:",inline"`
	Importers map[string]pnpmImporter
}

func parsePnpmLock(data []byte) (*pnpmLock, error) {
	// The project's document is the last. Nearly all of it is the list of packages, which is not needed.
	if i := bytes.LastIndex(data, []byte("\n---\n")); i >= 0 && len(bytes.TrimSpace(data[i+5:])) > 0 {
		data = append(bytes.Repeat([]byte("\n"), bytes.Count(data[:i], []byte("\n"))), data[i:]...)
	}
	data, _, _ = bytes.Cut(data, []byte("\npackages:"))
	return parseYAML[pnpmLock](data)
}

var yamlFault = regexp.MustCompile(`line (\d+): (.*)`)

func parseYAML[T any](data []byte) (*T, error) {
	value := new(T)
	err := yaml.Unmarshal(data, value)
	if err == nil {
		return value, nil
	}
	m := yamlFault.FindStringSubmatch(err.Error())
	if m == nil {
		return nil, err
	}
	if _, ok := errors.AsType[*yaml.TypeError](err); ok && strings.Contains(m[2], "unmarshal") {
		m[2] = "a table is expected here"
	}
	line, _ := strconv.Atoi(m[1])
	return nil, &syntaxError{line, m[2]}
}

func (l *pnpmLock) version(member, name string) string {
	if l == nil {
		return ""
	}
	importer, ok := l.Importers[member]
	if !ok && member == "." {
		importer = l.Top
	}
	for _, list := range []map[string]any{importer.Dependencies, importer.Optional, importer.Development} {
		plain, _ := textAt(list, name)
		nested, _ := textAt(list, name, "version")
		if version := cmp.Or(plain, nested); version != "" {
			return version[:strings.IndexAny(version+"(", "(_")] // its peers follow
		}
	}
	return ""
}

type pnpmWorkspace struct {
	Catalog  map[string]string
	Catalogs map[string]map[string]string
}

func (s *Set) fromPnpmCatalog(dir, catalog, name string) string {
	for _, top := range upwards(dir) {
		if w := load(s, path.Join(top, pnpmWorkspaceFile), parseYAML[pnpmWorkspace]); w != nil {
			if catalog = cmp.Or(catalog, "default"); catalog == "default" && w.Catalog != nil {
				return w.Catalog[name]
			}
			return w.Catalogs[catalog][name]
		}
	}
	return ""
}
