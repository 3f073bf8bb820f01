package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

func init() { register(newExplainCommand) }

func newExplainCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "explain FILE:LINE[:COLUMN] [PATH...]",
		Short: "Say why a call is reported, or why it is not",
		Long: `Scan the paths, or the current folder, and explain each call on one line. Give
the paths and flags of the scan that you are asking about. Without a path, a
.tnt file is scanned alone, and a file elsewhere with the folder that it is in.`,
		Example: `  spoor explain src/Orders.java:42
  spoor explain Orders.java:42:17 --config rules.toml services/shop`,
		Args: cobra.MinimumNArgs(1),
	}
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		pos, ok := inspect.ParsePosition(args[0])
		if !ok {
			return fmt.Errorf("%q is not FILE:LINE or FILE:LINE:COLUMN", args[0])
		}
		paths := args[1:]
		if len(paths) == 0 && flags.options.Root == "" {
			paths = pathsAround(pos.File)
		}
		return flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			return inspect.Explain(ctx, cmd.OutOrStdout(), p, pos)
		})
	}
	return cmd
}

// pathsAround returns what to scan for a file when the user names no path.
func pathsAround(file string) []string {
	abs, err := filepath.Abs(file)
	if err == nil {
		_, err = os.Stat(abs)
	}
	here, _ := os.Getwd()
	switch rel, _ := filepath.Rel(here, abs); {
	case err != nil:
		return nil
	case filepath.Ext(file) == ".tnt":
		return []string{file}
	case !filepath.IsLocal(rel):
		return []string{filepath.Dir(file)}
	}
	return nil
}
