package checks

import (
	"encoding/base64"
	"encoding/hex"
	"fmt"
	"slices"
	"strings"
)

// ordinary strings show that a check lets something through.
var ordinary = []string{
	"alpha", "beta", "a", "42", "img-a.png", "a.txt", "a b", "a-b", "/app/home", "api.example.org", "https://api.example.org/", "/srv/files/a",
}

const marks = " \t\n!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~"

// pool returns the strings to try on a program: the sink's hostile ones, every mark in a word, and
// each of those in the disguises that the program's checks call for, in either order.
func (c *catalogue) pool(p program) []string {
	sink := named(c.sinks, p.position.Sink)
	pool := slices.Concat(ordinary, sink.Hostile)
	if sink.Like != "" {
		pool = append(pool, named(c.sinks, sink.Like).Hostile...)
	}
	pool = append(pool, `a\`)
	for _, mark := range marks {
		pool = append(pool, "a"+string(mark)+"b")
	}
	var disguises [len(p.steps)][]string
	for i, s := range p.steps {
		if s.check != nil {
			disguises[i] = s.check.Try
		}
	}
	pool = slices.Concat(disguise(disguise(pool, disguises[1]), disguises[0]), disguise(disguise(pool, disguises[0]), disguises[1]))
	seen := map[string]bool{}
	return slices.DeleteFunc(pool, func(s string) bool {
		repeated := seen[s]
		seen[s] = true
		return repeated
	})
}

// poolKey is equal for programs that have the same pool.
func poolKey(p program) string {
	key := p.position.Sink
	for _, s := range p.steps {
		if s.check != nil {
			key += fmt.Sprintf("%q", s.check.Try)
		}
	}
	return key
}

func disguise(pool, templates []string) []string {
	all := slices.Clone(pool)
	for _, template := range templates {
		for _, s := range pool {
			if encode := encodings[template]; encode != nil {
				all = append(all, encode(s)...)
			} else {
				all = append(all, strings.ReplaceAll(template, "$s", s))
			}
		}
	}
	return all
}

var encodings = map[string]func(string) []string{
	"$percent": func(s string) []string {
		var b strings.Builder
		for _, c := range []byte(s) {
			fmt.Fprintf(&b, "%%%02x", c)
		}
		return []string{b.String(), strings.ReplaceAll(s, " ", "+")}
	},
	// The padding puts the code back in step after a prefix of any length.
	"$base64": func(s string) []string {
		code := base64.RawStdEncoding.EncodeToString([]byte(s))
		return []string{code, "A" + code, "AA" + code, "AAA" + code}
	},
	"$hex": func(s string) []string {
		code := hex.EncodeToString([]byte(s))
		return []string{code, "0" + code}
	},
	"$spread": func(s string) []string { return []string{"_" + strings.Join(strings.Split(s, ""), "_")} },
}
