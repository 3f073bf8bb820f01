package summarize

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/ir"
)

// Bounds on the ways to reach a package's functions, which cycles make endless.
const (
	maxSteps      = 5
	pathsPerValue = 4
)

// A route is a way to reach a value from a module.
type route struct {
	match  string
	from   ir.ID
	fields []string
	steps  int
}

// scriptMembers lists the functions that can be reached from the exports of the
// entry files, through properties, prototypes and results.
func scriptMembers(r *analysis.Result, root, module string) ([]member, error) {
	routes, err := moduleRoutes(r.Program, root, module)
	if err != nil {
		return nil, err
	}
	names := propertyNames(r.Program)
	var members []member
	met := map[string]int{}
	for ; len(routes) > 0; routes = routes[1:] {
		at := routes[0]
		objects := r.Points.Objects(at.from, at.fields...)
		key := fmt.Sprint(objects)
		if met[key]++; len(objects) == 0 || met[key] > pathsPerValue || at.steps > maxSteps {
			continue
		}
		next := func(match string, from ir.ID, fields ...string) {
			if len(r.Points.Objects(from, fields...)) > 0 {
				routes = append(routes, route{match, from, fields, at.steps + 1})
			}
		}
		for _, name := range names {
			match := strings.Replace(at.match+"."+name, ":.", ":", 1)
			if name == "default" && strings.HasSuffix(at.match, ":") {
				match = at.match
			}
			next(match, at.from, append(slices.Clone(at.fields), name)...)
		}
		bodies := r.Points.Functions(at.from, at.fields...)
		if len(bodies) == 0 {
			continue
		}
		prototype := append(slices.Clone(at.fields), "prototype")
		constructs := slices.ContainsFunc(names, func(name string) bool {
			return len(r.Points.Functions(at.from, append(slices.Clone(prototype), name)...)) > 0
		}) || bodies[0].Name != "" && 'A' <= bodies[0].Name[0] && bodies[0].Name[0] <= 'Z'
		members = append(members, member{language: ir.JavaScript, match: at.match, bodies: bodies, constructs: constructs, arity: -1})
		for _, f := range bodies {
			next(at.match+"()", f.IDOf(ir.Result))
			if constructs {
				next(at.match+"()", f.IDOf(ir.This))
			}
		}
		if constructs {
			next(at.match+"()", at.from, prototype...)
		}
	}
	return mergeMembers(members), nil
}

// mergeMembers joins the members that have one match, in its order.
func mergeMembers(members []member) []member {
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(a.match, b.match) })
	var merged []member
	for _, m := range members {
		if len(merged) == 0 || merged[len(merged)-1].match != m.match {
			m.bodies = slices.Clone(m.bodies)
			merged = append(merged, m)
			continue
		}
		last := &merged[len(merged)-1]
		for _, f := range m.bodies {
			if !slices.Contains(last.bodies, f) {
				last.bodies = append(last.bodies, f)
			}
		}
	}
	return merged
}

// propertyNames returns the names that the program writes and a match can spell.
func propertyNames(prog *ir.Program) []string {
	identifier := regexp.MustCompile(`^[\pL_$][\pL\pN_$]*$`)
	names := map[string]bool{}
	for _, f := range prog.Funcs {
		for i := range f.Instrs {
			if in := &f.Instrs[i]; in.Op == ir.OpStore && f.File.Language == ir.JavaScript {
				names[in.Name] = true
			}
		}
	}
	maps.DeleteFunc(names, func(name string, _ bool) bool {
		return !identifier.MatchString(name) || name == "prototype" || name == "constructor"
	})
	return slices.Sorted(maps.Keys(names))
}

// moduleRoutes gives the exports of each entry file under the names that import it.
func moduleRoutes(prog *ir.Program, root, module string) ([]route, error) {
	records := map[string]ir.ID{}
	for _, f := range prog.Funcs {
		for i := range f.Instrs {
			if in := &f.Instrs[i]; f.File.Entry && in.Op == ir.OpSet && in.Var() == f.Exports {
				records[f.File.Path] = f.IDOf(in.Args[0])
			}
		}
	}
	if len(records) == 0 {
		return nil, nil
	}
	var manifest struct {
		Name          string
		Main, Exports any
	}
	src, err := frontends.ReadSideFile(root, "package.json")
	if err == nil {
		err = json.Unmarshal(src, &manifest)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("package.json: %w", err)
	}
	if module = cmp.Or(module, manifest.Name); module == "" {
		if len(prog.Classes) > 0 {
			return nil, nil // a Java library's own scripts
		}
		return nil, errors.New("no package.json in the scan root names the package; give its name with --module")
	}

	files := slices.Sorted(maps.Keys(records))
	var routes []route
	add := func(subpath, file string) {
		routes = append(routes, route{match: path.Join(module, subpath) + ":", from: records[file], fields: []string{"exports"}})
	}
	targets := subpaths(manifest.Exports)
	if manifest.Exports == nil {
		targets["."] = append(leaves(manifest.Main), "index")
		if len(files) == 1 {
			targets["."] = files
		}
	}
	for _, subpath := range slices.Sorted(maps.Keys(targets)) {
		if file := sourceOf(files, targets[subpath]); file != "" {
			add(subpath, file)
		}
	}
	if manifest.Exports == nil {
		for _, file := range files {
			if bare := strings.TrimSuffix(stem(file), "/index"); bare != "index" {
				add(bare, file)
			}
		}
	}
	return routes, nil
}

// subpaths returns the files that "exports" names for each subpath.
func subpaths(exports any) map[string][]string {
	targets := map[string][]string{}
	table, _ := exports.(map[string]any)
	for key, value := range table {
		if strings.HasPrefix(key, ".") && !strings.Contains(key, "*") {
			targets[key] = leaves(value)
		}
	}
	if len(targets) == 0 {
		targets["."] = leaves(exports)
	}
	return targets
}

func leaves(value any) []string {
	var all []string
	switch value := value.(type) {
	case string:
		all = append(all, value)
	case []any:
		for _, item := range value {
			all = append(all, leaves(item)...)
		}
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(value)) {
			all = append(all, leaves(value[key])...)
		}
	}
	return all
}

func stem(file string) string { return strings.TrimSuffix(file, path.Ext(file)) }

// sourceOf returns the first file that a target names, or that it is built from.
func sourceOf(files, targets []string) string {
	for _, target := range targets {
		target = stem(path.Clean(target))
		_, built, _ := strings.Cut(target, "/")
		for _, want := range []string{target, target + "/index", "src/" + built, "src/" + path.Base(target)} {
			if i := slices.IndexFunc(files, func(file string) bool { return stem(file) == want }); i >= 0 {
				return files[i]
			}
		}
	}
	return ""
}
