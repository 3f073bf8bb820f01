package checks

import (
	"embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/spoor-sast/spoor/tools/internal/oracle/judge"
)

//go:embed features/*.toml runtime
var files embed.FS

// A spelling is a feature in one language. features/README.md describes the keys.
type spelling struct {
	OK, Bad, Guard, Change string
	Code, Members          string
	First, Last, Call      string
}

// A feature is a check, a form, a carrier, a position or a sink.
type feature struct {
	Java, JS spelling

	For, Only, Try         []string
	Native, Undoes, Misuse bool

	Sink, Judge, Before, After, Type string

	Rule, Like string
	Hostile    []string

	name string
	in   spelling // in the language of the catalogue
}

// A catalogue has the features of one language, each list in order of name.
type catalogue struct {
	checks, forms, carriers, positions, sinks []*feature
}

func readCatalogue(l *Language) (*catalogue, error) {
	c := &catalogue{}
	for _, part := range []struct {
		file string
		list *[]*feature
	}{
		{"tests", &c.checks}, {"urls", &c.checks}, {"paths", &c.checks}, {"changes", &c.checks},
		{"forms", &c.forms}, {"carriers", &c.carriers}, {"positions", &c.positions}, {"sinks", &c.sinks},
	} {
		var entries map[string]*feature
		meta, err := toml.DecodeFS(files, "features/"+part.file+".toml", &entries)
		if err == nil && len(meta.Undecoded()) > 0 {
			err = fmt.Errorf("unknown key %s", meta.Undecoded()[0])
		}
		if err != nil {
			return nil, fmt.Errorf("%s.toml: %w", part.file, err)
		}
		for _, name := range slices.Sorted(maps.Keys(entries)) {
			f := entries[name]
			f.name, f.in = name, l.spelling(f)
			if f.in != (spelling{}) || f.Java == f.JS {
				*part.list = append(*part.list, f)
			}
		}
	}
	for _, p := range c.positions {
		if judge.ByName[p.Judge] == nil || named(c.sinks, p.Sink) == nil {
			return nil, fmt.Errorf("positions.toml: %s has an unknown judge or sink", p.name)
		}
	}
	return c, nil
}

func named(list []*feature, name string) *feature {
	if i := slices.IndexFunc(list, func(f *feature) bool { return f.name == name }); i >= 0 {
		return list[i]
	}
	return nil
}

func where(list []*feature, keep func(*feature) bool) []*feature {
	return slices.DeleteFunc(slices.Clone(list), func(f *feature) bool { return !keep(f) })
}

func (f *feature) among(prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(f.name, prefix) })
}

// fits reports whether a check can be written at a position.
func (f *feature) fits(position *feature) bool {
	if f.Only != nil {
		return position.among(f.Only)
	}
	return position.in.First == "" || f.Undoes && position.Type == ""
}

// applies reports whether a form can be written with a check.
func (f *feature) applies(check *feature) bool {
	switch text := f.in.Code + f.in.Members; {
	case strings.Contains(text, "$change{"):
		return check.in.Change != ""
	case strings.Contains(text, "$guard{"):
		return check.in.Change == ""
	}
	return check.in.OK != "" || check.in.Bad != ""
}

// plainForm is the simplest way to apply a check.
func (c *catalogue) plainForm(check *feature) *feature {
	if check.in.Change != "" {
		return named(c.forms, "changed")
	}
	return named(c.forms, "inline")
}
