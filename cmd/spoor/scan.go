package main

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/report"
)

func init() { register(newScanCommand) }

type scanCommand struct {
	project *projectFlags
	output  *outputFlags
	measure *measureFlags
	shard   string
}

func newScanCommand() *cobra.Command {
	s := &scanCommand{}
	cmd := &cobra.Command{
		Use:   "scan [PATH...]",
		Short: "Report where untrusted data reaches a dangerous call",
		Long: `Scan the files and folders given, or the current folder. Results go to standard
output, and all else to standard error.

The exit status is 0 for nothing at or above --fail-on, 1 for findings, and 2
when the scan could not be done.`,
		Example: `  # Scan the current folder
  spoor scan

  # Adopt Spoor on old code: record today's findings, then fail only on new ones
  spoor scan --fail-on none -o baseline.sarif
  spoor scan --baseline baseline.sarif

  # Report only what this branch adds
  spoor scan --diff-base origin/main

  # Print text, and write SARIF and a web page too
  spoor scan -o sarif=spoor.sarif -o html=spoor.html

  # Scan a library that someone else wrote
  spoor scan --no-repo-config --threat-model remote,library path/to/it`,
		RunE: s.run,
	}
	s.output = addOutputFlags(cmd)
	s.project = addProjectFlags(cmd).addAnalysisFlags(cmd)
	s.measure = addMeasureFlags(cmd)

	o, flags := &s.project.options, cmd.Flags()
	addBaselineFlag(cmd, &o.Baseline)
	flags.StringVar(&o.DiffBase, "diff-base", "", "count only what is new since this git `ref`")
	flags.StringSliceVar(&o.OnlyRules, "only-rules", nil, "run only this `list` of rules")
	flags.StringSliceVar(&o.SkipRules, "skip-rules", nil, "do not run this `list` of rules")
	flags.StringToStringVar(&o.Severities, "severity", nil, "override severities, as a list of `rule=level`")
	flags.StringVar(&s.shard, "shard", "", "scan share `I/N` of the Maven, Gradle and npm modules, for spoor merge to join")
	must(cmd.RegisterFlagCompletionFunc("only-rules", completeRules))
	must(cmd.RegisterFlagCompletionFunc("skip-rules", completeRules))
	return cmd
}

func addBaselineFlag(cmd *cobra.Command, file *string) {
	cmd.Flags().StringVar(file, "baseline", "", "count only what is new since this SARIF or JSON `report`")
	must(cmd.MarkFlagFilename("baseline", "sarif", "json"))
}

func completeRules(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	config, err := queries.Load(queries.Options{Root: "."})
	if err != nil {
		return nil, cobra.ShellCompDirectiveError
	}
	var ids []cobra.Completion
	for _, rule := range config.Rules {
		ids = append(ids, rule.ID)
	}
	return ids, cobra.ShellCompDirectiveNoFileComp
}

func (s *scanCommand) run(cmd *cobra.Command, paths []string) error {
	opts := s.project.scanOptions(paths)
	if err := s.parseShard(&opts); err != nil {
		return err
	}
	if err := s.output.prepare(opts.Baseline); err != nil {
		return err
	}
	finishProfiles, err := s.measure.start()
	if err != nil {
		return err
	}
	r, err := s.scan(cmd, opts)
	if err := errors.Join(err, finishProfiles()); err != nil {
		return err
	}
	return s.project.budget.inTime(cmd.Context(), s.output.start, func() error {
		s.project.budget.noteOverrun(cmd.ErrOrStderr())
		if s.measure.stats {
			defer printStats(cmd.ErrOrStderr(), r.Stats)
		}
		return s.output.deliver(cmd, r)
	})
}

func (s *scanCommand) scan(cmd *cobra.Command, opts project.Options) (*report.Report, error) {
	if !s.output.quiet {
		var stop func()
		opts.Progress, stop = showProgress(cmd.ErrOrStderr())
		defer stop()
	}
	return s.project.scan(cmd.Context(), opts)
}

func (s *scanCommand) parseShard(opts *project.Options) error {
	if s.shard == "" {
		return nil
	}
	index, count, _ := strings.Cut(s.shard, "/")
	opts.Shard, _ = strconv.Atoi(index)
	opts.Shards, _ = strconv.Atoi(count)
	if opts.Shard < 1 || opts.Shard > opts.Shards {
		return fmt.Errorf("--shard: %q is not I/N with I from 1 to N, such as 2/4", s.shard)
	}
	return nil
}
