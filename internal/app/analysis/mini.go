package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// unlabelled is the label, and the rule, of the mini-language's built-ins that name none.
const unlabelled = "taint"

// miniModels gives models to the mini-language's source, sanitize and sink.
type miniModels struct {
	models map[miniCall][]*queries.Model
	rules  []*queries.Rule // one for each label of a sink that no rule declares
}

type miniCall struct{ name, label string }

func newMiniModels(program *ir.Program, config *queries.Config) *miniModels {
	m := &miniModels{models: map[miniCall][]*queries.Model{}}
	for _, f := range program.Funcs {
		if f.File.Language != ir.Mini {
			continue
		}
		for v := range f.Instrs {
			call, ok := builtinCall(f, ir.Value(v))
			if !ok || m.models[call] != nil {
				continue
			}
			m.models[call] = call.models()
			if id := call.rule(); call.name == "sink" && config.Rule(id) == nil && !slices.ContainsFunc(m.rules, hasID(id)) {
				m.rules = append(m.rules, labelRule(id))
			}
		}
	}
	return m
}

func hasID(id string) func(*queries.Rule) bool {
	return func(r *queries.Rule) bool { return r.ID == id }
}

func labelRule(label string) *queries.Rule {
	message := "Data labelled " + label + " reaches a sink for that label"
	return &queries.Rule{
		ID: label, Severity: "medium", Title: label, Message: message, Description: message + ".",
		Help:   message + ". Pass it through `sanitize(x, " + label + ")` first.",
		Labels: []string{label}, Scalars: true,
	}
}

func (m *miniModels) withRules(rules []*queries.Rule) []*queries.Rule {
	return slices.Concat(rules, m.rules)
}

func (m *miniModels) at(f *ir.Func, v ir.Value) []*queries.Model {
	if call, ok := builtinCall(f, v); ok {
		return m.models[call]
	}
	return nil
}

func builtinCall(f *ir.Func, v ir.Value) (miniCall, bool) {
	in := &f.Instrs[v]
	if f.File.Language != ir.Mini || in.Op != ir.OpCall || in.Call().Kind != ir.Static || in.Call().Target != nil {
		return miniCall{}, false
	}
	call, labelAt := miniCall{name: in.Call().Name}, ir.FirstArg+1
	if call.name == "source" {
		labelAt = ir.FirstArg
	}
	if labelAt < len(in.Args) {
		call.label, _ = f.Constant(in.Args[labelAt])
	}
	return call, call.name == "source" || call.name == "sanitize" || call.name == "sink"
}

func (c miniCall) rule() string {
	if c.label == "" {
		return unlabelled
	}
	return c.label
}

func (c miniCall) models() []*queries.Model {
	result, argument := queries.Place{Root: queries.RootReturn}, queries.Place{Root: queries.RootArg}
	model := func(e queries.Entry, at queries.Place) *queries.Model {
		e.Language, e.Origin = ir.Mini, queries.Origin{File: "the mini-language", Builtin: true}
		return &queries.Model{Entry: &e, Match: c.name, At: at, From: argument, To: result}
	}
	switch c.name {
	case "source":
		return []*queries.Model{model(queries.Entry{Kind: queries.Source, Label: c.rule()}, result)}
	case "sink":
		return []*queries.Model{model(queries.Entry{Kind: queries.Sink, Rule: c.rule()}, argument)}
	}
	sanitizer := queries.Entry{Kind: queries.Sanitizer}
	if c.label != "" {
		sanitizer.Rules = []string{c.label}
	}
	return []*queries.Model{model(sanitizer, result), model(queries.Entry{Kind: queries.Propagator, Transfer: queries.Copied}, result)}
}
