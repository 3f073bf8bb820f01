package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

func init() { register(newPointstoCommand) }

var pointerFormats = map[string]func(*inspect.Pointers, io.Writer) error{
	"text": (*inspect.Pointers).Write, "json": (*inspect.Pointers).WriteJSON, "dot": (*inspect.Pointers).WriteDot,
}

func newPointstoCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "pointsto [PATH...]",
		Short: "Print what variables may point to, whether two may alias, or the call graph",
		Long: `Print what variables may point to, whether two may alias, or the call graph.

A PLACE is FUNCTION/variable with any fields, as in Orders.find/filter.name, or a
position FILE:LINE[:COLUMN]. With nothing else asked, the call graph is printed.`,
		Example: `  spoor pointsto src --of Orders.find/store
  spoor pointsto src --alias main/a,main/b.next --context 2-object+H
  spoor pointsto src --format dot | dot -Tsvg > calls.svg
  spoor pointsto src --stats --context clone`,
	}
	source, flags := addProjectFlags(cmd), cmd.Flags()
	flags.StringVar(&source.options.Context, "context", "", "the `flavour`: insensitive (default), clone, or a depth and a kind, as in 1-call, 2-object+H, 2-type+H")
	flags.StringVar(&source.options.ContextEncoding, "context-encoding", "", "the `form` of contexts: transformer (default) or explicit")
	var query inspect.PointerQuery
	flags.StringArrayVar(&query.Of, "of", nil, "print the objects that this `place` may point to (repeatable)")
	pairs := flags.StringArray("alias", nil, "say whether two `places`, joined by a comma, may hold one object (repeatable)")
	flags.BoolVar(&query.Calls, "calls", false, "print the call graph")
	flags.BoolVar(&query.Stats, "stats", false, "print the number of facts, with and without contexts, and the time")
	format := flags.StringP("format", "f", "text", "the `format`: text, json or dot")
	completeWith(cmd, "format", "text", "json", "dot")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		write := pointerFormats[*format]
		switch {
		case write == nil:
			return fmt.Errorf("--format: %q is not text, json or dot", *format)
		case *format == "dot" && query.Stats:
			return errors.New("--stats: a graph has no place for figures; use --format text or json")
		}
		for _, pair := range *pairs {
			first, second, _ := strings.Cut(pair, ",")
			if first == "" || second == "" {
				return fmt.Errorf("--alias: %q is not two places joined by a comma, as in main/a,main/b", pair)
			}
			query.Pairs = append(query.Pairs, [2]string{first, strings.TrimSpace(second)})
		}
		query.Calls = query.Calls || len(query.Of) == 0 && len(query.Pairs) == 0 && !query.Stats
		return source.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			answer, err := inspect.AskPointers(ctx, p, query)
			if err != nil {
				return err
			}
			return write(answer, cmd.OutOrStdout())
		})
	}
	return cmd
}
