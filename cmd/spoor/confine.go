package main

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/confine"
	"github.com/spoor-sast/spoor/internal/app/present"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/ir"
)

func init() { register(newConfineCommand) }

func newConfineCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "confine FILE --api NAME --critical NAME",
		Short: "Check that untrusted JavaScript cannot get an object through an API",
		Long: `Check that untrusted JavaScript, handed the value of the variable named by --api,
can never get a reference to an object held by the one named by --critical.

The exit status is 0 for "confined", 1 for "leaks", and 2 for "unknown" or an error.`,
		Example: `  spoor confine log.js --api api --critical entries
  spoor confine log.js --api api --critical entries --format sarif > leaks.sarif`,
		Args: cobra.ExactArgs(1),
	}
	flags := cmd.Flags()
	api := flags.StringSlice("api", nil, "the `variable` whose value untrusted code is handed (repeatable)")
	critical := flags.StringSlice("critical", nil, "the `variable` whose objects it must not get (repeatable)")
	format := flags.StringP("format", "f", "text", "the `format`: text or sarif")
	must(cmd.MarkFlagRequired("api"))
	must(cmd.MarkFlagRequired("critical"))
	completeWith(cmd, "format", "text", "sarif")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		switch {
		case *format != "text" && *format != "sarif":
			return fmt.Errorf("--format: %q is not text or sarif", *format)
		case len(*api) == 0 || len(*critical) == 0:
			return errors.New("--api and --critical each need a name")
		}
		p, file, err := loadScript(cmd, paths[0])
		if err != nil {
			return err
		}
		result, err := confine.Check(cmd.Context(), file, *api, *critical)
		if err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		if *format == "text" {
			writeConfinement(out, paths[0], file, result, strings.Join(*critical, " or "))
		} else {
			builder := present.New(p)
			builder.AddLeaks(file, result)
			if err := builder.Report().Write(out, *format, terminalOptions(out, colorNever)); err != nil {
				return err
			}
		}
		return map[confine.Verdict]error{confine.Leaks: errFindings, confine.Unknown: errors.New("confinement is not proven")}[result.Verdict()]
	}
	return cmd
}

func loadScript(cmd *cobra.Command, path string) (*project.Project, *ir.File, error) {
	if !slices.Contains([]string{".js", ".cjs", ".mjs"}, filepath.Ext(path)) {
		return nil, nil, fmt.Errorf("%s: confine reads one .js, .cjs or .mjs file", path)
	}
	p, err := load(cmd.Context(), project.Options{Paths: []string{path}, NoRepoConfig: true})
	if err != nil {
		return nil, nil, err
	}
	if len(p.Program.Files) != 1 || filepath.Base(p.Program.Files[0].Path) != filepath.Base(path) {
		return nil, nil, fmt.Errorf("%s: confine reads one file, not a folder", path)
	}
	return p, p.Program.Files[0], nil
}

func writeConfinement(w io.Writer, path string, file *ir.File, result *confine.Result, critical string) {
	list := func(notes []confine.Note) {
		for _, n := range notes {
			line, column := file.Position(n.Span.Start)
			fmt.Fprintf(w, "  %s:%d:%d: %s\n", path, line, column, plain.Line(n.Text))
		}
	}
	for _, leak := range result.Leaks {
		fmt.Fprintf(w, "leaks: untrusted code can get %s\n", leak.Critical)
		list(leak.Steps)
	}
	switch verdict := result.Verdict(); {
	case verdict == confine.Confined:
		fmt.Fprintf(w, "confined: untrusted code cannot get %s\n", critical)
	case verdict == confine.Unknown:
		fmt.Fprintln(w, "unknown: no leak was found, but")
	case len(result.Reasons) > 0:
		fmt.Fprintln(w, "there may be other leaks, as")
	}
	list(result.Reasons)
}
