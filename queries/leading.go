package queries

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Text after either cannot name a folder beside the one before it, as "-old/a" does after "/srv/files".
var (
	fixesFolder = regexp.MustCompile(`[^/\\][/\\](.*[-_./\\])?$`)
	endsFolder  = regexp.MustCompile(`^[/\\](.*[-_./\\])?$`)
)

// Leading returns the values that choose the folder of a path, for a sink that is Leading.
// They are the path itself, unless it is joined here from a folder and further text.
func (m *Matcher) Leading(f *ir.Func, path ir.Value) (values []ir.Value) {
	h := m.history
	for _, choice := range h.choices(ref{f, path}) {
		if op := choice.instr().Op; op == ir.OpPhi || op == ir.OpCopy {
			continue
		}
		pieces := h.pieces(choice)
		if fixesFolder.MatchString(h.pathText(pieces)) {
			continue
		}
		if len(pieces) < 2 || pieces[0].f != f || pieces[0].instr().Kind != ir.NotConst || !endsFolder.MatchString(h.pathText(pieces[1:])) {
			return []ir.Value{path}
		}
		values = append(values, pieces[0].v)
	}
	return values
}

// pieces returns what a text is joined from, in order, without the empty ones.
func (h *history) pieces(r ref) []ref {
	list := []ref{r}
	for i, budget := 0, limits.Definitions; i < len(list) && budget > 0; budget-- {
		made := h.definition(list[i])
		text, kind := made.f.Constant(made.v)
		switch in := made.instr(); {
		case kind == ir.String && text == "":
			list = slices.Delete(list, i, i+1)
		case kind == ir.NotConst && joinsText(in):
			parts := make([]ref, len(in.Args))
			for j := range parts {
				parts[j] = made.arg(j)
			}
			list = slices.Replace(list, i, i+1, parts...)
		default:
			i++
		}
	}
	return list
}

// pathText returns the constant text that some pieces start with.
func (h *history) pathText(pieces []ref) (text string) {
	for _, piece := range pieces {
		part, ok := h.constant(piece)
		if name := h.firstRead(piece); name == "path.sep" || name == "node:path.sep" {
			part = "/"
		} else if !ok {
			break
		}
		text += part
	}
	return text
}
