package checks

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// view says how a value stands to the subject that was asked about.
type view struct {
	kind   viewKind
	folded bool // its case is lost
	// slashed says that its backslashes have become slashes.
	slashed bool
	// appended says that it was put after other text, so that it does not matter whether it is an absolute path.
	appended bool
	index    int8 // of a character, counted from 1; 0 if it may be any
	// decides is a propagator that limits the rules for which a check holds.
	decides *queries.Entry
}

type viewKind uint8

const (
	unrelated viewKind = iota
	itself
	contained  // text that holds it
	normalized // its normalised path
	resolved   // a normalised path that it is part of, or the folder of one
	relative   // the way to it from a folder
	ascent     // the segments of that, or one of them
	parsedURL
	host
	origin
	scheme
	protocol
	characters
	character
	segments
	items // its parts between commas
	length
	number // it, converted strictly
)

// step says that a value is made from another.
type step struct {
	from    ir.Value
	as      queries.Aspect
	decides *queries.Entry
}

// The steps that no [[view]] states.
const (
	byNormalizing = queries.AsLast + 1 + iota
	byElement
	byHelper
	byDefault // a phi that gives a missing value a constant
)

// stepsTo returns the steps that make a value, those from one input in their order.
func (f *function) stepsTo(v ir.Value) []step {
	switch f.Instrs[v].Op {
	case ir.OpConcat, ir.OpBinary, ir.OpUnary, ir.OpPhi, ir.OpLoad, ir.OpCall, ir.OpNew:
	default:
		return nil
	}
	steps, known := f.steps[v]
	if !known {
		if f.steps == nil {
			f.steps = map[ir.Value][]step{}
		}
		steps = f.findSteps(v)
		f.steps[v] = steps
	}
	return steps
}

func (f *function) findSteps(v ir.Value) (steps []step) {
	in := &f.Instrs[v]
	add := func(as queries.Aspect, inputs ...ir.Value) {
		for _, from := range inputs {
			if from != ir.None && from != v {
				steps = append(steps, step{from: from, as: as})
			}
		}
	}
	switch {
	case in.Op == ir.OpConcat && len(in.Args) == 1:
		add(queries.AsSame, in.Args...)
	case isJoin(in):
		add(queries.AsJoined, in.Args...)
	case in.Op == ir.OpUnary && in.Name == "+":
		add(queries.AsNumber, in.Args...)
	case in.Op == ir.OpUnary && in.Name == "length":
		add(queries.AsLength, in.Args...)
	case in.Op == ir.OpPhi:
		add(byDefault, f.defaulted(in))
		add(queries.AsJoined, f.prefixed(in))
	case in.Op == ir.OpNew:
		add(queries.AsCharacters, f.spreadInto(v))
	case in.Op == ir.OpLoad && (in.Name == ir.Element || in.Key() != ir.None || isIndex(in.Name)):
		add(byElement, in.Args[0])
	case in.Op == ir.OpLoad, in.Op == ir.OpCall:
		models := f.p.Models(f.Func, v)
		for _, m := range models {
			if m.Kind == queries.View && in.Op == ir.OpLoad {
				add(m.As, in.Args[0])
			} else if m.Kind == queries.View {
				add(m.As, m.At.Operands(f.Func, v)...)
			}
		}
		if in.Op == ir.OpCall {
			steps = f.appendPropagated(steps, v, models)
		}
		if len(steps) == 0 && in.Op == ir.OpCall && !in.Scalar && len(f.p.helpers(f.Func, v)) == 1 {
			add(byHelper, in.Args[ir.FirstArg:]...)
		}
	}
	return steps
}

// appendPropagated adds the steps that a call's propagators state.
func (f *function) appendPropagated(steps []step, v ir.Value, models []*queries.Model) []step {
	for _, m := range models {
		inputs := m.From.Operands(f.Func, v)
		if m.Kind != queries.Propagator || len(inputs) == 0 || inputs[0] == v {
			continue
		}
		last := inputs[len(inputs)-1]
		if m.Normalizes && len(inputs) > 1 {
			steps = append(steps, step{from: last, as: queries.AsJoined})
		}
		if m.Normalizes {
			steps = append(steps, step{from: last, as: byNormalizing})
		} else if len(m.Decides) > 0 && len(inputs) == 1 {
			steps = append(steps, step{last, queries.AsSame, m.Entry})
		}
	}
	return steps
}

func isJoin(in *ir.Instr) bool { return in.Op == ir.OpConcat || in.Op == ir.OpBinary && in.Name == "+" }

func isIndex(name string) bool { return len(name) == 1 && '0' <= name[0] && name[0] <= '9' }

