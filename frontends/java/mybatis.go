package java

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A statement is an SQL statement or fragment of a MyBatis mapper file.
type statement struct {
	tag    ir.Excerpt // its start tag
	kind   string     // the element's name
	pieces []piece
}

// A piece is text, or the name of a fragment with the properties that are filled into it.
type piece struct {
	text, include string
	properties    []string // placeholders and their values, in turn
	span          ir.Span  // of text that is in the file
}

// readMappers turns the statements of MyBatis mapper files into the annotations that
// would declare them on the mapper interface.
func (w *world) readMappers(units []*unit, opts batch.Options) {
	if !slices.ContainsFunc(units, (*unit).importsMyBatis) && !hasUnimplementedInterface(units) {
		return
	}
	statements := map[string][]*statement{}
	for _, path := range opts.Others {
		if !strings.HasSuffix(strings.ToLower(path), ".xml") {
			continue
		}
		// A file that is too large or is not text is no mapper, but one that cannot be opened may be.
		if text, err := opts.Root.Read(path); errors.Is(err, fs.ErrPermission) {
			w.prog.Report(ir.Diagnostic{Cause: "unreadable", Path: path, Message: "not read, and it may be a MyBatis mapper: " + err.Error()})
		} else if bytes.Contains(text, []byte("<mapper")) {
			if err := parseMapper(path, text, statements); err != nil {
				w.reportUnread(path, err)
			}
		}
	}
	w.mappers = map[string][]ir.Annotation{}
	for _, name := range slices.Sorted(maps.Keys(statements)) {
		for _, s := range statements[name] {
			if s.kind == "sql" {
				continue
			}
			written := []ir.Excerpt{s.tag}
			text, whole := s.expand(statements, 0, &written)
			if !whole {
				w.prog.Report(ir.Diagnostic{Cause: "limit", Path: s.tag.File.Path, Message: "in " + name + ": fragments nest too deeply or grow too long, so some are left out"})
			}
			w.mappers[name] = append(w.mappers[name], ir.Annotation{
				Name:    "org.apache.ibatis.annotations." + upperFirst(s.kind),
				Args:    map[string]string{"value": strings.Join(strings.Fields(text), " ")},
				Written: written,
			})
		}
	}
}

func (w *world) reportUnread(path string, err error) {
	d := ir.Diagnostic{Cause: batch.CauseSyntax, Path: path, Message: "not read in full: " + err.Error()}
	if bad, ok := errors.AsType[*xml.SyntaxError](err); ok {
		d.Line, d.Column, d.Message = bad.Line, 1, "syntax error: "+bad.Msg
	}
	w.prog.Report(d)
}

func (u *unit) importsMyBatis() bool {
	for name := range u.imports {
		if strings.HasPrefix(name, "SqlSession") {
			return true
		}
	}
	return slices.Contains(u.wildcards, "org.apache.ibatis.session")
}

// hasUnimplementedInterface reports whether some interface may be a mapper.
func hasUnimplementedInterface(units []*unit) bool {
	waiting := map[*class]bool{}
	for _, u := range units {
		for _, c := range u.classes {
			if c.has(iface) && len(c.methodList) > 0 {
				waiting[c] = true
			}
		}
	}
	for _, u := range units {
		for _, c := range u.classes {
			for _, s := range c.supers {
				if !c.has(iface) {
					delete(waiting, s.class)
				}
			}
		}
	}
	return len(waiting) > 0
}

// mapped returns the annotations that mapper files give a method.
func (w *world) mapped(m *method) []ir.Annotation {
	if len(w.mappers) == 0 || !m.class.has(iface) {
		return nil
	}
	return w.mappers[qualify(m.class.name, m.name)]
}

