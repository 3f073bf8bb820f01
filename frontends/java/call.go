package java

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A site is a call that is being lowered.
type site struct {
	name           string
	span, nameSpan ir.Span
	owner          *typ // the type of the receiver, or the class that is named
	candidates     []candidate
	args           []argument
	typeArgs       []*typ
	expected       *typ

	receiver ir.Value // None if a class is named or the receiver is implied
	implied  *class   // the class around the call whose instance is the receiver
	outer    ir.Value // the enclosing instance that is given to a constructor

	exact     bool // it does not dispatch on the receiver
	construct bool
	diamond   bool
	implicit  bool
}

// An argument is pending until it is lowered. Functions wait for the choice of overload,
// which gives their parameters types.
type argument struct {
	operand
	node    syntax.Node
	span    ir.Span
	arities uint32 // of a method reference: a bit for each number of parameters it may have
}

func newArgument(n syntax.Node) argument {
	return argument{node: unparenthesised(n), span: batch.Span(n)}
}

func (a *argument) pending() bool { return a.v == ir.None }

func isFunction(n syntax.Node) bool {
	kind := n.Kind()
	return kind == "lambda_expression" || kind == "method_reference"
}

// pushArguments gives the site its arguments, and returns what to pass to popArguments.
func (l *lowerer) pushArguments(s *site, list syntax.Node) int {
	start := len(l.arguments)
	for n := range list.NamedChildren() {
		l.arguments = append(l.arguments, newArgument(n))
	}
	s.args = slices.Clip(l.arguments[start:])
	return start
}

func (l *lowerer) popArguments(start int) { l.arguments = l.arguments[:start] }

func (s *site) admits(m candidate) bool {
	return m.takes(len(s.args)) && (m.has(static) || s.receiver != ir.None || s.implied != nil || s.construct)
}

// result returns the declared type of the call.
func (s *site) result(c choice) *typ {
	switch {
	case s.diamond:
		return c.class.self
	case s.construct:
		return s.owner
	}
	return c.result
}

func (l *lowerer) methodCall(n syntax.Node, expected *typ) operand {
	name, object := n.Field("name"), n.Field("object")
	if isLateConstructorCall(n) {
		l.constructorCall(n, name, name.Text() == superMark)
		return l.unknown(nil)
	}
	if l.unit.file.Template != "" && strings.HasPrefix(name.Text(), intrinsicMark) {
		return l.intrinsic(n)
	}
	s := site{name: name.Text(), span: batch.Span(n), nameSpan: batch.Span(name), expected: expected}
	var receiver operand
	switch {
	case object.Kind() == "super" || n.Child(2).Kind() == "super":
		l.at(object)
		receiver, s.exact = l.super(object), true
	case object.Valid():
		receiver = l.name(object, true)
	}
	if n.HasError() {
		l.statements(n.ChildOfKind("ERROR"))
	}
	start := l.pushArguments(&s, n.Field("arguments"))
	if s.typeArgs = l.scope.resolveAll(n.Field("type_arguments")); object.Valid() {
		l.aim(&s, receiver)
	} else {
		l.aimUnqualified(&s)
	}
	result := l.call(&s)
	l.popArguments(start)
	return result
}

// aim finds the methods that a call on a value or a class may mean.
func (l *lowerer) aim(s *site, receiver operand) {
	s.receiver, s.owner = receiver.v, l.world.boxed(receiver.t)
	for s.owner.is(variableType) {
		bounds := s.owner.bounds
		if len(bounds) == 0 {
			s.owner = l.world.object
			break
		}
		i := slices.IndexFunc(bounds, func(b *typ) bool { return b.class != nil && len(b.class.overloads(s.name)) > 0 })
		s.owner = bounds[max(i, 0)]
	}
	c := s.owner.classOf()
	if c == nil {
		c = l.world.object.class
	}
	if s.candidates = c.overloads(s.name); len(s.candidates) == 0 && s.owner.isObject() {
		s.owner = nil // it has the method, so it is more than inference found
	}
}

func (l *lowerer) aimUnqualified(s *site) {
	var open *class // the nearest class that may inherit methods which cannot be seen
	for c := l.class; c != nil; c = c.outer {
		if methods := c.overloads(s.name); slices.ContainsFunc(methods, func(m candidate) bool { return m.takes(len(s.args)) }) {
			s.implied, s.owner, s.candidates = c, c.self, methods
			return
		}
		if open == nil && c.lineage().opaque {
			open = c
		}
	}
	owner := l.unit.importedMethods(s.name, len(s.args))
	if owner == nil && (open == nil || l.static) {
		owner = l.unit.opaqueWildcard()
	}
	switch {
	case owner != nil:
		s.owner, s.candidates = &owner.raw, owner.overloads(s.name)
	case open != nil && l.static:
		s.owner = open.self
	case open != nil:
		s.implied, s.owner = open, open.self
	default:
		s.implied, s.owner = l.class, l.class.self
	}
}

