package analysis

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint"
)

// StepKind says what happens to the data in a step. The values are those of the JSON report.
type StepKind string

// The kinds of step.
const (
	SourceStep   StepKind = "source"
	FunctionStep StepKind = "function"
	FieldStep    StepKind = "field"
	JoinStep     StepKind = "join"
	CheckStep    StepKind = "check"
	DetailStep   StepKind = "detail"
	SinkStep     StepKind = "sink"
)

// A narrator words a flow for a reader. It leaves out the moves that have no text of their own,
// and keeps one step of those that follow each other on a line.
type narrator struct {
	*Result
	steps []Step
	// The data is in place, and value is the last name that it had.
	place fieldprop.Place
	value string
	// calls has the step of each call that the data is inside. Since the step at start, the data
	// has changed function only by calls and returns.
	calls     []int
	start     int
	mergeable bool
	tested    map[ir.ID]bool
}

func (r *Result) trace(flow taint.Flow) []Step {
	n := narrator{Result: r, tested: map[ir.ID]bool{}}
	n.steps = []Step{{Location: r.locate(flow.Source.At), Text: r.sourceText(flow.Source), Kind: SourceStep}}
	n.value = excerpt(n.steps[0].Location)
	n.moveTo(r.Taint.Graph.Place(flow.Source.Node()))
	for _, hop := range flow.Hops {
		n.addTests(hop.At, hop.Weak)
		n.addHop(hop)
	}
	n.addTests(flow.Sink.At, flow.Weak)
	sink := Step{Location: r.sinkLocation(flow.Sink), Text: n.value + " " + r.sinkText(flow.Sink), Value: n.value, Kind: SinkStep}
	if last := n.last(); n.mergeable && last.marks == 0 && sameLine(last.Location, sink.Location) {
		n.steps = n.steps[:len(n.steps)-1]
	}
	return append(n.steps, sink)
}

func (n *narrator) last() *Step { return &n.steps[len(n.steps)-1] }

// moveTo names a call or an object that has no variable by its code.
func (n *narrator) moveTo(p fieldprop.Place) {
	n.place = p
	if name := n.PlaceName(p); name != "" {
		n.value = name
	} else if in := n.home(p); in != nil && (in.Op == ir.OpCall || in.Op == ir.OpNew) && in.Span.Start < in.Span.End {
		if n.value = excerpt(n.locate(ir.ID(p.Var))); in.Op == ir.OpCall && strings.HasSuffix(n.value, "…") {
			n.value = calleeName(in) + "(…)"
		}
		n.value += n.Taint.Graph.Paths.String(p.Path)
	}
}

// addTests adds the tests that lie before a use. One for which an input is known stands for them all.
func (n *narrator) addTests(use ir.ID, weak *taint.WeakCheck) {
	add := func(test ir.ID, text string) {
		if !n.tested[test] {
			n.steps = append(n.steps, Step{Location: n.locate(test), Text: text, Kind: CheckStep})
			n.tested[test], n.mergeable = true, false
		}
	}
	if weak != nil {
		// An input stands between backticks if it can as it is, and otherwise has escapes.
		add(weak.At, fmt.Sprintf("%s lets %#q through", excerpt(n.locate(weak.At)), weak.Input))
	}
	for _, test := range n.testsBefore(n.place, use) {
		if weak == nil {
			add(test, n.value+" is tested, but can still be harmful")
		}
		n.tested[test] = true
	}
}

