package summarize

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// An entry is one table of the summary. What is empty is left out.
type entry struct {
	kind     queries.Kind
	language ir.Language
	match    string
	arity    int

	at, from, to, transfer string
	label, rule, severity  string
	returns                string
	rules, extends         []string
	intact                 bool
}

// A table is the keys of a TOML table, in order, as text.
type table struct{ strings.Builder }

func (t *table) set(key string, value any) {
	switch v := value.(type) {
	case string:
		if v == "" {
			return
		}
	case []string:
		if len(v) == 0 {
			return
		}
	}
	// A map of one string, list or number always encodes.
	_ = toml.NewEncoder(t).Encode(map[string]any{key: value})
}

// keys returns all of an entry but its match, so that entries which say the same
// of different members can share a table.
func (e entry) keys() string {
	var t table
	if e.arity >= 0 {
		fmt.Fprintf(&t, "if = { args = %d }\n", e.arity)
	}
	for _, pair := range [][2]string{
		{"at", e.at}, {"from", e.from}, {"to", e.to}, {"kind", e.transfer},
		{"label", e.label}, {"rule", e.rule}, {"severity", e.severity}, {"returns", e.returns},
	} {
		t.set(pair[0], pair[1])
	}
	t.set("rules", e.rules)
	t.set("extends", e.extends)
	if e.intact {
		t.set("intact", true)
	}
	return t.String()
}

var kindOrder = []queries.Kind{queries.Source, queries.Sink, queries.Sanitizer, queries.Propagator, queries.Neutral, queries.Type}

func writeTOML(w io.Writer, s *Summary) error {
	out := bufio.NewWriter(w)
	out.WriteString("# Written by spoor summarize. Load it with --config.\n")
	if len(s.Lost) > 0 {
		out.WriteString("# These also pass data through a global, a closure or an exception, which is left out:\n")
	}
	for _, match := range s.Lost {
		fmt.Fprintf(out, "#   %s\n", plain.Line(match))
	}
	out.WriteString("version = 1\n")
	for _, rule := range s.rules {
		fmt.Fprintf(out, "# It needs the rule %s, which is not built in.\n", rule.ID)
	}

	type group struct {
		kind     queries.Kind
		language ir.Language
		keys     string
	}
	matches := map[group][]string{}
	var groups []group
	for _, e := range s.entries {
		g := group{e.kind, e.language, e.keys()}
		if matches[g] == nil {
			groups = append(groups, g)
		}
		matches[g] = append(matches[g], e.match)
	}
	for _, g := range groups {
		slices.Sort(matches[g])
		matches[g] = slices.Compact(matches[g])
	}
	slices.SortFunc(groups, func(a, b group) int {
		return cmp.Or(slices.Index(kindOrder, a.kind)-slices.Index(kindOrder, b.kind),
			cmp.Compare(matches[a][0], matches[b][0]), cmp.Compare(a.keys, b.keys), cmp.Compare(a.language, b.language))
	})
	for _, g := range groups {
		var t table
		t.set("language", string(g.language))
		if list := matches[g]; len(list) == 1 {
			t.set("match", list[0])
		} else {
			t.WriteString("match = [\n")
			for _, match := range list {
				fmt.Fprintf(&t, "  %q,\n", match)
			}
			t.WriteString("]\n")
		}
		fmt.Fprintf(out, "\n[[%s]]\n%s%s", g.kind, t.String(), g.keys)
	}
	return out.Flush()
}
