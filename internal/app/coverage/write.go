package coverage

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/report"
)

// WriteJSON writes the coverage of a report, with its counts of files and its notices.
func WriteJSON(w io.Writer, r *report.Report) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Version string `json:"version"`
		*report.Coverage
		Summary report.Summary  `json:"summary"`
		Notices []report.Notice `json:"notices"`
	}{r.Version, r.Coverage, r.Summary, r.Notices})
}

// WriteText writes the coverage for people. top is the most items of each list, or 0 for all.
func WriteText(w io.Writer, c *report.Coverage, top int) error {
	out := bufio.NewWriter(w)
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = plain.Line(cell)
		}
		_, _ = fmt.Fprintln(table, "  "+strings.TrimRight(strings.Join(cells, "\t"), "\t"))
	}
	headings := c.Summary()
	section := func(i, items int, write func(i int)) {
		if i > 0 {
			_, _ = fmt.Fprintln(table)
		}
		_, _ = fmt.Fprintln(table, headings[i])
		shown := min(items, cmp.Or(top, items))
		for i := range shown {
			write(i)
		}
		if shown < items {
			_, _ = fmt.Fprintf(table, "  ... and %d more\n", items-shown)
		}
	}
	section(0, len(c.EntryPoints), func(i int) {
		e := c.EntryPoints[i]
		callers := e.Callers
		if len(e.Checks) > 0 {
			callers += ", past " + strings.Join(e.Checks, " and ")
		}
		row(cmp.Or(e.Route, "-"), strings.TrimSpace(fmt.Sprintf("%s:%d %s", e.File, e.Line, e.Function)), callers)
	})
	section(1, len(c.Libraries), func(i int) {
		l := c.Libraries[i]
		manifests := l.Manifests[0]
		if more := len(l.Manifests) - 1; more > 0 {
			manifests += fmt.Sprintf(" and %d more", more)
		}
		row(l.Name, "used in "+plural.Count(l.Files, "file"), manifests)
	})
	section(2, len(c.Calls), func(i int) {
		call := c.Calls[i]
		_, _ = fmt.Fprintf(table, "\n# %s, as at %s\n", plural.Count(len(call.Sinks), "finding"), plain.Line(call.String()))
		for line := range strings.Lines(call.TOML) {
			_, _ = fmt.Fprintln(table, plain.Line(strings.TrimSuffix(line, "\n")))
		}
	})
	return cmp.Or(table.Flush(), out.Flush())
}
