package batch

import (
	"bytes"
	"context"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// Trees keeps the syntax of files from one load to the next, which then parses only those
// that differ. Its zero value is ready to use, and a nil one keeps nothing.
type Trees struct{ byPath sync.Map }

type parsed struct {
	lang *syntax.Language
	text []byte
	tree *syntax.Tree
}

func (t *Trees) parse(ctx context.Context, f *ir.File, lang *syntax.Language) (*syntax.Tree, error) {
	if t == nil {
		return syntax.Parse(ctx, lang, f.Text)
	}
	stored, _ := t.byPath.Load(f.Path)
	if kept, ok := stored.(parsed); ok && kept.lang == lang && bytes.Equal(kept.text, f.Text) {
		return kept.tree, nil
	}
	tree, err := syntax.Parse(ctx, lang, f.Text)
	if err == nil {
		t.byPath.Store(f.Path, parsed{lang, f.Text, tree})
	}
	return tree, err
}
