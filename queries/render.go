package queries

// rendering is the part of an entry that says which template gets a model, and under what name.
type rendering struct {
	// Template is the operand or the result that names the template. Without a root, Templates
	// does, and without those the value of the function's annotation NamingAnnotation.
	Template  Place
	Templates []string
	// NamedBy are the calls that make Template, or are made on it, with the name as their first argument.
	NamedBy          []string
	NamingAnnotation string

	// EntryName is the entry of the model that At is. EntryByType says that the value of
	// NamingAnnotation names that, or else its type. With neither, At is a whole model.
	EntryName   string
	EntryByType bool
}

func (r *entryReader) render() (shapes []Model) {
	t, e := r.t, r.e
	e.Templates, e.NamedBy, e.NamingAnnotation = t.Strings("template"), t.Strings("named_by"), t.String("annotation")
	e.EntryName, e.EntryByType = t.String("entry"), t.Bool("entry_by_type")
	if t.Has("view") {
		if views := r.places("view"); len(views) > 1 {
			t.Errorf("view", `"view" takes one place`)
		} else if len(views) == 1 {
			e.Template = views[0]
		}
	} else if !t.Has("template") && (!t.Has("annotation") || e.EntryByType) {
		t.Errorf("match", `a [[render]] names its template by "view", "template" or "annotation"`)
	}
	switch root := e.Template.Root; {
	case root != NoRoot && root != RootResult && root != RootThis && root != RootArg && root != RootReturn, e.Template.Callback() >= 0:
		t.Errorf("view", `"view" takes this, return, arg[…] or result, then fields, not %q`, e.Template)
	case t.Has("entry") && e.EntryByType:
		t.Errorf("entry", `a [[render]] takes "entry" or "entry_by_type", not both`)
	}
	for _, at := range r.places("model") {
		if at.Root == RootValue || at.Callback() >= 0 || at.inside() && e.Template.Root != NoRoot && e.Template.Root != RootResult {
			t.Errorf("model", `the model %q is not at the call or in the function that "view" is`, at)
		}
		shapes = append(shapes, Model{At: at})
	}
	return shapes
}
