// Package contexts defines the parameters of the points-to rules: what a context is, and
// how transformations between contexts are written, composed and cut short.
package contexts

import (
	"fmt"
	"regexp"
	"strconv"
)

// Kind says what the elements of a context are.
type Kind uint8

// The kinds of sensitivity.
const (
	Insensitive Kind = iota
	CallSite
	Object
	Type
	Clone
)

// maxDepth keeps a mistyped depth from exhausting memory before any budget can act.
const maxDepth = 16

// Flavour is a kind of sensitivity with its depths.
type Flavour struct {
	Kind         Kind
	Method, Heap int
}

var (
	spelling  = regexp.MustCompile(`^(\d+)-(call|object|type)(\+(\d*)H)?$`)
	kindNames = [...]string{"insensitive", "call", "object", "type", "clone"}
)

// Parse reads a flavour such as "2-object+H" or "3-call+2H".
func Parse(text string) (Flavour, error) {
	parts := spelling.FindStringSubmatch(text)
	var f Flavour
	for kind, name := range kindNames {
		if parts != nil && parts[2] == name {
			f.Kind = Kind(kind)
		} else if k := Kind(kind); text == name && (k == Insensitive || k == Clone) {
			return Flavour{Kind: k}, nil
		}
	}
	if parts == nil {
		return f, fmt.Errorf("unknown context %q; write insensitive, clone, or a depth and call, object or type, "+
			"with +H or +2H for heap contexts, as in 1-call or 2-object+H", text)
	}
	// Atoi gives the largest int for a number that is too long, which the checks below refuse.
	f.Method, _ = strconv.Atoi(parts[1])
	if parts[4] != "" {
		f.Heap, _ = strconv.Atoi(parts[4])
	} else if parts[3] != "" {
		f.Heap = 1
	}
	switch {
	case f.Method < 1 || f.Method > maxDepth:
		return f, fmt.Errorf("context %q: the depth must be from 1 to %d", text, maxDepth)
	case f.Heap > f.Method:
		return f, fmt.Errorf("context %q: the heap depth cannot exceed the method depth", text)
	case f.Kind != CallSite && f.Heap < f.Method-1:
		return f, fmt.Errorf("context %q: a method's context is its receiver and that object's heap context, so write %s",
			text, Flavour{f.Kind, f.Method, f.Method - 1})
	}
	return f, nil
}

func (f Flavour) String() string {
	name := kindNames[f.Kind]
	switch {
	case f.Method == 0:
		return name
	case f.Heap == 0:
		return fmt.Sprintf("%d-%s", f.Method, name)
	case f.Heap == 1:
		return fmt.Sprintf("%d-%s+H", f.Method, name)
	}
	return fmt.Sprintf("%d-%s+%dH", f.Method, name, f.Heap)
}

// Cheaper returns the flavour to try when f outgrows its budget.
func (f Flavour) Cheaper() Flavour {
	switch {
	case f.Kind == Clone:
		return Flavour{CallSite, 1, 0}
	case f.Method > 2:
		return Flavour{f.Kind, 2, min(f.Heap, 1)}
	case f.Method == 2 || f.Heap > 0:
		return Flavour{f.Kind, 1, 0}
	}
	return Flavour{}
}

// NoKey is the Key of a transformation that has fewer keys than were asked for.
const NoKey = ^uint32(0)

// Algebra is one instantiation of the rules. Contexts, transformations and keys are
// numbers of its own. It is not safe for concurrent use.
type Algebra interface {
	// Entry is the context of a function that has no caller.
	Entry() uint32
	// Record is the transformation of an allocation in context m.
	Record(m uint32) uint32
	// Comp is b and then c, as a fact about a variable. Their keys must match.
	Comp(b, c uint32) uint32
	// CompHeap is Comp for a fact about a field.
	CompHeap(b, c uint32) uint32
	Inv(c uint32) uint32
	// Forget drops the context that b arrives in, and Any gives it a new one.
	Forget(b uint32) uint32
	Any(b, m uint32) uint32
	// Shared drops the context that c leaves.
	Shared(c uint32) uint32
	// Target is as much as c tells of the context that it arrives in.
	Target(c uint32) uint32
	// Merge is the transformation of call i of q on object h, which b brought to the caller.
	Merge(h, i, q, b uint32) uint32
	// MergeStatic is that of call i without a receiver, in context m.
	MergeStatic(i, q, m uint32) uint32

	// Keys is the most keys that a transformation has.
	Keys() int
	// Key is the j'th key of c. b composes with c if c has the key 0, or has a key k that
	// is Cut(b, Width(k)).
	Key(c, j uint32) uint32
	Width(k uint32) uint32
	Cut(b, n uint32) uint32

	// Keep returns the transformation under which to record that y, or its field f unless
	// that is 0, points to h. It is a, or that of a known fact which makes this one needless.
	Keep(y, f, h, a uint32) uint32
	// Release gives the facts that Keep has held back, and reports whether there were any.
	Release(add func(y, h, a uint32)) bool
	// Feasible is false of a transformation that applies in no context.
	Feasible(a uint32) bool
}

type keepAll struct{}

func (keepAll) Keep(_, _, _, a uint32) uint32     { return a }
func (keepAll) Release(func(y, h, a uint32)) bool { return false }

// None returns the algebra without contexts: every context and transformation is 0.
func None() Algebra { return none{} }

type none struct{ keepAll }

func (none) Entry() uint32                     { return 0 }
func (none) Record(uint32) uint32              { return 0 }
func (none) Comp(_, _ uint32) uint32           { return 0 }
func (none) CompHeap(_, _ uint32) uint32       { return 0 }
func (none) Inv(uint32) uint32                 { return 0 }
func (none) Forget(uint32) uint32              { return 0 }
func (none) Any(_, _ uint32) uint32            { return 0 }
func (none) Shared(uint32) uint32              { return 0 }
func (none) Target(uint32) uint32              { return 0 }
func (none) Merge(_, _, _, _ uint32) uint32    { return 0 }
func (none) MergeStatic(_, _, _ uint32) uint32 { return 0 }
func (none) Keys() int                         { return 1 }
func (none) Key(_, _ uint32) uint32            { return 0 }
func (none) Width(uint32) uint32               { return 0 }
func (none) Cut(_, _ uint32) uint32            { return 0 }
func (none) Feasible(uint32) bool              { return true }