func (n *narrator) addHop(hop taint.Hop) {
	step := Step{Location: n.callLocation(hop.At), Text: n.hopText(hop), Value: n.value, Kind: n.kindOf(hop), Assumed: hop.Assumed}
	if hop.Kind == taint.Returned {
		n.leave()
	}
	plain := hop.Kind == taint.Moved && !hop.Assumed && step.Kind != CheckStep && !isStored(hop)
	switch last := n.last(); {
	case step.Text == "" || step.Span.Start == step.Span.End:
	case !plain || !sameLine(last.Location, step.Location):
		n.steps, n.mergeable = append(n.steps, step), plain
	case n.mergeable:
		if step.mark(last.marks); last.Kind == FunctionStep || step.Kind == DetailStep {
			step.Kind = last.Kind
		}
		*last = step
	}
	n.last().mark(hop.Marks)
	if hop.Kind == taint.Moved && n.home(n.place) == nil && n.Taint.Graph.CellName(n.place.Var) != "" {
		// What comes out of a global cell returns to no call that it went in by.
		n.calls, n.start = nil, len(n.steps)-1
	}
	n.moveTo(hop.To)
	if hop.Kind == taint.Called {
		n.calls, n.mergeable = append(n.calls, len(n.steps)-1), false
		if in := n.home(hop.To); in != nil && in.Op == ir.OpParam && in.Span.Start < in.Span.End {
			n.steps = append(n.steps, Step{Location: Location{hop.Callee, in.Span}, Text: "arrives as " + n.value, Kind: DetailStep})
		}
	}
}

// leave marks the steps of the function that the data returns from. If it went in by a call,
// the return tells a reader enough.
func (n *narrator) leave() {
	first, called := n.start, len(n.calls) > 0
	if called {
		first, n.calls = n.calls[len(n.calls)-1], n.calls[:len(n.calls)-1]
	}
	for i := first; i < len(n.steps); i++ {
		s := &n.steps[i]
		s.InHelper = s.InHelper || !called || i > first
		if called && s.Kind != CheckStep && s.Kind != SourceStep {
			s.Kind = DetailStep
		}
	}
}

func (n *narrator) kindOf(hop taint.Hop) StepKind {
	f, v := n.Program.At(hop.At)
	switch op := f.Instrs[v].Op; {
	case hop.Kind != taint.Called && op == ir.OpCall && n.sanitizes(hop.At):
		return CheckStep
	case hop.Kind != taint.Moved, isStored(hop), f != n.last().Func && n.last().Kind != FunctionStep:
		return FunctionStep
	case op == ir.OpLoad, op == ir.OpStore, op == ir.OpSet, op == ir.OpGet, hop.To.Path != n.place.Path:
		return FieldStep
	case op == ir.OpConcat, op == ir.OpBinary:
		return JoinStep
	}
	return DetailStep
}

func isStored(hop taint.Hop) bool { return hop.Model != nil && hop.Model.Kind == queries.Store }

func sameLine(a, b Location) bool {
	if a.Func != b.Func {
		return false
	}
	lineA, _ := a.Func.File.Position(a.Span.Start)
	lineB, _ := b.Func.File.Position(b.Span.Start)
	return lineA == lineB
}

func (r *Result) home(p fieldprop.Place) *ir.Instr {
	if int(p.Var) >= r.Program.Size() {
		return nil
	}
	return r.Program.Instr(ir.ID(p.Var))
}

// excerpt returns a short piece of source on one line.
func excerpt(l Location) string {
	const longest = 48
	span := l.Span
	span.End = min(span.End, span.Start+4*longest)
	text := []rune(strings.Join(strings.Fields(strings.ToValidUTF8(l.Func.File.Source(span), "")), " "))
	if len(text) > longest {
		return string(text[:longest-1]) + "…"
	}
	return string(text)
}

// PlaceName returns the name that the source gives a place, or "" if it has none.
func (r *Result) PlaceName(p fieldprop.Place) string {
	g := r.Taint.Graph
	name, path := g.CellName(p.Var), g.Paths.String(p.Path)
	if in := r.home(p); in != nil {
		f, v := r.Program.At(ir.ID(p.Var))
		switch name = f.NameOf(v); {
		case name != "":
		case v == ir.Env:
			return strings.TrimPrefix(path, ".")
		case in.Op == ir.OpParam && in.Name == "":
			name = excerpt(Location{f, in.Span})
		case v == ir.This, in.Op == ir.OpParam:
			name = in.Name
		case in.Op == ir.OpGet:
			name = in.Var().Name
		case in.Op == ir.OpLoad:
			name = excerpt(Location{f, in.Span})
		}
	}
	if name == "" {
		return ""
	}
	return name + path
}

