package declared

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// schemaOf reads the calls and literals that make a schema. One with a call that has no model, or
// that is made from itself, admits everything.
func (d *Declarations) schemaOf(v values.Value) *schema {
	budget := limits.SchemaParts
	if s, ok := d.schemas[v]; ok {
		return s
	}
	s := (&builder{d, &budget}).schema(v, limits.DeclarationDepth)
	if v.Frame == nil {
		d.schemas[v] = s
	}
	return s
}

type builder struct {
	*Declarations
	budget *int
}

func (b *builder) schema(v values.Value, depth int) *schema {
	if *b.budget--; *b.budget < 0 || depth == 0 {
		return nil
	}
	switch v = b.values.Definition(v); v.Instr().Op {
	case ir.OpNew:
		return b.literal(v, depth-1)
	case ir.OpCall:
		return b.call(v, depth)
	}
	return nil
}

func (b *builder) call(call values.Value, depth int) *schema {
	models := b.constraints[call.ID()]
	if models == nil {
		return nil
	}
	s := &schema{}
	if this := call.Arg(ir.ThisArg); this.V != ir.None && b.values.Definition(this).Instr().Op == ir.OpCall {
		receiver := b.schema(this, depth)
		if receiver == nil {
			return nil
		}
		*s = *receiver
	}
	if s.negated {
		s.negated = false
		return s
	}
	for _, m := range models {
		if s = b.constrain(s, call, m, depth-1); s == nil {
			break
		}
	}
	return s
}

func (b *builder) all(call values.Value, places []queries.Place, depth int) (found []*schema) {
	for _, place := range places {
		list := b.values.At(call, place)
		if !b.complete(call, place) {
			found = append(found, nil)
		}
		for _, v := range list {
			found = append(found, b.schema(v, depth))
		}
	}
	return found
}

// complete reports whether all that a place stands for is written out.
func (b *builder) complete(call values.Value, place queries.Place) bool {
	if call.Instr().Call().Spread {
		return false
	}
	if len(place.Steps) == 0 {
		return true
	}
	place.Steps = place.Steps[:len(place.Steps)-1]
	return !slices.ContainsFunc(b.values.At(call, place), func(v values.Value) bool {
		_, whole := b.values.Entries(v)
		return !whole
	})
}

func (b *builder) constrain(s *schema, call values.Value, m *queries.Model, depth int) *schema {
	own := m.Shape
	for _, v := range b.values.At(call, m.Regex) {
		own = own.And(b.pattern(v))
	}
	for _, v := range b.values.At(call, m.Satisfies) {
		if predicates := b.values.Points.Functions(v.ID()); len(predicates) == 1 {
			own = own.And(b.admitted(predicates[0]))
		}
	}
	if choices := b.values.At(call, m.OneOf); len(choices) > 0 && !slices.ContainsFunc(choices, func(v values.Value) bool { return !b.fixed(v, depth) }) {
		own = shape.Constant
	}
	s.restrict(own)
	s.strips, s.negated = cmp.Or(m.Strips, s.strips), m.Negates
	if m.Converts {
		s.converted, s.shapes[unchecked] = true, s.shapes[unchecked].And(own)
	}
	for _, v := range b.values.At(call, m.Fields) {
		b.extend(s, v, depth)
	}
	b.choose(s, call, m)
	if m.Others != queries.OthersUnchanged {
		s.others = m.Others
	}
	if items := b.all(call, m.Elements, depth); items != nil {
		s.elements = &schema{either: items}
	}
	s.also = slices.Concat(s.also, b.all(call, m.Also, depth))
	if m.Either != nil {
		s = &schema{either: b.all(call, m.Either, depth)}
	}
	for _, v := range b.values.At(call, m.Maps) {
		if s = (&schema{converted: true}); b.givesNumber(v) {
			s.restrict(shape.Number)
		}
	}
	return b.middleware(s, call, m, depth)
}

// admitted returns what passes a predicate. Many schemas share one.
func (d *Declarations) admitted(predicate *ir.Func) shape.Shape {
	s, known := d.predicates[predicate]
	if !known {
		s = d.admits(predicate)
		d.predicates[predicate] = s
	}
	return s
}

// extend adds the fields of a literal, or of another schema.
func (b *builder) extend(s *schema, from values.Value, depth int) {
	fields := maps.Clone(s.fields)
	more := b.fields(from, depth)
	if other := b.schema(from, depth); more == nil && other != nil {
		more = other.fields
	}
	if fields == nil || more == nil {
		// What is not known may replace any field.
		s.fields = more
		return
	}
	maps.Copy(fields, more)
	s.fields = fields
}

// fields returns the schemas in an object literal by name, or nil unless all its names are known.
func (b *builder) fields(literal values.Value, depth int) map[string]*schema {
	entries, whole := b.values.Entries(literal)
	if !whole {
		return nil
	}
	fields := map[string]*schema{}
	for _, e := range entries {
		if e.Name == ir.Element {
			return nil
		}
		fields[e.Name] = b.schema(e.Value, depth)
	}
	return fields
}

