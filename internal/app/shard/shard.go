// Package shard divides a repository among several scans by its Maven, Gradle
// and npm modules. Every scan works out the same plan from the same files, so
// they need nothing from each other.
package shard

import (
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"
)

// A module is a folder with a build file, less the modules within it. The
// root is always one, and holds the files of no other.
type module struct {
	dir       string
	manifests []manifest
	files     []string
	needs     []*module
}

// Part is one shard's share of a plan.
type Part struct {
	// Files lists, sorted, the sources that the shard analyses.
	Files []string
	// Own holds those of them that it answers for when counts are added up.
	Own map[string]bool

	shared map[string]bool // those that another shard analyses too
}

// Divide returns the part of shard index, from 1 to count. It is given the
// source files and the other files by their paths from the root, and reads
// the build files among the others.
//
// Only modules that nothing depends on are dealt out, each with all that it
// depends on. A library is thus always analysed with code that uses it.
func Divide(sources, others []string, read func(path string) ([]byte, error), index, count int) (Part, error) {
	modules, err := findModules(sources, others, read)
	if err != nil {
		return Part{}, err
	}
	link(modules)

	part := Part{Own: map[string]bool{}, shared: map[string]bool{}}
	owned := map[*module]bool{}
	for i, held := range deal(groups(modules), count) {
		for m := range held {
			if i+1 == index {
				part.Files = append(part.Files, m.files...)
				for _, file := range m.files {
					part.Own[file] = !owned[m]
				}
			}
			for _, file := range m.files {
				part.shared[file] = owned[m]
			}
			owned[m] = true
		}
	}
	slices.Sort(part.Files)
	return part, nil
}

// findModules returns the modules sorted by folder, with their files.
func findModules(sources, others []string, read func(string) ([]byte, error)) ([]*module, error) {
	byDir := map[string]*module{".": {dir: "."}}
	for _, file := range others {
		parse := manifestReaders[path.Base(file)]
		if parse == nil {
			continue
		}
		dir := path.Dir(file)
		data, err := read(file)
		var m manifest
		if err == nil {
			m, err = parse(dir, data)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: cannot tell what this module depends on: %w; mend the file or exclude it", file, err)
		}
		// A package.json without a name only sets how the files beside it are loaded.
		if slices.Equal(m.names, []string{"npm:"}) && len(m.needs) == 0 {
			continue
		}
		if byDir[dir] == nil {
			byDir[dir] = &module{dir: dir}
		}
		byDir[dir].manifests = append(byDir[dir].manifests, m)
	}
	for _, file := range sources {
		dir := path.Dir(file)
		for byDir[dir] == nil {
			dir = path.Dir(dir)
		}
		byDir[dir].files = append(byDir[dir].files, file)
	}
	return slices.SortedFunc(maps.Values(byDir), func(a, b *module) int { return strings.Compare(a.dir, b.dir) }), nil
}

// link turns the names that each module needs into modules.
func link(modules []*module) {
	byName, patterns := map[string][]*module{}, []string{}
	for _, m := range modules {
		for _, manifest := range m.manifests {
			for _, name := range manifest.names {
				byName[name] = append(byName[name], m)
				if strings.Contains(name, "*") {
					patterns = append(patterns, name)
				}
			}
		}
	}
	named := func(need string) (found []*module) {
		candidates := patterns
		if strings.Contains(need, "*") {
			candidates = slices.Collect(maps.Keys(byName))
		}
		for _, name := range candidates {
			if matches(name, need) || matches(need, name) {
				found = append(found, byName[name]...)
			}
		}
		return append(found, byName[need]...)
	}
	for _, m := range modules {
		for _, manifest := range m.manifests {
			// Depending on the parent brings in what it depends on.
			for _, need := range append(slices.Clone(manifest.needs), manifest.parent) {
				m.needs = append(m.needs, named(need)...)
			}
			for _, need := range manifest.passes {
				for _, below := range modules {
					if m.dir == "." || strings.HasPrefix(below.dir, m.dir+"/") {
						below.needs = append(below.needs, named(need)...)
					}
				}
			}
		}
	}
}

func matches(pattern, name string) bool {
	ok, err := path.Match(pattern, name)
	return ok && err == nil
}

// A group is a set of modules.
type group map[*module]bool

func (g group) add(m *module) {
	if !g[m] {
		g[m] = true
		for _, need := range m.needs {
			g.add(need)
		}
	}
}

// filesBeyond counts the files that g has and other lacks.
func (g group) filesBeyond(other group) int {
	n := 0
	for m := range g {
		if !other[m] {
			n += len(m.files)
		}
	}
	return n
}

// groups returns each module with all that it depends on, largest first, less
// the groups that lie within another.
func groups(modules []*module) []group {
	type candidate struct {
		top   *module
		group group
		files int
	}
	var candidates []candidate
	for _, m := range modules {
		// A module without code, such as one that only packages others, joins no flows.
		if len(m.files) > 0 {
			g := group{}
			g.add(m)
			candidates = append(candidates, candidate{m, g, g.filesBeyond(nil)})
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return b.files - a.files })
	var kept []group
	covered := group{}
	for _, c := range candidates {
		if !covered[c.top] {
			kept = append(kept, c.group)
			maps.Copy(covered, c.group)
		}
	}
	return kept
}

// deal gives each group to the shard that is then smallest, counting shared
// modules once. Shards beyond the number of groups stay empty and are left out.
func deal(groups []group, count int) []group {
	shards := make([]group, min(count, len(groups)))
	sizes := make([]int, len(shards))
	for i := range shards {
		shards[i] = group{}
	}
	for _, g := range groups {
		best, bestSize := 0, sizes[0]+g.filesBeyond(shards[0])
		for i := 1; i < len(shards); i++ {
			if size := sizes[i] + g.filesBeyond(shards[i]); cmp.Or(size-bestSize, sizes[i]-sizes[best]) < 0 {
				best, bestSize = i, size
			}
		}
		maps.Copy(shards[best], g)
		sizes[best] = bestSize
	}
	return shards
}
