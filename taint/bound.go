package taint

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// The rules take every field of an object that is bound from a request for the client's. This file finds those that are not.

// fieldBefore returns the field that the way from an arc on reads of an object that is tainted whole, given that of the way after it.
func (d *doubter) fieldBefore(after *ir.Field, a *arc) *ir.Field {
	from := d.placeAt(a.from)
	switch {
	case from.Path != fieldprop.Empty:
		return nil
	case a.kind == Through:
		if read := gotField(d.passed(a)); read != nil && from.Var == d.Graph.Sites[a.via].This {
			return read
		}
		return nil
	case a.kind != Moved:
		return after
	}
	step := &d.Graph.Steps[a.via]
	if step.Widens() {
		return nil
	}
	switch in := d.program.Instr(step.At); {
	case in.Op == ir.OpLoad && from.Var == step.From:
		return in.Field()
	case step.Transfer < fieldprop.Computed && step.FromPath == fieldprop.Empty && step.ToPath == fieldprop.Empty:
		return after
	}
	return nil
}

// gotField returns the field that a getter returns, or nil.
func gotField(f *ir.Func) *ir.Field {
	if results := values.Returned(f); len(results) == 1 && results[0].Instr().Op == ir.OpLoad && results[0].Instr().Args[0] == ir.This {
		return results[0].Instr().Field()
	}
	return nil
}

// overwritten reports whether a function has always set a field of the object that an arc takes. What it has set
// it to has ways of its own.
func (d *doubter) overwritten(field *ir.Field, a *arc) bool {
	from := d.placeAt(a.from)
	if field == nil || a.kind == Returned || from.Since != 0 || int(from.Var) >= d.program.Size() {
		return false
	}
	object := d.valueAt(ir.ID(from.Var))
	var use values.Value
	if a.kind == Moved {
		use = d.valueAt(d.Graph.Steps[a.via].At)
	} else {
		use = d.valueAt(d.Graph.Sites[a.via].At)
	}
	for v := object.V; use.F == object.F && v < use.V; v++ {
		if at := object.With(v); d.sets(at, object.V, field, true) && at.Precedes(use.V) {
			return true
		}
	}
	return false
}

// sets reports whether an instruction always writes a field of an object, itself or, if it may, through a setter.
func (d *doubter) sets(at values.Value, object ir.Value, field *ir.Field, mayCall bool) bool {
	in := at.Instr()
	if in.Op != ir.OpCall || !mayCall || in.Args[ir.ThisArg] != object {
		return in.Op == ir.OpStore && in.Field() == field && in.Args[0] == object
	}
	setter := in.Call().Target
	for v := 0; setter != nil && v < len(setter.Instrs); v++ {
		if d.sets(values.Value{F: setter, V: ir.Value(v)}, ir.This, field, false) && setter.Always(setter.Instrs[v].Block) {
			return true
		}
	}
	return false
}

// unbound reports whether a request fills neither a parameter, nor some field of it.
func (d *doubter) unbound(source values.Value, field *ir.Field) bool {
	in := source.Instr()
	if in.Op != ir.OpParam || source.V == ir.This || !source.F.Traits().Classes || int(in.Index) >= len(source.F.Params) {
		return false
	}
	param := source.F.Params[in.Index]
	named, annotated := false, false
	for _, a := range param.Annotations {
		if d.resolved()[a.Name] {
			return true
		} else if dotted.Last(a.Name) == "RequestBody" {
			return field != nil && slices.ContainsFunc(field.Annotations, isNeverRead)
		}
		named = named || dotted.Last(a.Name) == "PathVariable"
		annotated = annotated || strings.HasPrefix(a.Name, "org.springframework.web.")
	}
	// Spring Data loads the entity whose key is in the path.
	return !annotated && d.resolved()[param.Type] || named && slices.ContainsFunc(d.program.ClassesNamed(param.Type), func(c *ir.Class) bool {
		return slices.ContainsFunc(c.Annotations, func(a ir.Annotation) bool { return dotted.Last(a.Name) == "Entity" })
	})
}

func isNeverRead(a ir.Annotation) bool {
	name := dotted.Last(a.Name)
	return name == "JsonIgnore" && a.Args["value"] != "false" || name == "JsonProperty" && dotted.Last(a.Args["access"]) == "READ_ONLY"
}

// findResolved returns the program's classes and annotations for whose parameters it has an argument resolver that
// looks the object up, and does not make it of the request.
func (d *doubter) findResolved() map[string]bool {
	resolved := map[string]bool{}
	for _, f := range d.program.Funcs {
		if f.Name != "supportsParameter" || f.Class == nil || slices.ContainsFunc(f.Class.Methods, d.returnsRequestData) {
			continue
		}
		for _, in := range f.Instrs {
			if name, ok := strings.CutSuffix(in.Name, ".class"); ok && in.Op == ir.OpConst && len(d.program.ClassesNamed(name)) > 0 {
				resolved[name] = true
			}
		}
	}
	return resolved
}

// returnsRequestData reports whether a function reads the request, and returns anything but what one of the program's methods gives it.
func (d *doubter) returnsRequestData(f *ir.Func) bool {
	return d.reading[f] && slices.ContainsFunc(values.Returned(f), func(v values.Value) bool {
		call := d.framework.values.Local(v).Instr().Call()
		return !v.Absent() && (call == nil || call.Target == nil || call.Construct || converts.MatchString(call.Name))
	})
}
