// Package facts presents a program and its analysis as the relations that
// docs/relations.md describes, and runs users' Datalog over them.
//
// The relations that the analyses use themselves hold numbers, and change as the
// analyses do. These hold names, and are a promise.
package facts

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/ir"
)

// A Stage is how much work a relation needs.
type Stage int

// The stages, each of which includes those before it.
const (
	// Lowered needs only the IR.
	Lowered Stage = iota
	// Scanned needs the analysis that a scan runs.
	Scanned
	// Exhaustive needs it for all code, not just for what sources reach.
	Exhaustive
)

// A Relation is a table of facts.
type Relation struct {
	Name string
	// Columns are names, and "name:number" for those that are not symbols.
	Columns []string
	Doc     string
	Stage   Stage

	rows func(*View, func(...string))
}

// Relations lists what there is to read.
func Relations() []Relation { return slices.Concat(baseRelations(), derivedRelations()) }

// Heading returns the relation's name with those of its columns.
func (r Relation) Heading() string {
	return r.Name + "(" + strings.ReplaceAll(strings.Join(r.Columns, ", "), ":number", "") + ")"
}

// Declaration returns the relation's .decl in Soufflé's syntax.
func (r Relation) Declaration() string {
	typed := make([]string, len(r.Columns))
	for i, column := range r.Columns {
		name, kind, _ := strings.Cut(column, ":")
		typed[i] = name + ": " + cmp.Or(kind, "symbol")
	}
	return fmt.Sprintf(".decl %s(%s)", r.Name, strings.Join(typed, ", "))
}

// A View reads relations from a program and, beyond Lowered, from its analysis.
type View struct {
	*analysis.Result
	*Names
	ctx      context.Context
	err      error
	own      *engine.Database // the last run of the rules of users
	relevant map[string]bool  // by rule
}

// NewView returns a view of a result. For Lowered relations, only its Program need be set.
func NewView(ctx context.Context, r *analysis.Result) *View {
	return &View{Result: r, Names: NewNames(r.Program), ctx: ctx}
}

// Rows returns the tuples of a relation, sorted and each once. No field holds a
// tab or a line break.
func (v *View) Rows(r Relation) ([][]string, error) {
	var rows [][]string
	r.rows(v, func(row ...string) {
		for i := range row {
			row[i] = escapes.Replace(row[i])
		}
		rows = append(rows, row)
	})
	return sortRows(rows), cmp.Or(v.err, v.ctx.Err())
}

var escapes = strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`)

func sortRows(rows [][]string) [][]string {
	slices.SortFunc(rows, func(a, b []string) int { return slices.CompareFunc(a, b, Compare) })
	return slices.CompactFunc(rows, slices.Equal)
}

// Compare orders names so that line 9 comes before line 10.
func Compare(a, b string) int {
	same := 0
	for same < len(a) && same < len(b) && a[same] == b[same] {
		same++
	}
	digits := func(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }
	x, y := digits(a[same:]), digits(b[same:])
	if inNumber := same > 0 && digits(a[same-1:]) > 0; x != y && (inNumber || x > 0 && y > 0) {
		return cmp.Compare(x, y)
	}
	return strings.Compare(a[same:], b[same:])
}

// each turns a function of one instruction into the rows of a relation.
func each(rows func(v *View, at instruction, add func(...string))) func(*View, func(...string)) {
	return func(v *View, add func(...string)) {
		for _, f := range v.Program.Funcs {
			if v.ctx.Err() != nil {
				return
			}
			for value := ir.Env; int(value) < len(f.Instrs); value++ {
				rows(v, instruction{&f.Instrs[value], f, value, f.IDOf(value)}, add)
			}
		}
	}
}

type instruction struct {
	*ir.Instr
	f     *ir.Func
	value ir.Value
	id    ir.ID
}
