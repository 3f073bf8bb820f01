package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/spoor-sast/spoor/tools/internal/plant"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

// scorePlanting counts the planted flaws that are found: first those within a
// handler, then those that pass through a call.
func scorePlanting(ctx context.Context, e *evaluation, a application, dir string) ([]figure, error) {
	original, err := source.Read(dir)
	if err != nil {
		return nil, err
	}
	surveyed := plant.Survey(original, a.handlers)

	tree, flaws := surveyed.InHandlers()
	r, err := e.scanTree(ctx, tree)
	if err != nil {
		return nil, err
	}
	var plain, through tally
	missed := map[plant.Place]string{}
	for _, flaw := range flaws {
		found := slices.ContainsFunc(r.Findings, func(f finding) bool { return f.injectsAt(flaw.Sink) })
		if plain.add(found); !found {
			missed[flaw.Handler] = "its handler is missed too"
			e.printf("missed  %s %s: %s", flaw.Sink, cmp.Or(flaw.Function, "(no name)"), cmp.Or(flaw.Doubt, r.excuse(flaw)))
		}
	}

	tree, flaws = surveyed.ThroughCalls()
	if r, err = e.scanTree(ctx, tree); err != nil {
		return nil, err
	}
	for _, flaw := range flaws {
		found := slices.ContainsFunc(r.Findings, func(f finding) bool { return f.injectsAt(flaw.Sink) && f.mayStartAt(flaw.Source) })
		if through.add(found); !found {
			e.printf("missed  %s -> %s %s: %s", flaw.Source, flaw.Sink, flaw.Function, cmp.Or(flaw.Doubt, missed[flaw.Handler], r.excuse(flaw)))
		}
	}
	return []figure{plain.atLeast("found in handlers", a.planted), {name: "found through a call", value: through.String()}}, nil
}

func (f finding) injectsAt(p plant.Place) bool {
	return f.Rule == "command-injection" && aboveLow(f) && f.Sink.File == p.File && f.Sink.Line == p.Line
}

func (f finding) mayStartAt(p plant.Place) bool {
	at := func(l location) bool { return l.File == p.File && l.covers(p.Line) }
	return f.MoreSources || slices.ContainsFunc(f.Sources, func(s origin) bool { return at(s.location) }) || f.touches(at)
}

// excuse gives what the report itself says about a missed flaw.
func (r result) excuse(flaw plant.Flaw) string {
	for _, f := range r.Findings {
		if f.Rule == "command-injection" && f.Sink.File == flaw.Sink.File && f.Sink.Line == flaw.Sink.Line {
			if aboveLow(f) {
				return "reported from another source"
			}
			return "reported as low"
		}
	}
	for _, n := range r.Notices {
		if n.Incomplete && (n.File == flaw.Sink.File || n.File == flaw.Source.File) {
			return "its file has a " + n.Kind + " notice"
		}
	}
	return "no cause in the text"
}
