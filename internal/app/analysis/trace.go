package analysis

import (
	"fmt"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint"
)

// trace words a flow for a reader. It leaves out the moves that have no text of their own,
// and keeps one step of those that follow each other on a line.
func (r *Result) trace(flow taint.Flow) []Step {
	steps := []Step{{Location: r.locate(flow.Source.At), Text: r.sourceText(flow.Source)}}
	depth, least, mergeable := 0, 0, false
	for _, hop := range flow.Hops {
		if hop.Kind == taint.Returned {
			depth--
			least = min(least, depth)
		}
		step := Step{Location: r.callLocation(hop.At), Text: r.hopText(hop), Depth: depth, Assumed: hop.Assumed}
		switch last := &steps[len(steps)-1]; {
		case step.Text == "" || step.Span.Start == step.Span.End:
		case hop.Kind != taint.Moved || hop.Assumed || !sameLine(last.Location, step.Location):
			steps, mergeable = append(steps, step), hop.Kind == taint.Moved && !hop.Assumed
		case mergeable:
			step.mark(last.marks)
			*last = step
		}
		steps[len(steps)-1].mark(hop.Marks)
		if hop.Kind == taint.Called {
			depth++
			if in := r.home(hop.To); in != nil && in.Op == ir.OpParam && in.Span.Start < in.Span.End {
				steps = append(steps, Step{Location: Location{hop.Callee, in.Span}, Text: "arrives as " + r.PlaceName(hop.To), Depth: depth})
				mergeable = false
			}
		}
	}
	sink := Step{Location: r.sinkLocation(flow.Sink), Text: r.sinkText(flow.Sink), Depth: depth}
	if mergeable && steps[len(steps)-1].marks == 0 && sameLine(steps[len(steps)-1].Location, sink.Location) {
		steps = steps[:len(steps)-1]
	}
	steps = append(steps, sink)
	for i := range steps {
		steps[i].Depth -= least
	}
	return steps
}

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
		return fmt.Sprintf("%s data enters as the parameter %s", s.Label, in.Name)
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
		return "new " + call.Owner[strings.LastIndexByte(call.Owner, '.')+1:]
	default:
		return call.Name
	}
}

func (r *Result) hopText(hop taint.Hop) string {
	in, name := r.Program.Instr(hop.At), r.PlaceName(hop.To)
	into := ""
	if name != "" {
		into = " into " + name
	}
	switch {
	case hop.Kind == taint.Called && in.Op != ir.OpCall:
		return "is captured by " + hop.Callee.String()
	case hop.Kind == taint.Called:
		return "is passed to " + hop.Callee.String()
	case hop.Alias && name != "":
		return "is also in " + name + ", which is the same object"
	case hop.Alias:
		return ""
	case hop.Kind == taint.Returned:
		return "comes back from " + hop.Callee.String() + into
	case hop.Kind == taint.Through:
		return "passes through " + hop.Callee.String() + into
	case hop.Assumed:
		return "is assumed to pass through " + calleeName(in) + into
	}
	switch in.Op {
	case ir.OpCall:
		return "passes through " + calleeName(in) + into
	case ir.OpReturn:
		return "is returned"
	case ir.OpThrow:
		return "is thrown"
	case ir.OpConcat, ir.OpBinary:
		return "is joined" + into
	case ir.OpStore, ir.OpSet, ir.OpSpread, ir.OpInherit:
		return "is stored" + into
	case ir.OpLoad, ir.OpGet, ir.OpKeys:
		f, v := r.Program.At(hop.At)
		if f.NameOf(v) == "" {
			into = ""
		}
		return "is read from " + excerpt(r.locate(hop.At)) + into
	case ir.OpCopy:
		if name != "" {
			return "is copied" + into
		}
	default:
	}
	return ""
}
