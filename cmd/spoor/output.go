package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/report"
)

// standardOutput is the name of standard output among files.
const standardOutput = "-"

var formatOfExtension = map[string]string{".sarif": "sarif", ".json": "json", ".html": "html", ".md": "markdown"}

// outputFlags say where a report goes and what its exit status is.
type outputFlags struct {
	format, failOn, minSeverity, color, category string
	files                                        []string
	strict, all, fullTraces, quiet               bool

	// prepare sets the rest.
	outputs           []output
	printed           string // the format of standard output, if it gets a report
	threshold, listed report.Severity
	start             time.Time
}

type output struct{ format, file string }

func addOutputFlags(cmd *cobra.Command) *outputFlags {
	o, flags := &outputFlags{}, cmd.Flags()
	flags.StringVarP(&o.format, "format", "f", "", "the `format`: text (default), sarif, json, html, markdown, github or gitlab")
	flags.StringArrayVarP(&o.files, "output", "o", nil, "write to this `file` instead of standard output, or with FORMAT=FILE write one more report (repeatable)")
	flags.StringVar(&o.failOn, "fail-on", "", "exit with 1 for a finding at or above this `level`: critical, high, medium (default), low or none")
	flags.StringVar(&o.minSeverity, "min-severity", "", "list findings from this `level` up, and count the rest (default: low in json, sarif and gitlab, else medium)")
	flags.BoolVar(&o.fullTraces, "full-traces", false, "show every trace of every finding, with all its steps")
	flags.BoolVar(&o.strict, "strict", false, "exit with 2 if any chosen code was not analysed in full")
	flags.BoolVar(&o.all, "show-hidden", false, "also report suppressed findings and those in the baseline, marked as such")
	flags.StringVar(&o.category, "sarif-category", "", "the `name` by which GitHub keeps this analysis apart from others")
	flags.StringVar(&o.color, "color", colorAuto, "`when` to colour text: auto, always or never")
	flags.BoolVarP(&o.quiet, "quiet", "q", false, "print neither progress nor the closing summary")
	completeWith(cmd, "format", report.Formats()...)
	completeWith(cmd, "fail-on", append(slices.Clone(project.Severities), "none")...)
	completeWith(cmd, "min-severity", project.Severities...)
	completeWith(cmd, "color", colorAuto, colorAlways, colorNever)
	return o
}

// prepare checks the flags and that each file can be written, before the
// work starts. It is told the baseline's file, if there is one.
func (o *outputFlags) prepare(baseline string) error {
	o.start = time.Now()
	if !slices.Contains([]string{colorAuto, colorAlways, colorNever}, o.color) {
		return fmt.Errorf("--color: %q is not auto, always or never", o.color)
	}
	if o.failOn != "" {
		if err := o.threshold.UnmarshalText([]byte(o.failOn)); err != nil {
			return fmt.Errorf("--fail-on: %w", err)
		}
	}
	if o.minSeverity != "" && (o.listed.UnmarshalText([]byte(o.minSeverity)) != nil || o.listed == report.None) {
		return fmt.Errorf("--min-severity: %q is not critical, high, medium or low", o.minSeverity)
	}
	if err := checkFormat(o.format); o.format != "" && err != nil {
		return fmt.Errorf("--format: %w", err)
	}

	redirected := false
	for _, spec := range o.files {
		out, plainFile, err := o.parse(spec)
		if err != nil {
			return fmt.Errorf("--output: %w", err)
		}
		same := func(other output) bool { return samePath(other.file, out.file) }
		switch {
		case slices.ContainsFunc(o.outputs, same) || out.file == standardOutput && o.printed != "":
			return fmt.Errorf("--output: two reports would go to %s", out.file)
		case baseline != "" && same(output{file: baseline}) && !o.all:
			return fmt.Errorf("--output: %s is the baseline, and would lose every finding that it has; record a new one without --baseline", out.file)
		case out.file == standardOutput:
			o.printed = out.format
		default:
			o.outputs = append(o.outputs, out)
		}
		redirected = redirected || plainFile
	}
	if !redirected && o.printed == "" {
		o.printed = o.formatFor(standardOutput)
	}
	return nil
}

