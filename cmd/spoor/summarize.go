package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/app/summarize"
)

func init() { register(newSummarizeCommand) }

func newSummarizeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "summarize [PATH...]",
		Short: "Write a library's flows, sources and sinks as TOML for other scans",
		Long: `Analyse a library once, and describe its public interface as models. A scan of
code that uses the library loads them with --config, and needs no source for it.`,
		Example: `  spoor summarize libs/storage -o storage.toml
  spoor scan --config storage.toml services/shop`,
	}
	flags := addProjectFlags(cmd)
	flags.apart = true
	module := cmd.Flags().String("module", "", "the `name` by which a JavaScript package is imported (default: that in its package.json)")
	output := cmd.Flags().StringP("output", "o", "", "write to this `file`, not to standard output")
	must(cmd.MarkFlagFilename("output", "toml"))
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		return flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			summary, err := summarize.Library(ctx, p, *module)
			if err != nil {
				return err
			}
			if len(summary.Lost) > 0 {
				fmt.Fprintf(cmd.ErrOrStderr(), "warning: %d of %d functions have flows that models cannot express; the summary's header lists them\n", len(summary.Lost), summary.Members)
			}
			if *output == "" {
				return summary.Write(cmd.OutOrStdout())
			}
			pending, err := atomicfile.Prepare(*output, summary.Write)
			if err != nil {
				return err
			}
			defer pending.Discard()
			return pending.Commit()
		})
	}
	return cmd
}
