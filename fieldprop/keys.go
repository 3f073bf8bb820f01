package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A key that is read from a table of constants is one of them, whatever picks the entry:
//
//	const VARIABLES = { banner: { name: "BANNER" } }; process.env[VARIABLES[choice].name] = text

// value is a value of some function.
type value struct {
	f *ir.Func
	v ir.Value
}

// tables finds the literals that a value may be.
type tables struct {
	// initial has the value of each variable that is assigned once.
	initial map[*ir.Var]value
	// fields has the stores into each literal, and changed the names that other stores write.
	fields  map[value][]ir.Value
	changed map[string]bool
	filled  map[*ir.Var]bool // the variables whose objects may gain entries
}

func newTables(file *ir.File) *tables {
	t := &tables{initial: map[*ir.Var]value{}, fields: map[value][]ir.Value{}, changed: map[string]bool{}, filled: map[*ir.Var]bool{}}
	var receivers []*ir.Instr
	for _, f := range file.Funcs {
		for v := range f.Instrs {
			switch in := &f.Instrs[v]; {
			case in.Op == ir.OpSet && in.Var().Final():
				t.initial[in.Var()] = value{f, in.Args[0]}
			case (in.Op == ir.OpStore || in.Op == ir.OpSpread) && f.Instrs[in.Args[0]].Op == ir.OpNew:
				literal := value{f, in.Args[0]}
				t.fields[literal] = append(t.fields[literal], ir.Value(v))
			case in.Op == ir.OpStore:
				t.changed[in.Name] = true
				t.noteFilled(&f.Instrs[in.Args[0]])
			case in.Op == ir.OpSpread:
				t.noteFilled(&f.Instrs[in.Args[0]])
			case in.Op == ir.OpCall && in.Args[ir.ThisArg] != ir.None && len(in.Args) > ir.FirstArg:
				receivers = append(receivers, &f.Instrs[in.Args[ir.ThisArg]])
			}
		}
	}
	// A list's method may add its argument. A plain object has none that does.
	for _, in := range receivers {
		if made := t.initial[in.Var()]; made.f != nil && made.f.Instrs[made.v].Type != "Object" {
			t.noteFilled(in)
		}
	}
	return t
}

func (t *tables) noteFilled(object *ir.Instr) {
	if object.Op == ir.OpGet {
		t.filled[object.Var()] = true
	}
}

// keysOf returns the fields that a key may select, or nil if it may select any.
func (b *body) keysOf(key ir.Value) (names []string) {
	if op := b.f.Instrs[key].Op; op != ir.OpLoad && op != ir.OpCopy && op != ir.OpPhi && op != ir.OpGet {
		return nil
	}
	if b.tablesOf != b.f.File {
		b.tablesOf, b.tables = b.f.File, newTables(b.f.File)
	}
	literals, _ := b.tables.literals(value{b.f, key}, limits.TableDepth)
	for _, l := range literals {
		text, kind := l.f.Constant(l.v)
		if kind == ir.NotConst || kind == ir.Symbol {
			return nil
		}
		names = append(names, ir.KeyField(b.f.File.Language, text))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// literals returns the constants and new objects of which a value is one, and whether it knows.
func (t *tables) literals(x value, depth int) (found []value, known bool) {
	in := &x.f.Instrs[x.v]
	var choices []value
	switch _, kind := x.f.Constant(x.v); {
	case kind != ir.NotConst, in.Op == ir.OpNew:
		return []value{x}, true
	case depth == 0:
		return nil, false
	case in.Op == ir.OpCopy, in.Op == ir.OpPhi:
		for _, operand := range in.Args {
			choices = append(choices, value{x.f, operand})
		}
	case in.Op == ir.OpGet && t.initial[in.Var()].f != nil && !t.filled[in.Var()]:
		choices = []value{t.initial[in.Var()]}
	case in.Op == ir.OpLoad && (in.Name == ir.Element || !t.changed[in.Name]):
		if choices, known = t.read(x, depth); !known {
			return nil, false
		}
	default:
		return nil, false
	}
	for _, choice := range choices {
		more, known := t.literals(choice, depth-1)
		if !known {
			return nil, false
		}
		found = append(found, more...)
	}
	return found, true
}

// read returns the values that a load from a table may give.
func (t *tables) read(load value, depth int) (values []value, known bool) {
	in := &load.f.Instrs[load.v]
	holders, known := t.literals(value{load.f, in.Args[0]}, depth-1)
	for _, holder := range holders {
		// An empty literal is there to be filled.
		if holder.f.Instrs[holder.v].Op == ir.OpNew && len(t.fields[holder]) == 0 {
			return nil, false
		}
		for _, v := range t.fields[holder] {
			store := &holder.f.Instrs[v]
			if store.Op == ir.OpSpread {
				return nil, false
			}
			if store.Name == in.Name || store.Name == ir.Element || in.Name == ir.Element {
				values = append(values, value{holder.f, store.Args[1]})
			}
		}
	}
	return values, known
}
