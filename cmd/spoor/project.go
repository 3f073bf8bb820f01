package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/report"
)

// projectFlags are the flags of every command that reads source.
type projectFlags struct {
	options project.Options
	star    bool
	// apart makes the paths a project of their own, whatever lies above them.
	apart  bool
	budget *budgetFlags
}

// addProjectFlags adds the flags that choose files, configuration and budgets.
func addProjectFlags(cmd *cobra.Command) *projectFlags {
	p := &projectFlags{star: true, budget: addBudgetFlags(cmd)}
	o, flags := &p.options, cmd.Flags()
	flags.StringArrayVar(&o.Config, "config", nil, "read more rules and models from this TOML `file` (repeatable)")
	flags.BoolVar(&o.NoBuiltin, "no-builtin", false, "leave out the built-in packs")
	flags.BoolVar(&o.NoRepoConfig, "no-repo-config", false, "ignore the scanned code's spoor.toml, .gitignore files and spoor:ignore comments")
	flags.StringVar(&o.Root, "root", "", "the `folder` that holds spoor.toml and that globs start from (default: the project around the paths)")
	flags.StringArrayVar(&o.Include, "include", nil, "scan only the files that match this `glob` (repeatable)")
	flags.StringArrayVar(&o.Exclude, "exclude", nil, "leave out the files that match this `glob` (repeatable)")
	flags.BoolVar(&o.NoGitignore, "no-gitignore", false, "scan what .gitignore files list")
	flags.BoolVar(&o.TrackedOnly, "tracked-only", false, "leave out the source files that git does not track")
	flags.BoolVar(&o.NoDefaultExcludes, "no-default-excludes", false, "scan tests and vendored, generated and minified code")
	flags.IntVarP(&o.Jobs, "jobs", "j", 0, "the `number` of threads (default: one for each processor)")
	must(cmd.MarkFlagFilename("config", "toml"))
	must(cmd.MarkFlagDirname("root"))
	return p
}

// addAnalysisFlags adds the flags that steer the analysis.
func (p *projectFlags) addAnalysisFlags(cmd *cobra.Command) *projectFlags {
	o, flags := &p.options, cmd.Flags()
	flags.StringSliceVar(&o.ThreatModels, "threat-model", nil, "the `list` of sources to distrust: remote, local, library (default remote)")
	flags.StringArrayVar(&o.Datalog, "rules", nil, "add the flow steps and alarms of this Datalog `file` (repeatable)")
	flags.BoolVar(&o.AllMerged, "all-merged", false, "report as low every sink that data with too many nested fields may reach")
	flags.BoolVar(&p.star, "star", true, "follow data into fields that no statement names")
	flags.StringVar(&o.Context, "context", "", "context `sensitivity`: insensitive, 1-call, 1-call+H, 1-object, 2-object+H, 2-type+H, any other depth, or clone")
	flags.StringVar(&o.ContextEncoding, "context-encoding", "", "the `encoding` of contexts: transformer or explicit")
	must(cmd.MarkFlagFilename("rules", "dl"))
	completeWith(cmd, "threat-model", project.ThreatModels...)
	completeWith(cmd, "context", "insensitive", "1-call", "1-call+H", "1-object", "2-object+H", "2-type+H", "clone")
	completeWith(cmd, "context-encoding", "transformer", "explicit")
	return p
}

// scanOptions returns the options for scanning the paths. They convert to spoor.Options.
func (p *projectFlags) scanOptions(paths []string) project.Options {
	o := p.options
	o.Paths, o.NoStar = paths, !p.star
	if p.apart && o.Root == "" {
		// A path that cannot be found is reported when the project is opened.
		o.Root, _ = frontends.FindRoot("", paths)
	}
	return o
}

// scan scans within the budgets.
func (p *projectFlags) scan(ctx context.Context, opts project.Options) (*report.Report, error) {
	return within(ctx, p.budget, &opts, func(ctx context.Context) (*report.Report, error) {
		return spoor.Scan(ctx, spoor.Options(opts))
	})
}

// completeWith makes shells offer a flag's values.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	must(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}

// must is for errors that only a mistake in Spoor's own flag definitions can cause.
func must(err error) {
	if err != nil {
		panic(err)
	}
}
