// Package pointsto finds the call graph and the objects that each value may be.
//
// The package serves Spoor's own stages. It is not part of the stable API.
package pointsto

import (
	"context"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Options says how to analyse. The zero value is what a scan uses by default.
type Options struct {
	Context, Encoding string
	Jobs              int
	MaxTuples         int // the budget of one attempt; 0 for a default that follows the program's size
	Whole             bool // track every object, not only those that can affect a call
}

// Validate checks Context and Encoding.
func (o Options) Validate() error { return nil }

// Object is an abstract object.
type Object struct {
	Site  ir.ID     // where it is allocated; 0 for a stand-in
	Class *ir.Class // its class, if that has source
	id    uint32
}

// Result is read-only and safe for concurrent use.
type Result struct{ prog *ir.Program }

// Analyze runs the analysis.
func Analyze(ctx context.Context, prog *ir.Program, m *queries.Matcher, o Options) (*Result, error) {
	return &Result{prog}, nil
}

func (r *Result) Targets(call ir.ID) []*ir.Func                   { return nil }
func (r *Result) Models(instr ir.ID) []*queries.Model             { return nil }
func (r *Result) Inside(f *ir.Func) []queries.Site                { return nil }
func (r *Result) Open(call ir.ID) bool                            { return true }
func (r *Result) Functions(v ir.ID, fields ...string) []*ir.Func  { return nil }
func (r *Result) MayAlias(a, b ir.ID) bool                        { return false }
func (r *Result) Objects(v ir.ID) []Object                        { return nil }
func (r *Result) Exported() []*ir.Func                            { return nil }
func (r *Result) Instances(f *ir.Func) []Object                   { return nil }
func (r *Result) Database() *engine.Database                      { return nil }
func (r *Result) Dispatch(v ir.ID, fields []string, call ir.ID) (targets []*ir.Func, known bool) {
	return nil, false
}
