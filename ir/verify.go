package ir

import (
	"fmt"
	"slices"
)

// operandCounts gives the least and greatest number of operands of each Op; -1 is no limit.
var operandCounts = [...][2]int{
	OpPhi: {1, -1}, OpCopy: {1, -1}, OpConcat: {0, -1}, OpBinary: {2, 2}, OpUnary: {1, 1},
	OpLoad: {1, 2}, OpStore: {2, 3}, OpKeys: {1, 1}, OpSpread: {2, -1}, OpInherit: {2, 2},
	OpSet: {1, 1}, OpCall: {FirstArg, -1}, OpReturn: {0, 1}, OpThrow: {1, 1}, OpBranch: {1, 1},
}

// Verify checks the invariants of a finished function, and returns the first breach.
func Verify(f *Func) error {
	if len(f.Blocks) == 0 {
		return fmt.Errorf("%s: %s is not finished", f.File.Path, f)
	}
	end := None
	for b := range f.Blocks {
		block := &f.Blocks[b]
		if problem := f.checkBlock(int32(b), end); problem != "" {
			return fmt.Errorf("%s: %s: block %d %s", f.File.Path, f, b, problem)
		}
		end = block.End
		for v := block.First; v < end; v++ {
			if problem := f.checkInstr(int32(b), v); problem != "" {
				line, column := f.File.Position(f.Instrs[v].Span.Start)
				return fmt.Errorf("%s:%d:%d: %s: v%d (%s) %s", f.File.Path, line, column, f, v, f.Instrs[v].Op, problem)
			}
		}
	}
	return nil
}

func (f *Func) checkBlock(b int32, start Value) string {
	block := &f.Blocks[b]
	switch {
	case block.First != start || block.End < start || int(block.End) > len(f.Instrs):
		return "does not start where the one before ends"
	case (b == 0) != (len(block.Preds) == 0):
		return "is the entry and has predecessors, or is not and has none"
	case block.Handler >= 0 && block.Succs[len(block.Succs)-1] != block.Handler:
		return "has a handler that is not its last successor"
	}
	for _, s := range block.Succs {
		if !slices.Contains(f.Blocks[s].Preds, b) {
			return fmt.Sprintf("is not a predecessor of its successor %d", s)
		}
	}
	return ""
}

func (f *Func) checkInstr(b int32, v Value) string {
	in, block := &f.Instrs[v], &f.Blocks[b]
	counts := operandCounts[in.Op]
	switch {
	case in.Block != b:
		return "is in the wrong block"
	case len(in.Args) < counts[0] || counts[1] >= 0 && len(in.Args) > counts[1]:
		return fmt.Sprintf("has %d operands", len(in.Args))
	case in.Op >= OpReturn && v != block.End-1:
		return "does not end its block"
	case in.Op == OpBranch && len(block.Succs) != 2:
		return "does not have two successors"
	case in.Op == OpPhi && len(in.Args) != len(block.Preds):
		return "does not have one operand for each predecessor"
	case in.Span.Start > in.Span.End:
		return "has a span that ends before it starts"
	case in.Op == OpCall && in.Call() == nil, in.Op == OpClosure && in.Func() == nil,
		(in.Op == OpGet || in.Op == OpSet) && in.Var() == nil:
		return "refers to nothing"
	}
	for i, a := range in.Args {
		if problem := f.checkOperand(v, i, a); problem != "" {
			return fmt.Sprintf("has operand %d, which %s", i, problem)
		}
	}
	return ""
}

func (f *Func) checkOperand(user Value, i int, a Value) string {
	in := &f.Instrs[user]
	switch {
	case a == None && (in.Op == OpPhi || in.Op == OpCall && i < FirstArg):
		return ""
	case a <= None || int(a) >= len(f.Instrs):
		return "is missing or unreachable"
	case !f.Instrs[a].Op.Defines():
		return "has no value"
	}
	at := in.Block
	if in.Op == OpPhi {
		at = f.Blocks[at].Preds[i]
	} else if a >= user {
		return "comes after it"
	}
	if !f.Dominates(f.Instrs[a].Block, at) {
		return "does not dominate it"
	}
	return ""
}
