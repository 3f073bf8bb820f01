package inspect

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// WriteCatalog lists the rules, the built-in packs and the user's files.
func WriteCatalog(w io.Writer, config *queries.Config, packs []*queries.Pack) error {
	var out page
	rows := [][]string{{"RULE", "SEVERITY", "CWE", "TITLE"}}
	for _, r := range config.Rules {
		cwe, title := "", r.Title
		if r.CWE != 0 {
			cwe = strconv.Itoa(r.CWE)
		}
		if !r.Origin.Builtin {
			title += " (" + origin(r.Origin) + ")"
		}
		rows = append(rows, []string{r.ID, r.Severity, cwe, title})
	}
	out.table("", rows)

	rows = [][]string{{"PACK", "SOURCES", "SINKS", "SANITIZERS", "GUARDS", "PROPAGATORS"}}
	for _, pack := range packs {
		rows = append(rows, countMatches(pack.Name, pack.Entries))
	}
	for _, file := range config.Files {
		entries := slices.DeleteFunc(slices.Clone(config.Entries), func(e *queries.Entry) bool { return e.Origin.File != file })
		rows = append(rows, countMatches(nearby(file), entries))
	}
	out.line("")
	out.table("", rows)
	return out.flush(w)
}

func countMatches(name string, entries []*queries.Entry) []string {
	counts := map[queries.Kind]int{}
	for _, e := range entries {
		counts[e.Kind] += len(e.Matches)
	}
	row := []string{name}
	for _, kind := range []queries.Kind{queries.Source, queries.Sink, queries.Sanitizer, queries.Guard, queries.Propagator} {
		row = append(row, strconv.Itoa(counts[kind]))
	}
	return row
}

// WritePack lists what each entry of the named pack matches.
func WritePack(w io.Writer, packs []*queries.Pack, name string) error {
	var names []string
	for _, pack := range packs {
		if names = append(names, pack.Name); pack.Name != name {
			continue
		}
		var rows [][]string
		for _, e := range pack.Entries {
			for _, match := range e.Matches {
				rows = append(rows, []string{describeEntry(e), match})
			}
		}
		var out page
		out.table("", rows)
		return out.flush(w)
	}
	return fmt.Errorf("there is no pack %q%s", name, suggest.Hint(name, names))
}

// origin says where something was declared.
func origin(o queries.Origin) string {
	if o.File = nearby(o.File); o.Line == 0 {
		return o.File
	}
	return o.String()
}

// nearby shortens an absolute path that lies in the current folder.
func nearby(file string) string {
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	if rel, ok := strings.CutPrefix(file, here+string(filepath.Separator)); ok && err == nil {
		return rel
	}
	return file
}

// describeEntry gives an entry's kind, with the label or rules that it is for.
func describeEntry(e *queries.Entry) string {
	return strings.TrimSpace(string(e.Kind) + " " + e.Label + e.Rule + strings.Join(e.Rules, ",") + e.Is)
}

// WriteCheck says what a configuration that loaded holds.
func WriteCheck(w io.Writer, config *queries.Config) error {
	var out page
	rules := slices.DeleteFunc(slices.Clone(config.Rules), func(r *queries.Rule) bool { return r.Origin.Builtin })
	var files []string
	for _, file := range config.Files {
		files = append(files, nearby(file))
	}
	out.line("%s: valid, with %s and %s", strings.Join(files, ", "), plural.Count(len(rules), "rule"), plural.Count(len(config.Entries), "entry"))
	for _, r := range rules {
		if !slices.ContainsFunc(config.Entries, func(e *queries.Entry) bool { return e.Rule == r.ID }) {
			out.line("%s: warning: no sink reports the rule %s", origin(r.Origin), r.ID)
		}
		for _, label := range r.Labels {
			if ownLabel(label) && !slices.ContainsFunc(config.Entries, func(e *queries.Entry) bool { return e.Label == label }) {
				out.line("%s: warning: no source has the label %s, which the rule %s reports", origin(r.Origin), label, r.ID)
			}
		}
	}
	return out.flush(w)
}

// WriteMatches shows where each of the user's entries applied during an
// analysis. It returns how many of their matches applied nowhere.
func WriteMatches(w io.Writer, prog *ir.Program, matcher *queries.Matcher, all bool) (unused int, err error) {
	const shown = 5
	var out page
	uses := matcher.Uses()
	for _, use := range uses {
		heading := fmt.Sprintf("%s: %s %q", origin(use.Entry.Origin), describeEntry(use.Entry), use.Match)
		if len(use.At) == 0 {
			unused++
			out.line("%s: warning: matches nothing", heading)
			for _, hint := range nearMisses(prog, matcher, use) {
				out.line("  %s", hint)
			}
			continue
		}
		out.line("%s: %s", heading, plural.Count(len(use.At), "place"))
		var rows [][]string
		for i, id := range use.At {
			if i == shown && !all {
				rows = append(rows, []string{fmt.Sprintf("and %d more", len(use.At)-shown)})
				break
			}
			rows = append(rows, []string{facts.Position(prog, id), code(prog, id)})
		}
		out.table("  ", rows)
	}
	out.line("%d of %s applied", len(uses)-unused, plural.Count(len(uses), "match"))
	return unused, out.flush(w)
}

// nearMisses gives the first few calls at which a match almost applies.
func nearMisses(prog *ir.Program, matcher *queries.Matcher, use queries.Use) []string {
	const most = 3
	if !slices.ContainsFunc(prog.Files, func(f *ir.File) bool { return f.Language == use.Entry.Language }) {
		return []string{fmt.Sprintf("its language is %s, and no such file was scanned", use.Entry.Language)}
	}
	name := use.Match
	if use.Entry.Language == ir.Java {
		name, _, _ = strings.Cut(name, "(")
	}
	name = strings.ToLower(name[strings.LastIndexAny(name, ".:")+1:])
	var hints []string
	asked := map[string]bool{}
	for id, in := range instructions(prog) {
		// Nearest looks at every model, so it is asked only where the name is close.
		call := in.Call()
		if call == nil || asked[call.Owner+"."+call.Name] || suggest.Distance(strings.ToLower(call.Name), name) > 1+len(name)/5 {
			continue
		}
		asked[call.Owner+"."+call.Name] = true
		f, v := prog.At(id)
		for _, miss := range matcher.Nearest(f, v, use.Entry.Kind) {
			if miss.Model.Entry == use.Entry && miss.Model.Match == use.Match {
				hints = append(hints, fmt.Sprintf("nearly at %s, but %s", facts.Position(prog, id), miss.Reason))
			}
		}
		if len(hints) >= most {
			break
		}
	}
	return hints
}
