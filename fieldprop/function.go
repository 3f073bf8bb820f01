package fieldprop

import (
	"slices"

	"github.com/spoor-sast/spoor/internal/grow"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Function adds the assignments that a function's instructions imply, and calls visit on
// each instruction so that the caller can add its call sites and models.
func (g *Graph) Function(f *ir.Func, visit func(ir.Value)) {
	b := body{Graph: g, f: f, uses: usesOf(f)}
	b.declareFormals()
	dialect := g.options.Dialect(f)
	for v := range f.Instrs {
		g.traits[int(f.Base)+v] = traitOf(&f.Instrs[v], &dialect)
	}
	if dialect.Written {
		for _, names := range f.Paths {
			var fields []Field
			for _, name := range names {
				fields = append(fields, g.Paths.Field(dialect, name))
			}
			if len(fields) > 0 {
				g.Paths.write(fields)
			}
		}
	}
	first := len(g.Sites)
	for v := range f.Instrs {
		if b.plain(ir.Value(v)) {
			g.plain = grow.Append(g.plain, f.IDOf(ir.Value(v)))
		} else {
			b.instr(ir.Value(v))
		}
		visit(ir.Value(v))
	}
	g.sitesOf[f.ID] = [2]int32{int32(first), int32(len(g.Sites))}
}

type use uint8

const (
	asCallee use = 1 << iota
	asBase       // of a load of a named field
	asReceiver
	asValue
)

func usesOf(f *ir.Func) []use {
	uses := make([]use, len(f.Instrs))
	for i := range f.Instrs {
		in := &f.Instrs[i]
		for j, a := range in.Args {
			switch {
			case in.Op == ir.OpCall && j == ir.CalleeArg:
				uses[a] |= asCallee
			case in.Op == ir.OpCall && j == ir.ThisArg:
				uses[a] |= asReceiver
			case in.Op == ir.OpLoad && j == 0 && in.Name != ir.Element:
				uses[a] |= asBase
			case in.Op != ir.OpSet || in.Var().Closure() == nil || in.Var().Shared:
				uses[a] |= asValue
			}
		}
	}
	return uses
}

type body struct {
	*Graph
	f    *ir.Func
	uses []use
	// inCell holds the values that are read from a global cell only to be read from in turn.
	inCell map[ir.Value]Var
}

// fromCell assigns a global cell to v. If v only leads to its fields, those are read
// straight from cells of their own, so that the rest is not copied to each reader.
func (b *body) fromCell(v ir.Value, cell Var) {
	s, uses := Step{To: Var(b.f.IDOf(v)), From: cell, At: b.f.IDOf(v)}, b.uses[v]
	if b.extra(cell).namespace {
		uses &^= asReceiver
	}
	switch {
	case uses == asBase && !b.options.Unpruned && !b.options.Dialect(b.f).Written:
		if b.inCell == nil {
			b.inCell = map[ir.Value]Var{}
		}
		b.inCell[v] = cell
		return
	case uses == asCallee:
		s.admit = b.Paths.isCell
	}
	b.Add(s)
}

// member returns the cell for a field of another.
func (b *body) member(cell Var, field Path, at ir.ID) Var {
	key := ref{cell, field}
	member, ok := b.cells[key]
	if !ok {
		member = b.Cell(key, b.CellName(cell)+b.Paths.String(field))
		b.Add(Step{To: member, From: cell, FromPath: field, At: at})
	}
	return member
}

func (b *body) instr(v ir.Value) {
	f, in, at := b.f, &b.f.Instrs[v], b.f.IDOf(v)
	self := Var(at)
	arg := func(i int) Var { return b.Value(f, in.Args[i]) }
	switch in.Op {
	case ir.OpPhi, ir.OpCopy:
		for i := range in.Args {
			b.Add(Step{To: self, From: arg(i), At: at, operand: int32(i)})
		}
	case ir.OpConcat, ir.OpBinary, ir.OpUnary:
		for i := range in.Args {
			b.Add(Step{To: self, From: arg(i), At: at, Transfer: Computed, operand: int32(i)})
		}
	case ir.OpLoad:
		if in.Name == ir.Element {
			for _, name := range f.Fields(v) {
				b.Add(Step{To: self, From: arg(0), FromPath: b.Field(f, name), At: at})
			}
			return
		}
		s := Step{To: self, From: arg(0), FromPath: b.Field(f, in.Name), At: at}
		if b.uses[v] == asCallee {
			s.admit = b.Paths.isCell
		}
		b.Add(s)
		if base, ok := b.inCell[in.Args[0]]; ok {
			b.fromCell(v, b.member(base, s.FromPath, at))
		}
	case ir.OpStore:
		b.store(in, at)
	case ir.OpKeys:
		b.Add(Step{To: self, From: arg(0), FromPath: b.Field(f, ir.Key), At: at, Transfer: Copied})
	case ir.OpSpread:
		b.Add(b.Except(Step{To: arg(0), From: arg(1), At: at, Transfer: Copied}, b.f, b.constants(in.Args[2:])))
	case ir.OpInherit:
		b.Add(Step{To: arg(0), From: arg(1), At: at, Transfer: Copied})
	case ir.OpExternal:
		cell := b.Cell(in.Name, in.Name)
		b.extra(cell).namespace = b.options.Dialect(f).Properties
		b.fromCell(v, cell)
	case ir.OpClosure:
		b.closure(v, in.Func())
	case ir.OpGet:
		b.get(v, in.Var())
	case ir.OpSet:
		b.set(at, in.Var(), arg(0))
	default:
	}
}

func (ps *Paths) isCell(f Field) bool { return ps.kind(f) == cellField }

func (b *body) store(in *ir.Instr, at ir.ID) {
	f, base := b.f, b.Value(b.f, in.Args[0])
	if in.Key() == ir.None || !b.options.Dialect(f).Properties {
		b.Add(Step{To: base, ToPath: b.Field(f, in.Name), From: b.Value(f, in.Args[1]), At: at})
		return
	}
	// To follow o[k] = wrap(o[k]) would spread the data of one member over all.
	if f.Rewraps(in) {
		return
	}
	var keys []string
	if in.Name == ir.Element {
		keys = b.keysOf(in.Key())
	}
	if keys != nil {
		for _, name := range keys {
			b.Add(Step{To: base, ToPath: b.Field(f, name), From: b.Value(f, in.Args[1]), At: at})
		}
		return
	}
	copies := func(v ir.Value) bool {
		read := &f.Instrs[v]
		return in.Name == ir.Element && read.Op == ir.OpLoad && read.Key() != ir.None && f.Same(read.Key(), in.Key())
	}
	values := choices(f, in.Args[1])
	if !slices.ContainsFunc(values, copies) {
		values = in.Args[1:2]
	}
	for _, v := range values {
		s := Step{To: base, ToPath: b.Field(f, in.Name), From: b.Value(f, v), At: at}
		switch made := &f.Instrs[v]; {
		case copies(v) && f.Same(made.Args[0], in.Args[0]):
			continue
		case copies(v):
			// a[k] = b[k] keeps each field under its own name.
			s = Step{To: base, From: b.Value(f, made.Args[0]), At: at, Transfer: Copied}
		case in.Name == ir.Element && made.Op == ir.OpCall:
			// A function that is stored under an unknown key brings only its own variables.
			if functions, _ := b.options.Resolve(f.IDOf(v), nil, 0); len(functions) > 0 {
				s.admit = b.Paths.isCell
			}
		}
		b.Add(s)
	}
	b.Add(Step{To: base, ToPath: b.Field(f, ir.Key), From: b.Value(f, in.Key()), At: at, Transfer: Computed})
}

// choices returns the values of which v is one, within a few conditions.
func choices(f *ir.Func, v ir.Value) (leaves []ir.Value) {
	for all, i := []ir.Value{v}, 0; i < len(all); i++ {
		in := &f.Instrs[all[i]]
		later := func(operand ir.Value) bool { return operand >= all[i] }
		if (in.Op == ir.OpPhi || in.Op == ir.OpCopy) && len(all)+len(in.Args) <= limits.Choices && !slices.ContainsFunc(in.Args, later) {
			all = append(all, in.Args...)
		} else {
			leaves = append(leaves, all[i])
		}
	}
	return leaves
}

func (b *body) constants(values []ir.Value) (texts []string) {
	for _, v := range values {
		text, _ := b.f.Constant(v)
		texts = append(texts, text)
	}
	return texts
}

// Except returns a step that leaves out some fields of what it copies.
func (g *Graph) Except(s Step, f *ir.Func, names []string) Step {
	var fields []Field
	for _, name := range names {
		fields = append(fields, g.Paths.Field(g.options.Dialect(f), name))
	}
	if len(fields) > 0 {
		s.admit = func(f Field) bool { return !slices.Contains(fields, f) }
	}
	return s
}

// closure makes v another name for the variables that g captures. They are fields of the
// maker's Env, which also holds the captured variables that the maker owns.
func (b *body) closure(v ir.Value, g *ir.Func) {
	if len(g.Captures) == 0 {
		return
	}
	at, paths := b.f.IDOf(v), b.Paths
	b.Add(Step{To: Var(at), From: b.Value(b.f, ir.Env), At: at, admit: func(f Field) bool {
		return g.Reading(paths.fields[f].cell)
	}})
	// A closure that is handed on may run at any later time, from code that we cannot see.
	if b.uses[v]&(asValue|asReceiver) != 0 {
		b.AddSite(Site{At: at, Callee: Var(at), Targets: []*ir.Func{g}, Deferred: true})
	}
}

func (b *body) get(v ir.Value, x *ir.Var) {
	at := b.f.IDOf(v)
	if !x.Shared {
		b.Add(Step{To: Var(at), From: b.Value(b.f, ir.Env), FromPath: b.Paths.Of(b.Paths.cell(x)), At: at})
		if g := x.Closure(); g != nil {
			b.closure(v, g)
		}
		return
	}
	if value := b.justSet(v, x); value != ir.None {
		b.Add(Step{To: Var(at), From: b.Value(b.f, value), At: at})
		if !b.touchedSince(v) {
			return
		}
	}
	b.fromCell(v, b.Cell(x, x.Name))
}

func (b *body) set(at ir.ID, x *ir.Var, value Var) {
	if x.Shared {
		b.Add(Step{To: b.Cell(x, x.Name), From: value, At: at})
		return
	}
	s := Step{To: b.Value(b.f, ir.Env), ToPath: b.Paths.Of(b.Paths.cell(x)), From: value, At: at}
	if x.Closure() != nil {
		// A reader of x gets the closure's variables straight from its own Env.
		paths := b.Paths
		s.admit = func(f Field) bool { return !paths.isCell(f) }
	}
	b.Add(s)
}

// before visits the instructions that surely run just before v, nearest first.
func (b *body) before(v ir.Value, visit func(*ir.Instr) bool) {
	block := &b.f.Blocks[b.f.Instrs[v].Block]
	for range limits.GlobalWindow {
		switch {
		case v > block.First:
			v--
			if !visit(&b.f.Instrs[v]) {
				return
			}
		case len(block.Preds) == 1:
			block = &b.f.Blocks[block.Preds[0]]
			v = block.End
		default:
			return
		}
	}
}

// justSet returns the value that was written to x on the straight line before v, or None.
func (b *body) justSet(v ir.Value, x *ir.Var) ir.Value {
	value := ir.None
	b.before(v, func(in *ir.Instr) bool {
		if in.Op == ir.OpSet && in.Var() == x {
			value = in.Args[0]
		}
		return value == ir.None
	})
	return value
}

// touchedSince reports whether scanned code may run between the read v of a global and
// the write before it. Even a library may call back into another function that writes it.
func (b *body) touchedSince(v ir.Value) bool {
	x, touched := b.f.Instrs[v].Var(), false
	b.before(v, func(in *ir.Instr) bool {
		if c := in.Call(); c != nil && (c.Target != nil || c.Kind != ir.Static && c.Name == "" || c.Kind == ir.Dynamic || x.SetOutside(b.f)) {
			touched = true
		}
		return !touched && (in.Op != ir.OpSet || in.Var() != x)
	})
	return touched
}
