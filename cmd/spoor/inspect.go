package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/present"
	"github.com/spoor-sast/spoor/internal/app/project"
)

// inspect loads the paths and runs a command's analysis on them, within the budgets.
// It prints what could not be read, and then what the analysis gave up, since the
// answer may be incomplete.
func (p *projectFlags) inspect(cmd *cobra.Command, paths []string, run func(context.Context, *project.Project) error) error {
	opts := p.scanOptions(paths)
	_, err := within(cmd.Context(), p.budget, &opts, func(ctx context.Context) (*project.Project, error) {
		loaded, err := load(ctx, opts)
		if err != nil {
			return nil, err
		}
		if err := writeNotices(cmd, loaded); err != nil {
			return nil, err
		}
		printed := len(loaded.Program.Diagnostics)
		if err := run(ctx, loaded); err != nil {
			return nil, err
		}
		if loaded.Program.Diagnostics = loaded.Program.Diagnostics[printed:]; len(loaded.Program.Diagnostics) == 0 {
			return loaded, nil
		}
		return loaded, writeNotices(cmd, loaded)
	})
	return err
}

// load reads the configuration and the program. The project's Analyze method runs the analysis.
func load(ctx context.Context, opts project.Options) (*project.Project, error) {
	loaded, err := project.Open(opts)
	if err != nil {
		return nil, err
	}
	if err := loaded.Load(ctx); err != nil {
		return nil, err
	}
	return loaded, loaded.RequireFiles()
}

func writeNotices(cmd *cobra.Command, p *project.Project) error {
	stderr := cmd.ErrOrStderr()
	return present.New(p).Report().WriteNotices(stderr, terminalOptions(stderr, colorAuto))
}
