// Package oracle checks Spoor against real runs. It composes language features into
// programs, runs them with a marked string as the source and a recorder as the sink,
// and compares what the recorder saw with what a scan reports.
//
// A flow that a run shows is certain, so a miss is a fault. A clean sink is one that no
// run reached with the mark, which makes the count of false alarms an upper bound.
package oracle

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Rule is the id of the rule that the configuration given to [Options.Scan] defines.
const Rule = "marked-flow"

// A Sink is where a finding of [Rule] ends. File is relative to the scanned folder.
type Sink struct {
	File string
	Line int
}

// Options says what to check.
type Options struct {
	Language *Language
	Seed     uint64
	// Programs is how many to generate. The first use one feature each.
	Programs int
	// ShrinkFalseAlarms asks for examples of false alarms as well as of misses.
	ShrinkFalseAlarms bool
	// Scan analyses a folder with one more configuration file.
	Scan func(ctx context.Context, dir, config string) ([]Sink, error)
}

// Result counts the sinks that the runs reached.
type Result struct {
	Features           int
	Flows, Missed      int
	Clean, FalseAlarms int
	// Misses and Alarms are shrunk examples, about one for each cause.
	Misses, Alarms []Example
}

// An Example is a small program that Spoor gets wrong.
type Example struct {
	Features string // their names, joined by " + "
	Source   string
}

// Check generates programs, runs and scans them, and shrinks those that differ.
func Check(ctx context.Context, o Options) (*Result, error) {
	if err := o.Language.Available(); err != nil {
		return nil, err
	}
	features, err := readFeatures(o.Language.Name)
	if err != nil {
		return nil, err
	}
	programs := generate(features, o.Seed, o.Programs)
	verdicts, err := o.judge(ctx, programs)
	if err != nil {
		return nil, err
	}
	r := &Result{Features: len(features)}
	for _, v := range verdicts {
		r.Flows += v.flows
		r.Missed += v.missed
		r.Clean += v.clean
		r.FalseAlarms += v.falseAlarms
	}
	r.Misses, err = o.examples(ctx, programs, verdicts, func(v verdict) bool { return v.missed > 0 })
	if err == nil && o.ShrinkFalseAlarms {
		r.Alarms, err = o.examples(ctx, programs, verdicts, func(v verdict) bool { return v.falseAlarms > 0 })
	}
	return r, err
}

func (o Options) examples(ctx context.Context, programs []program, verdicts []verdict, wrong func(verdict) bool) ([]Example, error) {
	var failing []program
	for i, v := range verdicts {
		if wrong(v) {
			failing = append(failing, programs[i])
		}
	}
	shrunk, err := o.shrink(ctx, failing, wrong)
	var examples []Example
	for _, p := range shrunk {
		sources := o.Language.render(p, 0)
		var text strings.Builder
		for _, name := range slices.Sorted(maps.Keys(sources)) {
			fmt.Fprintf(&text, "// %s\n%s", name, sources[name])
		}
		examples = append(examples, Example{strings.Join(slices.Compact(p.features()), " + "), text.String()})
	}
	return examples, err
}
