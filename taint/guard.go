package taint

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// guards finds, for the functions that data reaches, which values have been checked where.
type guards struct {
	*Analysis
	byFunc  [limits.GuardHelperDepth + 1]map[*ir.Func]*checks // by how many calls deep they look
	indexed *programIndex
	cyclic  []bool // the answer of recursive
	// checking holds the models that clean an operand of each call.
	checking map[ir.ID][]*queries.Model
}

// check says that a subject keeps only so much when an instruction has an outcome.
type check struct {
	subject subject
	when    queries.When
	result  resultKind
	kept    kept
	model   *queries.Model
}

type resultKind uint8

const (
	truthResult resultKind = iota
	indexResult            // -1 is false and the rest is true
	startResult            // only 0 is true
)

// checks is what one function tests.
type checks struct {
	*guards
	subjects
	byValue map[ir.Value][]check
	ordered []ir.Value
	// entries holds, for each checked subject once it is asked for, what it keeps on entry to each block.
	entries map[subject][]kept
	summary *[]exported
}

// keeps returns what a place keeps when an instruction, or one operand of a phi, uses it.
func (g *guards) keeps(p fieldprop.Place, at ir.ID, operand int) kept {
	f, v := g.program.At(at)
	c := g.of(f, limits.GuardHelperDepth)
	value := ir.Value(ir.ID(p.Var) - f.Base)
	if operand == noOperand && p.Since == 0 && c.constantAt(value, f.Instrs[v].Block) {
		return keepsNothing
	}
	if f.Traits().Properties && c.falsyAt(value, f.Instrs[v].Block, operand) {
		return keepsNothing
	}
	if len(c.ordered) == 0 {
		return keepsAll
	}
	block, k := f.Instrs[v].Block, keepsAll
	moment := before(f, v)
	if operand != noOperand {
		moment = endOf(f, f.Blocks[block].Preds[operand])
	}
	use := func(s subject) kept {
		if operand != noOperand {
			return c.along(s, f.Blocks[block].Preds[operand], block, limits.GuardCondition)
		}
		return c.before(s, block, v)
	}
	for _, s := range c.covering(value, p.Path, moment) {
		k = g.masks.meet(k, use(s))
	}
	return g.masks.meet(k, c.joined(value, use, limits.GuardJoins))
}

// covering returns the checked subjects that are the place v.path at a point, or hold it.
func (c *checks) covering(v ir.Value, path fieldprop.Path, at point) []subject {
	var found []subject
	names := c.names(path)
	for i := range len(names) + 1 {
		s := c.member(v, names[:i], at)
		if _, checked := c.entries[s]; checked {
			found = append(found, s)
		}
	}
	return found
}

// joined returns what text keeps that was put together before its parts were checked.
func (c *checks) joined(v ir.Value, use func(subject) kept, depth int) kept {
	in := &c.f.Instrs[v]
	if depth == 0 || in.Op != ir.OpConcat && in.Op != ir.OpBinary {
		return keepsAll
	}
	k := keepsNothing
	for _, part := range in.Args {
		if c.f.Instrs[part].Kind == ir.NotConst && k != keepsAll {
			k = c.masks.join(k, c.masks.meet(use(c.subjectOf(part)), c.joined(part, use, depth-1)))
		}
	}
	if k == keepsNothing && in.Kind != ir.NotConst {
		return keepsAll
	}
	return k
}

func (g *guards) explain(p fieldprop.Place, channel kept) []Cleaner {
	f, v := g.program.At(ir.ID(p.Var))
	c := g.of(f, limits.GuardHelperDepth)
	subjects := c.covering(v, p.Path, after(f, v))
	var found []Cleaner
	for _, at := range c.ordered {
		for _, ch := range c.byValue[at] {
			if (len(subjects) == 0 || slices.Contains(subjects, ch.subject)) && g.masks.meet(ch.kept, channel) == keepsNothing {
				found = append(found, Cleaner{At: f.IDOf(at), Model: ch.model, Guard: true})
			}
		}
	}
	return found
}

// before returns what a subject keeps just before an instruction of a block.
func (c *checks) before(s subject, block int32, v ir.Value) kept {
	entries, checked := c.entries[s]
	if !checked {
		return keepsAll
	}
	if entries == nil {
		entries = c.solve(s)
	}
	k := entries[block]
	first, _ := slices.BinarySearch(c.ordered, c.f.Blocks[block].First)
	for _, at := range c.ordered[first:] {
		if at >= v {
			break
		}
		k = c.masks.meet(k, c.outcome(s, at, truthResult, queries.WhenReturns))
	}
	return k
}

// solve finds what a subject keeps on entry to each block: whatever it keeps on any way there.
func (c *checks) solve(s subject) []kept {
	entries := make([]kept, len(c.f.Blocks))
	entries[0], c.entries[s] = keepsAll, entries
	for changed := true; changed; {
		changed = false
		for b := int32(1); int(b) < len(entries); b++ {
			k := entries[b]
			for _, p := range c.f.Blocks[b].Preds {
				if k != keepsAll {
					k = c.masks.join(k, c.along(s, p, b, limits.GuardCondition))
				}
			}
			changed = changed || k != entries[b]
			entries[b] = k
		}
	}
	return entries
}