// choose keeps or removes the fields that an operand names, by its keys or its elements.
func (b *builder) choose(s *schema, call values.Value, m *queries.Model) {
	for _, v := range slices.Concat(b.values.At(call, m.Picks), b.values.At(call, m.Omits)) {
		entries, whole := b.values.Entries(v)
		named := map[string]bool{}
		for _, e := range entries {
			if text, kind := b.values.Constant(e.Value); kind == ir.String {
				e.Name = text
			}
			named[e.Name] = true
		}
		s.fields = maps.Clone(s.fields)
		maps.DeleteFunc(s.fields, func(name string, _ *schema) bool { return named[name] != (m.Picks.Root != queries.NoRoot) })
		if !whole {
			s.fields = nil
		}
	}
}

func (b *builder) middleware(s *schema, call values.Value, m *queries.Model, depth int) *schema {
	for _, v := range b.values.At(call, m.Schema) {
		s = b.parts(v, m, depth)
	}
	if m.Under == nil {
		return s
	}
	names := []string{""}
	for _, v := range b.values.At(call, m.Name) {
		names = b.texts(v)
	}
	s.under, s.enforced, s.fills = nil, m.Enforced, m.Fills
	for _, member := range m.Under {
		for _, name := range names {
			s.under = append(s.under, strings.FieldsFunc(member+"."+name, func(c rune) bool { return c == '.' }))
		}
	}
	return s
}

// parts reads an object that has a schema for each part of a request.
func (b *builder) parts(v values.Value, m *queries.Model, depth int) *schema {
	s := &schema{fields: map[string]*schema{}, others: queries.OthersKept, under: [][]string{nil}, enforced: true}
	entries, _ := b.values.Entries(v)
	for _, e := range entries {
		if e.Key.F != nil {
			// A key such as [Segments.BODY] goes by the name that it is read under.
			e.Name = b.values.Definition(e.Key).Instr().Name
		}
		if member, ok := m.Parts[e.Name]; ok {
			s.fields[member] = b.schema(e.Value, depth)
		}
	}
	return s
}

// texts returns a constant, or the constants in a list.
func (b *builder) texts(v values.Value) (found []string) {
	entries, _ := b.values.Entries(v)
	for _, e := range append(entries, values.Entry{Value: v}) {
		if text, kind := b.values.Constant(e.Value); kind == ir.String {
			found = append(found, text)
		}
	}
	return found
}

// pattern returns what a regular expression, or text that stands for one, is found in.
func (b *builder) pattern(v values.Value) shape.Shape {
	v = b.values.Definition(v)
	if in := v.Instr(); in.Op == ir.OpCall && in.Call().Name == "RegExp" && len(in.Args) == ir.FirstArg+1 {
		v = v.Arg(ir.FirstArg)
	}
	switch text, kind := b.values.Constant(v); kind {
	case ir.Regex:
		return literalPattern(text).Matching()
	case ir.String:
		return shape.Pattern{Source: text}.Matching()
	default:
		return shape.Any
	}
}

// literalPattern reads "/source/flags".
func literalPattern(text string) shape.Pattern {
	end := strings.LastIndexByte(text, '/')
	return shape.Pattern{Source: text[1:end], Flags: text[end+1:]}
}

// fixed reports whether the program chose a value: a constant, a literal of such, or what a library
// makes of those alone, as Object.values does.
func (b *builder) fixed(v values.Value, depth int) bool {
	v = b.values.Definition(v)
	switch in := v.Instr(); {
	case in.Kind != ir.NotConst:
		return true
	case depth == 0:
		return false
	case in.Op == ir.OpExternal:
		return in.Name != "global"
	case in.Op == ir.OpLoad:
		return b.fixed(v.Arg(0), depth-1)
	case in.Op == ir.OpCall:
		return len(in.Args) == ir.FirstArg+1 && slices.Contains([]string{"values", "keys", "freeze"}, in.Call().Name) && b.fixed(v.Arg(ir.FirstArg), depth-1)
	case in.Op == ir.OpNew:
		return !slices.ContainsFunc(b.values.Writes(v), func(w ir.Value) bool { return !b.fixed(v.With(w).Arg(1), depth-1) })
	}
	return false
}

// givesNumber reports whether a callback returns only numbers and the like.
func (b *builder) givesNumber(callback values.Value) bool {
	in := b.values.Definition(callback).Instr()
	if f := in.Closure(); f != nil {
		return !slices.ContainsFunc(values.Returned(f), func(v values.Value) bool { return !v.Instr().Scalar })
	}
	return in.Op == ir.OpLoad && slices.Contains([]string{"Number", "Boolean", "BigInt", "parseInt", "parseFloat"}, in.Name)
}
