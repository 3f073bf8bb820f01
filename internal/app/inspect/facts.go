package inspect

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/internal/suggest"
)

// WriteRelationList says what each relation means.
func WriteRelationList(w io.Writer) error {
	var rows [][]string
	for _, r := range slices.Concat(facts.Relations(), facts.Additions()) {
		rows = append(rows, []string{r.Heading(), r.Doc})
	}
	var out page
	out.table("", rows)
	return out.flush(w)
}

// Tables is some relations of one program.
type Tables struct {
	view      *facts.View
	relations []facts.Relation
}

// ReadTables analyses a project as far as the named relations need. No names
// stand for all relations.
func ReadTables(ctx context.Context, p *project.Project, names []string) (*Tables, error) {
	all := slices.Concat(facts.Relations(), p.Extension.Own())
	t := &Tables{}
	if len(names) == 0 {
		t.relations = all
	}
	for _, name := range names {
		r, err := findRelation(all, name)
		if err != nil {
			return nil, err
		}
		t.relations = append(t.relations, r)
	}
	last := slices.MaxFunc(t.relations, func(a, b facts.Relation) int { return cmp.Compare(a.Stage, b.Stage) })
	var err error
	t.view, err = p.Extension.Run(ctx, p.Program, p.Config, p.AnalysisOptions(ctx), last.Stage)
	return t, err
}

func findRelation(all []facts.Relation, name string) (facts.Relation, error) {
	var names []string
	for _, r := range all {
		names = append(names, r.Name)
	}
	i := slices.Index(names, name)
	if i < 0 {
		i = slices.IndexFunc(names, func(known string) bool { return strings.EqualFold(known, strings.ReplaceAll(name, "-", "")) })
	}
	if i < 0 {
		return facts.Relation{}, fmt.Errorf("there is no relation %q%s", name, cmp.Or(suggest.Hint(name, names), "; --list gives them all"))
	}
	return all[i], nil
}

// Write prints the relations for a person to read. A path stands beside its
// variable, not in a column of its own.
func (t *Tables) Write(w io.Writer) error {
	var out page
	for i, r := range t.relations {
		rows, err := t.view.Rows(r)
		if err != nil {
			return err
		}
		if i > 0 {
			out.line("")
		}
		out.line("%s: %s", r.Heading(), plural.Count(len(rows), "tuple"))
		for j := len(r.Columns) - 1; j > 0; j-- {
			if pair := r.Columns[j-1] + r.Columns[j]; pair == "xp" || pair == "yq" {
				for k, row := range rows {
					rows[k] = slices.Replace(row, j-1, j+1, row[j-1]+row[j])
				}
			}
		}
		out.table("  ", rows)
		if err := out.flush(w); err != nil {
			return err
		}
	}
	return nil
}

// Save writes each relation to NAME.facts in a folder, and their declarations to
// relations.dl. No file appears unless all can be written.
func (t *Tables) Save(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var files []*atomicfile.Pending
	defer func() {
		for _, f := range files {
			f.Discard()
		}
	}()
	prepare := func(name, text string) error {
		f, err := atomicfile.Prepare(filepath.Join(dir, name), func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return err
		})
		if err == nil {
			files = append(files, f)
		}
		return err
	}
	var declarations strings.Builder
	for _, r := range t.relations {
		rows, err := t.view.Rows(r)
		if err != nil {
			return err
		}
		var text strings.Builder
		for _, row := range rows {
			text.WriteString(strings.Join(row, "\t") + "\n")
		}
		if err := prepare(r.Name+".facts", text.String()); err != nil {
			return err
		}
		fmt.Fprintf(&declarations, "// %s\n%s\n.input %s\n\n", r.Doc, r.Declaration(), r.Name)
	}
	if err := prepare("relations.dl", declarations.String()); err != nil {
		return err
	}
	for _, f := range files {
		if err := f.Commit(); err != nil {
			return err
		}
	}
	return nil
}
