package engine

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/engine/internal/lang"
)

const (
	// emptyTuple is the line for the one tuple of a relation without columns.
	emptyTuple = "()"
	// maxRecordDepth bounds the nesting of a record that is read, so that no file overflows the stack.
	maxRecordDepth = 10_000
)

// ReadFacts adds the tuples of a fact file in Soufflé's form: one to a line, with tabs between columns.
// A malformed line is an *Error that gives name as its file. The lines before it have been added.
func (r *Relation) ReadFacts(name string, from io.Reader) error {
	in := bufio.NewReaderSize(from, 1<<16)
	p := factParser{db: r.db}
	for number := 1; ; number++ {
		line, err := in.ReadString('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return fmt.Errorf("reading %s: %w", name, err)
		}
		if number == 1 {
			line = strings.TrimPrefix(line, "\ufeff")
		}
		if line == "" {
			return nil
		}
		line = strings.TrimSuffix(strings.TrimSuffix(line, "\n"), "\r")
		columns := r.decl.Columns
		if line == "" && (len(columns) != 1 || !isSymbol(columns[0].Type)) {
			continue
		}
		if err := p.tuple(r.decl, line); err != nil {
			column := 1 + utf8.RuneCountInString(line[:p.at])
			return &Error{File: name, Line: number, Column: column, Source: line, Cause: err.Error()}
		}
		r.Append(p.values...)
	}
}

// factParser reads one line at a time.
type factParser struct {
	db     *Database
	text   string // the line, up to the end of the column in hand
	at     int
	values []Value // the tuple so far, then the fields of unfinished records
}

func (p *factParser) tuple(decl *lang.Relation, line string) error {
	p.at, p.values = 0, p.values[:0]
	if strings.IndexByte(line, 0) >= 0 || strings.HasPrefix(line, "\xff\xfe") || strings.HasPrefix(line, "\xfe\xff") {
		return errors.New("this is not UTF-8 text; it may be UTF-16 or binary")
	}
	if len(decl.Columns) == 0 && line == emptyTuple {
		return nil
	}
	if n := strings.Count(line, "\t") + 1; n != len(decl.Columns) {
		return fmt.Errorf("%s has %d columns, but this line has %d; columns are separated by tabs", decl.Name, len(decl.Columns), n)
	}
	for _, c := range decl.Columns {
		p.text = line
		if n := strings.IndexByte(line[p.at:], '\t'); n >= 0 {
			p.text = line[:p.at+n]
		}
		err := p.value(c.Type, 0)
		if err == nil && strings.TrimSpace(p.text[p.at:]) != "" {
			err = errors.New("there is text after the record")
		}
		if err != nil {
			return fmt.Errorf("column %s of %s: %w", c.Name, decl.Name, err)
		}
		p.at = len(p.text) + 1
	}
	return nil
}

func (p *factParser) value(t *lang.Type, depth int) error {
	if t.Kind == lang.Record {
		return p.record(t, depth)
	}
	text := p.text[p.at:]
	end := len(text)
	if depth > 0 {
		if quoted, err := strconv.QuotedPrefix(text); err == nil && text[0] == '"' {
			end = len(quoted)
			text, _ = strconv.Unquote(quoted) // QuotedPrefix has checked it.
		} else if n := strings.IndexAny(text, ",]"); n >= 0 {
			text, end = text[:n], n
		}
	}
	if t.Kind == lang.Symbol {
		p.values = append(p.values, p.db.options.Symbols.Intern(text))
	} else {
		n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 32)
		if err != nil {
			return fmt.Errorf("%.40q is not a 32-bit number", text)
		}
		p.values = append(p.values, Value(n))
	}
	p.at += end
	return nil
}

// accept skips a word, if it is next, and the spaces around it.
func (p *factParser) accept(word string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(p.text[p.at:], " "), word)
	if ok {
		p.at = len(p.text) - len(strings.TrimLeft(rest, " "))
	}
	return ok
}

func (p *factParser) record(t *lang.Type, depth int) error {
	if p.accept("nil") {
		p.values = append(p.values, 0)
		return nil
	}
	if depth == maxRecordDepth {
		return fmt.Errorf("records are nested more than %d deep", maxRecordDepth)
	}
	base, before := len(p.values), "["
	for _, field := range t.Fields {
		if !p.accept(before) {
			return fmt.Errorf("expected %q in a record %s of %d fields", before, t.Name, len(t.Fields))
		}
		if err := p.value(field, depth+1); err != nil {
			return err
		}
		before = ","
	}
	if !p.accept("]") {
		return fmt.Errorf(`expected "]" after the %d fields of a record %s`, len(t.Fields), t.Name)
	}
	p.values = append(p.values[:base], p.db.recordTable(len(t.Fields)).Intern(p.values[base:]))
	return nil
}

// WriteFacts writes the tuples, in order of insertion, in the form that ReadFacts reads. That form has
// no escapes outside records, so a symbol that holds a tab or a line break is an error.
func (r *Relation) WriteFacts(to io.Writer) error {
	out := bufio.NewWriterSize(to, 1<<16)
	var line []byte
	for i := range r.Len() {
		line = line[:0]
		for c, v := range r.At(i) {
			var err error
			column := r.decl.Columns[c]
			if line, err = r.db.appendValue(line, column.Type, v, 0); err != nil {
				return fmt.Errorf("column %s of %s: %w", column.Name, r.decl.Name, err)
			}
			line = append(line, '\t')
		}
		if len(line) == 0 {
			line = append(line, emptyTuple+"\t"...)
		}
		line[len(line)-1] = '\n'
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}

func (d *Database) appendValue(line []byte, t *lang.Type, v Value, depth int) ([]byte, error) {
	switch {
	case t.Kind == lang.Number:
		return strconv.AppendInt(line, int64(int32(v)), 10), nil
	case t.Kind == lang.Symbol:
		name := d.options.Symbols.Name(v)
		if depth > 0 && (strings.ContainsAny(name, ",]\"\t\r\n\x00") || strings.HasPrefix(name, " ")) {
			return strconv.AppendQuote(line, name), nil
		}
		if strings.ContainsAny(name, "\t\r\n\x00") {
			return nil, fmt.Errorf("the symbol %.40q holds a tab, a line break or a NUL, which a fact file cannot", name)
		}
		return append(line, name...), nil
	case v == 0:
		return append(line, "nil"...), nil
	case depth == maxRecordDepth:
		return nil, fmt.Errorf("records are nested more than %d deep", maxRecordDepth)
	}
	fields := d.recordTable(len(t.Fields)).Tuple(v)
	if fields == nil {
		return nil, fmt.Errorf("%d is not the id of a record %s", v, t.Name)
	}
	before := "["
	for i, field := range fields {
		var err error
		if line, err = d.appendValue(append(line, before...), t.Fields[i], field, depth+1); err != nil {
			return nil, err
		}
		before = ", "
	}
	return append(line, ']'), nil
}