// runStatement adds, to a call that runs a statement by name, the call of a mapper method
// with that statement.
func (l *lowerer) runStatement(s site) {
	name := l.constantText(s.args[0].v)
	annotations := l.world.mappers[name]
	if annotations == nil {
		return
	}
	_, id := splitLast(name)
	m := &method{modifiers: static, name: id, class: l.class, params: []*typ{s.args[1].t}, erased: []string{s.args[1].t.erased()}}
	m.fn, m.selector = ir.NewFunc(l.unit.file, nil, id, s.span), looseSelector(id, 1)
	m.fn.Class, m.fn.Abstract, m.fn.Static, m.fn.Annotations = l.class.ir, true, true, annotations
	ir.Build(m.fn).Param("parameter", m.erased[0])
	s.name, s.owner, s.args = id, l.class.self, s.args[1:2]
	l.emit(&s, choice{candidate: candidate{m, l.class.self}}, nil)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// parseMapper adds the statements of a file by qualified id.
func parseMapper(path string, text []byte, statements map[string][]*statement) error {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.Strict = false
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	var namespace string
	var current *statement
	file := &ir.File{Path: path, Text: text}
	for depth := 0; ; {
		start := decoder.InputOffset()
		token, err := decoder.Token()
		span := ir.Span{Start: uint32(start), End: uint32(decoder.InputOffset())}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			switch depth++; {
			case depth == 1 && t.Name.Local != "mapper":
				return nil
			case depth == 1:
				namespace = strings.ReplaceAll(attribute(t, "namespace"), "$", ".")
			case depth == 2 && slices.Contains([]string{"select", "insert", "update", "delete", "sql"}, t.Name.Local):
				name := qualify(namespace, attribute(t, "id"))
				current = &statement{tag: ir.Excerpt{File: file, Span: span}, kind: t.Name.Local}
				statements[name] = append(statements[name], current)
			case current != nil:
				current.add(t, namespace)
			}
		case xml.EndElement:
			if depth--; depth < 2 {
				current = nil
			}
		case xml.CharData:
			if current != nil {
				current.pieces = append(current.pieces, piece{text: string(t), span: span})
			}
		}
	}
}

// add takes in a dynamic element. Those that name values stay as they would be written
// in an annotation's script.
func (s *statement) add(element xml.StartElement, namespace string) {
	switch element.Name.Local {
	case "include":
		name := attribute(element, "refid")
		if !strings.Contains(name, ".") {
			name = qualify(namespace, name)
		}
		s.pieces = append(s.pieces, piece{include: name})
	case "property":
		for i := len(s.pieces) - 1; i >= 0; i-- {
			if p := &s.pieces[i]; p.include != "" {
				p.properties = append(p.properties, "${"+attribute(element, "name")+"}", attribute(element, "value"))
				break
			}
		}
	case "foreach":
		s.pieces = append(s.pieces, piece{text: ` <foreach collection="` + attribute(element, "collection") + `" item="` + attribute(element, "item") + `"> `})
	case "bind":
		s.pieces = append(s.pieces, piece{text: ` <bind name="` + attribute(element, "name") + `" value="` + attribute(element, "value") + `"/> `})
	}
}

// expand returns the text with the fragments put in, and whether all of them are. Fragments of
// one name are for different databases, and any may be the one. It adds to written where the text is.
func (s *statement) expand(statements map[string][]*statement, depth int, written *[]ir.Excerpt) (expanded string, whole bool) {
	var text strings.Builder
	whole = true
	for _, p := range s.pieces {
		text.WriteString(p.text)
		if strings.TrimSpace(p.text) != "" && p.span.End > 0 {
			*written = append(*written, ir.Excerpt{File: s.tag.File, Span: p.span})
		}
		for _, fragment := range statements[p.include] {
			if !whole || depth == limits.FragmentDepth || text.Len() > limits.StatementBytes {
				whole = false
				break
			}
			inner, all := fragment.expand(statements, depth+1, written)
			whole = whole && all && len(inner) <= limits.StatementBytes
			text.WriteString(" " + strings.NewReplacer(p.properties...).Replace(inner[:min(len(inner), limits.StatementBytes)]) + " ")
		}
	}
	return text.String(), whole
}
