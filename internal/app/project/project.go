// Package project settles what a scan covers: its root, its configuration, and
// the options that result from laying the caller's over the configuration's.
// It then loads the program. Every command that reads source starts here.
package project

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/gitbase"
	"github.com/spoor-sast/spoor/internal/app/usage"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Options is spoor.Options, which documents the fields and converts to this type.
type Options struct {
	Paths                          []string
	Root                           string
	Include, Exclude               []string
	NoGitignore, NoDefaultExcludes bool
	TrackedOnly                    bool
	Config, Datalog                []string
	NoBuiltin, NoRepoConfig        bool
	ThreatModels                   []string
	OnlyRules, SkipRules           []string
	Severities                     map[string]string
	NoStar, AllMerged              bool
	Context, ContextEncoding       string
	Baseline, DiffBase             string
	Shard, Shards, Jobs            int
	MaxMemory                      int64
	Progress                       func(stage string, done, total int)
}

// The values that options may take.
var (
	ThreatModels = []string{"remote", "local", "library"}
	Severities   = []string{"critical", "high", "medium", "low"}
)

// A Project is a set of files with its configuration.
type Project struct {
	// Options has the configuration's settings and every default filled in. Its
	// Root is absolute.
	Options
	// Repository is the root of the git repository around Root, or else Root.
	Repository string
	Config     *queries.Config
	// Extension is the user's Datalog, or nil.
	Extension *facts.Rules

	// Load sets the rest.
	Program *ir.Program
	Files   *frontends.Summary
	Share   *Share // nil unless the scan is a shard

	selectFiles func(sources, others []string) ([]string, error)
	tracked     gitbase.Listing // with TrackedOnly
	// With DiffBase, selected lists the source files that were chosen, others the rest that were met,
	// and trees has the syntax of the first.
	selected, others []string
	trees            *frontends.Trees
	earlier          *earlier // nil for the version on disk
}

// Open reads the configuration and checks the options. It reads no source.
func Open(opts Options) (*Project, error) {
	p := &Project{Options: opts}
	err := p.findRoot()
	if err != nil {
		return nil, err
	}
	p.Config, err = queries.Load(queries.Options{Root: p.Root, Files: opts.Config, NoBuiltin: opts.NoBuiltin, NoRootConfig: opts.NoRepoConfig})
	if err != nil {
		return nil, err
	}
	p.applySettings(p.Config.Scan)
	if err := p.check(); err != nil {
		return nil, err
	}
	for id, severity := range p.Severities {
		p.Config.Rule(id).Severity = severity
	}
	if p.Shards > 0 || p.TrackedOnly || p.DiffBase != "" {
		p.selectFiles = p.choose
	}
	if p.DiffBase != "" {
		p.trees = new(frontends.Trees)
	}
	return p, p.prepareAnalysis()
}

func (p *Project) applySettings(s queries.Settings) {
	p.Include = firstSet(p.Include, s.Include)
	p.Exclude = slices.Concat(s.Exclude, p.Exclude)
	p.ThreatModels = firstSet(p.ThreatModels, s.ThreatModel, ThreatModels[:1])
	p.NoDefaultExcludes = p.NoDefaultExcludes || s.DefaultExcludes != nil && !*s.DefaultExcludes
	p.NoGitignore = p.NoGitignore || p.NoRepoConfig || s.Gitignore != nil && !*s.Gitignore
	if len(p.OnlyRules) == 0 {
		p.OnlyRules, p.SkipRules = s.OnlyRules, slices.Concat(s.SkipRules, p.SkipRules)
	}
	p.MaxMemory = cmp.Or(p.MaxMemory, usage.MemoryLimit())
	if p.Progress == nil {
		p.Progress = func(string, int, int) {}
	}
}

func firstSet(lists ...[]string) []string {
	for _, list := range lists {
		if len(list) > 0 {
			return list
		}
	}
	return nil
}