// invoke calls a method on behalf of a construct of the language.
func (l *lowerer) invoke(receiver operand, name string, implicit bool, args ...operand) operand {
	s := site{name: name, span: l.b.Span, nameSpan: l.b.Span, implicit: implicit}
	s.give(args)
	l.aim(&s, receiver)
	return l.call(&s)
}

// give adds arguments that have been lowered.
func (s *site) give(args []operand) {
	for _, x := range args {
		s.args = append(s.args, argument{operand: x, span: s.span})
	}
}

func (l *lowerer) call(s *site) operand {
	var room [4]choice
	chosen, t := l.resolve(s, room[:0])
	l.b.Span = s.span
	if s.owner.is(arrayType) && s.name == "clone" && s.receiver != ir.None {
		return l.cloneArray(operand{s.receiver, s.owner})
	}
	var result operand
	own := len(chosen)
	switch chosen = l.withNamesakes(s, chosen); {
	case len(chosen) == 0:
		return l.emitUnresolved(s, t)
	case len(chosen) > 1 && chosen[0].fn != nil:
		alternatives, copied := slices.Clone(chosen), *s
		if len(chosen) > limits.Members {
			l.lose("the call of " + s.name + " fits too many overloads, so only some are followed")
			alternatives = alternatives[:limits.Members]
		}
		result = l.either(len(alternatives), func(i int) operand {
			copied.exact = copied.exact || i >= own
			return l.emit(&copied, alternatives[i], t)
		})
	default:
		result = l.emit(s, chosen[0], t)
	}
	if len(l.world.mappers) > 0 && len(s.args) > 1 && chosen[0].class.name == "org.apache.ibatis.session.SqlSession" {
		l.runStatement(*s)
	}
	if isReflective(s.name) {
		return l.reflect(*s, chosen[0].class.name, result)
	}
	return result
}

func (l *lowerer) lose(what string) {
	l.world.prog.Lose(ir.Loss{Func: l.b.Func, Cause: "limit", What: what})
}

// withNamesakes adds the same method of each class of that name that lies as near. These are to
// be called directly, since an object has one class and dispatch would find only that one's.
func (l *lowerer) withNamesakes(s *site, chosen []choice) []choice {
	owner := s.owner.classOf()
	if len(chosen) == 0 || chosen[0].fn == nil || owner == nil || len(l.world.sources[owner.name]) < 2 {
		return chosen
	}
	near, all := nearest(l.world.sources[owner.name], l.unit), slices.Clone(chosen)
	if len(near) == 1 || !slices.Contains(near, owner) {
		return chosen
	}
	for _, other := range near {
		for _, m := range other.overloads(s.name) {
			i := slices.IndexFunc(chosen, func(c choice) bool { return c.selector == m.selector })
			if i >= 0 && m.fn != nil && (m.fn != chosen[i].fn || !s.construct && !m.has(static)) {
				all = append(all, choice{m, chosen[i].expanded, chosen[i].fit})
			}
		}
	}
	return all
}

// resolve lowers the arguments. It returns the overloads that fit them and the call's type.
func (l *lowerer) resolve(s *site, room []choice) ([]choice, *typ) {
	for i := range s.args {
		if a := &s.args[i]; a.pending() && !isFunction(a.node) {
			a.operand = l.expr(a.node, l.hint(s, i))
		} else if a.node.Kind() == "method_reference" && len(s.candidates) > 1 {
			a.arities = l.referenceArities(a.node)
		}
	}
	chosen := l.world.choose(room, s)
	if len(chosen) == 0 {
		for i := range s.args {
			if a := &s.args[i]; a.pending() {
				a.v, _ = l.function(a.node, nil)
			}
		}
		if s.construct {
			return nil, s.owner
		}
		return nil, l.world.declaredResult(s.owner.classOf(), s.name)
	}
	best := chosen[0]
	in := l.world.infer(s, best)
	for i := range s.args {
		if a := &s.args[i]; a.pending() {
			formal := best.param(i, best.expanded)
			var actual shape
			a.t = in.apply(formal)
			l.characters = l.streamsCharacters(s.receiver)
			a.v, actual = l.function(a.node, a.t)
			l.characters = false
			in.learn(formal, actual)
		}
	}
	t := s.result(best)
	if !s.construct || s.diamond {
		t = in.apply(t)
	}
	for _, other := range chosen[1:] {
		if other.fn != nil && other.result.erased() != best.result.erased() {
			return chosen, nil
		}
	}
	return chosen, t
}

