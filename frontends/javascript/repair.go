package javascript

import (
	"bytes"
	"context"
	"slices"
	"sort"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// parse returns the tree of a file, or nil, and reports its syntax errors.
//
// The grammars reject or misread some valid code. Such code is respelled, in a copy of the same
// length, and parsed again. The nodes of that tree still give the file's own text.
func parse(ctx context.Context, prog *ir.Program, f *ir.File, opts batch.Options) *syntax.Tree {
	p := parser{ctx: ctx, grammar: syntax.ForScript(f.Path), text: f.Text}
	if p.tree = opts.ParseQuietly(ctx, prog, f, p.grammar); p.tree == nil {
		return nil
	}
	p.respell()
	if p.tree.Root().HasError() && p.grammar == syntax.JavaScript {
		// Flow's annotations are close enough to TypeScript's.
		typed := parser{ctx: ctx, grammar: syntax.TSX}
		if typed.read(f.Text) {
			if typed.respell(); 8*damage(typed.tree.Errors()) < damage(p.tree.Errors()) {
				p = typed
			}
		}
	}
	errs := p.tree.Showing(f.Text).Errors()
	if !slices.ContainsFunc(errs, func(e syntax.Error) bool { return spreads(f.Text, e) || !inType(p.tree.Root(), e) }) {
		return p.tree.Showing(f.Text)
	}
	p.adopt(withoutConflictMarkers(p.text))
	spreading := func(e syntax.Error) bool { return spreads(f.Text, e) }
	if slices.ContainsFunc(p.tree.Errors(), spreading) {
		p.adopt(mend(ctx, p.grammar, p.tree, p.text))
	}
	// An error that spread says little of where the fault is, so the places that were
	// changed or still fail are reported instead.
	tree := p.tree.Showing(f.Text)
	if places := slices.Concat(p.changes, tree.Errors()); len(places) > 0 && slices.ContainsFunc(errs, spreading) {
		slices.SortStableFunc(places, func(a, b syntax.Error) int { return a.Start - b.Start })
		errs = places
	}
	batch.ReportErrors(prog, f, errs)
	return tree
}

// inType reports whether an error lies within a type, where it costs no code.
func inType(n node, e syntax.Error) bool {
	for n = nodeAt(n, e.Start); n.Valid(); n = n.Parent() {
		switch n.Kind() {
		case "interface_body", "object_type", "tuple_type", "type_parameters", "type_arguments", "parenthesized_type":
			return n.Start() < e.Start && e.End < n.End()
		}
	}
	return false
}

// nodeAt returns the innermost node around an offset.
func nodeAt(n node, offset int) node {
	for {
		i := sort.Search(n.ChildCount(), func(i int) bool { return n.Child(i).End() > offset })
		if c := n.Child(i); !c.Valid() || c.Start() > offset {
			return n
		}
		n = n.Child(i)
	}
}

// parser holds the best reading of a file so far.
type parser struct {
	ctx     context.Context
	grammar *syntax.Language
	text    []byte
	tree    *syntax.Tree
	changes []syntax.Error // what was left out to get it
}

func (p *parser) read(text []byte) bool {
	tree, err := syntax.Parse(p.ctx, p.grammar, text)
	if err == nil {
		p.text, p.tree = text, tree
	}
	return err == nil
}

// adopt takes an edited text in place of the last one, unless more of it would be lost.
func (p *parser) adopt(text []byte, changes []syntax.Error) {
	next := *p
	if len(changes) > 0 || !bytes.Equal(text, p.text) {
		if next.read(text) && damage(next.tree.Errors())+damage(changes)-len(changes) <= damage(p.tree.Errors()) {
			next.changes = append(next.changes, changes...)
			*p = next
		}
	}
}

// respell keeps the best of several rounds. One may look worse than the last, since the parser
// recovers differently from the gaps that are left.
func (p *parser) respell() {
	next := *p
	for range limits.Repairs {
		text := respelled(next.text, next.tree, p.grammar != syntax.TypeScript)
		if text == nil || !next.read(text) {
			return
		}
		if left := damage(next.tree.Errors()); left == 0 || left < damage(p.tree.Errors()) {
			*p = next
		}
	}
}

// damage measures how much of a file lies in errors.
func damage(errs []syntax.Error) int {
	total := 0
	for _, e := range errs {
		total += 1 + e.End - e.Start
	}
	return total
}

// withoutConflictMarkers blanks the lines that a merge left, so that both sides are read.
func withoutConflictMarkers(text []byte) (edited []byte, markers []syntax.Error) {
	edited, start := slices.Clone(text), 0
	for line := range bytes.Lines(edited) {
		if len(line) >= 7 && bytes.IndexByte([]byte("<=>"), line[0]) >= 0 && bytes.Count(line[:7], line[:1]) == 7 {
			markers = append(markers, syntax.Error{Start: start, End: start, Message: "the marker of a merge conflict is left out"})
			copy(line, bytes.Repeat([]byte{' '}, len(bytes.TrimRight(line, "\n"))))
		}
		start += len(line)
	}
	return edited, markers
}
