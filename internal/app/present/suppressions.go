package present

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/suppress"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/report"
)

// Suppress applies the project's comments and configuration to the findings added so far.
func (b *Builder) Suppress(ctx context.Context, now time.Time) error {
	var entries []suppress.Entry
	byFile := map[string][]*report.Finding{}
	for i := range b.report.Findings {
		f := &b.report.Findings[i]
		byFile[f.Sink.File] = append(byFile[f.Sink.File], f)
	}
	for _, f := range b.project.Program.Files {
		if b.project.NoRepoConfig || f.Part || !suppress.MayHold(f.Text) {
			continue
		}
		found, err := suppress.FromComments(ctx, f, b.Path(f.Path), byFile[b.Path(f.Path)])
		if err != nil {
			return fmt.Errorf("%s: %w", b.Path(f.Path), err)
		}
		entries = append(entries, found...)
	}
	for _, s := range b.project.Config.Suppressions {
		entry, err := b.configEntry(s)
		if err != nil {
			return fmt.Errorf("%s: %w", s.Origin, err)
		}
		entries = append(entries, entry)
	}
	known := b.project.RuleIDs()
	for _, rule := range b.report.Rules {
		known = append(known, rule.ID)
	}
	suppress.Apply(b.report, entries, known, now)
	return nil
}

func (b *Builder) configEntry(s queries.Suppression) (suppress.Entry, error) {
	matches, err := frontends.Globs(s.Paths)
	return suppress.Entry{
		Suppression: report.Suppression{Location: report.Location{File: b.configPath(s.Origin.File), Line: s.Origin.Line}, Reason: s.Reason},
		Rules:       s.Rules,
		Expires:     s.Expires,
		Covers: func(file string) bool {
			return len(s.Paths) == 0 || matches(strings.TrimPrefix(file, b.prefix+"/"))
		},
	}, err
}

// configPath names a configuration file from the report's root, like any other file.
func (b *Builder) configPath(file string) string {
	path, err := filepath.Abs(file)
	if err == nil {
		path, err = filepath.EvalSymlinks(path)
	}
	if err == nil {
		path, err = filepath.Rel(b.report.Root, path)
	}
	if err != nil {
		return file
	}
	return filepath.ToSlash(path)
}