// hint returns the type that an argument is likely to be passed as, if its own type may
// depend on that.
func (l *lowerer) hint(s *site, i int) *typ {
	switch s.args[i].node.Kind() {
	case "method_invocation", "object_creation_expression", "ternary_expression", "switch_expression":
	default:
		return nil
	}
	for _, m := range s.candidates {
		if !s.admits(m) {
			continue
		}
		c := choice{candidate: m, expanded: m.has(varargs)}
		if formal := c.param(i, c.expanded); formal.is(variableType) || formal.classOf() != nil && formal.class.has(iface) {
			in := l.world.infer(s, c)
			if t := in.apply(formal); !t.scalar() {
				return t
			}
		}
	}
	return nil
}

func (l *lowerer) newCall(s *site, operands int) *ir.Call {
	const chunk = 256
	if len(l.calls) == 0 {
		l.calls = make([]ir.Call, chunk)
	}
	if len(l.spans) < operands {
		l.spans = make([]ir.Span, max(operands, 2*chunk))
	}
	call := &l.calls[0]
	*call = ir.Call{Name: s.name, Owner: s.owner.erased(), NameSpan: s.nameSpan, Construct: s.construct, Implicit: s.implicit}
	if s.owner.is(arrayType) {
		call.Owner = objectName
	}
	call.ArgSpans, l.calls, l.spans = l.spans[:0:operands], l.calls[1:], l.spans[operands:]
	return call
}

func (l *lowerer) emit(s *site, c choice, t *typ) operand {
	call := l.newCall(s, len(s.args))
	call.Selector, call.Params, call.Target = c.selector, c.erased, c.fn
	if call.Holds = t.holds(); call.Holds == "" && len(s.args) > 0 {
		call.Holds = s.args[0].t.holds()
	}
	receiver := ir.None
	if !c.has(static) {
		receiver = l.receiverOf(s)
		owner := s.owner.classOf()
		if !s.exact && !s.construct && !c.has(private|final) && (owner == nil || !owner.has(final)) {
			call.Kind = ir.Virtual
		}
	}
	listed := len(s.args)
	if c.expanded && c.fn != nil {
		listed = len(c.params) - 1
	}
	var room [8]ir.Value
	values := room[:0]
	for i, a := range s.args {
		if formal := c.param(i, c.expanded); c.fit == yes || c.fn != nil && len(s.candidates) == 1 {
			a.v = l.coerce(a.operand, formal)
		}
		if a.t.mayPrintItself() && c.fn == nil && c.param(i, c.expanded).isObject() && printsArguments(c.method) {
			a.v = l.asText(a.operand)
		} else if c.fn == nil && a.t.holdsOnlyScalars() && (t.isString() || s.name == "append") {
			a.v = l.asScalars(a.operand)
		}
		if values = append(values, a.v); i < listed {
			call.ArgSpans = append(call.ArgSpans, a.span)
		}
	}
	if c.expanded && c.fn != nil {
		span := s.span
		if listed < len(s.args) {
			span = ir.Span{Start: s.args[listed].span.Start, End: s.args[len(s.args)-1].span.End}
		}
		values = append(values[:listed], l.array(c.params[listed], values[listed:]))
		call.ArgSpans = append(call.ArgSpans, span)
	}
	call.Spread = c.has(varargs) && !c.expanded && c.fn == nil
	if c.name == "new" && c.fn != nil {
		values = l.appendHidden(values, s, c.class)
		for len(call.ArgSpans) < len(values) {
			call.ArgSpans = append(call.ArgSpans, s.nameSpan)
		}
	}
	result := l.typed(l.b.Call(call, ir.None, receiver, values...), t)
	if t == intType && c.returnsCharacter() {
		l.b.Instr(result.v).Scalar = false
	}
	return result
}

// returnsCharacter reports whether the int that a method returns is a character or a byte.
func (m *method) returnsCharacter() bool {
	return m.name == "read" && len(m.params) == 0 || m.name == "codePointAt" || m.name == "readUnsignedByte"
}

func (l *lowerer) receiverOf(s *site) ir.Value {
	if s.implied != nil {
		return l.instance(s.implied).v
	}
	return s.receiver
}

func (l *lowerer) emitUnresolved(s *site, t *typ) operand {
	call := l.newCall(s, len(s.args))
	call.Selector, call.Params = looseSelector(s.name, len(s.args)), make([]string, len(s.args))
	receiver := l.receiverOf(s)
	if receiver != ir.None && !s.exact {
		call.Kind = ir.Virtual
	}
	var room [8]ir.Value
	values := room[:0]
	for i, a := range s.args {
		values, call.ArgSpans, call.Params[i] = append(values, a.v), append(call.ArgSpans, a.span), a.t.erased()
	}
	return l.typed(l.b.Call(call, ir.None, receiver, values...), t)
}
