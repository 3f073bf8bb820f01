package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/flags"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Doubts are reasons not to believe a way from a source to a sink. The rules do not tell such ways
// from others, since each reason would multiply their tuples. A search back from the sink does.
type Doubts uint8

// The doubts, the most telling first.
const (
	// RuledOut is a way through a branch that the constants of the call do not take.
	RuledOut Doubts = 1 << iota
	// Screened is a request that is made after the program has tested the address of its host.
	Screened
	// Administered is a destination or a path from a source that only an administrator can reach.
	Administered
	// Setting is a way on which someone who has signed in changes or tries out the program's settings.
	Setting
	// Miscalled is a way into one of the program's methods, which is only guessed to be called on the outside data itself.
	Miscalled
	// Distant is a long way with a loose step: a call without a model, state that the whole program shares, or an exception.
	Distant

	allDoubts = Distant<<1 - 1
)

// matters reports whether an alarm may be more than low.
func (a *Alarm) matters() bool {
	return slices.ContainsFunc(a.Flows, func(f Flow) bool { return f.Hops != nil && f.Marks&Merged == 0 }) &&
		slices.ContainsFunc(a.Sinks, func(s *Sink) bool { return s.Model == nil || s.Model.Low == "" })
}

// doubter searches for ways that are free of doubts.
type doubter struct {
	*tracer
	ancestry      *ancestry
	vain          map[question]map[leg]reach // the legs from which no way is believed
	access, users *access
	flags         *flags.Reader
	screens       *screens
	passable      map[passage]map[engine.Value]bool // the answers of entered
	reading       map[*ir.Func]bool                 // the functions that have a source
	only          func(*Source) bool                // the sources that count, or nil for all
}

func (t *tracer) newDoubter(ancestry *ancestry) *doubter {
	d := &doubter{
		tracer: t, access: newAccess(t.Analysis, false), users: newAccess(t.Analysis, true), flags: flags.New(t.framework.values), screens: newScreens(t.framework.values),
		passable: map[passage]map[engine.Value]bool{}, reading: map[*ir.Func]bool{},
		ancestry: ancestry, vain: map[question]map[leg]reach{},
	}
	for i := range t.Sources {
		d.reading[d.valueAt(t.Sources[i].At).F] = true
	}
	return d
}

// doubts returns zero if some way to the sinks of some rows of Alarm has no doubt. Otherwise it returns
// the fewest of the most telling doubts of which every way has one.
func (d *doubter) doubts(hits [][]engine.Value) Doubts {
	rule, relevant := d.Sinks[hits[0][0]].Rule, allDoubts
	if rule.CWE != cweForgery {
		relevant &^= Screened
	}
	if !chosenByAdmins(rule) {
		relevant &^= Administered
	}
	if rule.CWE == cweScripting {
		relevant &^= Setting // it harms other users, who did not choose it
	}
	if d.believes(hits, relevant) {
		return 0
	}
	for doubt := Distant; doubt != 0; doubt >>= 1 {
		if relevant&doubt != 0 && relevant != doubt && !d.believes(hits, relevant&^doubt) {
			relevant &^= doubt
		}
	}
	return relevant
}

// back returns the leg before an arc. ok is false if the arc itself is in doubt.
func (d *doubter) back(here leg, a *arc, doubts Doubts) (l leg, ok bool) {
	l = leg{vertex: a.from, loose: doubts&Distant != 0 && (here.loose || d.isLoose(here.vertex, a))}
	if doubts&Screened != 0 && a.kind == Called && d.screens.before(d.valueAt(d.Graph.Sites[a.via].At), d.Graph.Home(d.placeAt(a.from).Var)) {
		return l, false
	}
	if doubts&Miscalled != 0 && d.miscalled(a) {
		return l, false
	}
	l.admin = doubts&Administered != 0 && d.restricted(d.access, here.admin, a)
	if doubts&Setting != 0 {
		l.user = d.restricted(d.users, here.user, a)
		l.setting = here.setting || a.kind == Moved && !a.local && d.isSetting(d.placeAt(here.vertex))
	}
	if doubts&RuledOut == 0 {
		return l, true
	}
	l.outcomes, ok = d.outcomesBefore(here, a, limits.FlagCalls)
	return l, ok
}

// entitled reports whether those who can reach a source are meant to decide what it gives a sink.
func (d *doubter) entitled(l leg, source *Source, sink *Sink, doubts Doubts) bool {
	if doubts&Administered != 0 && (l.admin || d.access.adminOnly(source.At)) {
		return true
	}
	return doubts&Setting != 0 && (l.user || d.users.adminOnly(source.At)) &&
		(l.setting || chosenByAdmins(sink.Rule) && d.access.setsUp(d.valueAt(source.At)))
}

