package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/coverage"
)

func init() { register(newCoverageCommand) }

func newCoverageCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "coverage [PATH...]",
		Short: "Show the entry points found, and what the scan has no model of",
		Long: `Scan the paths, and list the entry points with their routes and who may call them,
the libraries in the manifests that have no pack, and the unmodelled calls that
findings rest on, each with TOML to paste into spoor.toml.`,
		Example: `  spoor coverage
  spoor coverage --top 10 src
  spoor coverage --format json > coverage.json`,
	}
	format := cmd.Flags().StringP("format", "f", "text", "the output `format`: text or json")
	top := cmd.Flags().Uint("top", 0, "in text, list only the first `number` of each kind")
	completeWith(cmd, "format", "text", "json")
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if *format != "text" && *format != "json" {
			return fmt.Errorf("unknown format %q; use text or json", *format)
		}
		r, err := flags.scan(cmd.Context(), flags.scanOptions(paths))
		if err != nil {
			return err
		}
		if *format == "json" {
			return coverage.WriteJSON(cmd.OutOrStdout(), r)
		}
		if err := coverage.WriteText(cmd.OutOrStdout(), r.Coverage, int(*top)); err != nil {
			return err
		}
		stderr := cmd.ErrOrStderr()
		options := terminalOptions(stderr, colorAuto)
		if err := r.WriteNotices(stderr, options); err != nil {
			return err
		}
		return r.WriteSummary(stderr, options)
	}
	return cmd
}
