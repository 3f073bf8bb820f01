package manifest

import (
	"errors"
	"strings"

	"github.com/BurntSushi/toml"
)

// variables holds the templates that each name of a Gradle build may stand for.
type variables map[string][]string

// accessorOf spells an alias as a script does.
var accessorOf = strings.NewReplacer("-", ".", "_", ".").Replace

// parseCatalog reads a version catalogue as the variables that it gives to scripts, without
// the catalogue's own name.
func parseCatalog(data []byte) (*variables, error) {
	var c struct {
		Versions, Libraries map[string]any
		Bundles             map[string][]string
	}
	if _, err := toml.Decode(string(data), &c); err != nil {
		if syntax, ok := errors.AsType[toml.ParseError](err); ok {
			return nil, &syntaxError{syntax.Position.Line, syntax.Message}
		}
		return nil, err
	}
	v := variables{}
	for alias, version := range c.Versions {
		v["versions."+accessorOf(alias)] = []string{richVersion(version)}
	}
	for alias, library := range c.Libraries {
		notation, plain := library.(string)
		if table, ok := library.(map[string]any); !plain && ok {
			if notation, ok = textAt(table, "module"); !ok {
				group, _ := textAt(table, "group")
				name, _ := textAt(table, "name")
				notation = group + ":" + name
			}
			version := table["version"]
			if ref, ok := textAt(version, "ref"); ok {
				version = c.Versions[ref]
			}
			notation += ":" + richVersion(version)
		}
		v[accessorOf(alias)] = []string{notation}
	}
	for alias, members := range c.Bundles {
		for _, member := range members {
			name := "bundles." + accessorOf(alias)
			v[name] = append(v[name], v[accessorOf(member)]...)
		}
	}
	return &v, nil
}

// versionTerms are the parts of a rich version, the strongest first.
var versionTerms = []string{"strictly", "require", "prefer"}

func richVersion(version any) string {
	for _, term := range versionTerms {
		if text, ok := textAt(version, term); ok {
			return text
		}
	}
	text, _ := version.(string)
	return text
}

func parseProperties(data []byte) (*variables, error) {
	v := variables{}
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		if end := strings.IndexAny(line, "=: \t"); end > 0 && line[0] != '#' && line[0] != '!' {
			v[line[:end]] = []string{strings.TrimLeft(line[end:], "=: \t")}
		}
	}
	return &v, nil
}
