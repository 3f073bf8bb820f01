package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// An application is a real program that Spoor is tuned on.
type application struct {
	folder string
	// planted is the percentage of planted flaws to find. The planting and
	// stability suites leave out an application that has none.
	planted int
	// handlers is the folder to plant in, if not the whole application.
	handlers string
}

var tuning = []application{
	{folder: "RuoYi", planted: 98},
	{folder: "roller"},
	{folder: "JeecgBoot", planted: 98},
	{folder: "dolphinscheduler", planted: 98},
	{folder: "halo"},
	{folder: "jenkins"},
	{folder: "openmrs-core"},
	{folder: "jspwiki"},
	{folder: "anything-llm", planted: 98},
	{folder: "outline", planted: 98},
	{folder: "Flowise", planted: 98},
	{folder: "documenso"},
	{folder: "umami"},
	{folder: "uptime-kuma"},
	{folder: "marktext"},
	{folder: "NodeBB", planted: 95, handlers: "src/controllers/"},
	{folder: "chat-ui"},
	{folder: "git-mcp-server"},
	{folder: "eladmin"},
	{folder: "hertzbeat"},
	{folder: "OpenRefine"},
	{folder: "Openfire"},
	{folder: "audiobookshelf"},
	{folder: "kutt"},
	{folder: "linkwarden"},
	{folder: "traccar", planted: 98},
	{folder: "alf.io", planted: 98},
	{folder: "shopizer", planted: 98},
	{folder: "hedgedoc"},
	{folder: "wiki", planted: 98},
	{folder: "karakeep"},
	{folder: "dokploy"},
}

func plantedApplications() []application {
	return slices.DeleteFunc(slices.Clone(tuning), func(a application) bool { return a.planted == 0 })
}

// eachApplication makes a suite of the applications that -cases selects and that are checked out.
func eachApplication(applications []application, score func(context.Context, *evaluation, application, string) ([]figure, error)) scorer {
	return func(ctx context.Context, e *evaluation, root string) ([]figure, error) {
		var all []figure
		for _, a := range applications {
			if !e.cases.MatchString(a.folder) {
				continue
			}
			dir := filepath.Join(root, a.folder)
			if _, err := os.Stat(dir); err != nil {
				e.printf("skipped %s: not checked out", a.folder)
				continue
			}
			e.printf("-- %s", a.folder)
			figures, err := score(ctx, e, a, dir)
			if err != nil {
				e.printf("failed  %s: %v", a.folder, err)
				figures = []figure{{name: "scans", value: "failed", target: "none fails"}}
			}
			for _, f := range figures {
				f.name = a.folder + ": " + f.name
				all = append(all, f)
			}
		}
		if len(all) == 0 {
			return nil, errors.New("no chosen application is checked out")
		}
		return all, nil
	}
}

// scanTree scans a temporary copy of a program.
func (e *evaluation) scanTree(ctx context.Context, tree source.Tree, flags ...string) (result, error) {
	dir, remove, err := e.tempDir()
	if err != nil {
		return result{}, err
	}
	defer remove()
	if err := tree.Write(dir); err != nil {
		return result{}, err
	}
	return e.scan(ctx, dir, flags...)
}

// tempDir makes a folder for a copy, which -keep leaves in place.
func (e *evaluation) tempDir() (dir string, remove func(), err error) {
	if err := os.MkdirAll(e.work, 0o755); err != nil {
		return "", nil, err
	}
	dir, err = os.MkdirTemp(e.work, "copy")
	if e.keep {
		return dir, func() { e.printf("kept    %s", dir) }, err
	}
	return dir, func() { _ = os.RemoveAll(dir) }, err
}

// countFindings gives the size and cost of an application's report.
func countFindings(ctx context.Context, e *evaluation, _ application, dir string) ([]figure, error) {
	scratch, remove, err := e.tempDir()
	if err != nil {
		return nil, err
	}
	defer remove()
	file := filepath.Join(scratch, "report.txt")
	r, err := e.scan(ctx, dir, "--output", "text="+file)
	if err != nil {
		return nil, err
	}
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	lost := "nothing lost"
	if kinds := r.incompleteKinds(); len(kinds) > 0 {
		lost = fmt.Sprint("incomplete ", kinds)
	}
	value := fmt.Sprintf("%d of %d; %s; %s", len(r.where(aboveLow)), len(r.Findings), r.cost().value, lost)
	return []figure{
		{name: "findings above low", value: value},
		ceiling("lines of the text report", float64(bytes.Count(text, []byte("\n"))), 1999),
		stepsShown(r.where(aboveLow)),
	}, nil
}

// stepsShown gives the median length of the findings' best traces, as shown and in full.
func stepsShown(findings []finding) figure {
	var shown, full []int
	for _, f := range findings {
		if len(f.Traces) > 0 {
			steps := f.Traces[0].Steps
			full = append(full, len(steps))
			shown = append(shown, len(slices.DeleteFunc(slices.Clone(steps), func(s step) bool { return s.Minor })))
		}
	}
	f := ceiling("median steps shown", median(shown), 12)
	f.value += fmt.Sprintf(" of %v", median(full))
	return f
}
