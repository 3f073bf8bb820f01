package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/text"
)

func init() { register(newDatalogCommand) }

const (
	maxDatalogSource = 16 << 20
	maxFactFile      = math.MaxInt32
)

type datalogCommand struct {
	factDir, outputDir string
	stats              bool
	options            engine.Options
}

func newDatalogCommand() *cobra.Command {
	var c datalogCommand
	cmd := &cobra.Command{
		Use:   "datalog FILE.dl...",
		Short: "Run a Datalog program on fact files",
		Long: `Run a Datalog program, written in a subset of Soufflé's syntax, with no scan.
Each .input relation R is read from R.facts, and each .output relation is written
to R.csv. Both hold one tuple a line, with tabs between the columns.`,
		Example: `  spoor datalog reach.dl -F facts -D out
  spoor datalog reach.dl -F facts -D - --stats`,
		Args: cobra.MinimumNArgs(1),
		RunE: c.run,
	}
	flags := cmd.Flags()
	flags.StringVarP(&c.factDir, "fact-dir", "F", ".", "`folder` that holds the .facts files")
	flags.StringVarP(&c.outputDir, "output-dir", "D", ".", "`folder` for the .csv files, or - for standard output")
	flags.IntVarP(&c.options.Jobs, "jobs", "j", 0, "threads; 0 for one on each processor")
	flags.IntVar(&c.options.MaxTuples, "max-tuples", 100_000_000, "fail if the rules derive more tuples; 0 for no limit")
	flags.BoolVar(&c.stats, "stats", false, "print the time and the tuples of each rule")
	return cmd
}

func (c *datalogCommand) run(cmd *cobra.Command, paths []string) error {
	if c.options.Jobs < 0 || c.options.MaxTuples < 0 {
		return errors.New("--jobs and --max-tuples cannot be negative")
	}
	sources := make([]engine.Source, len(paths))
	for i, path := range paths {
		data, err := text.ReadFile(path, maxDatalogSource)
		if err != nil {
			return err
		}
		sources[i] = engine.Source{Name: path, Text: string(data)}
	}
	program, err := engine.Compile(sources...)
	if err != nil {
		return err
	}
	db, err := program.New(c.options)
	if err != nil {
		return err
	}
	var outputs []engine.RelationInfo
	for _, r := range program.Relations() {
		if r.Output {
			outputs = append(outputs, r)
		}
		if r.Input {
			if err := c.read(db, r.Name); err != nil {
				return err
			}
		}
	}
	if len(outputs) == 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "spoor: warning: the program has no .output, so nothing is written")
	}
	err = db.Run(cmd.Context())
	if c.stats {
		err = errors.Join(err, printRuleStats(cmd.ErrOrStderr(), db.Stats()))
	}
	switch {
	case errors.Is(err, engine.ErrBudget):
		return fmt.Errorf("the rules derived more than %d tuples; --stats shows which did, and --max-tuples sets the limit", c.options.MaxTuples)
	case err != nil:
		return err
	case c.outputDir == "-":
		return printOutputRelations(cmd.OutOrStdout(), db, outputs)
	}
	return c.write(db, outputs)
}

func (c *datalogCommand) read(db *engine.Database, relation string) error {
	path := filepath.Join(c.factDir, relation+".facts")
	data, err := text.ReadFile(path, maxFactFile)
	if err != nil {
		return fmt.Errorf(".input %s: %w", relation, err)
	}
	return db.Relation(relation).ReadFacts(path, bytes.NewReader(data))
}

// write gives no file its name until all are written in full.
func (c *datalogCommand) write(db *engine.Database, outputs []engine.RelationInfo) error {
	if err := os.MkdirAll(c.outputDir, 0o777); err != nil {
		return err
	}
	var files []*atomicfile.Pending
	for _, r := range outputs {
		file, err := atomicfile.Prepare(filepath.Join(c.outputDir, r.Name+".csv"), db.Relation(r.Name).WriteFacts)
		if err != nil {
			return err
		}
		defer file.Discard()
		files = append(files, file)
	}
	for _, file := range files {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func printOutputRelations(out io.Writer, db *engine.Database, outputs []engine.RelationInfo) error {
	for _, r := range outputs {
		var names []string
		for _, column := range r.Columns {
			names = append(names, column.Name)
		}
		var rows strings.Builder
		if err := db.Relation(r.Name).WriteFacts(&rows); err != nil {
			return err
		}
		if _, err := fmt.Fprintf(out, "%s(%s)\n%s\n", r.Name, strings.Join(names, ", "), plain.Lines(rows.String())); err != nil {
			return err
		}
	}
	return nil
}

func printRuleStats(out io.Writer, stats []engine.RuleStats) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "RULE\tHEAD\tTUPLES\tTIME")
	for _, s := range stats {
		fmt.Fprintf(table, "%s:%d\t%s\t%d\t%s\n", plain.Line(s.File), s.Line, s.Head, s.Tuples, s.Time.Round(time.Microsecond))
	}
	return table.Flush()
}
