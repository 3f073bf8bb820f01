// Package views finds the templates that a handler or another template names.
package views

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Index holds the templates of a program. It is not safe for concurrent use.
type Index struct {
	values     *values.Program
	byFragment map[string][]view // those of whole pages are under ""
	found      map[question][]*ir.Func
}

// A view is a function that renders a template or a part of one.
type view struct {
	f *ir.Func
	// file and stem are its path after a slash, with and without the extension.
	file, stem string
}

type question struct {
	from *ir.File
	name string
}

// New returns the index of a program.
func New(p *values.Program) *Index {
	x := &Index{values: p, byFragment: map[string][]view{}, found: map[question][]*ir.Func{}}
	for _, f := range p.Funcs {
		if f.View != "" {
			file, fragment := "/"+f.File.Path, strings.TrimPrefix(f.View[len(f.File.Path):], "#")
			x.byFragment[fragment] = append(x.byFragment[fragment], view{f, file, strings.TrimSuffix(file, path.Ext(file))})
		}
	}
	return x
}

// Empty reports whether the program has no templates.
func (x *Index) Empty() bool { return len(x.byFragment) == 0 }

// Of returns the templates that a render names at a call or a return.
func (x *Index) Of(at values.Value, m *queries.Model) (targets []*ir.Func) {
	for _, name := range x.names(at, m) {
		q := question{at.F.File, name}
		if _, known := x.found[q]; !known {
			x.found[q] = x.named(at.F.File, name)
		}
		targets = append(targets, x.found[q]...)
	}
	slices.SortFunc(targets, func(a, b *ir.Func) int { return cmp.Compare(a.ID, b.ID) })
	return slices.Compact(targets)
}

// named returns the templates that a name means in a file. The folders in which an engine looks are
// set in code, so any folder will do: the nearest wins, and then the one that is least deep.
func (x *Index) named(from *ir.File, name string) (targets []*ir.Func) {
	file, fragment := split(name)
	matching := func(fits func(view) bool) (views []view) {
		for _, v := range x.byFragment[fragment] {
			if fits(v) && v.f.File.Language == from.Language && v.f.File.RunsWith(from) {
				views = append(views, v)
			}
		}
		return views
	}
	all := func(view) bool { return true }
	var found []view
	switch beside := path.Join("/", path.Dir(from.Path), file); {
	case file == "*":
		found = matching(all)
	case file == "":
		if found = matching(func(v view) bool { return v.f.File == from }); len(found) == 0 {
			found = nearest(from, matching(all))
		}
	case strings.Contains(file, unknown):
		if pattern := patternOf(file); pattern != nil {
			found = nearest(from, matching(func(v view) bool { return pattern.MatchString(v.file) || pattern.MatchString(v.stem) }))
		}
	default:
		if file[0] == '.' || file[0] != '/' && from.Template != "" {
			found = matching(func(v view) bool { return v.file == beside || v.stem == beside })
		}
		if len(found) > 0 || from.Template == "" && strings.HasPrefix(file, "./") && fragment != "" {
			break
		}
		end := path.Clean("/" + file)
		if found = matching(func(v view) bool { return strings.HasSuffix(v.file, end) || strings.HasSuffix(v.stem, end) }); len(found) == 0 {
			index := end + "/index"
			found = matching(func(v view) bool { return strings.HasSuffix(v.stem, index) })
		}
		found = least(nearest(from, found), func(v view) int { return strings.Count(v.file, "/") })
	}
	for _, v := range found {
		targets = append(targets, v.f)
	}
	return targets
}

// split takes a name apart, and drops what says only how the file is reached.
func split(name string) (file, fragment string) {
	name, _, _ = strings.Cut(name, "?")
	file, fragment, _ = strings.Cut(strings.Replace(name, "::", "#", 1), "#")
	fragment, _, _ = strings.Cut(fragment, "(")
	file = strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(file), "forward:"), "classpath:")
	if file == "" && fragment == "" {
		return unknown, ""
	}
	return strings.TrimPrefix(file, unknown+"/"), strings.TrimSpace(fragment)
}

// patternOf returns the pattern of a name that is known in part, or nil if too little of it is.
func patternOf(file string) *regexp.Regexp {
	file = path.Clean("/" + file)
	if strings.Trim(strings.TrimSuffix(file, path.Ext(file)), "/"+unknown) == "" {
		return nil
	}
	pattern, _ := regexp.Compile(strings.ReplaceAll(regexp.QuoteMeta(strings.ToValidUTF8(file, "")), unknown, "[^/]*") + "$")
	return pattern
}

// nearest keeps the views that have the most folders in common with a file.
func nearest(from *ir.File, views []view) []view {
	return least(views, func(v view) (shared int) {
		a, b := from.Path, v.f.File.Path
		for i := 0; i < len(a) && i < len(b) && a[i] == b[i]; i++ {
			if a[i] == '/' {
				shared++
			}
		}
		return -shared
	})
}

func least(views []view, rank func(view) int) []view {
	if len(views) == 0 {
		return nil
	}
	best := rank(slices.MinFunc(views, func(a, b view) int { return rank(a) - rank(b) }))
	return slices.DeleteFunc(views, func(v view) bool { return rank(v) != best })
}
