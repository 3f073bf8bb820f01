package frontends

import (
	"context"
	"sort"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/internal/template"
	"github.com/spoor-sast/spoor/ir"
)

// Enclosing returns, for each offset in a file, the expressions around it and then its statement.
// A JSX element counts only for its own attributes. It parses the file again.
func Enclosing(ctx context.Context, f *ir.File, offsets []uint32) ([][]ir.Span, error) {
	if f.Template != "" {
		return template.Enclosing(f, offsets), nil
	}
	tree, err := syntax.Parse(ctx, grammarOf(f), f.Text)
	if err != nil {
		return nil, err
	}
	all := make([][]ir.Span, len(offsets))
	for i, offset := range offsets {
		for n := nodeAt(tree.Root(), int(offset)); n.Parent().Valid() && !holdsStatements(n.Kind()); n = n.Parent() {
			if n.Kind() != "jsx_element" {
				all[i] = append(all[i], batch.Span(n))
			}
			if strings.HasSuffix(n.Kind(), "_statement") {
				break
			}
		}
	}
	return all, nil
}

func holdsStatements(kind string) bool {
	return strings.HasSuffix(kind, "block") || strings.HasSuffix(kind, "_body") || strings.HasPrefix(kind, "switch_") || kind == "ERROR"
}

func nodeAt(n syntax.Node, offset int) syntax.Node {
	for {
		child := n.Child(sort.Search(n.ChildCount(), func(i int) bool { return n.Child(i).End() > offset }))
		if !child.Valid() || child.Start() > offset {
			return n
		}
		n = child
	}
}
