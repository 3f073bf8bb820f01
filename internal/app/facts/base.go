package facts

import (
	"strconv"

	"github.com/spoor-sast/spoor/ir"
)

func baseRelations() []Relation {
	return []Relation{
		{"Function", []string{"f", "name", "file", "line:number"}, "f is a function with this simple name", Lowered, functions},
		{"Instruction", []string{"l", "f", "op", "file", "line:number"}, "l is an instruction of f, of a kind that `spoor ir` prints", Lowered, each(instructionRow)},
		{"Def", []string{"l", "x"}, "l defines x", Lowered, base(ir.Def)},
		{"Use", []string{"l", "x"}, "l has x as an operand", Lowered, base(ir.Use)},
		{"Assign", []string{"l", "x", "p", "y", "q"}, "l is the assignment x.p = y.q", Lowered, base(ir.Assign)},
		{"Operator", []string{"l"}, "l computes what it defines from what it uses", Lowered, base(ir.Operator)},
		{"Name", []string{"x", "name"}, "the source assigns x to a variable of this name", Lowered, sourceNames},
		{"Constant", []string{"x", "text"}, "x is always this constant", Lowered, each(constant)},
		{"Type", []string{"x", "type"}, "x has this static type", Lowered, each(staticType)},
		{"Parameter", []string{"f", "i:number", "x"}, "x is parameter i of f, from 0", Lowered, base(ir.Parameter)},
		{"Annotation", []string{"target", "name"}, "a function or a parameter has this annotation or decorator", Lowered, annotations},
		{"Call", []string{"l", "name"}, "l calls something of this simple name", Lowered, each(call)},
		{"Argument", []string{"l", "i:number", "x"}, "x is argument i of the call l, from 0", Lowered, base(ir.Argument)},
		{"Receiver", []string{"l", "x"}, "x is the receiver of the call l", Lowered, base(ir.Receiver)},
	}
}

// base names the tuples of a relation that the analyses read.
func base(r ir.Relation) func(*View, func(...string)) {
	var facts []ir.Fact
	return each(func(v *View, at instruction, add func(...string)) {
		facts = v.Program.Facts().Append(facts[:0], at.f, at.value)
		for _, fact := range facts {
			if fact.Relation == r {
				add(v.spell(at, fact)...)
			}
		}
	})
}

func (v *View) spell(at instruction, fact ir.Fact) []string {
	c := fact.Columns
	switch fact.Relation {
	case ir.Assign:
		x, p := v.ref(at.f, c[1], c[2])
		y, q := v.ref(at.f, c[3], c[4])
		return []string{v.Location(at.id), x, p, y, q}
	case ir.Operator:
		return []string{v.Location(at.id)}
	case ir.Argument:
		return []string{v.Location(at.id), strconv.Itoa(int(c[1])), v.Variable(ir.ID(c[2]))}
	case ir.Parameter:
		return []string{v.Function(at.f), strconv.Itoa(int(c[1])), v.Variable(ir.ID(c[2]))}
	default:
		return []string{v.Location(at.id), v.Variable(ir.ID(c[1]))}
	}
}

func line(f *ir.File, offset uint32) string {
	number, _ := f.Position(offset)
	return strconv.Itoa(number)
}

func functions(v *View, add func(...string)) {
	for _, f := range v.Program.Funcs {
		add(v.Function(f), f.Name, f.File.Path, line(f.File, f.Span.Start))
	}
}

func instructionRow(v *View, at instruction, add func(...string)) {
	if at.Op != ir.OpFormal {
		add(v.Location(at.id), v.Function(at.f), at.Op.String(), at.f.File.Path, line(at.f.File, offset(at.f, at.value)))
	}
}

func sourceNames(v *View, add func(...string)) {
	for _, f := range v.Program.Funcs {
		for _, named := range f.Names {
			add(v.Variable(f.IDOf(named.Value)), named.Name)
		}
	}
}

func constant(v *View, at instruction, add func(...string)) {
	if text, kind := at.f.Constant(at.value); kind != ir.NotConst {
		add(v.Variable(at.id), text)
	}
}

func staticType(v *View, at instruction, add func(...string)) {
	if at.Type != "" {
		add(v.Variable(at.id), at.Type)
	}
}

func annotations(v *View, add func(...string)) {
	for _, f := range v.Program.Funcs {
		for _, a := range f.Annotations {
			add(v.Function(f), a.Name)
		}
		for _, p := range f.Params {
			for _, a := range p.Annotations {
				add(v.Variable(f.IDOf(p.Value)), a.Name)
			}
		}
	}
}

func call(v *View, at instruction, add func(...string)) {
	if c := at.Call(); c != nil && !c.Implicit {
		add(v.Location(at.id), c.Name)
	}
}
