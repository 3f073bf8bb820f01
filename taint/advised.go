package taint

import (
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
)

// advised applies what advice writes into the function's arguments before it runs.
func (e *expander) advised() {
	g, writes := e.Graph, e.aspects.Before(e.f)
	for _, w := range writes {
		param := e.value(e.f.Params[w.Param].Value)
		for _, path := range e.spellings(w.Fields) {
			if w.Cleans {
				e.sanitize(ref{param, path}, w.Model())
			}
			if writer, v := e.program.At(w.Value); v != ir.None && g.Value(writer, v) != 0 {
				cell := g.Cell(w.Value, "what "+w.Advice.String()+" writes")
				g.Add(fieldprop.Step{To: cell, From: g.Value(writer, v), At: w.Value})
				g.Add(fieldprop.Step{To: param, ToPath: path, From: cell, At: e.f.IDOf(ir.Env)})
			}
		}
	}
}

// spellings returns the paths of some fields. A template names a map's entry as it does a field.
func (e *expander) spellings(names []string) []fieldprop.Path {
	ps, dialect := e.Graph.Paths, e.options.Dialect(e.f)
	var exact, plain []fieldprop.Field
	for _, name := range names {
		exact, plain = append(exact, ps.Field(dialect, name)), append(plain, ps.Field(dialect, strings.Trim(name, "[']")))
	}
	return []fieldprop.Path{ps.Of(exact...), ps.Of(plain...)}
}
