package main

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/internal/app/gitbase"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plain"
)

func init() { register(newHookCommand) }

func newHookCommand() *cobra.Command {
	cmd := newScanCommand()
	cmd.Use, cmd.Short = "hook [PATH...]", "Scan as a git hook: refuse only what a commit adds"
	cmd.Long = `Scan the files that git tracks, with the flags of spoor scan. What counts is

  in a commit, or with staged changes   what is new since HEAD
  when pre-commit is given a range      what is new since its start
  otherwise                             every finding

A project with no file to scan passes.`
	cmd.Example = `  # In .git/hooks/pre-commit
  exec spoor hook --fail-on high`
	scan := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		flags := cmd.Flags()
		if !flags.Changed("tracked-only") {
			must(flags.Set("tracked-only", "true"))
		}
		if !flags.Changed("diff-base") && !flags.Changed("baseline") {
			base, err := hookBase(cmd.Context())
			if err != nil {
				return err
			}
			must(flags.Set("diff-base", base))
		}
		err := scan(cmd, paths)
		if errors.Is(err, project.ErrNoFiles) {
			_, err = fmt.Fprintln(cmd.ErrOrStderr(), "note:", plain.Lines(err.Error()))
		}
		return err
	}
	return cmd
}

// hookBase returns the ref to compare with, or "" if every finding counts.
func hookBase(ctx context.Context) (string, error) {
	if from := os.Getenv("PRE_COMMIT_FROM_REF"); from != "" {
		return from, nil
	}
	here, err := frontends.FindRoot(".", nil)
	if err != nil {
		return "", err
	}
	repository, ok := gitbase.Root(here)
	if !ok {
		return "", errors.New("the current folder is not in a git repository")
	}
	head, err := gitbase.Resolve(ctx, repository, "HEAD")
	if errors.Is(err, gitbase.ErrNoCommit) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	// Git names the index to the hooks of a commit, even one that changes only the message.
	if staged, err := gitbase.Staged(ctx, repository, head); !staged && os.Getenv("GIT_INDEX_FILE") == "" {
		return "", err
	}
	return head, nil
}
