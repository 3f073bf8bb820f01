package javascript

import (
	"bytes"
	"context"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// parse returns the tree of a file, or nil, and reports its syntax errors.
//
// The grammars reject or misread some valid code. Such code is rewritten, in a copy of
// the same length, as something with the same flow of data, and parsed again.
func parse(ctx context.Context, prog *ir.Program, f *ir.File, opts batch.Options) *syntax.Tree {
	p := parser{ctx: ctx, grammar: syntax.ForScript(f.Path), text: f.Text}
	if p.tree = opts.ParseQuietly(ctx, prog, f, p.grammar); p.tree == nil {
		return nil
	}
	if p.tree.Root().HasError() && p.grammar == syntax.JavaScript {
		// Flow's annotations are close enough to TypeScript's.
		if typed, err := syntax.Parse(ctx, syntax.TSX, f.Text); err == nil && 8*damage(typed.Errors()) < damage(p.tree.Errors()) {
			p.tree, p.grammar = typed, syntax.TSX
		}
	}
	original := p.tree.Errors()
	spreading := func(e syntax.Error) bool { return spreads(f.Text, e) }
	for range limits.Repairs {
		if !p.repair() {
			break
		}
	}
	if slices.ContainsFunc(p.tree.Errors(), spreading) {
		p.adopt(mend(ctx, p.grammar, p.tree, p.text))
	}
	// An error that spread says little of where the fault is, so the places that were
	// changed or still fail are reported instead.
	errs := original
	if slices.ContainsFunc(original, spreading) {
		if places := slices.Concat(p.changes, p.tree.Errors()); len(places) > 0 {
			slices.SortStableFunc(places, func(a, b syntax.Error) int { return a.Start - b.Start })
			errs = places
		}
	}
	batch.ReportErrors(prog, f, errs)
	return p.tree
}

// parser holds the best reading of a file so far.
type parser struct {
	ctx     context.Context
	grammar *syntax.Language
	text    []byte
	tree    *syntax.Tree
	changes []syntax.Error
}

// adopt takes an edited text in place of the last one, unless more of it would be lost.
func (p *parser) adopt(text []byte, changes []syntax.Error) bool {
	tree, err := syntax.Parse(p.ctx, p.grammar, text)
	if err != nil || damage(tree.Errors())+damage(changes)-len(changes) > damage(p.tree.Errors()) {
		return false
	}
	p.text, p.tree, p.changes = text, tree, append(p.changes, changes...)
	return true
}

func (p *parser) repair() bool {
	r := repairer{text: p.text, jsx: p.grammar != syntax.TypeScript}
	r.separateArrows(p.tree.Root())
	for _, e := range p.tree.Errors() {
		r.repair(e)
	}
	return r.edited != nil && p.adopt(r.edited, r.changes)
}

// damage measures how much of a file lies in errors.
func damage(errs []syntax.Error) int {
	total := 0
	for _, e := range errs {
		total += 1 + e.End - e.Start
	}
	return total
}

type repairer struct {
	text    []byte
	edited  []byte // nil until something changes
	changes []syntax.Error
	jsx     bool
}

// replace writes over a range, padding with spaces.
func (r *repairer) replace(start, end int, with string) {
	if r.edited == nil {
		r.edited = slices.Clone(r.text)
	}
	r.changes = append(r.changes, syntax.Error{Start: start, End: start, Message: "the grammar does not accept this, so it is read approximately"})
	for i := start + copy(r.edited[start:end], with); i < end; i++ {
		r.edited[i] = ' '
	}
}

// separateArrows ends the statement after an arrow function's block where the parser
// went on to index or call it, which the language does not allow.
func (r *repairer) separateArrows(n node) {
	if first := n.Child(0); first.Kind() == "arrow_function" && (n.Kind() == "subscript_expression" || n.Kind() == "call_expression") {
		if end := n.Child(1).Start(); bytes.IndexByte(r.text[first.End():end], '\n') >= 0 {
			r.replace(first.End(), end, ";")
		}
	}
	for c := range n.NamedChildren() {
		r.separateArrows(c)
	}
}

func (r *repairer) repair(e syntax.Error) {
	// The parser may notice a fault some words after its cause.
	start := bytes.LastIndexByte(r.text[:e.Start], '\n') + 1
	start = max(start, e.Start-80)
	end := min(e.End+80, len(r.text))
	if i := bytes.IndexByte(r.text[e.End:end], '\n'); i >= 0 {
		end = e.End + i
	}
	for i := start; i < end; i++ {
		if r.text[i] == '&' {
			r.ampersand(i, e)
		} else if (i == 0 || r.text[i-1] == '\n') && isConflictMarker(r.text[i:]) {
			marker, _, _ := bytes.Cut(r.text[i:], []byte{'\n'})
			r.replace(i, i+len(marker), "")
		} else if isWordByte(r.text[i]) && (i == 0 || !isWordByte(r.text[i-1])) {
			r.word(i)
		}
	}
}

// ampersand removes a bare & from the text or an attribute of a JSX element.
func (r *repairer) ampersand(i int, e syntax.Error) {
	doubled := i > 0 && r.text[i-1] == '&' || i+1 < len(r.text) && r.text[i+1] == '&'
	if r.jsx && (i == e.Start || !doubled && i >= e.Start && i < e.End) {
		r.replace(i, i+1, "|")
	}
}

// word rewrites the construct that starts with the word at i, if the grammars lack it.
func (r *repairer) word(i int) {
	words := strings.Fields(string(r.text[i:min(i+80, len(r.text))]))
	if len(words) < 2 {
		return
	}
	before := bytes.TrimRight(r.text[:i], " \t\n")
	named := isWordByte(words[1][0])
	switch word := words[0]; {
	case word == "using" && named:
		r.replace(i, i+len(word), "const")
		if bytes.HasSuffix(before, []byte("await")) {
			r.replace(len(before)-len("await"), len(before), "")
		}
	case word == "type" && words[1][0] == '*' && bytes.HasSuffix(before, []byte("export")),
		(word == "defer" || word == "source" && words[1] != "from") && bytes.HasSuffix(before, []byte("import")),
		word == "accessor" && (named || words[1][0] == '#'),
		(word == "in" || word == "out") && named && startsTypeParameter(before):
		r.replace(i, i+len(word), "")
	case word == "assert" && words[1][0] == '{' && len(before) > 0 && strings.IndexByte(`"'`, before[len(before)-1]) >= 0:
		r.replace(i, i+len(word), "with")
	}
}

// isConflictMarker reports whether a line was left by a merge. Both sides are then read.
func isConflictMarker(line []byte) bool {
	return len(line) >= 7 && strings.IndexByte("<=>", line[0]) >= 0 && bytes.Count(line[:7], line[:1]) == 7
}

func startsTypeParameter(before []byte) bool {
	before = bytes.TrimRight(bytes.TrimSuffix(before, []byte("in")), " ")
	return bytes.HasSuffix(before, []byte("<")) || bytes.HasSuffix(before, []byte(","))
}

func isWordByte(c byte) bool {
	return c == '_' || c == '$' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}
