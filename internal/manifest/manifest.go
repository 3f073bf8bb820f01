// Package manifest says which libraries a source file is built with, and in which versions.
//
// It reads what Maven, Gradle, npm, Yarn and pnpm keep in the repository. It runs no build
// and fetches nothing, so what only a registry knows stays unknown.
package manifest

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/text"
)

// Ecosystem is a space of library names.
type Ecosystem string

// The ecosystems. Gradle's libraries are Maven's.
const (
	Maven Ecosystem = "maven" // "group:artifact"
	NPM   Ecosystem = "npm"   // "name" or "@scope/name"
)

// Dependency is a library that a module declares or inherits.
type Dependency struct {
	Ecosystem Ecosystem
	Name      string
	// Version is as declared, with properties and managed versions filled in. It may be a
	// range, and is empty if the repository does not give it.
	Version string
	// Manifest is the build file of the module, from the root of the repository.
	Manifest string
	// Development marks a library for tests or tools alone.
	Development bool
}

// Problem is a manifest that could not be read. What it declares stays unknown.
type Problem struct {
	Path    string // from the root of the repository
	Line    int    // 0 if the fault has no place
	Message string
}

// Set is the manifests of one repository. Each is read once, when first needed. A Set is
// safe for concurrent use, and a nil one knows no version.
type Set struct {
	root, prefix string
	report       func(Problem)

	mu       sync.Mutex
	parsed   map[string]any // by path; a nil pointer for a file that is missing or unreadable
	present  map[string]bool
	modules  map[question]bool // without a library
	answers  map[question]Versions
	reactors map[string]map[string]*pom
}

type question struct {
	ecosystem    Ecosystem
	dir, library string
}

// Open returns the manifests under root, an absolute path that is free of links. Source files
// are named from its folder prefix. report is called once for each unreadable manifest.
func Open(root, prefix string, report func(Problem)) *Set {
	return &Set{
		root: root, prefix: prefix, report: report, parsed: map[string]any{}, present: map[string]bool{},
		modules: map[question]bool{}, answers: map[question]Versions{}, reactors: map[string]map[string]*pom{},
	}
}

var buildFiles = map[Ecosystem][]string{Maven: {pomFile, "build.gradle", "build.gradle.kts"}, NPM: {packageFile}}

// Reads reports whether a file of this path may be read for a module in another folder.
func Reads(file string) bool {
	name := path.Base(file)
	return strings.Contains(name, "pom") && path.Ext(name) == ".xml" || strings.Contains(name, ".gradle") ||
		strings.HasSuffix(name, ".versions.toml") || name == propertiesFile || strings.Contains(file, buildSources)
}

// Add reads the build files of a source file's module, so that Dependencies covers it.
func (s *Set) Add(e Ecosystem, file string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	dir, ok := s.moduleOf(e, path.Dir(path.Join(s.prefix, file)))
	if !ok || s.modules[question{e, dir, ""}] {
		return
	}
	s.modules[question{e, dir, ""}] = true
	if e == NPM {
		s.packageIn(dir)
	} else {
		s.lineage(s.pomAt(path.Join(dir, pomFile)))
		s.scriptIn(dir)
	}
}

// Consulted returns the files that decide the versions in the added modules, from the root of the
// repository and whether or not they exist.
func (s *Set) Consulted() []string {
	s.Dependencies()
	s.mu.Lock()
	defer s.mu.Unlock()
	for m := range s.modules {
		if m.ecosystem == NPM {
			s.lookForLocks(m.dir)
		}
	}
	return slices.Sorted(maps.Keys(s.present))
}

// Dependencies lists what the modules of the added files declare, by manifest and name.
func (s *Set) Dependencies() (all []Dependency) {
	if s == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for m := range maps.Keys(s.modules) {
		if m.ecosystem == NPM {
			all = append(all, s.packageDependencies(m.dir)...)
		} else {
			all = slices.Concat(all, s.pomDependencies(m.dir), s.gradleDependencies(m.dir))
		}
	}
	slices.SortFunc(all, func(a, b Dependency) int {
		order := cmp.Or(cmp.Compare(a.Manifest, b.Manifest), cmp.Compare(a.Name, b.Name), cmp.Compare(a.Version, b.Version))
		if order != 0 || a.Development == b.Development {
			return order
		} else if a.Development {
			return 1
		}
		return -1
	})
	return slices.Compact(all)
}

// Versions returns those in which a source file may get a library.
func (s *Set) Versions(e Ecosystem, file, library string) Versions {
	if s == nil {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	q := question{e, path.Dir(path.Join(s.prefix, file)), library}
	versions, known := s.answers[q]
	if known {
		return versions
	}
	if e == NPM {
		versions = s.packageVersions(q.dir, library)
	} else if dir, ok := s.moduleOf(e, q.dir); ok {
		versions = slices.Concat(s.pomVersions(dir, library), s.gradleVersions(q.dir, library))
	}
	s.answers[q] = versions
	return versions
}

// moduleOf returns the nearest folder that has a build file.
func (s *Set) moduleOf(e Ecosystem, dir string) (string, bool) {
	for _, dir := range upwards(dir) {
		if slices.ContainsFunc(buildFiles[e], func(name string) bool { return s.has(path.Join(dir, name)) }) {
			return dir, true
		}
	}
	return "", false
}

// upwards returns a folder and those above it, nearest first.
func upwards(dir string) []string {
	dirs := []string{dir}
	for parent := path.Dir(dir); parent != dir; dir, parent = parent, path.Dir(parent) {
		dirs = append(dirs, parent)
	}
	return dirs
}

// below returns the path from a folder to one that lies in it.
func below(dir, inner string) string {
	if dir == inner {
		return "."
	}
	return strings.TrimPrefix(inner, dir+"/")
}

func (s *Set) disk(file string) string { return filepath.Join(s.root, filepath.FromSlash(file)) }

func (s *Set) has(file string) bool {
	there, known := s.present[file]
	if !known && filepath.IsLocal(filepath.FromSlash(file)) {
		info, err := os.Lstat(s.disk(file))
		there = err == nil && !info.IsDir()
		s.present[file] = there
	}
	return there
}

// read returns a file's text, unless a link leads out of the repository.
func (s *Set) read(file string) ([]byte, error) {
	target, err := filepath.EvalSymlinks(s.disk(file))
	if err != nil {
		return nil, err
	}
	if rel, err := filepath.Rel(s.root, target); err != nil || !filepath.IsLocal(rel) {
		return nil, errors.New("the link leads outside the repository")
	}
	return text.ReadFile(target, limits.ManifestBytes)
}

// A syntaxError is a fault at a line of a manifest.
type syntaxError struct {
	line    int
	message string
}

func (e *syntaxError) Error() string { return e.message }

// load parses a file once. It returns nil if the file is missing or unreadable.
func load[T any](s *Set, file string, parse func([]byte) (*T, error)) *T {
	if known, ok := s.parsed[file]; ok || !s.has(file) {
		value, _ := known.(*T)
		return value
	}
	var value *T
	data, err := s.read(file)
	if err == nil {
		value, err = parse(data)
	}
	if err != nil {
		value = nil
		p := Problem{Path: file}
		if syntax, ok := errors.AsType[*syntaxError](err); ok {
			p.Line = syntax.line
		} else if failed, ok := errors.AsType[*fs.PathError](err); ok {
			err = failed.Err // a report must not depend on where the repository is
		}
		p.Message = "not read, so the versions that it gives are unknown: " + err.Error()
		s.report(p)
	}
	s.parsed[file] = value
	return value
}
