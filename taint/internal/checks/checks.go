// Package checks reads what a program's tests say of its values.
//
// A question is about one subject: a value, or a member of one. The tests that bear on it are
// found through views, such as its host or its normalised path, and through the helpers and
// callbacks that it is handed to. Each outcome of a test gives a shape. A forward pass over the
// function then says what is left of the subject at each point.
//
// What a shape is worth is for the caller's [Sets] to say.
package checks

import (
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
)

// Set stands for what a value may still be.
type Set uint32

// The sets that all [Sets] have.
const (
	None Set = iota
	All
)

// Sets gives tests a meaning.
type Sets interface {
	// Of returns what passes a test.
	Of(Test) Set
	Meet(a, b Set) Set
	Join(a, b Set) Set
	// After returns what a text may be that was made of one in a set.
	After(Set, shape.Effect) Set
}

// Test is one outcome of a check.
type Test struct {
	At    ir.ID
	Model *queries.Model // nil for a check that the language itself defines, such as ==
	Shape shape.Shape
	// Stated says that the test cleans no more than its model's rules and shape say.
	Stated bool
	// Exact says that all of Shape passes the test.
	Exact bool
	// Example is a hostile input that passes, of a test that has no exact shape.
	Example string
	// Against is the shape that Example shows the test not to give.
	Against shape.Shape
}

// Cleaned is a member of a value that a sanitizer defines.
type Cleaned struct {
	Names []string
	Model *queries.Model
}

// Facts is what the checks are read from.
type Facts struct {
	Program *ir.Program
	Points  *pointsto.Result
	Models  func(f *ir.Func, v ir.Value) []*queries.Model
	// Guards holds the models that clean an operand of each call.
	Guards  map[ir.ID][]*queries.Model
	Cleaned func(ir.ID) []Cleaned
	Source  func(ir.ID) bool
}

// program holds what is known of the code, whatever is asked about it.
type program struct {
	Facts
	functions  map[*ir.Func]*function
	indexed    *programIndex
	indexing   sync.Once
	listed     map[listing]listed
	choices    map[listing][]term
	components []int32 // of the call graph, by function
	recursive  []bool
	probing    *Reader // reads the tests of one character or segment
}

// Reader answers questions in the terms of one [Sets].
type Reader struct {
	*program
	sets      Sets
	walks     map[walkKey]*walk
	learns    map[spelt]bool
	summaries map[summaryKey]*summary
	entered   map[*ir.Func]bool
}

type spelt struct {
	f *function
	spelling
	names string
}

type walkKey struct {
	f *function
	subject
}

// New returns a reader of a program's checks.
func New(facts Facts, sets Sets) *Reader {
	p := &program{Facts: facts, functions: map[*ir.Func]*function{}, listed: map[listing]listed{}, choices: map[listing][]term{}}
	p.probing = p.reader(newProbes())
	return p.reader(sets)
}

func (p *program) reader(sets Sets) *Reader {
	return &Reader{program: p, sets: sets, walks: map[walkKey]*walk{}, learns: map[spelt]bool{}, summaries: map[summaryKey]*summary{}, entered: map[*ir.Func]bool{}}
}

// With returns a reader of the same program for other sets.
func (r *Reader) With(sets Sets) *Reader { return r.reader(sets) }

// NoOperand is the Operand of a use that is not one of a phi.
const NoOperand = -1

// Use is where a value, or a member of it, is used: at an instruction, or as one operand of a phi.
type Use struct {
	Value   ir.ID
	Members []string
	At      ir.ID
	Operand int
	// Changed says that the data got into the value after its definition.
	Changed bool
}

// Keeps returns what the checks that lie before a use leave of its value.
func (r *Reader) Keeps(u Use) Set {
	f, at := r.Program.At(u.At)
	v := ir.Value(u.Value - f.Base)
	if int(v) < 0 || int(v) >= len(f.Instrs) {
		return All
	}
	where := moment{before(f, at), noEdge}
	if block := f.Instrs[at].Block; u.Operand != NoOperand {
		where = moment{endOf(f, f.Blocks[block].Preds[u.Operand]), block}
	} else if !u.Changed && constantAt(f, v, block) {
		return None
	}
	if f.Traits().Properties && falsyAt(f, v, where) {
		return None
	}
	return r.keeps(r.function(f), v, u.Members, where, limits.GuardJoins)
}

