package checks

import (
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// claim is what an outcome of the test at says of the value v, which may be a view of the subject.
type claim struct {
	at, v ir.Value
	model *queries.Model
	shape shape.Shape
	texts []string // the constants that v was compared with

	exact    bool // all of the shape passes
	chosen   bool // the program chose the values that pass
	denied   bool // a search failed
	anywhere bool // and so would it in any part of v
}

func (w *walk) of(t Test) Set {
	if t.Shape.IsAny() && t.Example == "" {
		return All
	}
	k := w.sets.Of(t)
	w.telling = w.telling || k != All
	return k
}

// lift returns what a claim says of the subject.
func (w *walk) lift(c claim) Set {
	as := w.viewOf(c.v)
	if as.kind == unrelated || c.shape.IsAny() {
		return All
	}
	// A guard's own shape describes its operand, so it limits only what is said of that.
	t := Test{At: w.IDOf(c.at), Model: c.model, Stated: c.model != nil && (as.kind == itself || c.model.Shape.IsAny())}
	switch as.kind {
	case itself:
		t.Shape, t.Exact = w.direct(c), c.exact
		if t.Stated && c.model.Check == queries.Always && !w.probes() {
			t.Shape = shape.Constant
		}
	case contained:
		if c.anywhere || c.model != nil && c.model.Check == queries.NoDotDot {
			t.Shape = c.shape
		}
	case normalized:
		t.Shape = c.shape.OfNormalized()
	case resolved:
		if c.chosen && w.normal(w.term(c.v), limits.GuardOrigin) {
			t.Shape = as.underFolder()
		}
	case relative:
		if !c.shape.Climbs() {
			t.Shape = as.underFolder()
		}
	case ascent:
		if c.denied && !c.shape.Admits("..") {
			t.Shape = as.underFolder()
		}
	case host, origin, parsedURL:
		t.Shape, t.Example = w.ofURL(c, as.kind)
		t.Against = shape.FixedHost
	case scheme, protocol:
		if !slices.ContainsFunc(scriptSchemes[as.kind], c.shape.Admits) {
			t.Shape = shape.Pattern{Source: `^\s*javascript:`, Flags: "i"}.NotMatching()
		}
	case character:
		t.Shape = characterAt(c, int(as.index))
	case number:
		if c.model != nil && c.model.Check == queries.Always {
			t.Shape = shape.Number
		}
	default:
	}
	k := w.of(t)
	if as.decides != nil {
		k = w.sets.Join(k, w.sets.Of(Test{At: t.At, Model: deciding(as.decides), Shape: shape.Constant, Stated: true}))
	}
	return k
}

// scriptSchemes holds what each view may be of a URL that runs a script.
var scriptSchemes = map[viewKind][]string{scheme: {"javascript", "JavaScript", "javascript:"}, protocol: {"javascript:"}}

// deciding returns a guard for the rules that a propagator decides.
func deciding(e *queries.Entry) *queries.Model {
	return &queries.Model{Entry: &queries.Entry{Kind: queries.Guard, Origin: e.Origin, Rules: e.Decides}}
}

// direct returns what a claim says of its own value.
func (w *walk) direct(c claim) shape.Shape {
	s := c.shape
	if !c.denied || w.probes() {
		return s
	}
	if !s.Admits(protoKey) {
		s = s.And(shape.OwnKey)
	}
	if w.normal(w.term(c.v), limits.GuardOrigin) {
		s = s.And(shape.Normalized)
	}
	return s
}

// ofURL returns what a claim about a part of a URL says of the whole, and a hostile URL that passes.
func (w *walk) ofURL(c claim, part viewKind) (s shape.Shape, example string) {
	var open bool
	switch part {
	case host:
		example, open = c.shape.HostileHost()
		example = "https://" + example + "/"
	case origin:
		example, open = c.shape.And(origins).HostileURL()
	default:
		example, open = c.shape.HostileURL()
	}
	switch {
	case !open && (part != parsedURL || !c.denied):
		return shape.FixedHost, ""
	case open && c.exact:
		return shape.Any, example
	}
	return shape.Any, ""
}

var origins = shape.Pattern{Source: `\w+://[\w.-]+`, Whole: true}.Matching()

// characterAt returns what a comparison of one character, counted from 1, with a constant says.
// Only punctuation counts, since the same is written of an array's elements.
func characterAt(c claim, index int) shape.Shape {
	if index == 0 || len(c.texts) == 0 || slices.ContainsFunc(c.texts, func(text string) bool { return !slices.Contains([]string{"/", `\`, ".", "-"}, text) }) {
		return shape.Any
	}
	p := shape.Literal(c.texts...)
	if p.Source = "^" + strings.Repeat(".", index-1) + p.Source; c.denied {
		return p.NotMatching()
	}
	return p.Matching()
}

// withoutParent returns what the subject may be if none of its segments is "..".
func (w *walk) withoutParent(at ir.Value, as view) Set {
	if as.kind == ascent {
		return w.of(Test{At: w.IDOf(at), Shape: as.underFolder()})
	}
	return w.of(Test{At: w.IDOf(at), Shape: shape.Pattern{Source: `(^|[/\\])\.\.([/\\]|$)`}.NotMatching()})
}

// namesFile reports whether a prefix of a value tests the folder that the subject leads into.
func (w *walk) namesFile(v ir.Value) bool {
	kind := w.viewOf(v).kind
	return kind == contained || kind != relative && w.normal(w.term(v), limits.GuardOrigin)
}

// containment returns what the subject may be if a path starts with a folder, by whole segments or as text.
func (w *walk) containment(c claim, folder term, bySegments bool) Set {
	as := w.viewOf(c.v)
	if as.kind != itself && as.kind != contained && as.kind != normalized && as.kind != resolved {
		return All
	}
	t := Test{At: w.IDOf(c.at), Model: c.model, Against: shape.UnderFolder}
	texts := w.texts(folder, limits.GuardOrigin)
	switch {
	case slices.ContainsFunc(texts, func(text string) bool { return text == "" || text == "/" || strings.HasPrefix(text, "..") }):
	case !w.normal(w.term(c.v), limits.GuardOrigin):
		if as.kind == contained && len(texts) == 1 && strings.HasPrefix(w.texts(w.term(c.v), limits.GuardOrigin)[0], texts[0]) {
			t.Example = "../../etc/passwd"
		}
	case bySegments || slices.ContainsFunc(texts, func(text string) bool { return strings.HasSuffix(text, "/") || strings.HasSuffix(text, `\`) }):
		if t.Shape = as.underFolder(); c.model != nil && c.model.Check == queries.Prefix && !c.model.Origin.Builtin {
			t.Shape, t.Stated = shape.Constant, true
		}
	case len(texts) == 1 && !strings.Contains(path.Base(texts[0]), unknown):
		t.Example = "../" + path.Base(texts[0]) + "-private/a"
	}
	return w.of(t)
}
