package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/version"
)

var commands []func() *cobra.Command

// register adds a subcommand. Each command's file calls it from init.
func register(newCommand func() *cobra.Command) {
	commands = append(commands, newCommand)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "spoor",
		Short: "Find where untrusted data reaches a dangerous call",
		Long: `Spoor reads Java, JavaScript and TypeScript source and reports where untrusted
data reaches a dangerous call. It needs no build, runs none of the code, and
never uses the network.`,
		Example: `  spoor scan
  spoor scan --diff-base origin/main
  spoor scan --format sarif -o spoor.sarif`,
		Version:       version.String(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\nRun '%s --help' for the flags", err, cmd.CommandPath())
	})
	for _, newCommand := range commands {
		cmd := newCommand()
		cmd.Flags().SortFlags = false
		root.AddCommand(cmd)
	}
	return root
}
