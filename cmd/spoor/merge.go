package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/report"
)

func init() { register(newMergeCommand) }

func newMergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "merge REPORT...",
		Short: "Join the reports of a sharded scan",
		Long: `Join the JSON or SARIF reports of every shard of a scan into one. A set with a
shard missing, repeated, or from another scan is refused.

The output and the exit status are those of scan.`,
		Example: `  spoor scan --shard 1/2 --fail-on none -o shard-1.json
  spoor scan --shard 2/2 --fail-on none -o shard-2.json
  spoor merge shard-*.json -o sarif=spoor.sarif`,
		Args: cobra.MinimumNArgs(1),
	}
	out := addOutputFlags(cmd)
	var baselineFile string
	addBaselineFlag(cmd, &baselineFile)
	cmd.RunE = func(cmd *cobra.Command, files []string) error {
		if err := out.prepare(baselineFile); err != nil {
			return err
		}
		whole, err := mergeFiles(files)
		if err != nil {
			return err
		}
		if baselineFile != "" {
			baseline, err := project.ReadReport(baselineFile, report.ParseBaseline)
			if err != nil {
				return fmt.Errorf("baseline: %w", err)
			}
			baseline.Apply(whole)
		}
		return out.deliver(cmd, whole)
	}
	return cmd
}

func mergeFiles(files []string) (*report.Report, error) {
	shards := make([]*report.Report, len(files))
	for i, file := range files {
		var err error
		if shards[i], err = project.ReadReport(file, report.ParseShard); err != nil {
			return nil, err
		}
	}
	return report.Merge(shards)
}
