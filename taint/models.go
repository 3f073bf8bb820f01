package taint

import (
	"context"
	"slices"

	"github.com/spoor-sast/spoor/internal/parallel"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// modelTable has the models that apply at each instruction.
type modelTable struct {
	at    []int32              // by instruction: one more than an index of its function's lists, or 0
	lists [][][]*queries.Model // by function
}

func (a *Analysis) findModels(ctx context.Context) error {
	const funcsAtOnce = 64
	funcs, t := a.program.Funcs, &a.modelTable
	t.at, t.lists = make([]int32, a.program.Size()), make([][][]*queries.Model, len(funcs))
	return parallel.Ranges(ctx, a.options.Jobs, len(funcs), funcsAtOnce, func(lo, hi int) {
		for _, f := range funcs[lo:hi] {
			for v := range ir.Value(len(f.Instrs)) {
				if models := a.points.Models(f.IDOf(v)); len(models) > 0 {
					t.lists[f.ID] = append(t.lists[f.ID], slices.Clip(models))
					t.at[f.IDOf(v)] = int32(len(t.lists[f.ID]))
				}
			}
		}
	})
}

// models returns those that apply at an instruction.
func (a *Analysis) models(f *ir.Func, v ir.Value) (models []*queries.Model) {
	if i := a.modelTable.at[f.IDOf(v)]; i != 0 {
		models = a.modelTable.lists[f.ID][i-1]
	}
	if f.Instrs[v].Op == ir.OpCall {
		if own := a.options.Builtins(f, v); own != nil {
			return slices.Concat(own, models)
		}
	}
	return models
}
