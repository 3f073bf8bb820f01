package main

import (
	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/present"
	"github.com/spoor-sast/spoor/internal/project"
)

// inspect loads the paths and runs a command's analysis on them. It then prints
// what that analysis gave up, since the answer may be incomplete.
func (p *projectFlags) inspect(cmd *cobra.Command, paths []string, run func(*project.Project) error) error {
	loaded, err := p.load(cmd, paths)
	if err != nil {
		return err
	}
	printed := len(loaded.Program.Diagnostics)
	if err := run(loaded); err != nil {
		return err
	}
	if loaded.Program.Diagnostics = loaded.Program.Diagnostics[printed:]; len(loaded.Program.Diagnostics) == 0 {
		return nil
	}
	stderr := cmd.ErrOrStderr()
	return present.New(loaded).Report().WriteNotices(stderr, terminalOptions(stderr, colorAuto))
}