func (p *Project) check() error {
	overridden := slices.Sorted(maps.Keys(p.Severities))
	switch {
	case p.Jobs < 0:
		return fmt.Errorf("the number of jobs is %d, and cannot be negative", p.Jobs)
	case p.MaxMemory < 0:
		return errors.New("the memory limit cannot be negative")
	case (p.Shard != 0 || p.Shards != 0) && (p.Shard < 1 || p.Shard > p.Shards):
		return fmt.Errorf("there is no shard %d/%d: shards count from 1 to their number", p.Shard, p.Shards)
	case p.Baseline != "" && p.DiffBase != "":
		return errors.New("give a baseline or a diff base, not both")
	}
	err := cmp.Or(
		checkNames("threat model", p.ThreatModels, ThreatModels),
		checkNames("rule", slices.Concat(p.OnlyRules, p.SkipRules, overridden), p.RuleIDs()),
		checkNames("severity", slices.Sorted(maps.Values(p.Severities)), Severities),
	)
	if err == nil && len(p.SkipRules) > 0 && !slices.ContainsFunc(p.RuleIDs(), p.Runs) {
		err = errors.New("every rule is skipped, so the scan could find nothing")
	}
	return err
}

func checkNames(kind string, names, valid []string) error {
	for _, name := range names {
		if !slices.Contains(valid, name) {
			return fmt.Errorf("unknown %s %q%s", kind, name, cmp.Or(suggest.Hint(name, valid), fmt.Sprintf("; use one of %v", valid)))
		}
	}
	return nil
}

// RuleIDs returns the id of every rule, whether it runs or not.
func (p *Project) RuleIDs() []string {
	ids := make([]string, len(p.Config.Rules))
	for i, rule := range p.Config.Rules {
		ids[i] = rule.ID
	}
	return ids
}

// Runs reports whether the options select a rule.
func (p *Project) Runs(rule string) bool {
	return (len(p.OnlyRules) == 0 || slices.Contains(p.OnlyRules, rule)) && !slices.Contains(p.SkipRules, rule)
}

// Prefix returns the slash-separated path from the repository to the root.
func (p *Project) Prefix() string {
	prefix, err := filepath.Rel(p.Repository, p.Root)
	if err != nil {
		return "."
	}
	return filepath.ToSlash(prefix)
}

// Load finds, parses and links the source files.
func (p *Project) Load(ctx context.Context) (err error) {
	if p.TrackedOnly {
		if p.tracked, err = gitbase.Tracked(ctx, p.Repository); err != nil {
			return fmt.Errorf("cannot list the files that git tracks: %w", err)
		}
	}
	if p.Program, p.Files, err = frontends.Load(ctx, p.FrontendOptions()); err == nil {
		p.openManifests()
	}
	return err
}

// choose narrows the source files that the walk found.
func (p *Project) choose(sources, others []string) (_ []string, err error) {
	if p.TrackedOnly {
		sources = slices.DeleteFunc(slices.Clone(sources), func(file string) bool { return !p.tracked.Covers(path.Join(p.Prefix(), file)) })
	}
	if p.Shards > 0 {
		sources, err = p.selectShard(sources, others)
	}
	p.selected, p.others = slices.Sorted(slices.Values(sources)), others
	return sources, err
}

// FrontendOptions returns the options with which Load reads the files.
func (p *Project) FrontendOptions() frontends.Options {
	options := frontends.Options{
		Paths:             p.Paths,
		Root:              p.Root,
		Include:           p.Include,
		Exclude:           p.Exclude,
		NoGitignore:       p.NoGitignore,
		NoDefaultExcludes: p.NoDefaultExcludes,
		Published:         slices.Contains(p.ThreatModels, "library"),
		Select:            p.selectFiles,
		Trees:             p.trees,
		JavaFacts:         p.Config,
		Jobs:              p.Jobs,
		Progress:          func(done, total int) { p.Progress("parse", done, total) },
	}
	if p.earlier != nil {
		options.Languages = p.earlier.choose
	}
	return options
}

// ErrNoFiles is, to errors.Is, the error of a scan that has nothing to scan.
var ErrNoFiles = errors.New("no file to scan")

type noFilesError struct{ error }

func (noFilesError) Is(target error) bool { return target == ErrNoFiles }

// NoFiles marks an error of RequireFiles as ErrNoFiles.
func NoFiles(err error) error { return noFilesError{err} }
