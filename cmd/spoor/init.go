package main

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/queries"
)

//go:embed starter.toml
var starterConfig string

func init() { register(newInitCommand) }

func newInitCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "init [FOLDER]",
		Short: "Write a commented spoor.toml",
		Long: `Write a spoor.toml of commented examples in the folder given, or the current one.
An existing spoor.toml is never replaced.`,
		Example: `  spoor init

  # Also write the JSON Schema, so that editors complete and check the file
  spoor init --schema`,
		Args: cobra.MaximumNArgs(1),
	}
	schema := cmd.Flags().Bool("schema", false, "also write, or renew, spoor.schema.json for editors")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		folder, text := filepath.Join(args...), starterConfig
		config := filepath.Join(folder, "spoor.toml")
		_, err := os.Lstat(config)
		exists := err == nil
		if *schema {
			text = "#:schema ./spoor.schema.json\n" + text
			if err := writeNew(cmd, filepath.Join(folder, "spoor.schema.json"), queries.Schema); err != nil || exists {
				return err
			}
		}
		if exists {
			return errors.New(config + " already exists")
		}
		return writeNew(cmd, config, text)
	}
	return cmd
}

func writeNew(cmd *cobra.Command, path, text string) error {
	pending, err := atomicfile.Prepare(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
	if err != nil {
		return err
	}
	defer pending.Discard()
	if err := pending.Commit(); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), "Wrote", path)
	return nil
}
