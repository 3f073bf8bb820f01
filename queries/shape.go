package queries

import "github.com/spoor-sast/spoor/internal/shape"

var shapeKeys = []string{"is", "chars", "pattern", "without", "excludes", "starts"}

// The values of a shape's "is", and what each stands for.
var (
	shapeNames  = []string{"", "text", "number", "constant", "normalized-path", "under-folder", "fixed-host", "inert-markup"}
	namedShapes = []shape.Shape{shape.Any, shape.Text, shape.Number, shape.Constant, shape.Normalized, shape.UnderFolder, shape.FixedHost, shape.InertMarkup}
)

// shape reads the key of that name. All that its table says holds at once.
func (r *entryReader) shape() {
	if !r.t.Has("shape") {
		return
	}
	t := r.t.Table("shape")
	t.Allow("a shape", shapeKeys)
	s := namedShapes[t.Choice("is", shapeNames)]
	if class := t.String("chars"); t.Has("chars") {
		if err := shape.CheckChars(class); err != nil {
			t.Errorf("chars", "%q is not a class of characters: %v", class, err)
		}
		s = s.And(shape.Chars(class))
	}
	if p := (shape.Pattern{Source: t.String("pattern"), Flags: "s", Whole: true}); t.Has("pattern") {
		if err := p.Check(); err != nil {
			t.Errorf("pattern", "pattern %q: %v", p.Source, err)
		}
		s = s.And(p.Matching())
	}
	if parts := t.Strings("without"); len(parts) > 0 {
		s = s.And(shape.Without(parts...))
	}
	if p := (shape.Pattern{Source: t.String("excludes"), Flags: "s"}); t.Has("excludes") {
		if err := p.Check(); err != nil {
			t.Errorf("excludes", "pattern %q: %v", p.Source, err)
		}
		s = s.And(p.NotMatching())
	}
	if prefixes := t.Strings("starts"); len(prefixes) > 0 {
		s = s.And(shape.Starting(prefixes...))
	}
	if r.e.Shape = s; s.IsAny() {
		r.t.Errorf("shape", "the shape is empty")
	}
}
