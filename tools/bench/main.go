// Bench measures Spoor's speed. Each figure is a ratio to a reference that is
// measured beside it in the same run: parsing the same files and doing nothing
// else, Semgrep if it is installed, or Spoor itself on a smaller input.
package main

import (
	"flag"
	"fmt"
	"os"
	"runtime"
	"strings"
)

type bench struct {
	spoor        string
	flags        []string // for each scan of a project
	semgrepRules string
	runs         int
	scratch      string
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
}

func run() error {
	var b bench
	flag.StringVar(&b.spoor, "spoor", "bin/spoor", "the `binary` to measure")
	flag.StringVar(&b.semgrepRules, "semgrep-rules", "", "a `checkout` of semgrep/semgrep-rules")
	flag.IntVar(&b.runs, "runs", 3, "how many runs each figure is the best of")
	flags := flag.String("flags", "", "more flags for the scans of the folders")
	synthetic := flag.Bool("synthetic", true, "also measure start-up, and growth on generated programs")
	parse := flag.String("parse", "", "only parse this `folder`; the reference runs as a process of its own")
	flag.Parse()
	if *parse != "" {
		return parseOnly(*parse)
	}
	b.flags, b.runs = strings.Fields(*flags), max(b.runs, 1)

	var err error
	if b.scratch, err = os.MkdirTemp("", "spoor-bench-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.scratch) }()

	fmt.Printf("%s/%s, %d threads, best of %d runs\n", runtime.GOOS, runtime.GOARCH, runtime.GOMAXPROCS(0), b.runs)
	if err := b.projects(flag.Args()); err != nil || !*synthetic {
		return err
	}
	if err := b.startUp(); err != nil {
		return err
	}
	return b.growth()
}
