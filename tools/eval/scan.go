package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// A location is a place in the JSON report.
type location struct {
	File    string
	Line    int
	EndLine int
}

func (l location) String() string { return fmt.Sprintf("%s:%d", l.File, l.Line) }

// in reports whether l is in the named file. Reports and labels start their
// paths at different folders, so either may be a suffix of the other.
func (l location) in(file string) bool {
	a, b := "/"+l.File, "/"+file
	return strings.HasSuffix(a, b) || strings.HasSuffix(b, a)
}

func (l location) covers(line int) bool { return l.Line <= line && line <= max(l.Line, l.EndLine) }

type step struct {
	location
	Message, Kind string
	Minor         bool
}

type trace struct{ Steps []step }

// An origin is a source of a finding.
type origin struct {
	location
	New bool
}

type finding struct {
	Rule         string
	CWE          int
	Severity     string
	Sink         location
	Sources      []origin
	MoreSources  bool
	Placeholders []location
	Traces       []trace
}

// touches reports whether the sink or any move of a trace satisfies at.
func (f finding) touches(at func(location) bool) bool {
	for _, trace := range f.Traces {
		if slices.ContainsFunc(trace.Steps, func(s step) bool { return s.Kind != "check" && at(s.location) }) {
			return true
		}
	}
	return at(f.Sink)
}

type notice struct {
	location
	Kind       string
	Incomplete bool
}

// A result is what one scan reported, and what it cost.
type result struct {
	Findings []finding
	Notices  []notice
	Summary  struct{ Scanned, Fixed int }
	cpu      time.Duration
	peakMiB  int64
}

func (r result) cost() figure {
	return figure{name: "CPU, peak memory", value: fmt.Sprintf("%.1f s, %d MiB", r.cpu.Seconds(), r.peakMiB)}
}

func (r result) where(keep func(finding) bool) []finding {
	return slices.DeleteFunc(slices.Clone(r.Findings), func(f finding) bool { return !keep(f) })
}

// incompleteKinds lists the kinds of notice that make the scan incomplete.
func (r result) incompleteKinds() []string {
	var kinds []string
	for _, n := range r.Notices {
		if n.Incomplete {
			kinds = append(kinds, n.Kind)
		}
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

func aboveLow(f finding) bool { return f.Severity != "low" }

// A scanner runs the binary under limits.
type scanner struct {
	binary    string
	flags     []string
	timeout   time.Duration
	memoryMiB int64
	countLow  bool // findings that are low count as found too
}

func (s scanner) scan(ctx context.Context, dir string, flags ...string) (result, error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	timer := time.AfterFunc(s.timeout, func() { cancel(fmt.Errorf("over the time limit of %v", s.timeout)) })
	defer timer.Stop()

	args := slices.Concat([]string{"scan", "--format", "json", "--fail-on", "none"}, flags, s.flags, []string{filepath.Clean(dir)})
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, s.binary, args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Start(); err != nil {
		return result{}, err
	}
	go s.watchMemory(ctx, cmd.Process.Pid, cancel)
	err := cmd.Wait()
	if cause := context.Cause(ctx); cause != nil {
		return result{}, cause
	}
	if err != nil {
		return result{}, fmt.Errorf("%w: %.300s", err, strings.Join(strings.Fields(stderr.String()), " "))
	}
	state := cmd.ProcessState
	r := result{cpu: state.UserTime() + state.SystemTime(), peakMiB: peakMiB(state)}
	if err := json.Unmarshal(stdout.Bytes(), &r); err != nil {
		return result{}, fmt.Errorf("reading the report: %w", err)
	}
	for i := range r.Findings {
		if s.countLow && !aboveLow(r.Findings[i]) {
			r.Findings[i].Severity = "low, counted"
		}
	}
	return r, nil
}

func (s scanner) watchMemory(ctx context.Context, pid int, cancel context.CancelCauseFunc) {
	ticker := time.NewTicker(100 * time.Millisecond)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			if residentMiB(pid) > s.memoryMiB {
				cancel(fmt.Errorf("over the memory limit of %d MiB", s.memoryMiB))
			}
		}
	}
}

// An outcome is the end of one of many scans. One that failed counts as a miss.
type outcome struct {
	result
	err error
}

// scanEach runs n scans, a few at a time, and sums their cost.
func (e *evaluation) scanEach(n int, scan func(i int) (result, error)) ([]outcome, []figure) {
	outcomes := make([]outcome, n)
	slots := make(chan struct{}, max(e.jobs, 1))
	var group sync.WaitGroup
	for i := range outcomes {
		slots <- struct{}{}
		group.Go(func() {
			outcomes[i].result, outcomes[i].err = scan(i)
			<-slots
		})
	}
	group.Wait()

	var total result
	var failed tally
	for _, o := range outcomes {
		total.cpu += o.cpu
		total.peakMiB = max(total.peakMiB, o.peakMiB)
		failed.add(o.err != nil)
	}
	return outcomes, []figure{{name: "scans that failed", value: failed.String()}, total.cost()}
}

// printCase prints a missed case, and a found one when verbose.
func (e *evaluation) printCase(found bool, o outcome, description string) {
	switch {
	case o.err != nil:
		e.printf("failed  %s: %v", description, o.err)
	case !found:
		e.printf("missed  %s [%.1f s]", description, o.cpu.Seconds())
	case e.verbose:
		e.printf("found   %s [%.1f s]", description, o.cpu.Seconds())
	}
}