// samePath reports whether two paths are one name, in the spellings that the system takes for it.
func samePath(a, b string) bool {
	a, _ = filepath.Abs(a)
	b, _ = filepath.Abs(b)
	rel, _ := filepath.Rel(a, b)
	return rel == "."
}

// parse reads FILE or FORMAT=FILE.
func (o *outputFlags) parse(spec string) (out output, plainFile bool, err error) {
	format, file, named := strings.Cut(spec, "=")
	if !named || strings.ContainsAny(format, `./\`) {
		format, file, plainFile = o.formatFor(spec), spec, true
	}
	switch err = checkFormat(format); {
	case err != nil:
	case file == "":
		err = errors.New("the file's name is empty")
	case file != standardOutput:
		err = atomicfile.Check(file)
	}
	return output{format, file}, plainFile, err
}

func (o *outputFlags) formatFor(file string) string {
	if o.format != "" {
		return o.format
	}
	if format, ok := formatOfExtension[strings.ToLower(filepath.Ext(file))]; ok {
		return format
	}
	return "text"
}

func checkFormat(format string) error {
	formats := report.Formats()
	if slices.Contains(formats, format) {
		return nil
	}
	return fmt.Errorf("unknown format %q (there are %s)%s", format, strings.Join(formats, ", "), suggest.Hint(format, formats))
}

// deliver writes the reports and the summary, and returns the command's result.
func (o *outputFlags) deliver(cmd *cobra.Command, r *report.Report) error {
	threshold := cmp.Or(o.threshold, r.FailOn, report.Medium)
	if o.listed == 0 && threshold == report.Low {
		o.listed = report.Low
	}
	if err := o.write(cmd, r); err != nil {
		return err
	}
	stderr := cmd.ErrOrStderr()
	options := terminalOptions(stderr, o.color)
	// A log that cannot be written changes nothing about the result.
	_ = r.WriteNotices(stderr, options)
	if slices.ContainsFunc(r.Findings, func(f report.Finding) bool { return threshold <= f.Severity && f.Severity < o.listed }) {
		fmt.Fprintf(stderr, "note: findings below --min-severity %s are not listed, but fail the scan from %s up; see --fail-on\n", o.listed, threshold)
	}
	if !o.quiet {
		_ = r.WriteSummary(stderr, options)
	}
	switch {
	case o.strict && !r.Complete():
		return errors.New("the scan is incomplete, and --strict is set")
	case r.Reaches(threshold):
		return errFindings
	}
	return nil
}

// write gives no file its name until every file has been written in full.
// Standard output comes last, as a reader that leaves early ends the process.
func (o *outputFlags) write(cmd *cobra.Command, r *report.Report) error {
	end := time.Now()
	writer := func(r *report.Report, format string) func(io.Writer) error {
		return func(w io.Writer) error {
			options := terminalOptions(w, o.color)
			options.All, options.Category, options.Start, options.End = o.all, o.category, o.start, end
			options.MinSeverity, options.FullTraces = o.listed, o.fullTraces
			return r.Write(w, format, options)
		}
	}
	var files []*atomicfile.Pending
	for _, out := range o.outputs {
		file, err := atomicfile.Prepare(out.file, writer(r, out.format))
		if err != nil {
			return err
		}
		defer file.Discard()
		files = append(files, file)
	}
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	for _, file := range files {
		if err := file.Commit(); err != nil {
			return err
		}
	}
	if o.printed == "" {
		return nil
	}
	if o.printed == "text" && sameFile(cmd.OutOrStdout(), cmd.ErrOrStderr()) {
		// The notices follow on standard error, and the reader needs them once.
		findings := *r
		findings.Notices, r = nil, &findings
	}
	if err := writer(r, o.printed)(cmd.OutOrStdout()); err != nil {
		return fmt.Errorf("cannot write the report: %w", err)
	}
	return nil
}

// sameFile reports whether two streams lead to one terminal, pipe or file.
func sameFile(a, b io.Writer) bool {
	var infos [2]os.FileInfo
	for i, w := range [...]io.Writer{a, b} {
		if file, ok := w.(*os.File); ok {
			infos[i], _ = file.Stat()
		}
	}
	// On Windows a pipe has no identity, so any two would be the same.
	if runtime.GOOS == "windows" && infos[0] != nil && infos[0].Mode()&os.ModeNamedPipe != 0 {
		return false
	}
	return os.SameFile(infos[0], infos[1])
}
