package parallel

import (
	"context"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRangesVisitEachNumberOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 8, 1000} {
		visits := make([]int, n)
		require.NoError(t, Ranges(t.Context(), 4, n, 8, func(lo, hi int) {
			for i := lo; i < hi; i++ {
				visits[i]++
			}
		}))
		assert.Equal(t, slices.Repeat([]int{1}, n), visits)
	}
}

func TestRangesHandOnPanicsAndStop(t *testing.T) {
	assert.PanicsWithValue(t, "broken", func() { _ = Ranges(t.Context(), 4, 100, 1, func(int, int) { panic("broken") }) })
	ctx, cancel := context.WithCancel(t.Context())
	calls := 0
	require.ErrorIs(t, Ranges(ctx, 1, 100, 1, func(int, int) { calls++; cancel() }), context.Canceled)
	assert.Equal(t, 1, calls)
}
