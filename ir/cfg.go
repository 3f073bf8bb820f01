package ir

import "slices"

// reorder drops unreachable blocks, puts the rest in reverse postorder and computes
// predecessors and dominators. It returns each old block's new index, or -1.
func reorder(old []Block) (blocks []Block, index []int32) {
	index = make([]int32, len(old))
	order := postorder(old, index)
	slices.Reverse(order)
	for i := range index {
		index[i] = -1
	}
	edges := 0
	for i, b := range order {
		index[b] = int32(i)
		edges += len(old[b].Succs)
	}
	blocks = make([]Block, len(order))
	pool := make([]int32, 2*edges)
	inDegree := make([]int32, len(order))
	for i, b := range order {
		n := len(old[b].Succs)
		blocks[i].Succs, pool = pool[:n:n], pool[n:]
		for j, s := range old[b].Succs {
			blocks[i].Succs[j] = index[s]
			inDegree[index[s]]++
		}
		blocks[i].Handler = -1
		if h := old[b].Handler; h >= 0 {
			blocks[i].Handler = index[h]
		}
	}
	for i, n := range inDegree {
		blocks[i].Preds, pool = pool[:0:n], pool[n:]
	}
	for i := range blocks {
		for _, s := range blocks[i].Succs {
			blocks[s].Preds = append(blocks[s].Preds, int32(i))
		}
	}
	dominate(blocks)
	return blocks, index
}

// postorder visits later successors first, so that reverse postorder follows the source.
// visits is zeroed scratch space.
func postorder(blocks []Block, visits []int32) []int32 {
	order := make([]int32, 0, len(blocks))
	stack := []int32{0}
	visits[0] = 1
	for len(stack) > 0 {
		b := stack[len(stack)-1]
		succs := blocks[b].Succs
		if int(visits[b]) > len(succs) {
			order = append(order, b)
			stack = stack[:len(stack)-1]
			continue
		}
		s := succs[len(succs)-int(visits[b])]
		visits[b]++
		if visits[s] == 0 {
			visits[s] = 1
			stack = append(stack, s)
		}
	}
	return order
}

// dominate computes immediate dominators by the iteration of Cooper, Harvey and Kennedy,
// then numbers the dominator tree so that Dominates takes constant time.
func dominate(blocks []Block) {
	for i := range blocks {
		blocks[i].Idom = -1
	}
	for changed := true; changed; {
		changed = false
		for b := 1; b < len(blocks); b++ {
			idom := int32(-1)
			for _, p := range slices.Backward(blocks[b].Preds) {
				switch {
				case p != 0 && blocks[p].Idom < 0:
				case idom < 0:
					idom = p
				default:
					idom = commonDominator(blocks, idom, p)
				}
			}
			if blocks[b].Idom != idom {
				blocks[b].Idom, changed = idom, true
			}
		}
	}
	// A block comes after its dominator, so sizes sum backwards and intervals nest forwards.
	// While intervals are handed out, post holds first the size and then the next free number.
	for b := len(blocks) - 1; b >= 0; b-- {
		blocks[b].post++
		if b > 0 {
			blocks[blocks[b].Idom].post += blocks[b].post
		}
	}
	blocks[0].post = 1
	for b := 1; b < len(blocks); b++ {
		parent, size := &blocks[blocks[b].Idom], blocks[b].post
		blocks[b].pre, blocks[b].post = parent.post, parent.post+1
		parent.post += size
	}
}

func commonDominator(blocks []Block, a, b int32) int32 {
	for a != b {
		if a > b {
			a = blocks[a].Idom
		} else {
			b = blocks[b].Idom
		}
	}
	return a
}

// frontiers returns the dominance frontier of each block.
func frontiers(blocks []Block) [][]int32 {
	df := make([][]int32, len(blocks))
	for b := range blocks {
		if len(blocks[b].Preds) < 2 {
			continue
		}
		for _, p := range blocks[b].Preds {
			for p != blocks[b].Idom {
				if n := len(df[p]); n > 0 && df[p][n-1] == int32(b) {
					break
				}
				df[p] = append(df[p], int32(b))
				p = blocks[p].Idom
			}
		}
	}
	return df
}

// Always reports whether a block runs on every path on which the function returns.
func (f *Func) Always(block int32) bool {
	for b := range f.Blocks {
		if f.Returns(int32(b)) && !f.Dominates(block, int32(b)) {
			return false
		}
	}
	return true
}

// Returns reports whether the function returns at the end of a block.
func (f *Func) Returns(block int32) bool {
	b := &f.Blocks[block]
	return len(b.Succs) == 0 && (b.First == b.End || f.Instrs[b.End-1].Op != OpThrow)
}

// Taken returns the value, without its negations, whose test picks the edge between two blocks,
// and whether it was truthy. The value is None if no test does.
func (f *Func) Taken(from, to int32) (condition Value, held bool) {
	b := &f.Blocks[from]
	if b.First == b.End || f.Instrs[b.End-1].Op != OpBranch || to == b.Handler {
		return None, false
	}
	condition, held = f.Instrs[b.End-1].Args[0], b.Succs[0] == to
	for in := &f.Instrs[condition]; in.Op == OpUnary && in.Name == "!"; in = &f.Instrs[condition] {
		condition, held = in.Args[0], !held
	}
	return condition, held
}