// moment is a point or, unless to is noEdge, the edge from the end of its block to another.
type moment struct {
	point
	to int32
}

const noEdge = -1

func (r *Reader) keeps(f *function, v ir.Value, names []string, at moment, depth int) Set {
	k := r.captured(f, v, names, depth)
	if f.unchecked() {
		return k
	}
	for i := 0; i <= len(names) && k != None; i++ {
		if w := r.walkOf(f, v, names[:i], at.point); w != nil {
			k = r.sets.Meet(k, w.at(at))
		}
	}
	if k != None {
		k = r.sets.Meet(k, r.character(f, v, at))
	}
	if k != None && depth > 0 {
		k = r.sets.Meet(k, r.parts(f, v, at, depth-1))
	}
	return k
}

// walkOf returns the walk of v.names, or nil if nothing tests that.
func (r *Reader) walkOf(f *function, v ir.Value, names []string, at point) *walk {
	s := spellingOf(f.Func, v, names)
	if !f.tested(s) || !r.mayLearn(f, v, names, s) {
		return nil
	}
	t := f.target(v, names, at, view{kind: itself})
	w, known := r.walks[walkKey{f, t.subject}]
	if !known {
		if w = r.walk(f.frame, t); !w.telling {
			w = nil
		}
		r.walks[walkKey{f, t.subject}] = w
	}
	return w
}

// mayLearn reports whether a test says something of any member that is spelt as v.names is.
// That is rare, and costs less to find than which member this is.
func (r *Reader) mayLearn(f *function, v ir.Value, names []string, s spelling) bool {
	if s.last == "" {
		return true
	}
	t := target{view: view{kind: itself}, spelling: s, route: routeOf(f.Func, v)}
	t.route.names = append(t.route.names, names...)
	key := spelt{f, s, strings.Join(t.route.names, ".")}
	learns, known := r.learns[key]
	if !known {
		learns = r.walk(f.frame, t).telling
		r.learns[key] = learns
	}
	return learns
}

// parts returns what a value keeps that was made of others before those were checked.
func (r *Reader) parts(f *function, v ir.Value, at moment, depth int) Set {
	k, open := None, []ir.Value(nil)
	checked, appended := false, true
	for _, part := range f.partsOf(v) {
		if here := r.keeps(f, part, nil, at, depth); here == All {
			open = append(open, part)
		} else {
			k, checked, appended = r.sets.Join(k, here), true, appended && f.appends(f.Unconverted(v), part)
		}
	}
	if !checked || slices.ContainsFunc(open, func(part ir.Value) bool { return !r.chosen(f.frame.term(part)) }) {
		return All
	}
	if appended {
		k = r.sets.After(k, shape.At(shape.PathJoined, shape.PathFolder))
	}
	if made := f.Unconverted(v); f.Instrs[made].Op == ir.OpCall {
		for _, m := range r.Models(f.Func, made) {
			for _, change := range m.Changes {
				k = r.sets.After(k, change)
			}
		}
	}
	if f.Instrs[v].Op != ir.OpPhi && slices.ContainsFunc(f.stepsTo(f.Unconverted(v)), func(s step) bool { return s.as == queries.AsJoined || s.as == byNormalizing }) {
		return r.sets.After(k, shape.Anywhere)
	}
	return k
}

// character returns what is left of one character, as hand-written encoders and filters test them:
//
//	if (c == '<') out.append("&lt;"); else out.append(c);
func (r *Reader) character(f *function, v ir.Value, at moment) Set {
	if r == r.probing || !f.isCharacter(v) {
		return All
	}
	w := r.probing.walkOf(f, v, nil, at.point)
	if w == nil {
		return All
	}
	// A rule that follows numbers too is about secrets, not about syntax.
	id := f.IDOf(v)
	return r.sets.Join(r.ofCharacters(id, w.at(at)), r.sets.Of(Test{At: id, Shape: shape.Number}))
}
