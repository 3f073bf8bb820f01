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
	case f.Method == 2:
		return Flavour{f.Kind, 1, 0}
	case f.Heap > 0:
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
	// Merge is the transformation of call i on object h, which b brought to the caller.
	Merge(h, i, b uint32) uint32
	// MergeStatic is that of call i without a receiver, in context m.
	MergeStatic(i, m uint32) uint32

	// Keys is the most keys that a transformation has.
	Keys() int
	// Key is the j'th key of c. b composes with c if c has the key 0, or has a key k that
	// is Cut(b, Width(k)).
	Key(c, j uint32) uint32
	Width(k uint32) uint32
	Cut(b, n uint32) uint32
}

// None is the algebra without contexts: every context and transformation is 0.
type None struct{}

// The methods of Algebra.

func (None) Entry() uint32                  { return 0 }
func (None) Record(uint32) uint32           { return 0 }
func (None) Comp(_, _ uint32) uint32        { return 0 }
func (None) CompHeap(_, _ uint32) uint32    { return 0 }
func (None) Inv(uint32) uint32              { return 0 }
func (None) Forget(uint32) uint32           { return 0 }
func (None) Any(_, _ uint32) uint32         { return 0 }
func (None) Shared(uint32) uint32           { return 0 }
func (None) Target(uint32) uint32           { return 0 }
func (None) Merge(_, _, _ uint32) uint32    { return 0 }
func (None) MergeStatic(_, _ uint32) uint32 { return 0 }
func (None) Keys() int                      { return 1 }
func (None) Key(_, _ uint32) uint32         { return 0 }
func (None) Width(uint32) uint32            { return 0 }
func (None) Cut(_, _ uint32) uint32         { return 0 }
