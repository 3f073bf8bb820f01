package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

func init() { register(newFactsCommand) }

func newFactsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "facts [PATH...]",
		Short: "Print the relations of a program, or write them as fact files",
		Example: `  # What there is to ask for
  spoor facts --list

  spoor facts -r Def,Use,Alarm example.tnt

  # Tab-separated files and their declarations, for Soufflé or spoor datalog
  spoor facts -o facts src`,
	}
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	names := cmd.Flags().StringSliceP("relations", "r", nil, "the `list` of relations (default: all)")
	dir := cmd.Flags().StringP("output", "o", "", "write NAME.facts files and relations.dl to this `folder`")
	list := cmd.Flags().Bool("list", false, "list the relations and what they mean")
	var known []string
	for _, r := range facts.Relations() {
		known = append(known, r.Name)
	}
	completeWith(cmd, "relations", known...)
	must(cmd.MarkFlagDirname("output"))
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if *list {
			if len(paths) > 0 {
				return errors.New("--list takes no path")
			}
			return inspect.WriteRelationList(cmd.OutOrStdout())
		}
		return flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			tables, err := inspect.ReadTables(ctx, p, *names)
			switch {
			case err != nil:
				return err
			case *dir != "":
				return tables.Save(*dir)
			}
			return tables.Write(cmd.OutOrStdout())
		})
	}
	return cmd
}
