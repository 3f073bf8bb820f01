package resolve

import (
	"path"
	"slices"
	"strings"
)

// Entries returns the files that the users of each package import or run. imported says
// whether another scanned file imports a file.
func (r *Resolver) Entries(imported func(path string) bool) map[string]bool {
	entries := map[string]bool{}
	declared := map[*manifest][]string{}
	for _, p := range r.paths {
		m := r.folders[path.Dir(p)].manifest
		if m == nil {
			entries[p] = !imported(p) || p == r.directory(".", request{})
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
	targets := append(m.Exports.all(), leaves(m.Bin)...)
	if m.Exports == nil {
		targets = append(targets, m.mains()...)
		entries[r.directory(m.dir, request{})] = true
	}
	for _, target := range targets {
		if !strings.Contains(target, "*") {
			entries[r.published(m, target, request{})] = true
			continue
		}
		patterns = append(patterns, path.Join(m.dir, target))
		for _, source := range usualSources(target) {
			if stem, ok := strings.CutSuffix(source, ".js"); ok && strings.HasPrefix(stem, "src/") {
				patterns = append(patterns, path.Join(m.dir, stem)+".ts")
			}
		}
	}
	return patterns
}
