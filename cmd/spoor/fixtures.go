package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/want"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/report"
)

func init() { register(newTestCommand) }

func newTestCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "test PATH...",
		Short: "Check fixtures against their want comments",
		Long: `Scan each folder or file as a project of its own, tests and generated code
included. A line with the comment "want RULE" must have that finding, and no
other line may have one above the severity low.

The exit status is 0 if every fixture agrees, 1 if a finding is missing or
unexpected, and 2 when the check could not be done.`,
		Example: `  # Fixtures that have a spoor.toml beside them
  spoor test security/fixtures

  # Several projects, against the rules in the current folder
  spoor test --config spoor.toml fixtures/*`,
		Args: cobra.MinimumNArgs(1),
	}
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	flags.apart = true
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		var verdict error
		for _, path := range paths {
			opts := flags.scanOptions([]string{path})
			opts.NoDefaultExcludes, opts.NoGitignore = true, true
			r, err := flags.scan(cmd.Context(), opts)
			if err != nil {
				return err
			}
			passed, err := checkFixtures(cmd, path, r)
			if err != nil {
				return err
			}
			if !passed {
				verdict = errFindings
			}
		}
		return verdict
	}
	return cmd
}

func checkFixtures(cmd *cobra.Command, path string, r *report.Report) (passed bool, err error) {
	stdout, stderr := cmd.OutOrStdout(), cmd.ErrOrStderr()
	terminal := terminalOptions(stderr, colorAuto)
	if err := r.WriteNotices(stderr, terminal); err != nil {
		return false, err
	}
	wanted, err := want.Read(r.Root, path)
	if err != nil {
		return false, err
	}
	mismatches, err := want.Check(path, r)
	if err != nil {
		return false, err
	}
	missing := 0
	for _, m := range mismatches {
		if rel, err := filepath.Rel(terminal.Dir, filepath.Join(r.Root, m.File)); err == nil && filepath.IsLocal(rel) {
			m.File = filepath.ToSlash(rel)
		}
		line := m.String()
		if m.Missing {
			missing++
			if filepath.Ext(m.File) != ".tnt" && !slices.ContainsFunc(r.Rules, func(rule report.Rule) bool { return rule.ID == m.Rule }) {
				line += unknownRuleHint()
			}
		}
		fmt.Fprintln(stdout, plain.Line(line))
	}
	if len(mismatches) == 0 {
		_, err = fmt.Fprintf(stdout, "ok    %s: %d wanted, all found\n", plain.Line(path), len(wanted))
		return true, err
	}
	_, err = fmt.Fprintf(stdout, "FAIL  %s: %d wanted, %d missing, %d unexpected\n", plain.Line(path), len(wanted), missing, len(mismatches)-missing)
	return false, err
}

func unknownRuleHint() string {
	if _, err := os.Stat("spoor.toml"); err == nil {
		return " (no such rule ran; is it misspelt, or is --config spoor.toml needed?)"
	}
	return " (no such rule ran)"
}
