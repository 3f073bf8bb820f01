// Package checks scores Spoor's reading of checks and sanitizers against real runs. It generates
// request handlers that check a value, well or badly, and writes each twice: one copy ends in a real
// sink and is only scanned, and the other ends in a recorder and is run on hostile strings. Package
// judge says from what the recorder received whether a string got through.
//
// A string that got through is certain. That none did is only as sure as the pool is rich.
package checks

import (
	"context"
	"fmt"
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/tools/internal/oracle/judge"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

// batchSize is how many programs share one process and one scan.
const batchSize = 1250

// A Finding is one above the level low. File is the name in the scanned tree.
type Finding struct{ File, Rule string }

// Options says what to score.
type Options struct {
	Language *Language
	Seed     uint64
	Programs int
	// Only, if set, keeps the programs that it matches. It sees the names of their features, with spaces between.
	Only *regexp.Regexp
	Scan func(context.Context, source.Tree) ([]Finding, error)
}

// A Count is of the programs of one verdict, and those that Spoor disagrees on.
type Count struct {
	All, Wrong int
	// Groups has every wrong program under the feature that is to blame, the largest group first.
	Groups []Group
}

// Result counts programs by what their runs showed.
type Result struct {
	Programs, Features int
	// Through is wrong when not reported, and Held when reported.
	Through, Held Count
	// Doubtful programs, and those whose sink no string reached, are in neither count.
	Doubtful, DoubtfulReported, Unreached int
}

// A trial is a program's run and its scan.
type trial struct {
	outcome
	reported bool
}

func (t trial) wrong() bool {
	return t.reached && t.verdict != judge.Doubtful && t.reported != (t.verdict == judge.Through)
}

type scorer struct {
	Options
	*catalogue
	trials map[program]trial
}

// Score generates programs, runs and scans them, and shrinks those that differ.
func Score(ctx context.Context, o Options) (*Result, error) {
	if err := o.Language.Available(); err != nil {
		return nil, err
	}
	c, err := readCatalogue(o.Language)
	if err != nil {
		return nil, err
	}
	programs := c.generate(o.Seed, o.Programs)
	if o.Only != nil {
		programs = slices.DeleteFunc(programs, func(p program) bool { return !o.Only.MatchString(p.String()) })
	}
	if len(programs) == 0 {
		return nil, fmt.Errorf("no program has a feature that matches %q", o.Only)
	}
	s := &scorer{o, c, map[program]trial{}}
	if err := s.try(ctx, programs); err != nil {
		return nil, err
	}
	r := &Result{Programs: len(programs), Features: len(c.checks) + len(c.forms) + len(c.carriers) + len(c.positions)}
	var wrong []program
	for _, p := range programs {
		t := s.trials[p]
		switch {
		case !t.reached:
			r.Unreached++
		case t.verdict == judge.Doubtful:
			r.Doubtful++
			if t.reported {
				r.DoubtfulReported++
			}
		default:
			r.count(t).All++
		}
		if t.wrong() {
			wrong = append(wrong, p)
		}
	}
	shrunk, err := s.shrink(ctx, wrong)
	for _, p := range shrunk {
		s.file(r.count(s.trials[p]), p)
	}
	r.Through.sort()
	r.Held.sort()
	return r, err
}

func (r *Result) count(t trial) *Count {
	if t.verdict == judge.Through {
		return &r.Through
	}
	return &r.Held
}

// try runs and scans the programs that have no trial yet.
func (s *scorer) try(ctx context.Context, programs []program) error {
	var fresh []program
	for _, p := range programs {
		if _, known := s.trials[p]; !known {
			s.trials[p] = trial{}
			fresh = append(fresh, p)
		}
	}
	for batch := range slices.Chunk(fresh, batchSize) {
		outcomes, err := s.run(ctx, s.Language, batch, s.pool)
		if err != nil {
			return err
		}
		tree := source.Tree{}
		for i, p := range batch {
			tree[fmt.Sprintf(s.Language.scannedName, i)] = s.scannedCopy(p).framed(s.Language.scanned, i)
		}
		findings, err := s.Scan(ctx, tree)
		if err != nil {
			return fmt.Errorf("scanning: %w", err)
		}
		for i, p := range batch {
			want := Finding{fmt.Sprintf(s.Language.scannedName, i), named(s.sinks, p.position.Sink).Rule}
			s.trials[p] = trial{outcomes[i], slices.Contains(findings, want)}
		}
	}
	return nil
}

func (s *scorer) scannedCopy(p program) *rendering {
	return s.Language.render(p, named(s.sinks, p.position.Sink).in.Call)
}
