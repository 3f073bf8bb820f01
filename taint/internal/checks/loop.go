package checks

import (
	"maps"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// loop visits every element of a collection, or every character of a text, unless it is left early.
type loop struct {
	header, last  int32 // its blocks lie between these
	over          ir.Value
	elements      []ir.Value // the reads of the current one
	characters    bool
	counter, mark ir.Value // see runs.go
}

func (f *function) findLoops() {
	for b := range int32(len(f.Blocks)) {
		preds, condition := f.Blocks[b].Preds, conditionOf(f.Func, b)
		if len(preds) < 2 || preds[len(preds)-1] < b || condition == ir.None {
			continue
		}
		l := loop{header: b, last: preds[len(preds)-1], mark: ir.None}
		if f.Instrs[condition].Op == ir.OpUnknown {
			f.iterated(&l)
		} else {
			f.counted(&l, &f.Instrs[condition])
		}
		if len(l.elements) == 0 {
			continue
		}
		f.loops = append(f.loops, l)
		f.mayTest(condition, l.over, limits.GuardOrigin)
	}
}

// iterated fills in a loop of the form "for (element of collection)".
func (f *function) iterated(l *loop) {
	body := &f.Blocks[f.Blocks[l.header].Succs[0]]
	if in := &f.Instrs[min(body.First, body.End-1)]; body.First < body.End && in.Op == ir.OpLoad && in.Name == ir.Element && in.Key() == ir.None {
		l.over, l.elements = in.Args[0], []ir.Value{body.First}
	}
}

// counted fills in a loop of the form "for (i = 0; i < x.length; i++)".
func (f *function) counted(l *loop, test *ir.Instr) {
	if test.Op != ir.OpBinary || test.Name != "<" || !f.counts(test.Args[0]) {
		return
	}
	steps := f.stepsTo(test.Args[1])
	if len(steps) == 0 || steps[0].as != queries.AsLength {
		return
	}
	l.over, l.counter, l.mark = steps[0].from, test.Args[0], f.findMark(l, test.Args[0])
	for v := f.Blocks[l.header].End; v < f.Blocks[l.last].End; v++ {
		if args := f.Instrs[v].Args; len(args) < 2 || args[len(args)-1] != test.Args[0] {
			continue
		}
		for _, s := range f.stepsTo(v) {
			if (s.as == byElement || s.as == queries.AsCharacter) && f.subjectOf(s.from) == f.subjectOf(l.over) {
				l.elements, l.characters = append(l.elements, v), l.characters || s.as == queries.AsCharacter
			}
		}
	}
}

// counts reports whether a value starts at 0 and grows by 1.
func (f *function) counts(i ir.Value) bool {
	phi := &f.Instrs[i]
	if phi.Op != ir.OpPhi || len(phi.Args) != 2 || !isJoin(&f.Instrs[phi.Args[1]]) {
		return false
	}
	next := f.Instrs[phi.Args[1]].Args
	start, _ := f.Constant(phi.Args[0])
	increment, _ := f.Constant(next[len(next)-1])
	from := &f.Instrs[next[0]]
	return start == "0" && increment == "1" && (next[0] == i || from.Op == ir.OpUnary && from.Args[0] == i)
}

// readLoops records, as the outcome that ends each loop, what follows from all its turns having been completed.
func (w *walk) readLoops() {
	for _, l := range w.loops {
		if _, bound := w.values[l.elements[0]]; bound {
			continue
		}
		end := conditionOf(w.Func, l.header)
		if as := w.viewOf(l.over); as.kind != unrelated {
			w.readRun(l, as)
			if l.characters && as.kind == itself {
				as.kind = characters
			}
			w.record(end, falsy, w.elementwise(end, as, func(r *Reader, element view) Set {
				var targets []target
				for _, v := range l.elements {
					targets = append(targets, w.target(v, nil, after(w.Func, v), element))
				}
				return r.walk(w.frame, targets...).completes(l)
			}))
		} else if w.testsWithin(l) && len(w.values) < limits.GuardLoops && w.surely(w.term(l.over)) {
			// The loop goes through a list of what is forbidden.
			elements, _ := w.elements(w.term(l.over), limits.GuardOrigin)
			for _, element := range elements {
				w.record(end, falsy, w.Reader.walk(w.assuming(l.elements, element), w.targets...).completes(l))
			}
		}
		w.telling = w.telling || w.outcome(end, falsy) != All
	}
}

func (w *walk) testsWithin(l loop) bool {
	return slices.ContainsFunc(w.bearing, func(at ir.Value) bool { return l.header < w.Instrs[at].Block && w.Instrs[at].Block <= l.last })
}

// assuming returns the frame in which some values are a term.
func (fr *frame) assuming(values []ir.Value, t term) *frame {
	narrow := *fr
	narrow.base, narrow.values = fr, map[ir.Value]term{}
	maps.Copy(narrow.values, fr.values)
	for _, v := range values {
		narrow.values[v] = t
	}
	return &narrow
}

// completes returns what the subject may be when a turn of a loop is completed.
func (w *walk) completes(l loop) Set {
	if w.trivial() {
		return All
	}
	k := None
	for _, from := range w.Blocks[l.header].Preds {
		if from >= l.header {
			k = w.sets.Join(k, w.along(from, l.header, limits.GuardCondition))
		}
	}
	return k
}

// elementwise returns what the subject may be if every element of a view of it passes a test.
// passes says what an element may then be, in the terms of a reader.
func (w *walk) elementwise(at ir.Value, as view, passes func(r *Reader, element view) Set) Set {
	if w.probes() {
		return All
	}
	element := view{kind: itself, folded: as.folded}
	switch as.kind {
	case characters:
		return w.ofCharacters(w.IDOf(at), passes(w.probing, element))
	case segments, ascent:
		if !w.probing.sets.(*probes).has(passes(w.probing, element), "..") {
			return w.withoutParent(at, as)
		}
	case items:
		return passes(w.Reader, element)
	case itself:
		// Where nothing has a type, a test that rules out some character is taken to be of a text.
		if w.Traits().Properties && (w.Instrs[at].Op != ir.OpCall || w.isCharacters(w.Instrs[at].Args[ir.ThisArg])) {
			if k := w.ofCharacters(w.IDOf(at), passes(w.probing, element)); k != All {
				return k
			}
		}
		return passes(w.Reader, as)
	default:
	}
	return All
}
