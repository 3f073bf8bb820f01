package queries

import (
	"context"

	"github.com/spoor-sast/spoor/internal/parallel"
	"github.com/spoor-sast/spoor/ir"
)

// funcBatch is how many functions a goroutine takes at a time.
const funcBatch = 64

// matched holds the answers of At and Inside for one function.
type matched struct {
	index  []uint32 // by Value: one more than its place in lists, or zero; nil if lists is empty
	lists  [][]*Model
	inside []Site
}

// Prepare works out At and Inside for the whole program, on several goroutines, since the
// stages that ask for them run on one. It must not run beside other methods.
func (m *Matcher) Prepare(ctx context.Context, jobs int) error {
	funcs := m.types.prog.Funcs
	all := make([]matched, len(funcs))
	err := parallel.Ranges(ctx, jobs, len(funcs), funcBatch, func(lo, hi int) {
		for _, f := range funcs[lo:hi] {
			all[f.ID] = m.match(f)
		}
	})
	if err == nil {
		m.prepared = all
	}
	// Few questions come later, and they work out again what they need.
	m.history.lineage, m.history.given, m.history.callers = memo[lineageKey, []ancestor]{}, memo[position, []ref]{}, callerGraph{}
	return err
}

func (m *Matcher) match(f *ir.Func) matched {
	x := matched{inside: m.Inside(f)}
	for v := range f.Instrs {
		if models := m.At(f, ir.Value(v)); len(models) > 0 {
			if x.index == nil {
				x.index = make([]uint32, len(f.Instrs))
			}
			x.lists = append(x.lists, models)
			x.index[v] = uint32(len(x.lists))
		}
	}
	return x
}

func (x *matched) at(v ir.Value) []*Model {
	if x.index == nil || x.index[v] == 0 {
		return nil
	}
	return x.lists[x.index[v]-1]
}
