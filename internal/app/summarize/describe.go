package summarize

import (
	"context"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// A describer turns the effects of functions into entries.
type describer struct {
	*analysis.Result
	effects *taint.Effects
	// What the library's own sources give to a function's caller, and to a call.
	leaving map[*ir.Func][]labelled
	passed  map[ir.ID][]labelled
	// public holds the members' bodies, and sharing those that pass data to one
	// another through a global.
	public, sharing map[*ir.Func]bool
}

func (d *describer) followSources(ctx context.Context) error {
	d.leaving, d.passed = map[*ir.Func][]labelled{}, map[ir.ID][]labelled{}
	for i := range d.Taint.Sources {
		s := &d.Taint.Sources[i]
		effects, err := d.effects.OfSource(ctx, s)
		if err != nil {
			return err
		}
		for _, e := range effects {
			if e.Func != nil {
				d.leaving[e.Func] = append(d.leaving[e.Func], labelled{e, s.Label})
			} else if e.Call != 0 {
				d.passed[e.Call] = append(d.passed[e.Call], labelled{e, s.Label})
			}
		}
	}
	return nil
}

// A draft is the entries of one member.
type draft struct {
	*describer
	member
	entries []entry
	lost    bool
	// returned holds the rules that some data in the result can break.
	returned map[*queries.Rule]bool
}

// describe drafts the entries of the members.
func (d *describer) describe(ctx context.Context, members []member) ([]*draft, error) {
	d.public, d.sharing = map[*ir.Func]bool{}, map[*ir.Func]bool{}
	for _, m := range members {
		for _, f := range m.bodies {
			d.public[f] = true
		}
	}
	drafts := make([]*draft, len(members))
	for i, m := range members {
		drafts[i] = &draft{describer: d, member: m, returned: map[*queries.Rule]bool{}}
		for _, f := range m.bodies {
			if err := drafts[i].body(ctx, f); err != nil {
				return nil, err
			}
		}
	}
	for _, t := range drafts {
		t.finish()
	}
	return drafts, nil
}

// finish adds the entries that depend on all of a member's flows.
func (t *draft) finish() {
	t.lost = t.lost || slices.ContainsFunc(t.bodies, func(f *ir.Func) bool { return t.sharing[f] })
	if len(t.returned) > 0 {
		var cleaned []string
		for _, rule := range t.Rules {
			if !t.returned[rule] && len(rule.Labels) == 0 {
				cleaned = append(cleaned, rule.ID)
			}
		}
		if len(cleaned) > 0 && slices.ContainsFunc(t.entries, func(e entry) bool { return e.kind == queries.Propagator }) {
			t.add(entry{kind: queries.Sanitizer, at: "return", rules: cleaned})
		}
	}
	// Where a flow is lost, the usual assumption is better than the claim that there is none.
	if !t.lost && !slices.ContainsFunc(t.entries, func(e entry) bool { return e.kind != queries.Sink }) {
		t.add(entry{kind: queries.Neutral})
	}
}

func (t *draft) add(e entry) {
	e.language, e.match, e.arity = t.language, t.match, t.arity
	t.entries = append(t.entries, e)
}

// A taken is an effect of one input.
type taken struct {
	taint.Effect
	input ir.Value
}

func (t *draft) body(ctx context.Context, f *ir.Func) error {
	var all []taken
	for _, input := range inputsOf(f) {
		if input == ir.This && t.constructs {
			continue
		}
		effects, err := t.effects.OfInput(ctx, f.IDOf(input))
		if err != nil {
			return err
		}
		for _, e := range effects {
			all = append(all, taken{e, input})
		}
	}
	callbacks, paired := t.callbacks(f, all), pairedSinks(all)
	for _, e := range all {
		switch {
		case e.Sink != nil && (e.Sink.Model != nil || paired[e.Sink.At]):
			t.sink(f, e)
		case e.Func != nil && e.Global:
			if t.public[e.Func] && e.Slot == fieldprop.ResultSlot {
				t.sharing[f], t.sharing[e.Func] = true, true
			}
		case e.Func == f:
			if to, ok := t.exit(f, e.Effect); ok {
				t.propagate(f, e, to)
			}
		case e.Call != 0 && e.Operand >= ir.FirstArg && !e.Global:
			for _, callback := range callbacks[e.Call] {
				if to, ok := t.below(parameterOf(callback, e.Operand), e.Path); ok {
					t.propagate(f, e, to)
				}
			}
		}
	}
	for _, s := range t.leaving[f] {
		if at, ok := t.exit(f, s.Effect); ok {
			t.add(entry{kind: queries.Source, at: at.String(), label: s.label})
			t.noteReturned(at, s.Rules)
		}
	}
	for call, places := range callbacks {
		for _, s := range t.passed[call] {
			for _, callback := range places {
				if at, ok := t.below(parameterOf(callback, s.Operand), s.Path); ok && s.Operand >= ir.FirstArg {
					t.add(entry{kind: queries.Source, at: at.String(), label: s.label})
				}
			}
		}
	}
	return nil
}

// pairedSinks returns the computed writes at which the inputs choose both the
// object and the key, as prototype pollution needs.
func pairedSinks(all []taken) map[ir.ID]bool {
	first, paired := map[ir.ID]*taint.Sink{}, map[ir.ID]bool{}
	for _, e := range all {
		switch {
		case e.Sink == nil || e.Sink.Model != nil:
		case first[e.Sink.At] == nil:
			first[e.Sink.At] = e.Sink
		case first[e.Sink.At] != e.Sink:
			paired[e.Sink.At] = true
		}
	}
	return paired
}

// callbacks returns, for each call, the arguments that it calls.
func (t *draft) callbacks(f *ir.Func, all []taken) map[ir.ID][]queries.Place {
	found := map[ir.ID][]queries.Place{}
	for _, e := range all {
		if e.Call == 0 || e.Global || e.input == ir.This || e.Transfer != fieldprop.Same || e.Path != fieldprop.Empty {
			continue
		}
		functional := strings.HasPrefix(t.Program.Instr(e.Call).Call().Owner, "java.util.function.")
		if e.Operand == ir.CalleeArg || e.Operand == ir.ThisArg && functional {
			found[e.Call] = append(found[e.Call], t.inputs(f, e)...)
		}
	}
	return found
}

func parameterOf(callback queries.Place, operand int) queries.Place {
	callback.Steps = append(slices.Clone(callback.Steps), queries.Step{Kind: queries.StepParam, Range: queries.Range{Index: operand - ir.FirstArg}})
	return callback
}

func (t *draft) sink(f *ir.Func, e taken) {
	for _, at := range t.inputs(f, e) {
		sink := entry{kind: queries.Sink, at: at.String(), rule: e.Sink.Rule.ID}
		if m := e.Sink.Model; m != nil {
			sink.severity, sink.intact = m.Severity, m.Intact
		}
		t.add(sink)
	}
}

var transferKinds = map[fieldprop.Transfer]string{fieldprop.Same: "value", fieldprop.Copied: "copy"}

func (t *draft) propagate(f *ir.Func, e taken, to queries.Place) {
	kind := transferKinds[e.Transfer]
	if t.Taint.Graph.Paths.Starred(e.Path) {
		kind = ""
	}
	for _, from := range t.inputs(f, e) {
		if from.String() != to.String() {
			t.add(entry{kind: queries.Propagator, from: from.String(), to: to.String(), transfer: kind})
			t.noteReturned(to, e.Rules)
		}
	}
}

func (t *draft) noteReturned(at queries.Place, rules []*queries.Rule) {
	if at.Root == queries.RootReturn {
		for _, rule := range rules {
			t.returned[rule] = true
		}
	}
}

// inputs returns the places at a call from which an effect takes its data.
func (t *draft) inputs(f *ir.Func, e taken) []queries.Place {
	ps, in := t.Taint.Graph.Paths, &f.Instrs[e.input]
	root := queries.Place{Root: queries.RootThis}
	if e.input != ir.This {
		root = queries.Place{Root: queries.RootArg, Range: queries.Range{Index: int(in.Index)}}
	}
	var places []queries.Place
	add := func(root queries.Place, part fieldprop.Path) {
		place, ok := t.below(root, part)
		if ok {
			places = append(places, place)
		}
		if ok && e.Transfer == fieldprop.Digested && !ps.Starred(part) && in.Type != "java.lang.String" {
			place.Steps = append(slices.Clone(place.Steps), queries.Step{Kind: queries.StepStar, Field: ir.Star})
			places = append(places, place)
		}
	}
	gathered := in.Op == ir.OpRest || in.Op == ir.OpParam && variadic(f) && int(in.Index) == len(f.Params)-1
	if in.Op != ir.OpRest {
		add(root, e.Part)
	}
	if gathered {
		// The caller passes the array's elements one by one.
		root.Rest = true
		fields := ps.Fields(e.Part)
		add(root, ps.Of(fields[min(1, len(fields)):]...))
	}
	return places
}

// exit returns the place at a call where an effect leaves its data.
func (t *draft) exit(f *ir.Func, e taint.Effect) (queries.Place, bool) {
	var root queries.Place
	switch i := int(e.Slot) - int(fieldprop.FirstArg); {
	case e.Slot == fieldprop.ResultSlot, e.Slot == fieldprop.ThisSlot && t.constructs:
		root.Root = queries.RootReturn
	case e.Slot == fieldprop.ThisSlot:
		root.Root = queries.RootThis
	case 0 <= i && i < len(f.Params):
		root = queries.Place{Root: queries.RootArg, Range: queries.Range{Index: i}}
	default:
		t.lost = t.lost || e.Slot == fieldprop.ThrownSlot || e.Slot == fieldprop.EnvSlot
		return root, false
	}
	return t.below(root, e.Path)
}

// below returns the place that a path leads to. A variable that a closure holds has none.
func (t *draft) below(root queries.Place, path fieldprop.Path) (queries.Place, bool) {
	ps := t.Taint.Graph.Paths
	if !ps.Data(path) {
		t.lost = t.lost || !strings.HasSuffix(ps.String(path), ">")
		return root, false
	}
	root.Steps = slices.Clone(root.Steps)
	for _, field := range ps.Fields(path) {
		step := queries.Step{Field: ps.Name(field)}
		if step.Field == ir.Star {
			step.Kind = queries.StepStar
		} else if !spellable(step.Field) {
			// Any element stands for a key that TOML's places cannot spell.
			step.Field = ir.Element
		}
		root.Steps = append(root.Steps, step)
	}
	return root, true
}

func spellable(field string) bool {
	if key, ok := strings.CutPrefix(field, "['"); ok {
		return !strings.Contains(strings.TrimSuffix(key, "']"), "']")
	}
	return field == ir.Element || field == ir.Key || field != "" && !strings.ContainsAny(field, "[]()*'\t\n")
}
