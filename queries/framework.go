package queries

import "github.com/spoor-sast/spoor/ir"

// framework is the part of an entry that says how a web framework is set up.
type framework struct {
	Response     Place // Sink: the response whose headers decide whether it counts; no root if none does. Header: the one that gets it
	Buffered     bool  // Sink: what it is given is sent once the handler is done
	OnlyText     bool  // Sink: it counts only where the value is known to be a string
	InertUntyped bool  // Sink: it counts only where the response is known to be markup

	Header string // Header: the name of the one that it sets
	Name   Place  // Header: the operand that names it. With neither, At is a table of headers
	Text   string // Header: the value, if no operand gives it

	Path     Place   // Route
	Handlers []Place // Route: in the order in which they run
	Mounts   bool    // Route: its handlers run before the routes that are added later
}

var untypedNames = []string{"markup", "inert"}

// operand reads a place that is optional, and that starts at an operand of a call or a store.
func (r *entryReader) operand(key string) Place {
	places := r.operands(key)
	if len(places) > 1 {
		r.t.Errorf(key, "%q takes one place", key)
	}
	if len(places) == 0 {
		return Place{}
	}
	return places[0]
}

func (r *entryReader) operands(key string) []Place {
	if !r.t.Has(key) {
		return nil
	}
	places := r.places(key)
	for _, p := range places {
		if p.inside() || p.Callback() >= 0 {
			r.t.Errorf(key, "%q takes this, return or arg[…], then fields and elements, not %q", key, p)
		}
	}
	return places
}

func (r *entryReader) response() {
	r.e.InertUntyped, r.e.OnlyText = r.t.Choice("untyped", untypedNames) == 1, r.t.Bool("text")
	r.e.Buffered = r.t.Bool("buffered")
	if p, err := parsePlace(r.t.String("response"), r.e.Language); err == nil && p.Root == RootParam && p.Name == "" && p.Steps == nil {
		r.e.Response = p
	} else {
		r.e.Response = r.operand("response")
	}
	if r.t.Has("untyped") {
		r.t.Require(`a [[sink]] with "untyped"`, "response")
	}
}

func (r *entryReader) header() []Model {
	t, e := r.t, r.e
	e.Header, e.Name, e.Text = t.String("sets"), r.operand("name"), t.String("to")
	if e.Response = r.operand("of"); !t.Has("of") {
		e.Response.Root = RootThis
	}
	switch {
	case t.Has("at") == t.Has("to"):
		t.Errorf("match", `a [[header]] takes either "at" or "to"`)
	case t.Has("to"):
		t.Require(`a [[header]] with "to"`, "sets")
	case t.Has("sets") && t.Has("name"):
		t.Errorf("name", `a [[header]] takes "sets" or "name", not both`)
	}
	return []Model{{At: r.operand("at")}}
}

func (r *entryReader) route() []Model {
	t, e := r.t, r.e
	if e.Language != ir.JavaScript {
		t.Errorf("match", "a [[route]] is for JavaScript")
	}
	t.Require(r.where, "handlers")
	e.Path, e.Handlers, e.Mounts = r.operand("path"), r.operands("handlers"), t.Bool("mounts")
	e.Under = t.Strings("under")
	r.parts()
	r.pathPlaceholder()
	return []Model{{}}
}
