// Spoor reads source code and reports where untrusted data reaches a dangerous call.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/internal/app/usage"
	"github.com/spoor-sast/spoor/internal/plain"
)

const (
	exitClean    = 0
	exitFindings = 1
	exitFailure  = 2
)

// errFindings is what a command returns when it did its job and the answer is
// bad news. It has already said so, and the exit status is 1. Every other
// error is printed, and the exit status is 2.
var errFindings = errors.New("findings")

func main() {
	usage.Pace()
	os.Exit(run())
}

func run() int {
	ctx := context.Background()
	// A terminal that closes may send its signal twice, and nohup asks that it be ignored.
	if !signal.Ignored(syscall.SIGHUP) {
		var stop context.CancelFunc
		ctx, stop = signal.NotifyContext(ctx, syscall.SIGHUP)
		defer stop()
	}
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal the default action is back, so a second one kills.
	context.AfterFunc(ctx, stop)
	defer atomicfile.DiscardAll()

	err := abandoning(ctx, stopGrace+time.Second, func() error { return newRootCommand().ExecuteContext(ctx) })
	message := "interrupted"
	switch {
	case err == nil:
		return exitClean
	case errors.Is(err, errFindings):
		return exitFindings
	case ctx.Err() == nil:
		message = plain.Lines(err.Error())
	}
	// Nobody may be reading standard error either.
	stop()
	_ = abandoning(ctx, stopGrace, func() error {
		_, err := fmt.Fprintln(os.Stderr, "spoor:", message)
		return err
	})
	return exitFailure
}

// abandoning calls work, but waits for it only until some time after ctx has ended. A write to a
// pipe that nobody reads cannot be interrupted in any other way.
func abandoning(ctx context.Context, grace time.Duration, work func() error) error {
	done := make(chan error, 1)
	go func() { done <- work() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return err
	case <-time.After(grace):
		return context.Cause(ctx)
	}
}
