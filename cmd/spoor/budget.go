package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/app/usage"
)

const (
	defaultTimeout = 30 * time.Minute
	// stopGrace is how long stopped work gets to clean up before the process leaves without it.
	stopGrace = 2 * time.Second
	// memoryGrace is how long the heap may stay over its limit while the analysis steps down.
	memoryGrace = 5 * time.Second
)

// budgetFlags bound the time and memory of the whole process.
type budgetFlags struct {
	timeout duration
	memory  byteSize
}

func addBudgetFlags(cmd *cobra.Command) *budgetFlags {
	b := &budgetFlags{timeout: duration(defaultTimeout)}
	cmd.Flags().Var(&b.timeout, "timeout", "end the analysis near this time, such as 90s or 10m, and report what it found and lost; 0 for no limit")
	cmd.Flags().Var(&b.memory, "max-memory", "end the analysis near this much memory, such as 2GiB, and report what it found and lost (default: 90% of the container's or machine's)")
	return b
}

// within calls work under the budgets, which it first enters in the options.
// It returns promptly once one is spent or ctx ends, even if work does not.
func within[T any](ctx context.Context, b *budgetFlags, opts *project.Options, work func(context.Context) (*T, error)) (*T, error) {
	opts.MaxMemory = cmp.Or(int64(b.memory), usage.MemoryLimit())
	if opts.Jobs > 0 {
		runtime.GOMAXPROCS(min(opts.Jobs, runtime.NumCPU()))
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if b.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, time.Duration(b.timeout),
			fmt.Errorf("stopped at the time limit of %s, with no report; raise --timeout, or scan less", &b.timeout))
		defer cancel()
	}
	if opts.MaxMemory > 0 {
		if os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(opts.MaxMemory)
		}
		go watchMemory(ctx, byteSize(opts.MaxMemory), stop)
	}

	var result *T
	err := abandoning(ctx, stopGrace, func() (err error) {
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("a fault in Spoor stopped the scan: %v\n%s", fault, debug.Stack())
			}
		}()
		result, err = work(ctx)
		return err
	})
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return result, err
}

// inTime calls deliver, and gives up on it at the time limit of a scan that began at start.
func (b *budgetFlags) inTime(ctx context.Context, start time.Time, deliver func() error) error {
	if b.timeout == 0 {
		return deliver()
	}
	ctx, cancel := context.WithDeadlineCause(ctx, start.Add(time.Duration(b.timeout)),
		fmt.Errorf("stopped at the time limit of %s, before the report was written in full; is its reader waiting?", &b.timeout))
	defer cancel()
	return abandoning(ctx, stopGrace, deliver)
}

// noteOverrun tells of a scan that went over the memory asked for, but too briefly to be stopped.
func (b *budgetFlags) noteOverrun(w io.Writer) {
	if _, peak := usage.Self(); b.memory > 0 && peak > int64(b.memory) {
		fmt.Fprintf(w, "note: the scan took %s at its peak, which is above --max-memory\n", mebibytes(peak))
	}
}

// watchMemory stops a scan whose live data does not fit, which would otherwise
// collect garbage without end or be killed without a word.
func watchMemory(ctx context.Context, limit byteSize, stop context.CancelCauseFunc) {
	ticks := time.NewTicker(100 * time.Millisecond)
	defer ticks.Stop()
	fitted := time.Now()
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-ticks.C:
			if usage.LiveHeap() <= uint64(limit) {
				fitted = now
			} else if now.Sub(fitted) > memoryGrace {
				stop(fmt.Errorf("stopped at the memory limit of %s, with no report; raise --max-memory, or divide the scan with --shard", &limit))
			}
		}
	}
}

// A duration is a flag such as 90s or 10m. A bare number is seconds.
type duration time.Duration

func (*duration) Type() string { return "duration" }

func (d *duration) String() string { return time.Duration(*d).String() }

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return errors.New("give a time such as 90s, 10m or 1h30m")
	}
	*d = duration(value)
	return nil
}

// A byteSize is a flag such as 500M or 2GiB. Every unit is a power of 1,024.
type byteSize int64

func (*byteSize) Type() string { return "size" }

func (s *byteSize) String() string {
	if *s == 0 {
		return "0"
	}
	return mebibytes(int64(*s))
}

func (s *byteSize) Set(text string) error {
	number := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(text), "b"), "i")
	scale := 1.0
	for i, unit := range []string{"k", "m", "g", "t"} {
		if rest, ok := strings.CutSuffix(number, unit); ok {
			number, scale = rest, math.Pow(1024, float64(i+1))
			break
		}
	}
	value, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	// A number without a unit is bytes, and so a small one is a forgotten unit.
	if value *= scale; err != nil || !(value >= 1<<20 && value < math.MaxInt64) {
		return errors.New("give a size of at least 1MiB, such as 500MiB or 2GiB")
	}
	*s = byteSize(value)
	return nil
}

func mebibytes(n int64) string {
	return fmt.Sprintf("%.0f MiB", float64(n)/(1<<20))
}
