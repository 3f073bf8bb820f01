package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/version"
)

func init() { register(newVersionCommand) }

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Print Spoor's version",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := fmt.Fprintln(cmd.OutOrStdout(), "spoor", version.String())
			return err
		},
	}
}
