package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

func init() { register(newIRCommand) }

func newIRCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "ir [PATH...]",
		Short: "Print the intermediate representation of files or of a function",
		Example: `  # Every function of a file
  spoor ir src/Orders.java

  # One function, with names resolved against the whole project
  spoor ir --function Orders.find
  spoor ir --function src/routes.js:42`,
	}
	flags := addProjectFlags(cmd)
	function := cmd.Flags().StringP("function", "f", "", "print only the functions of this `name`, or the one at FILE:LINE")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		return flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			return inspect.WriteIR(ctx, cmd.OutOrStdout(), p, *function)
		})
	}
	return cmd
}
