package taint

import (
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/response"
	"github.com/spoor-sast/spoor/taint/internal/routing"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// framework is what the program sets up around its handlers. It can be asked once every
// function's models have been noted.
type framework struct {
	values    *values.Program
	routes    *routing.Table
	responses *response.Responses
	writes    []Sink // those that count only if their response is markup
}

func (a *Analysis) newFramework() framework {
	v := values.New(a.program, a.points)
	routes := routing.NewTable(v)
	return framework{values: v, routes: routes, responses: response.New(v, routes)}
}

func (fw *framework) note(f *ir.Func, v ir.Value, models []*queries.Model) {
	for _, m := range models {
		switch at := (values.Value{F: f, V: v}); m.Kind {
		case queries.Route:
			fw.routes.Add(at, m)
		case queries.Header:
			fw.responses.Add(at, m)
		default:
		}
	}
}

// addWrites adds the sinks whose responses a browser may run.
func (a *Analysis) addWrites() {
	for _, s := range a.framework.writes {
		if f, v := a.program.At(s.At); a.framework.responses.Rendered(values.Value{F: f, V: v}, s.Model) {
			a.addSink(s)
		}
	}
	a.framework.writes = nil
}
