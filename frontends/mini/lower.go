package mini

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/ir"
)

// A variable is a local or a global. If it is boxed, Var holds its address.
type variable struct {
	*ir.Var
	boxed bool
}

// builtins gives the number of values that each takes before its label.
var builtins = map[string]struct {
	values int
	usage  string
}{
	"source":   {0, "source() or source(Label)"},
	"sanitize": {1, "sanitize(value) or sanitize(value, Label)"},
	"sink":     {1, "sink(value) or sink(value, Label)"},
}

// A lowerer emits one function.
type lowerer struct {
	*unit
	*ir.Builder
	locals map[string]*local
}

// begin starts a function, and gives each of its names a first value.
func (u *unit) begin(f *ir.Func, s *scope) *lowerer {
	l := &lowerer{u, ir.Build(f), s.locals}
	arguments := map[string]ir.Value{}
	for _, name := range s.parameters {
		arguments[name.Text()] = l.at(name).Param(name.Text(), "")
	}
	for _, v := range s.order {
		name := v.first.Text()
		if v.boxed {
			v.Var = l.NewVar("&" + name)
		} else {
			v.Var = l.NewVar(name)
		}
		l.create(v.first, v.variable, v.early && !v.parameter)
		if v.parameter {
			l.write(v.variable, arguments[name])
		}
	}
	return l
}

func (l *lowerer) at(n syntax.Node) *lowerer {
	l.Span = batch.Span(n)
	return l
}

// create makes the box of a variable, and if needed the value that it holds
// until it is assigned: the function of that name, or a fresh object.
func (l *lowerer) create(name syntax.Node, v variable, needsValue bool) {
	l.at(name)
	if v.boxed {
		l.Set(v.Var, l.fresh("&"+name.Text()))
	}
	if !needsValue {
		return
	}
	if f := l.functions[name.Text()]; f != nil {
		l.write(v, l.Closure(f))
	} else {
		l.write(v, l.fresh(name.Text()))
	}
}

func (l *lowerer) fresh(label string) ir.Value {
	object := l.New("")
	l.Instr(object).Name = label
	return object
}

func (l *lowerer) lookup(name syntax.Node) variable {
	if v := l.locals[name.Text()]; v != nil {
		return v.variable
	}
	return l.globals[name.Text()].variable
}

func (l *lowerer) write(v variable, value ir.Value) {
	if v.boxed {
		l.Store(l.Get(v.Var), Pointee, value)
	} else {
		l.Set(v.Var, value)
	}
}

func (l *lowerer) statements(list []syntax.Node) {
	for _, n := range list {
		l.statement(n)
	}
}

func (l *lowerer) statement(n syntax.Node) {
	switch n.Kind() {
	case "block":
		l.statements(salvage(nil, n))
	case "assignment":
		l.assign(n)
	case "call":
		l.call(n)
	case "return":
		result := ir.None
		if value := n.Field("value"); value.Valid() {
			result = l.value(value)
		}
		l.at(n).Return(result)
	case "if":
		then, otherwise, end := l.NewLabel(), l.NewLabel(), l.NewLabel()
		l.Branch(l.condition(n), then, otherwise)
		l.Start(then)
		l.statement(n.Field("then"))
		l.Jump(end)
		l.Start(otherwise)
		l.statement(n.Field("else"))
		l.Start(end)
	case "while":
		test, body, end := l.NewLabel(), l.NewLabel(), l.NewLabel()
		l.Start(test)
		l.Branch(l.condition(n), body, end)
		l.Start(body)
		l.statement(n.Field("body"))
		l.Jump(test)
		l.Start(end)
	}
}

// condition gives a call's result, so that a guard can apply to it. No other
// value has a truth that the analysis should act on.
func (l *lowerer) condition(statement syntax.Node) ir.Value {
	n := statement.Field("condition")
	if n.Kind() == "call" {
		return l.call(n)
	}
	return l.at(n).Unknown()
}

func (l *lowerer) assign(n syntax.Node) {
	target, source := n.Field("target"), n.Field("value")
	value := l.value(source)
	base, fields := l.place(target)
	if len(fields) == 0 {
		// The copy gives "y = x" an instruction, and y a value, of its own.
		if l.at(n); bareName(source).Valid() || source.Kind() == "address" {
			value = l.Copy("", value)
		}
		l.Set(base, value)
		return
	}
	object := l.at(target).follow(base, fields[:len(fields)-1])
	l.at(n).Store(object, fields[len(fields)-1], value)
}

func (l *lowerer) value(n syntax.Node) ir.Value {
	switch n.Kind() {
	case "call":
		return l.call(n)
	case "address":
		return l.at(n).Get(l.lookup(n.Field("name")).Var)
	case "path", "dereference":
		base, fields := l.place(n)
		return l.at(n).follow(base, fields)
	}
	return l.Unknown()
}

func (l *lowerer) follow(base *ir.Var, fields []string) ir.Value {
	value := l.Get(base)
	for _, field := range fields {
		value = l.Load(value, field)
	}
	return value
}

// place splits a path or dereference into a variable and the fields that lead
// from it, and records those as an access path of the program text.
func (l *lowerer) place(n syntax.Node) (*ir.Var, []string) {
	stars := 0
	for ; n.Kind() == "dereference"; n = n.Field("pointer") {
		stars++
	}
	v := l.lookup(n.Field("name"))
	var fields []string
	if v.boxed {
		fields = append(fields, Pointee)
	}
	for step := range n.Fields("step") {
		switch step.Kind() {
		case "field":
			fields = append(fields, step.Field("name").Text())
		case "star":
			fields = append(fields, ir.Star)
		case "element":
			fields = append(fields, ir.Element)
		}
	}
	fields = append(fields, slices.Repeat([]string{Pointee}, stars)...)
	if len(fields) > 0 {
		l.Func.Paths = append(l.Func.Paths, fields)
	}
	return v.Var, fields
}

func (l *lowerer) call(n syntax.Node) ir.Value {
	callee, arguments := n.Field("callee"), salvage(nil, n.Field("arguments"))
	name := bareName(callee).Text()
	c := &ir.Call{Name: name, NameSpan: batch.Span(callee)}
	function := ir.None
	var label syntax.Node
	b, isBuiltin := builtins[name]
	switch local := l.locals[name]; {
	case isBuiltin:
		if len(arguments) > b.values {
			label = bareName(arguments[b.values])
		}
		if extra := len(arguments) - b.values; extra < 0 || extra > 1 || extra == 1 && !label.Valid() {
			if !n.HasError() {
				l.mistake(n, "%s is written %s, where Label is a plain name", name, b.usage)
			}
			return l.at(n).Unknown()
		}
		arguments = arguments[:b.values]
	case !bareName(callee).Valid(), local != nil && local.bound, local == nil && l.globals[name] != nil:
		c.Kind, function = ir.Dynamic, l.value(callee)
		if last := callee.Child(callee.ChildCount() - 1); last.Kind() == "field" {
			c.Name, c.NameSpan = last.Field("name").Text(), batch.Span(last.Field("name"))
		}
	case l.functions[name] != nil:
		c.Target = l.functions[name]
	case name == "new" && len(arguments) == 0:
		return l.at(n).New("")
	}

	var values []ir.Value
	for _, a := range arguments {
		values, c.ArgSpans = append(values, l.value(a)), append(c.ArgSpans, batch.Span(a))
	}
	if label.Valid() {
		values, c.ArgSpans = append(values, l.at(label).Const(ir.String, label.Text())), append(c.ArgSpans, batch.Span(label))
	}
	return l.at(n).Call(c, function, ir.None, values...)
}