func (r *Result) sourceText(s *taint.Source) string {
	if in := r.Program.Instr(s.At); in.Op == ir.OpParam {
		return fmt.Sprintf("%s data enters as the parameter %s", s.Label, cmp.Or(in.Name, excerpt(r.locate(s.At))))
	}
	return fmt.Sprintf("%s data enters at %s", s.Label, excerpt(r.locate(s.At)))
}

func (r *Result) sinkText(s *taint.Sink) string {
	switch in := r.Program.Instr(s.At); {
	case in.Op == ir.OpCall:
		return "reaches " + calleeName(in)
	case in.Op == ir.OpReturn:
		return "is returned to the framework"
	case in.Op == ir.OpStore && s.Model == nil:
		return "is the key of a write to an object that was itself read under such a key"
	case in.Op == ir.OpStore:
		return "is written to " + in.Name
	}
	return "reaches the sink"
}

func calleeName(in *ir.Instr) string {
	switch call := in.Call(); {
	case call == nil || call.Name == "":
		return "a call"
	case call.Name == "new" && call.Owner != "":
		return "new " + dotted.Last(call.Owner)
	default:
		return call.Name
	}
}

// hopText names the value that a hop leads to or, failing that, the one that it moves.
func (n *narrator) hopText(hop taint.Hop) string {
	in, name := n.Program.Instr(hop.At), n.PlaceName(hop.To)
	into := func(move string) string {
		if name == "" {
			return n.value + " " + move
		}
		return move + " into " + name
	}
	switch {
	case hop.Kind == taint.Called && hop.Callee.View != "":
		return n.value + " is given to " + hop.Callee.String()
	case isStored(hop) && n.Taint.Graph.CellName(hop.To.Var) != "":
		return n.value + " is saved in the column " + name
	case isStored(hop):
		return n.value + " is read back from the database by " + calleeName(in)
	case hop.Kind == taint.Called && in.Op != ir.OpCall:
		return n.value + " is captured by " + hop.Callee.String()
	case hop.Kind == taint.Called && name != "" && name != n.value:
		return n.value + " is passed to " + hop.Callee.String() + " as " + name
	case hop.Kind == taint.Called:
		return n.value + " is passed to " + hop.Callee.String()
	case hop.Alias && name != "":
		return n.value + " is also in " + name + ", which is the same object"
	case hop.Alias:
		return ""
	case hop.Kind == taint.Returned:
		return into("comes back from " + hop.Callee.String())
	case hop.Kind == taint.Through:
		return into("passes through " + hop.Callee.String())
	case hop.Assumed:
		return into("is assumed to pass through " + calleeName(in))
	}
	switch in.Op {
	case ir.OpCall:
		return into("passes through " + calleeName(in))
	case ir.OpReturn:
		return n.value + " is returned"
	case ir.OpThrow:
		return n.value + " is thrown"
	case ir.OpConcat, ir.OpBinary:
		return into("is joined")
	case ir.OpStore, ir.OpSet, ir.OpSpread, ir.OpInherit:
		if name == "" && in.Op == ir.OpStore && in.Name != ir.Element {
			return n.value + " is stored into the field " + in.Name
		}
		return into("is stored")
	case ir.OpLoad, ir.OpGet, ir.OpKeys:
		from := excerpt(n.locate(hop.At))
		if f, v := n.Program.At(hop.At); f.NameOf(v) == "" || name == "" || name == from {
			return "is read from " + from
		}
		return into("is read from " + from)
	case ir.OpCopy:
		if name != "" {
			return into("is copied")
		}
	default:
	}
	return ""
}
