package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/queries"
)

func init() { register(newModelsCommand) }

func newModelsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "models",
		Short: "List, check and debug rules and library models",
		Long: `List the rules and packs, with those of the current folder's spoor.toml. The
numbers count the names that each pack matches.`,
		Example: `  spoor models
  spoor models --pack java/jdbc
  spoor models check rules.toml
  spoor models matches src
  spoor models missing src > draft.toml`,
		Args: cobra.NoArgs,
	}
	files := cmd.Flags().StringArray("config", nil, "also list the rules of this TOML `file` (repeatable)")
	pack := cmd.Flags().String("pack", "", "list what the built-in pack of this `name` matches")
	must(cmd.MarkFlagFilename("config", "toml"))
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		packs, err := queries.Packs()
		if err != nil {
			return err
		}
		if *pack != "" {
			return inspect.WritePack(cmd.OutOrStdout(), packs, *pack)
		}
		config, err := queries.Load(queries.Options{Root: ".", Files: *files})
		if err != nil {
			return err
		}
		return inspect.WriteCatalog(cmd.OutOrStdout(), config, packs)
	}
	cmd.AddCommand(newModelsCheckCommand(), newModelsMatchesCommand(), newModelsMissingCommand())
	return cmd
}

func newModelsCheckCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "check [FILE...]",
		Short: "Check TOML files, or the current folder's spoor.toml",
		Long: `Read the files together, as a scan would, and read no source. A mistake gives
its place and exit status 2.`,
		Example: "  spoor models check spoor.toml rules/*.toml",
		RunE: func(cmd *cobra.Command, files []string) error {
			p, err := project.Open(project.Options{Config: files, NoRepoConfig: len(files) > 0})
			if err != nil {
				return err
			}
			if len(p.Config.Files) == 0 {
				return errors.New("there is no spoor.toml here; name a file, or run spoor init")
			}
			return inspect.WriteCheck(cmd.OutOrStdout(), p.Config)
		},
	}
}

func newModelsMatchesCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "matches [PATH...]",
		Short: "Show what each of your entries matches",
		Long: `Scan the paths, and show where each match of spoor.toml and --config applies.
The exit status is 1 if one applies nowhere.`,
		Example: "  spoor models matches --config rules.toml src",
	}
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	all := cmd.Flags().Bool("all", false, "list every place, not the first five")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		unused := 0
		err := flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			if len(p.Config.Entries) == 0 {
				return errors.New("there are no entries of your own: add them to spoor.toml in " + p.Root + ", or give --config")
			}
			r, err := p.Analyze(ctx)
			if err == nil {
				unused, err = inspect.WriteMatches(cmd.OutOrStdout(), p.Program, r.Matcher, *all)
			}
			return err
		})
		if err == nil && unused > 0 {
			return errFindings
		}
		return err
	}
	return cmd
}

func newModelsMissingCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "missing [PATH...]",
		Short:   "List the unmodelled calls that tainted data goes into, as TOML",
		Example: "  spoor models missing --top 10 src > draft.toml",
	}
	flags := addProjectFlags(cmd).addAnalysisFlags(cmd)
	top := cmd.Flags().Uint("top", 0, "list only the first `number`")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		return flags.inspect(cmd, paths, func(ctx context.Context, p *project.Project) error {
			r, err := inspect.FollowAll(ctx, p)
			if err != nil {
				return err
			}
			return inspect.WriteMissing(cmd.OutOrStdout(), r, int(*top))
		})
	}
	return cmd
}
