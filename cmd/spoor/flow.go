package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

func init() { register(newFlowCommand) }

func newFlowCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "flow [--from PLACE] [--to PLACE] [PATH...]",
		Short: "Ask whether data flows from one place to another",
		Long: `Follow data between two places, with no source or sink needed. With one place,
print all that it flows to, or all that it comes from.

A PLACE is an access path, FUNCTION/VARIABLE followed by any of .field, [] and
a final .* for any non-empty path; or a position, FILE:LINE or FILE:LINE:COLUMN.
The variable "return" is a function's result.`,
		Example: `  spoor flow --from F/p.f.g.h --to 'F/c.*' example.tnt
  spoor flow --from OrderController.search/name
  spoor flow --to src/db.js:42 --format dot | dot -Tsvg > slice.svg`,
	}
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	var q inspect.Query
	cmd.Flags().StringVar(&q.From, "from", "", "the `place` where the data starts")
	cmd.Flags().StringVar(&q.To, "to", "", "the `place` where it ends")
	cmd.Flags().StringVar(&q.Rule, "as-rule", "", "stop at the sanitizers and guards of this `rule`, not only at those for every rule")
	format := cmd.Flags().String("format", "text", "the `format`: text, or dot for Graphviz")
	completeWith(cmd, "format", "text", "dot")
	must(cmd.RegisterFlagCompletionFunc("as-rule", completeRules))
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		switch {
		case q.From == "" && q.To == "":
			return errors.New("give --from, --to or both")
		case *format != "text" && *format != "dot":
			return fmt.Errorf("unknown format %q; use text or dot", *format)
		}
		return flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			flow, err := inspect.Ask(ctx, p, q)
			switch {
			case err != nil:
				return err
			case *format == "dot":
				return flow.WriteDot(cmd.OutOrStdout())
			}
			return flow.Write(cmd.OutOrStdout())
		})
	}
	return cmd
}
