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
		if check := cmd.Args; check != nil && !cmd.HasSubCommands() {
			cmd.Args = withUsage(check)
		}
		root.AddCommand(cmd)
	}
	return root
}

// withUsage makes a wrong number of arguments say what the command takes.
func withUsage(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if check(cmd, args) != nil {
			return fmt.Errorf("wrong number of arguments; the form is: %s %s", cmd.Parent().CommandPath(), cmd.Use)
		}
		return nil
	}
}