// defaulted returns the x of a phi such as x ?? "", or ir.None.
func (f *function) defaulted(phi *ir.Instr) ir.Value {
	condition := conditionOf(f.Func, f.Blocks[phi.Block].Idom)
	if len(phi.Args) != 2 || condition == ir.None {
		return ir.None
	}
	if test := &f.Instrs[condition]; test.Op == ir.OpUnary || test.Op == ir.OpBinary && isMissing(f.Instrs[test.Args[1]].Kind) {
		condition = test.Args[0]
	}
	for i, x := range phi.Args {
		if f.Unconverted(x) == f.Unconverted(condition) && f.Instrs[phi.Args[1-i]].Kind != ir.NotConst {
			return x
		}
	}
	return ir.None
}

// prefixed returns the x of a phi such as bare ? "https://" + x : x, or ir.None.
func (f *function) prefixed(phi *ir.Instr) ir.Value {
	for _, x := range phi.Args {
		other := func(v ir.Value) bool {
			join := &f.Instrs[v]
			return v != x && (!isJoin(join) || len(join.Args) != 2 || f.Instrs[join.Args[0]].Kind != ir.String || f.Unconverted(join.Args[1]) != f.Unconverted(x))
		}
		if !slices.ContainsFunc(phi.Args, other) {
			return x
		}
	}
	return ir.None
}

func isMissing(kind ir.ConstKind) bool { return kind == ir.Null || kind == ir.Undefined }

// spreadInto returns the x of [...x], or ir.None.
func (f *function) spreadInto(array ir.Value) ir.Value {
	if f.Instrs[array].Type != "Array" {
		return ir.None
	}
	if values := stored(operand{f.Func, array}); len(values) == 1 {
		if in := &f.Instrs[values[0]]; in.Op == ir.OpLoad && in.Name == ir.Element && in.Key() == ir.None {
			return in.Args[0]
		}
	}
	return ir.None
}

// viewOf returns how a value stands to the walk's subject.
func (w *walk) viewOf(v ir.Value) view {
	if v == ir.None || w.Instrs[v].Op == ir.OpConst {
		return view{}
	}
	found, known := w.views[v]
	if !known {
		w.views[v] = view{} // ends cycles
		found = w.findView(v)
		w.views[v] = found
	}
	return found
}

func (w *walk) findView(v ir.Value) view {
	for _, t := range w.targets {
		if w.is(t, v, nil, point{}) {
			return t.view
		}
	}
	if w.nesting >= limits.GuardOrigin {
		return view{}
	}
	w.nesting++
	defer func() { w.nesting-- }()
	v = w.Unconverted(v)
	steps := w.stepsTo(v)
	for _, first := range steps {
		found := w.viewOf(first.from)
		if found.kind != unrelated && first.as == byHelper {
			return w.called(v).result
		}
		for _, s := range steps {
			if s.from == first.from && found.kind != unrelated {
				found = w.follow(found, s, v)
			}
		}
		if found.kind != unrelated {
			return found
		}
	}
	return view{}
}

// transitions says, for each step, what it makes of each kind of view.
var transitions = map[queries.Aspect]map[viewKind]viewKind{
	queries.AsJoined:     {itself: contained, contained: contained, normalized: resolved, resolved: resolved, relative: relative},
	byNormalizing:        {itself: normalized, contained: resolved, normalized: normalized, resolved: resolved, relative: relative},
	queries.AsParent:     {itself: resolved, normalized: resolved, resolved: resolved},
	queries.AsRelative:   {itself: relative, contained: relative, normalized: relative, resolved: relative},
	queries.AsURL:        {itself: parsedURL, parsedURL: parsedURL, contained: parsedURL},
	queries.AsHost:       {itself: host, parsedURL: host},
	queries.AsOrigin:     {itself: origin, parsedURL: origin},
	queries.AsScheme:     {itself: scheme, parsedURL: scheme},
	queries.AsProtocol:   {itself: protocol, parsedURL: protocol},
	queries.AsCharacters: {itself: characters, characters: characters, segments: segments},
	queries.AsCharacter:  {itself: character, character: character},
	queries.AsPieces:     {itself: segments, normalized: segments, relative: ascent},
	queries.AsElements:   {itself: itself, characters: characters, segments: segments, items: items, ascent: ascent},
	queries.AsLength:     {itself: length},
	queries.AsNumber:     {itself: number},
	byElement:            {itself: character, characters: character, ascent: ascent},
}

