package template

import (
	"bytes"
	"context"
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/jsp"
	"github.com/spoor-sast/spoor/ir"
)

// Comments gives the place of every comment in a template and in its code. It translates the file again.
func Comments(ctx context.Context, f *ir.File) ([]ir.Span, error) {
	s := &emit.Source{Path: f.Path, Text: string(f.Text)}
	units, _ := translate(ctx, s, f.Template, jsp.NewSite(map[string]string{f.Path: s.Text}, nil, nil), func([]byte) bool { return true })
	var spans []ir.Span
	for _, c := range s.Comments {
		spans = append(spans, ir.Span{Start: uint32(c.Start), End: uint32(c.End)})
	}
	for _, u := range units {
		grammar := syntax.ForScript(extension(u))
		if u.Language == ir.Java {
			grammar = syntax.Java
		}
		text, places := u.Code.Render()
		tree, err := syntax.Parse(ctx, grammar, text)
		if err != nil {
			return nil, err
		}
		for _, c := range tree.Comments() {
			spans = append(spans, places.Original(ir.Span(c)))
		}
	}
	slices.SortFunc(spans, func(a, b ir.Span) int { return int(a.Start) - int(b.Start) })
	return slices.Compact(spans), nil
}

// Enclosing returns, for each offset in a template, the tag that it is in, if there is one.
func Enclosing(f *ir.File, offsets []uint32) [][]ir.Span {
	all := make([][]ir.Span, len(offsets))
	for i, offset := range offsets {
		before, after := f.Text[:offset], f.Text[offset:]
		start, end := bytes.LastIndexByte(before, '<'), bytes.IndexByte(after, '>')
		if start > bytes.LastIndexByte(before, '>') && end >= 0 && 'a' <= f.Text[start+1]|' ' && f.Text[start+1]|' ' <= 'z' {
			all[i] = []ir.Span{{Start: uint32(start), End: offset + uint32(end) + 1}}
		}
	}
	return all
}
