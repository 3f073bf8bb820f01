package queries

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/javalib"
	"github.com/spoor-sast/spoor/ir"
)

// fits reports whether a Java model is for the overload and the implementation that a call names.
func (m *Matcher) fits(model *Model, s scene) bool {
	p, in := model.pattern, s.instr()
	if p.form != javaMember || in.Op != ir.OpCall {
		return true
	}
	if m.overridden(model, s.callee) {
		return false
	}
	if p.params == nil {
		return true
	}
	if s.callee != nil {
		return m.takes(p, paramTypes(s.callee), true)
	}
	call := in.Call()
	if args := len(in.Args) - ir.FirstArg; len(call.Params) == 0 && args > 0 {
		return m.takes(p, make([]string, args), false)
	}
	return m.takes(p, call.Params, javalib.Has(call.Owner))
}

// overridden reports whether the program has its own body for a library's method, or a
// subclass has its own constructor. The body then leads to the model if it should.
func (m *Matcher) overridden(model *Model, callee *ir.Func) bool {
	if callee == nil || callee.Abstract || callee.Class == nil || !model.Origin.Builtin && callee.Name != "new" {
		return false
	}
	return !glob(model.pattern.owner, callee.Class.Name) && !javalib.Has(callee.Class.Name)
}

func paramTypes(f *ir.Func) []string {
	types := make([]string, len(f.Params))
	for i, p := range f.Params {
		types[i] = p.Type
	}
	return types
}

// takes reports whether a pattern's parameters fit a list of types. If those are not the
// declared ones but the arguments', they may be subtypes. An unknown type fits anything.
func (m *Matcher) takes(p *pattern, types []string, declared bool) bool {
	if p.params == nil {
		return true
	}
	for i, want := range p.params {
		switch {
		case want == "..":
			return true
		case i >= len(types):
			return false
		case types[i] == "", namesType(want, types[i]):
		case declared || !m.types.isAny(types[i], p.params[i:i+1]):
			return false
		}
	}
	return len(types) == len(p.params)
}

// mostSpecific drops the flows of a supertype's method where a subtype has its own, so
// that List.add can say more than Collection.add.
func (m *Matcher) mostSpecific(models []*Model) []*Model {
	flows := func(model *Model) bool {
		return (model.Kind == Propagator || model.Kind == Neutral) && model.pattern.form == javaMember
	}
	return filter(models, func(general *Model) bool {
		return !flows(general) || !slices.ContainsFunc(models, func(special *Model) bool {
			sub, super := special.pattern.owner, general.pattern.owner
			return sub != super && flows(special) && special.Origin.Builtin == general.Origin.Builtin &&
				slices.Contains(m.types.supertypes(sub), super)
		})
	})
}

// fillPlaceholders replaces each sink that has a placeholder by sinks on the arguments that
// the callee's annotations name.
func (m *Matcher) fillPlaceholders(models []*Model, s scene) []*Model {
	filled := filter(models, func(model *Model) bool { return model.placeholder == nil })
	for _, model := range models {
		if model.placeholder == nil {
			continue
		}
		places := placeholders(model, m.types.declaration(s.callee).function)
		for _, name := range slices.Sorted(maps.Keys(places)) {
			for _, at := range m.types.namedArguments(s.callee, name) {
				sink := *model
				sink.At, sink.Placeholders = at, places[name]
				filled = append(filled, &sink)
			}
		}
	}
	return filled
}

// placeholders returns the names that a model finds in annotations, each with where it is written
// if that is in another file.
func placeholders(model *Model, annotations []ir.Annotation) map[string][]ir.Excerpt {
	places := map[string][]ir.Excerpt{}
	for _, a := range annotations {
		if !slices.ContainsFunc(model.conditions, func(c *condition) bool { return globAny(c.functionAnnotation, a.Name) }) {
			continue
		}
		for _, found := range model.placeholder.FindAllStringSubmatch(a.Args["value"], -1) {
			places[found[1]] = append(places[found[1]], written(model, a, found[1])...)
		}
	}
	return places
}

// written returns the placeholders of one name in the text behind an annotation. One that was put
// together from parts is found at the start of the declaration.
func written(model *Model, a ir.Annotation, name string) (places []ir.Excerpt) {
	for _, run := range a.Written {
		text := run.File.Source(run.Span)
		for _, at := range model.placeholder.FindAllStringSubmatchIndex(text, -1) {
			if at[2] < 0 || text[at[2]:at[3]] != name {
				continue
			}
			if strings.HasPrefix(text[at[1]:], "}") {
				at[1]++
			}
			places = append(places, ir.Excerpt{File: run.File, Span: ir.Span{Start: run.Span.Start + uint32(at[0]), End: run.Span.Start + uint32(at[1])}})
		}
	}
	if places == nil && a.Written != nil {
		return a.Written[:1]
	}
	return places
}

// namedArguments returns the places that a dotted name in a template may stand for.
func (h *hierarchy) namedArguments(f *ir.Func, name string) []Place {
	path := strings.Split(name, ".")
	for i, p := range f.Params {
		names := []string{p.Name, "param" + strconv.Itoa(i+1), "arg" + strconv.Itoa(i)}
		for _, a := range p.Annotations {
			names[0] = cmp.Or(a.Args["value"], names[0])
		}
		if slices.Contains(names, path[0]) {
			return h.argumentPaths(i, p.Type, path[1:])
		}
	}
	// The name is a property of a sole argument, or else a variable of a loop over a collection.
	var places []Place
	for i, p := range f.Params {
		switch {
		case strings.HasSuffix(p.Type, "[]"), strings.HasPrefix(p.Type, "java.util.") && !strings.HasSuffix(p.Type, "Map"):
			places = append(places, h.argumentPaths(i, p.Type, append([]string{ir.Element}, path[1:]...))...)
		case len(f.Params) > 1:
		case p.Type == "java.lang.String":
			places = append(places, h.argumentPaths(i, p.Type, nil)...)
		default:
			places = append(places, h.argumentPaths(i, p.Type, path)...)
		}
	}
	return places
}

// argumentPaths returns a path from an argument, whose first name is a field or a map's key.
func (h *hierarchy) argumentPaths(arg int, typ string, path []string) []Place {
	p := Place{Root: RootArg, Range: Range{Index: arg}}
	for _, name := range path {
		p.Steps = append(p.Steps, Step{Field: name})
	}
	if len(path) == 0 {
		return []Place{p}
	}
	if path[0] == ir.Element {
		p.Steps[0].Kind = StepElement
		return []Place{p}
	}
	if h.prog.ClassesNamed(typ) != nil && !h.isAny(typ, []string{"java.util.Map"}) {
		return []Place{p}
	}
	keyed := p
	keyed.Steps = append([]Step{{Field: ir.KeyField(ir.Java, path[0])}}, p.Steps[1:]...)
	return []Place{p, keyed}
}
