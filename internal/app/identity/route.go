package identity

import (
	"cmp"
	"maps"
	"slices"
	"sort"
	"strings"
	"unicode"

	"github.com/spoor-sast/spoor/internal/app/lexical"
	"github.com/spoor-sast/spoor/ir"
)

// longestKey is the most bytes of a path or an event's name. A longer text is data.
const longestKey = 200

// A label is what a function is registered under: get "/users", or on "message".
type label struct{ verb, key string }

func (l label) String() string { return strings.TrimSpace(l.verb + " " + l.key) }

func (l label) isRoute() bool { return strings.Contains(l.key, "/") }

// Route returns the routes of the nearest function around f that has some, joined by commas.
func (x *Index) Route(f *ir.Func) string {
	for ; f != nil; f = f.Parent {
		routes := slices.Clone(x.routes[f])
		if l := x.file(f.File).labels[f]; l.isRoute() {
			routes = []string{l.String()}
		}
		for _, a := range f.Annotations {
			for _, name := range slices.Sorted(maps.Keys(a.Args)) {
				if path := a.Args[name]; strings.HasPrefix(path, "/") && isKey(path) {
					routes = append(routes, label{simple(a.Name), path}.String())
				}
			}
		}
		if slices.Sort(routes); len(routes) > 0 {
			return strings.ToValidUTF8(strings.Join(slices.Compact(routes), ", "), "\ufffd")
		}
	}
	return ""
}

// FindRoutes records the routes of handlers that are written away from where they are registered.
// functions gives those that a value may be.
func (x *Index) FindRoutes(functions func(v ir.ID, fields ...string) []*ir.Func) {
	for _, f := range x.program.Funcs {
		for v := range f.Instrs {
			in := &f.Instrs[v]
			if in.Op != ir.OpCall || len(in.Args) <= ir.FirstArg {
				continue
			}
			// Those before the last are middleware, which many routes share.
			last := in.Args[len(in.Args)-1]
			if last == ir.None || f.Instrs[last].Kind != ir.NotConst {
				continue
			}
			if l := callLabel(f, in); strings.HasPrefix(l.key, "/") {
				if handlers := functions(f.IDOf(last)); len(handlers) == 1 {
					x.routes[handlers[0]] = append(x.routes[handlers[0]], l.String())
				}
			}
		}
	}
}

// label gives each function that is written in f the label of the innermost call or object around it.
func (in *file) label(f *ir.Func) {
	var closures []*ir.Func
	for v := range f.Instrs {
		if instr := &f.Instrs[v]; instr.Op == ir.OpClosure && instr.Func().Parent == f {
			closures = append(closures, instr.Func())
		}
	}
	slices.SortFunc(closures, func(a, b *ir.Func) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	widths := map[*ir.Func]uint32{}
	cover := func(span ir.Span, labelOf func() label) {
		first := sort.Search(len(closures), func(i int) bool { return closures[i].Span.Start >= span.Start })
		if first == len(closures) || closures[first].Span.End > span.End {
			return
		}
		l, width := labelOf(), span.End-span.Start
		for _, c := range closures[first:] {
			if c.Span.End > span.End || l.key == "" {
				break
			}
			if widths[c] == 0 || width < widths[c] {
				in.labels[c], widths[c] = l, width
			}
		}
	}
	for v := range f.Instrs {
		switch instr := &f.Instrs[v]; {
		case instr.Op == ir.OpCall && len(instr.Call().ArgSpans) > 0:
			spans := instr.Call().ArgSpans
			cover(ir.Span{Start: spans[0].Start, End: spans[len(spans)-1].End}, func() label { return callLabel(f, instr) })
		case instr.Op == ir.OpNew:
			cover(instr.Span, func() label { return objectLabel(f, in.stores[value{f, ir.Value(v)}]) })
		}
	}
}

// callLabel reads get("/a", f), and route("/a").get(f) with any calls in between.
func callLabel(f *ir.Func, call *ir.Instr) label {
	const longestChain = 8
	link := call
	for range longestChain {
		if link.Op != ir.OpCall {
			break
		}
		if l := (label{call.Call().Name, firstKey(f, link)}); l.key != "" && (link == call || l.isRoute()) {
			if link != call && link.Call().Name != "route" {
				l.verb = link.Call().Name + "." + l.verb
			}
			return l
		}
		link = &f.Instrs[link.Args[ir.ThisArg]]
	}
	return label{}
}

// firstKey returns the first argument of a call if it is a name or a path. One that is put together is given as written.
func firstKey(f *ir.Func, call *ir.Instr) string {
	spans := call.Call().ArgSpans
	if len(spans) == 0 || len(call.Args) <= ir.FirstArg || spans[0].End-spans[0].Start > longestKey {
		return ""
	}
	text, kind := f.Constant(call.Args[ir.FirstArg])
	switch op := f.Instrs[call.Args[ir.FirstArg]].Op; {
	case op == ir.OpConst && (kind == ir.String || kind == ir.Regex):
	case kind == ir.String:
		// The name of a constant lasts longer than its value.
		text = lexical.Essence(f.File.Source(spans[0]))
	case op == ir.OpConcat || op == ir.OpBinary || op == ir.OpNew:
		written := f.File.Source(spans[0])
		if text = lexical.Essence(written); !strings.Contains(written, "/") || strings.HasPrefix(text, "{") {
			return ""
		}
	default:
		return ""
	}
	if !isKey(text) {
		return ""
	}
	return text
}

func isKey(text string) bool {
	return len(text) <= longestKey && !strings.ContainsFunc(text, unicode.IsSpace)
}

// objectLabel reads {method: "GET", path: "/a", handler: f}.
func objectLabel(f *ir.Func, stores []ir.Value) (l label) {
	for _, store := range stores {
		switch text, kind := f.Constant(f.Instrs[store].Args[1]); {
		case kind != ir.String || !isKey(text):
		case strings.HasPrefix(text, "/"):
			l.key = cmp.Or(l.key, text)
		case f.Instrs[store].Name == "method":
			l.verb = strings.ToLower(text)
		}
	}
	return l
}
