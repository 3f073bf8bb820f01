// Package inspect shows each stage of a scan to people who write rules: the IR,
// the relations, one-off flow queries, and why a call is or is not reported.
package inspect

import (
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
)

// A Position is FILE:LINE or FILE:LINE:COLUMN as the user wrote it.
type Position struct {
	File         string
	Line, Column int
}

// ParsePosition reports whether text is a position, and returns it.
func ParsePosition(text string) (Position, bool) {
	m := regexp.MustCompile(`^(.+?):([1-9]\d{0,8})(?::([1-9]\d{0,8}))?$`).FindStringSubmatch(text)
	if m == nil {
		return Position{}, false
	}
	line, _ := strconv.Atoi(m[2])
	column, _ := strconv.Atoi(m[3])
	return Position{m[1], line, column}, true
}

// resolve returns the file and the range of its text that a position means: a
// whole line, or one character.
func (pos Position) resolve(p *project.Project) (*ir.File, ir.Span, error) {
	file, err := findFile(p, pos.File)
	if err != nil {
		return nil, ir.Span{}, err
	}
	if last, _ := file.Position(uint32(max(len(file.Text)-1, 0))); pos.Line > last {
		return nil, ir.Span{}, fmt.Errorf("%s has no line %d: it ends at line %d", file.Path, pos.Line, last)
	}
	span := file.Line(pos.Line)
	if pos.Column == 0 {
		return file, span, nil
	}
	for offset := range file.Source(span) {
		if _, column := file.Position(span.Start + uint32(offset)); column >= pos.Column {
			return file, ir.Span{Start: span.Start + uint32(offset), End: span.Start + uint32(offset) + 1}, nil
		}
	}
	return nil, ir.Span{}, fmt.Errorf("line %d of %s has no column %d", pos.Line, file.Path, pos.Column)
}

// findFile takes a path from the current folder, or else the end of the path
// of one scanned file.
func findFile(p *project.Project, name string) (*ir.File, error) {
	wanted := filepath.ToSlash(filepath.Clean(name))
	disk, err := filepath.Abs(name)
	if err == nil {
		disk, err = filepath.EvalSymlinks(disk)
	}
	var found []*ir.File
	for _, f := range p.Program.Files {
		switch {
		case err == nil && filepath.Join(p.Root, f.Path) == disk, err != nil && f.Path == wanted:
			return f, nil
		case err != nil && (strings.HasSuffix(f.Path, "/"+wanted) || filepath.ToSlash(filepath.Join(p.Prefix(), f.Path)) == wanted):
			found = append(found, f)
		}
	}
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, fmt.Errorf("%s could be %s or %s; give more of its path", name, found[0].Path, found[1].Path)
	case err == nil:
		return nil, fmt.Errorf("%s is not scanned: it is excluded, refused, or outside %s; a file that is named as a PATH is never excluded", name, p.Root)
	}
	return nil, fmt.Errorf("there is no file %s", name)
}

// functionsNamed returns the functions that a name selects: a simple name, the
// end of a qualified one, or either after "FILE:".
func functionsNamed(prog *ir.Program, name string) ([]*ir.Func, error) {
	var found []*ir.Func
	var known []string
	for _, f := range prog.Funcs {
		if full := facts.FunctionName(f); full == name || strings.HasSuffix(full, "."+name) || strings.HasSuffix("/"+f.File.Path+":"+full, "/"+name) {
			found = append(found, f)
		} else if f.Name != "" {
			known = append(known, f.Name)
		}
	}
	if len(found) == 0 {
		slices.Sort(known)
		return nil, fmt.Errorf("there is no function %q%s", name, suggest.Hint(name[strings.LastIndexAny(name, ".:")+1:], slices.Compact(known)))
	}
	return found, nil
}

// code returns the source of an instruction.
func code(prog *ir.Program, id ir.ID) string {
	f, v := prog.At(id)
	return excerpt(f.File, f.Instrs[v].Span)
}

// excerpt returns source text on one line, without its middle if it is long.
func excerpt(f *ir.File, span ir.Span) string {
	const width = 70
	text := []rune(strings.Join(strings.Fields(f.Source(span)), " "))
	if len(text) > width {
		return string(text[:width/2]) + "…" + string(text[len(text)-width/2:])
	}
	return string(text)
}

// A page gathers output that may hold text from the scanned code.
type page struct{ strings.Builder }

func (p *page) line(format string, args ...any) {
	p.WriteString(plain.Line(fmt.Sprintf(format, args...)) + "\n")
}

// table adds rows with their columns aligned.
func (p *page) table(indent string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], len([]rune(cell)))
		}
	}
	for _, row := range rows {
		text := indent
		for i, cell := range row {
			text += fmt.Sprintf("%-*s  ", widths[i], cell)
		}
		p.line("%s", strings.TrimRight(text, " "))
	}
}

func (p *page) flush(w io.Writer) error {
	_, err := io.WriteString(w, p.String())
	p.Reset()
	return err
}

// instructions yields every instruction of a program, in order.
func instructions(prog *ir.Program) iter.Seq2[ir.ID, *ir.Instr] {
	return func(yield func(ir.ID, *ir.Instr) bool) {
		for _, f := range prog.Funcs {
			for v := ir.Value(1); int(v) < len(f.Instrs); v++ {
				if !yield(f.IDOf(v), &f.Instrs[v]) {
					return
				}
			}
		}
	}
}

// ownLabel reports whether a label is the user's own, not a threat model.
func ownLabel(label string) bool { return !slices.Contains(project.ThreatModels, label) }