// follow returns the view that a step, which makes the value v, gives of another.
func (w *walk) follow(from view, s step, v ir.Value) view {
	to, in := from, &w.Instrs[v]
	to.appended = from.appended || s.as == queries.AsJoined && w.appends(v, s.from)
	if s.decides != nil {
		to.decides = s.decides
	}
	switch s.as {
	case queries.AsSame, queries.AsPath, byDefault:
		return to
	case queries.AsFolded:
		to.folded = true
		return to
	case queries.AsSlashed:
		to.slashed = true
		return to
	case queries.AsPieces:
		separator, _ := w.patternOf(w.term(in.Args[len(in.Args)-1]), limits.GuardOrigin)
		if len(in.Args) == ir.FirstArg+1 && separator.Source == "," && from.kind == itself {
			to.kind = items
			return to
		} else if len(in.Args) != ir.FirstArg+1 || separator.Source != "" && !strings.Contains(separator.Source, "/") {
			return view{}
		} else if text, kind := w.Constant(in.Args[ir.FirstArg]); kind == ir.String && text == "" {
			s.as = queries.AsCharacters
		} else if separator.Source == "" {
			return view{}
		}
	case queries.AsCharacter, byElement:
		if w.probes() && from.kind == itself {
			return to
		}
		index := in.Name
		if in.Op == ir.OpCall {
			index, _ = w.Constant(in.Args[len(in.Args)-1])
		}
		if isIndex(index) {
			n, _ := strconv.Atoi(index)
			to.index = int8(n + 1)
		}
	default:
	}
	to.kind = transitions[s.as][from.kind]
	return to
}

// appends reports whether a join puts a part after another, even if the part is an absolute path.
func (f *function) appends(join, part ir.Value) bool {
	steps := f.stepsTo(join)
	return len(steps) > 0 && steps[0].from != part &&
		!slices.ContainsFunc(f.p.Models(f.Func, join), func(m *queries.Model) bool { return m.Joins == queries.Resolved })
}

// underFolder returns what is known of the subject if this view of it lies under a folder.
func (v view) underFolder() shape.Shape {
	if v.appended {
		return shape.UnderIfAppended
	}
	return shape.UnderFolder
}

// partsOf returns the values, other than constants, of which a value is only a copy or a join.
func (f *function) partsOf(v ir.Value) (parts []ir.Value) {
	v = f.Unconverted(v)
	in := &f.Instrs[v]
	inputs := in.Args
	switch {
	case in.Op == ir.OpCall:
		steps := f.stepsTo(v)
		for _, s := range steps {
			switch s.as {
			case queries.AsSame, queries.AsPath, queries.AsFolded, queries.AsSlashed, queries.AsJoined, queries.AsURL, queries.AsParent, byNormalizing:
			default:
				return nil
			}
		}
		if inputs = in.Args[ir.ThisArg:]; len(steps) == 0 {
			return nil
		}
	case in.Op == ir.OpPhi && f.Blocks[in.Block].Preds[len(in.Args)-1] < in.Block, isJoin(in):
	default:
		return nil
	}
	for _, part := range inputs {
		if part != ir.None && f.Instrs[part].Kind == ir.NotConst && !f.Instrs[part].Scalar {
			parts = append(parts, part)
		}
	}
	return parts
}

// isCharacter reports whether a value is one character of a text.
func (f *function) isCharacter(v ir.Value) bool {
	in := &f.Instrs[v]
	if in.Type == "char" || in.Type == "byte" {
		return true
	}
	if in.Op != ir.OpCall && in.Op != ir.OpLoad || len(f.tests[spellingOf(f.Func, v, nil)]) == 0 {
		return false
	}
	for _, s := range f.stepsTo(v) {
		if s.as == queries.AsCharacter || s.as == byElement && f.isText(s.from) {
			return true
		}
	}
	return false
}

// isText reports whether a value is surely text, or the characters of one.
func (f *function) isText(v ir.Value) bool {
	steps := f.stepsTo(f.Unconverted(v))
	return len(steps) > 0 && (steps[0].as == queries.AsSame || steps[0].as == queries.AsFolded || steps[0].as == queries.AsJoined)
}

// isCharacters reports whether a value is surely a list of the characters of a text.
func (f *function) isCharacters(v ir.Value) bool {
	if v == ir.None {
		return false
	}
	v = f.Unconverted(v)
	return slices.ContainsFunc(f.stepsTo(v), func(s step) bool {
		if args := f.Instrs[v].Args; s.as == queries.AsPieces {
			separator, kind := f.Constant(args[len(args)-1])
			return kind == ir.String && separator == ""
		}
		return s.as == queries.AsCharacters && f.isText(s.from)
	})
}
