package main

import (
	"context"
	"errors"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/app/project"
)

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{"2GiB": 2 << 30, "2g": 2 << 30, "1.5 GB": 3 << 29, "500Mi": 500 << 20, "1048576": 1 << 20} {
		var size byteSize
		require.NoError(t, size.Set(text))
		assert.Equal(t, want, size, text)
	}
	for _, text := range []string{"", "512", "-1G", "NaN", "1e30T", "lots"} {
		require.Error(t, new(byteSize).Set(text), text)
	}
}

func TestTimeoutDoesNotWaitForStuckWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		release, start := make(chan struct{}), time.Now()
		defer close(release)
		result, err := within(t.Context(), &budgetFlags{timeout: duration(time.Minute)}, &project.Options{}, func(context.Context) (*int, error) {
			<-release
			return new(1), nil
		})
		require.ErrorContains(t, err, "stopped at the time limit of 1m0s")
		assert.Nil(t, result)
		assert.Equal(t, time.Minute+stopGrace, time.Since(start))
	})
}

func TestInterruptDiscardsALateResult(t *testing.T) {
	ctx, interrupt := context.WithCancelCause(t.Context())
	cause := errors.New("interrupt")
	result, err := within(ctx, &budgetFlags{}, &project.Options{}, func(context.Context) (*int, error) {
		interrupt(cause)
		return new(1), nil
	})
	require.ErrorIs(t, err, cause)
	assert.Nil(t, result)
}

func TestHeapOverItsLimitStopsTheScan(t *testing.T) {
	runtime.GC()
	synctest.Test(t, func(t *testing.T) {
		ctx, stop := context.WithCancelCause(t.Context())
		watchMemory(ctx, 1, stop)
		require.ErrorContains(t, context.Cause(ctx), "stopped at the memory limit")
	})
}

func TestPanicIsAnError(t *testing.T) {
	_, err := within(t.Context(), &budgetFlags{}, &project.Options{}, func(context.Context) (*int, error) { panic("broken") })
	require.ErrorContains(t, err, "a fault in Spoor stopped the scan: broken")
}
