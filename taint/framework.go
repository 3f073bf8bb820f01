package taint

import (
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/declared"
	"github.com/spoor-sast/spoor/taint/internal/response"
	"github.com/spoor-sast/spoor/taint/internal/routing"
	"github.com/spoor-sast/spoor/taint/internal/stored"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// framework is what the program sets up around its handlers. It can be asked once every
// function's models have been noted.
type framework struct {
	values    *values.Program
	routes    *routing.Table
	responses *response.Responses
	declared  *declared.Declarations
	renders   []render
	tables    *stored.Tables
	writes    []Sink // those that count only if their response is markup, or their value text
}

func (a *Analysis) newFramework() framework {
	v := values.New(a.program, a.points)
	routes := routing.NewTable(v)
	return framework{
		values: v, routes: routes, responses: response.New(v, routes), tables: stored.New(v),
		declared: declared.New(v, routes, a.points.Matcher().AnnotationEntries(), a.checks.Admits),
	}
}

func (fw *framework) note(f *ir.Func, v ir.Value, models []*queries.Model) {
	for _, m := range models {
		switch at := (values.Value{F: f, V: v}); m.Kind {
		case queries.Route:
			fw.routes.Add(at, m)
			fw.declared.Add(at, m)
		case queries.Constraint, queries.Validator:
			fw.declared.Add(at, m)
		case queries.Render:
			fw.renders = append(fw.renders, render{at, m})
		case queries.Store:
			fw.tables.Add(at, m)
		case queries.Header:
			fw.responses.Add(at, m)
		default:
		}
	}
}

// addWrites adds the sinks whose responses a browser may run.
func (a *Analysis) addWrites() {
	for _, s := range a.framework.writes {
		f, v := a.program.At(s.At)
		_, operand := a.program.At(s.Operand)
		if at := (values.Value{F: f, V: v}); (!s.Model.OnlyText || a.framework.values.IsText(at.With(operand))) &&
			(s.Model.Response.Root == queries.NoRoot || a.framework.responses.Rendered(at, s.Model)) {
			a.addSink(s)
		}
	}
	a.framework.writes = nil
}

// keepsDeclared returns what a place keeps, by what the program declares of it, when an instruction
// or one operand of a phi uses it.
func (a *Analysis) keepsDeclared(p fieldprop.Place, at ir.ID, operand int) kept {
	if p.Since != 0 || int(p.Var) >= a.program.Size() {
		return keepsAll
	}
	f, v := a.program.At(ir.ID(p.Var))
	user, use := a.program.At(at)
	if user != f {
		return keepsAll
	}
	ps, from := a.Graph.Paths, int32(-1)
	if operand != noOperand {
		from = f.Blocks[f.Instrs[use].Block].Preds[operand]
	}
	var fields []string
	for _, field := range ps.Fields(p.Path) {
		fields = append(fields, ps.Name(field))
	}
	if ps.Starred(p.Path) {
		fields = fields[:len(fields)-1]
	}
	if s := a.framework.declared.Of(values.Value{F: f, V: v}, fields, use, from); !s.IsAny() {
		return a.masks.of(s)
	}
	return keepsAll
}
