package main

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// scoreSecuribench counts a marked line as reported when the sink of any
// finding covers it.
func scoreSecuribench(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	src := filepath.Join(dir, "src")
	r, err := e.scan(ctx, src, "--threat-model", "remote,local")
	if err != nil {
		return nil, err
	}
	var bad, ok tally
	tree := os.DirFS(src)
	err = fs.WalkDir(tree, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, ".java") {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		for i, text := range strings.Split(string(data), "\n") {
			here := func(f finding) bool { return f.Sink.covers(i+1) && f.Sink.in(name) }
			at := slices.IndexFunc(r.Findings, here)
			switch {
			case strings.Contains(text, "/* BAD */"):
				found := slices.ContainsFunc(r.where(here), aboveLow)
				if bad.add(found); !found {
					e.printf("missed  %s:%d", name, i+1)
				}
			case strings.Contains(text, "/* OK */"):
				if ok.add(at >= 0); at >= 0 {
					e.printFinding("false", r.Findings[at])
				}
			}
		}
		return err
	})
	return []figure{bad.atLeast("BAD lines reported", 96), ok.atMost("OK lines reported", 12), r.cost()}, err
}
