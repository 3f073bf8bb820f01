package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/spoor-sast/spoor/report"
)

// The values of --color.
const (
	colorAuto   = "auto"
	colorAlways = "always"
	colorNever  = "never"
)

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb" && takesEscapes(f)
}

// terminalOptions returns the options for text that a person reads from w.
func terminalOptions(w io.Writer, color string) report.Options {
	o := report.Options{Color: color == colorAlways || color == colorAuto && isTerminal(w) && os.Getenv("NO_COLOR") == ""}
	if dir, err := os.Getwd(); err == nil {
		o.Dir, _ = filepath.EvalSymlinks(dir)
	}
	return o
}

// showProgress keeps a line on the terminal w up to date once a scan has lasted
// a second. stop clears it. In a log it shows nothing, and update is nil.
func showProgress(w io.Writer) (update func(stage string, done, total int), stop func()) {
	if !isTerminal(w) || os.Getenv("CI") != "" {
		return nil, func() {}
	}
	var mu sync.Mutex
	stage, done, total := "find files", 0, 0
	describe := func() string {
		mu.Lock()
		defer mu.Unlock()
		if total == 0 {
			return stage
		}
		return fmt.Sprintf("%s %d/%d", stage, done, total)
	}

	quit := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() { drawProgress(w, describe, quit) })
	update = func(s string, d, t int) {
		mu.Lock()
		defer mu.Unlock()
		stage, done, total = s, d, t
	}
	return update, func() {
		close(quit)
		drawing.Wait()
	}
}

func drawProgress(w io.Writer, describe func() string, quit <-chan struct{}) {
	const clearLine = "\r\x1b[K"
	start := time.Now()
	for wait := time.Second; ; wait = 100 * time.Millisecond {
		select {
		case <-quit:
			if wait != time.Second {
				fmt.Fprint(w, clearLine)
			}
			return
		case now := <-time.After(wait):
			fmt.Fprintf(w, "%s%s  %s", clearLine, now.Sub(start).Round(time.Second), describe())
		}
	}
}
