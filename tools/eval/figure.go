package main

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"
)

// A figure is one measured value, with its target if it has one.
type figure struct {
	name, value, target string
	met                 bool
}

type row struct {
	suite string
	figure
}

// A tally counts how many cases, out of all, were reported.
type tally struct{ reported, all int }

func (t *tally) add(reported bool) {
	t.all++
	if reported {
		t.reported++
	}
}

func (t tally) String() string {
	if t.all == 0 {
		return "0 of 0"
	}
	return fmt.Sprintf("%d of %d (%.1f%%)", t.reported, t.all, 100*float64(t.reported)/float64(t.all))
}

func (t tally) atLeast(name string, percent int) figure {
	return figure{name, t.String(), fmt.Sprintf(">= %d%%", percent), t.all > 0 && 100*t.reported >= percent*t.all}
}

func (t tally) atMost(name string, percent int) figure {
	return figure{name, t.String(), fmt.Sprintf("<= %d%%", percent), 100*t.reported <= percent*t.all}
}

func ceiling(name string, value, limit float64) figure {
	return figure{name, fmt.Sprint(value), fmt.Sprintf("<= %v", limit), value <= limit}
}

func median(counts []int) float64 {
	if len(counts) == 0 {
		return 0
	}
	sorted := slices.Sorted(slices.Values(counts))
	return float64(sorted[(len(sorted)-1)/2]+sorted[len(sorted)/2]) / 2
}

func printFigures(out io.Writer, rows []row) {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "\nSUITE\tFIGURE\tVALUE\tTARGET\t")
	for _, r := range rows {
		verdict := ""
		switch {
		case r.met:
			verdict = "met"
		case r.target != "":
			verdict = "NOT MET"
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", r.suite, r.name, r.value, r.target, verdict)
	}
	_ = table.Flush()
}
