// Spoor reads source code and reports where untrusted data reaches a dangerous call.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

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
	os.Exit(run())
}

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// After the first signal the default action is back, so a second one kills.
	context.AfterFunc(ctx, stop)

	err := newRootCommand().ExecuteContext(ctx)
	switch {
	case err == nil:
		return exitClean
	case errors.Is(err, errFindings):
		return exitFindings
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "spoor: interrupted")
	default:
		fmt.Fprintln(os.Stderr, "spoor:", plain.Lines(err.Error()))
	}
	return exitFailure
}