// miscalled reports whether an arc guesses that data which a library made is one of the program's own objects.
func (d *doubter) miscalled(a *arc) bool {
	if a.kind != Called && a.kind != Through {
		return false
	}
	site, from := &d.Graph.Sites[a.via], d.placeAt(a.from)
	call := d.program.Instr(site.At).Call()
	return site.Guessed && from.Var == site.This && from.Path == fieldprop.Empty && call != nil && len(d.program.ClassesNamed(call.Owner)) == 0
}

// restricted reports whether only a request that gets past some checks takes an arc and what comes after it.
func (d *doubter) restricted(by *access, after bool, a *arc) bool {
	if a.kind == Moved {
		// Shared state may have been written in anyone's request.
		return a.local && after || !a.local && by.checkedHere(d.valueAt(d.Graph.Steps[a.via].At))
	}
	at := d.Graph.Sites[a.via].At
	return after || by.checkedHere(d.valueAt(at)) || a.kind == Returned && d.reading[d.frameAt(a.from)] && by.adminOnly(at)
}

func (d *doubter) isLoose(to int32, a *arc) bool {
	if a.kept.marks()&Assumed != 0 {
		return true
	}
	if a.kind == Moved {
		return !a.local
	}
	return a.kind != Called && d.Graph.Sites[a.via].Thrown == d.placeAt(to).Var
}

// outcomesBefore returns those with which data takes an arc, in the function in which it does.
// It looks so many calls deep into those that the data passes through.
func (d *doubter) outcomesBefore(here leg, a *arc, depth int) (o flags.Outcomes, ok bool) {
	from := d.frameAt(a.from)
	if a.local && from == d.frameAt(here.vertex) {
		o = here.outcomes
	}
	if a.kind == Moved {
		step := &d.Graph.Steps[a.via]
		if step.Widens() {
			return o, true
		}
		at, reader := d.valueAt(step.At), d.frameAt(here.vertex)
		needed := d.flags.In(at.F, at.Instr().Block)
		if in := at.Instr(); in.Op == ir.OpPhi {
			needed = d.flags.Along(at.F, at.F.Blocks[in.Block].Preds[step.Operand()], in.Block)
		}
		if at.F != from {
			return o, at.F != reader || (here.outcomes | needed).Possible()
		}
		return o | needed, true
	}
	site := &d.Graph.Sites[a.via]
	call := d.valueAt(site.At)
	if site.Callback || call.Instr().Op != ir.OpCall || call.Instr().Call().Implicit {
		return o, true
	}
	needed := d.flags.In(call.F, call.Instr().Block)
	switch a.kind {
	case Called:
		o, ok = d.flags.Leave(call, d.frameAt(here.vertex), here.outcomes)
		return o | needed, ok
	case Returned:
		return d.flags.Enter(call, from, here.outcomes|needed), (here.outcomes | needed).Possible()
	default:
		inside := d.inside(a)
		callee := d.frameOf(d.Graph.Place(fieldprop.Node(inside.formal)))
		return o | needed, depth == 0 || d.vertex(inside.exit) < 0 ||
			d.entered(passage{inside.exit, d.flags.Enter(call, callee, o|needed), depth - 1})[inside.formal]
	}
}

// A passage is a way out of a callee, for a call that gives the callee's tests some outcomes.
type passage struct {
	exit     state
	outcomes flags.Outcomes
	depth    int
}

// entered returns the nodes from which some way to the exit agrees with the outcomes, whatever data keeps on it.
func (d *doubter) entered(p passage) map[engine.Value]bool {
	if d.passable[p] != nil {
		return d.passable[p]
	}
	start := leg{vertex: d.vertex(p.exit), outcomes: p.outcomes}
	nodes, seen := map[engine.Value]bool{}, map[leg]bool{start: true}
	for work := []leg{start}; len(work) > 0; work = work[1:] {
		nodes[d.vertices[work[0].vertex].node] = true
		for i, last := d.before(work[0].vertex); i < last && d.arcs[i].local; i++ {
			a := d.arcs[i]
			o, ok := d.outcomesBefore(work[0], &a, p.depth)
			if l := (leg{vertex: a.from, outcomes: o}); ok && o.Possible() && !seen[l] {
				seen[l], work = true, append(work, l)
			}
		}
	}
	d.passable[p] = nodes
	return nodes
}

func (d *doubter) valueAt(at ir.ID) values.Value {
	f, v := d.program.At(at)
	return values.Value{F: f, V: v}
}

func (d *doubter) placeAt(vertex int32) fieldprop.Place {
	return d.Graph.Place(fieldprop.Node(d.vertices[vertex].node))
}

// frameAt returns the function of a vertex, or nil for a global cell.
func (d *doubter) frameAt(vertex int32) *ir.Func {
	place := d.placeAt(vertex)
	if d.Graph.Home(place.Var) == 0 {
		return nil
	}
	return d.frameOf(place)
}