// along returns what a subject keeps on the edge between two blocks.
func (c *checks) along(s subject, from, to int32, depth int) kept {
	block := &c.f.Blocks[from]
	if to == block.Handler {
		return c.before(s, from, block.End-1)
	}
	k := c.before(s, from, block.End)
	if condition := c.condition(from); condition != ir.None && k != keepsNothing {
		k = c.masks.meet(k, c.given(s, condition, block.Succs[0] == to, depth))
	}
	return k
}

func (c *checks) condition(b int32) ir.Value {
	if block := &c.f.Blocks[b]; block.First < block.End && c.f.Instrs[block.End-1].Op == ir.OpBranch {
		return c.f.Instrs[block.End-1].Args[0]
	}
	return ir.None
}

func (c *checks) outcome(s subject, v ir.Value, result resultKind, when queries.When) kept {
	k := keepsAll
	for _, ch := range c.byValue[v] {
		if ch.subject == s && ch.when == when && ch.result == result {
			k = c.masks.meet(k, ch.kept)
		}
	}
	return k
}

func whenIs(truthy bool) queries.When {
	if truthy {
		return queries.WhenTrue
	}
	return queries.WhenFalse
}

// given returns what a subject keeps if a value is known to be truthy, or falsy.
func (c *checks) given(s subject, v ir.Value, truthy bool, depth int) kept {
	m, in := c.masks, &c.f.Instrs[v]
	if text, kind := c.f.Constant(v); kind == ir.Bool || kind == ir.Null || kind == ir.Undefined {
		if (text == "true") != truthy {
			return keepsNothing
		}
		return keepsAll
	}
	k := c.outcome(s, v, truthResult, whenIs(truthy))
	if depth == 0 {
		return k
	}
	switch {
	case in.Op == ir.OpCopy && len(in.Args) == 1:
		return m.meet(k, c.given(s, in.Args[0], truthy, depth-1))
	case in.Op == ir.OpUnary && (in.Name == "!" || in.Name == "nullish"):
		return c.given(s, in.Args[0], !truthy, depth-1)
	case in.Op == ir.OpUnary && in.Name == "~":
		return c.outcome(s, in.Args[0], indexResult, whenIs(truthy))
	case in.Op == ir.OpBinary:
		return m.meet(k, c.compared(s, in, truthy, depth))
	case in.Op == ir.OpPhi:
		k = keepsNothing
		for i, operand := range in.Args {
			if from := c.f.Blocks[in.Block].Preds[i]; k != keepsAll && !c.contradicts(from, in.Block, operand, truthy) {
				k = m.join(k, m.meet(c.along(s, from, in.Block, depth/2), c.given(s, operand, truthy, depth/2)))
			}
		}
	}
	return k
}

// contradicts reports whether an edge is taken only when a value has the other outcome, as
// the edge that makes "a && b" yield a is.
func (c *checks) contradicts(from, to int32, v ir.Value, truthy bool) bool {
	if in := &c.f.Instrs[v]; in.Op == ir.OpCopy && len(in.Args) == 1 {
		v = in.Args[0]
	}
	if preds := c.f.Blocks[from].Preds; c.condition(from) == ir.None && len(preds) == 1 {
		from, to = preds[0], from
	}
	return v != ir.None && c.condition(from) == v && (c.f.Blocks[from].Succs[0] == to) != truthy
}

// compared reads through a comparison of a check's result with a constant.
func (c *checks) compared(s subject, in *ir.Instr, truthy bool, depth int) kept {
	v, constant, flipped := in.Args[0], in.Args[1], false
	if c.f.Instrs[constant].Kind == ir.NotConst {
		v, constant, flipped = constant, v, true
	}
	text, kind := c.f.Constant(constant)
	equal, isEquality := ir.Equality(in.Name)
	switch {
	case isEquality && kind == ir.Bool:
		return c.given(s, v, (text == "true") == (equal == truthy), depth-1)
	case isEquality && (kind == ir.Null || kind == ir.Undefined):
		return c.given(s, v, equal != truthy, depth-1)
	}
	n, err := strconv.Atoi(text)
	if err != nil || kind == ir.String {
		return keepsAll
	}
	possible := func(index int) bool {
		x, y := index, n
		if flipped {
			x, y = y, x
		}
		holds, known := map[string]bool{"<": x < y, "<=": x <= y, ">": x > y, ">=": x >= y}[in.Name]
		if isEquality {
			holds, known = (x == y) == equal, true
		}
		return !known || holds == truthy
	}
	missing, first, further := possible(-1), possible(0), possible(1) || possible(max(n, 1)) || possible(max(n, 0)+1)
	switch {
	case !missing && !further:
		return c.masks.meet(c.outcome(s, v, indexResult, queries.WhenTrue), c.outcome(s, v, startResult, queries.WhenTrue))
	case !missing:
		return c.outcome(s, v, indexResult, queries.WhenTrue)
	case !first && !further:
		return c.outcome(s, v, indexResult, queries.WhenFalse)
	}
	return keepsAll
}
