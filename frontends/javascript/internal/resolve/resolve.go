// Package resolve finds the scanned file that an import names, as Node, the TypeScript
// compiler and the usual bundlers would.
package resolve

import (
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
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

// New reads the manifests above the files. It calls report for each that is malformed.
func New(root *sidefile.Root, files []string, report func(path, message string)) *Resolver {
	r := &Resolver{
		root: root, report: report, paths: slices.Sorted(slices.Values(files)),
		files: make(map[string]bool, len(files)), folders: map[string]*folder{}, named: map[string][]*manifest{},
	}
	for _, f := range r.paths {
		r.files[f] = true
		r.visit(path.Dir(f))
	}
	return r
}

func (r *Resolver) visit(dir string) *folder {
	if f := r.folders[dir]; f != nil {
		return f
	}
	f := &folder{}
	if parent := path.Dir(dir); parent != dir {
		*f = *r.visit(parent)
	}
	r.folders[dir] = f
	if m := r.readManifest(dir, f.manifest); m != nil {
		f.manifest = m
		r.named[m.Name] = append(r.named[m.Name], m)
	}
	if c := r.readConfigIn(dir); c != nil {
		f.config = c
	}
	return f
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

// Resolve returns the scanned file that a specifier names in the file from, or "".
func (r *Resolver) Resolve(from, specifier string) string {
	dir := path.Dir(from)
	if IsRelative(specifier) {
		specifier, _, _ = strings.Cut(specifier, "?")
		target := path.Join(dir, specifier)
		if base := path.Base(specifier); base == "." || base == ".." || strings.HasSuffix(specifier, "/") {
			return r.directory(target)
		}
		return r.fileOrDirectory(target)
	}
	if specifier == "" || isBuiltin(specifier) {
		return ""
	}
	f := r.folders[dir]
	if found := r.throughConfig(f.config, specifier); found != "" {
		return found
	}
	return r.throughManifest(f.manifest, specifier)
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
			if p != from && r.fileOrDirectory(dir+name+suffix) == p {
				found = append(found, p)
				break
			}
		}
	}
	return found
}

var extensions = []string{".js", ".ts", ".tsx", ".jsx", ".mjs", ".cjs", ".mts", ".cts"}

func (r *Resolver) file(p string) string {
	if r.files[p] {
		return p
	}
	stems := []string{p}
	// TypeScript sources are imported under the names of their output.
	if ext := path.Ext(p); slices.Contains(extensions, ext) {
		stems = append(stems, strings.TrimSuffix(p, ext))
	}
	for _, stem := range stems {
		for _, ext := range extensions {
			if r.files[stem+ext] {
				return stem + ext
			}
		}
	}
	return ""
}

func (r *Resolver) fileOrDirectory(p string) string {
	if found := r.file(p); found != "" {
		return found
	}
	return r.directory(p)
}

func (r *Resolver) directory(dir string) string {
	f := r.folders[dir]
	if f == nil {
		return ""
	}
	if m := f.manifest; m != nil && m.dir == dir {
		for _, main := range m.mains() {
			if found := r.published(m, main); found != "" {
				return found
			}
		}
		return r.published(m, "index")
	}
	return r.file(path.Join(dir, "index"))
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
