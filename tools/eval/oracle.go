package main

import (
	"context"
	"fmt"

	"github.com/spoor-sast/spoor/tools/internal/oracle"
)

// scoreOracle compares scans of generated programs with their runs.
func scoreOracle(language *oracle.Language) scorer {
	return func(ctx context.Context, e *evaluation, _ string) ([]figure, error) {
		r, err := oracle.Check(ctx, oracle.Options{
			Language: language, Seed: e.seed, Programs: e.programs, ShrinkFalseAlarms: e.verbose, Scan: e.oracleSinks,
		})
		if err != nil {
			return nil, err
		}
		e.printExamples("missed", r.Misses)
		e.printExamples("false", r.Alarms)
		missed := tally{r.Missed, r.Flows}
		return []figure{
			{name: "programs, features", value: fmt.Sprintf("%d, %d", e.programs, r.Features)},
			missed.atMost("run-time flows missed", 0),
			tally{r.FalseAlarms, r.Clean}.atMost("clean sinks reported", 5),
		}, nil
	}
}

func (e *evaluation) oracleSinks(ctx context.Context, dir, config string) ([]oracle.Sink, error) {
	r, err := e.scan(ctx, dir, "--config", config)
	var sinks []oracle.Sink
	for _, f := range r.where(aboveLow) {
		if f.Rule == oracle.Rule {
			sinks = append(sinks, oracle.Sink{File: f.Sink.File, Line: f.Sink.Line})
		}
	}
	return sinks, err
}

func (e *evaluation) printExamples(verdict string, examples []oracle.Example) {
	for _, example := range examples {
		e.printf("%-7s %s", verdict, example.Features)
		if e.verbose {
			e.printf("%s", example.Source)
		}
	}
}
