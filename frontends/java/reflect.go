package java

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// A mirror says which class a Class object stands for, or which members of it a Method,
// Field or Constructor may. It travels in the static type, through variables and arrays.
type mirror struct {
	class *class // nil if only the name is known
	name  string // of the member; empty for any
}

const className = "java.lang.Class"

func (t *typ) reflective() bool {
	return t != nil && (t.mirror != nil || t.elem != nil && t.elem.mirror != nil)
}

func mirroring(t *typ, m mirror) *typ {
	if t.is(arrayType) {
		return arrayOf(mirroring(t.elem, m))
	}
	if t == nil || m == (mirror{}) {
		return t
	}
	mirrored := *t
	mirrored.mirror = &m
	return &mirrored
}

// classObject returns the type of the class literal of t.
func (w *world) classObject(t *typ) *typ {
	return mirroring(w.named(className).with(w.boxed(t)), mirror{class: t.classOf()})
}

func isReflective(name string) bool {
	switch strings.Replace(name, "getDeclared", "get", 1) {
	case "getClass", "forName", "loadClass", "asSubclass", "getMethod", "getMethods", "getField", "getFields",
		"getConstructor", "getConstructors", "newInstance", "invoke", "get", "set",
		"findVirtual", "findStatic", "invokeExact", "invokeWithArguments":
		return true
	}
	return false
}

// reflect follows a call of the reflection API whose names are constant. The call itself
// stays, since rules may be about it, and the access that it stands for is added.
func (l *lowerer) reflect(s site, declarer string, result operand) operand {
	switch {
	case s.name == "getClass" && len(s.args) == 0 && s.owner != nil:
		if s.owner.isObject() {
			return result
		}
		return operand{result.v, l.world.classObject(s.owner)}
	case s.name == "forName" && declarer == className, s.name == "loadClass" && declarer == "java.lang.ClassLoader":
		if name := l.constantText(s.args[0].v); name != "" {
			result.t = l.world.classObject(&l.unit.qualified(strings.ReplaceAll(name, "$", ".")).raw)
		}
		return result
	case s.name == "findVirtual" || s.name == "findStatic":
		if len(s.args) == 3 && s.args[0].t != nil && s.args[0].t.mirror != nil && l.constantText(s.args[1].v) != "" {
			result.t = mirroring(result.t, mirror{s.args[0].t.mirror.class, l.constantText(s.args[1].v)})
		}
		return result
	case s.owner == nil || s.owner.mirror == nil && declarer != className:
		return result
	}
	var m mirror
	if s.owner.mirror != nil {
		m = *s.owner.mirror
	}
	if declarer == "java.lang.invoke.MethodHandle" {
		return l.handleCall(&s, m, result)
	}
	switch name := strings.Replace(s.name, "getDeclared", "get", 1); name {
	case "getMethod", "getField":
		if m.name = l.constantText(s.args[0].v); m.name != "" {
			result.t = mirroring(result.t, m)
		}
	case "asSubclass", "getMethods", "getFields", "getConstructor", "getConstructors":
		result.t = mirroring(result.t, m)
	case "newInstance":
		if m.class != nil {
			return l.reflectedCall(&s, mirror{m.class, "new"}, operand{}, s.args, result)
		}
	case "invoke":
		return l.reflectedCall(&s, m, s.args[0].operand, s.args[1:], result)
	case "get", "set":
		return l.reflectedAccess(&s, m, result)
	}
	return result
}

// constantText returns the string that a value was last given in this function, or "".
func (l *lowerer) constantText(v ir.Value) string {
	switch in := l.b.Instr(v); in.Op {
	case ir.OpConst:
		if in.Kind == ir.String {
			return in.Name
		}
	case ir.OpGet:
		return l.constantText(l.lastValue(v))
	case ir.OpConcat:
		var text string
		for _, part := range in.Args {
			piece := l.constantText(part)
			if text += piece; piece == "" || len(text) > maxConstant {
				return ""
			}
		}
		return text
	default:
	}
	return ""
}

// lastValue returns what was last written to the variable that v reads, or v if it reads none.
func (l *lowerer) lastValue(v ir.Value) ir.Value {
	read := l.b.Instr(v)
	if read.Op != ir.OpGet {
		return v
	}
	for at := v - 1; at > max(ir.None, v-limits.NameSearch); at-- {
		if in := l.b.Instr(at); in.Op == ir.OpSet && in.Var() == read.Var() {
			return in.Args[0]
		}
	}
	if v > limits.NameSearch {
		l.lose("the function is too long to find the name that a call is given, so that call is not followed")
	}
	return ir.None
}

// tooMany reports whether a reflective access may mean more members than it can be lowered to.
func (l *lowerer) tooMany(members int, m mirror) bool {
	if members > limits.Members {
		l.lose("reflection may choose among too many members of " + m.class.name + ", so it is not followed")
	}
	return members > limits.Members
}

// handleCall lowers the call of a method handle, whose first argument is the receiver
// unless the method is static.
func (l *lowerer) handleCall(s *site, m mirror, result operand) operand {
	if m.class != nil && slices.ContainsFunc(m.class.overloads(m.name), func(c candidate) bool { return c.has(static) }) {
		return l.reflectedCall(s, m, l.unknown(nil), s.args, result)
	}
	if len(s.args) == 0 {
		return result
	}
	return l.reflectedCall(s, m, s.args[0].operand, s.args[1:], result)
}

func (l *lowerer) reflectedCall(s *site, m mirror, receiver operand, args []argument, result operand) operand {
	packed := len(args) == 1 && args[0].t.is(arrayType) && !args[0].t.elem.is(primitiveType)
	var methods []candidate
	if m.class != nil && m.name != "" {
		methods = slices.Clone(m.class.overloads(m.name))
	} else if m.class != nil && m.class.unit != nil {
		for _, own := range m.class.methodList {
			if own.name != "new" {
				methods = append(methods, candidate{own, m.class.self})
			}
		}
	}
	methods = slices.DeleteFunc(methods, func(c candidate) bool {
		if packed || len(c.params) != len(args) {
			return !packed
		}
		return l.world.applicable(choice{candidate: c}, args, boxingPhase) == no && !slices.ContainsFunc(args, func(a argument) bool { return a.t.isObject() })
	})
	if len(methods) == 0 && !packed && m.name != "" && receiver.v != ir.None && receiver.t != null {
		// The object's own class may have the method.
		call := site{name: m.name, span: s.span, nameSpan: s.nameSpan, receiver: receiver.v, args: args, implicit: true}
		return l.inPlaceOf(result, l.emitUnresolved(&call, nil), m)
	}
	if len(methods) == 0 || l.tooMany(len(methods), m) {
		return result
	}
	direct := l.either(len(methods), func(i int) operand {
		c := choice{candidate: methods[i]}
		call := site{name: c.name, span: s.span, nameSpan: s.nameSpan, owner: m.class.self, receiver: receiver.v, args: args}
		if call.construct = c.name == "new"; packed {
			call.args = nil
			for j, t := range c.params {
				call.give([]operand{l.typed(l.b.LoadKey(args[0].v, l.integer(j)), t)})
			}
		}
		return l.emit(&call, c, call.result(c))
	})
	return l.inPlaceOf(result, direct, m)
}

// inPlaceOf returns the value of a reflective call given that of the direct access. A
// variable may have held another mirror on another path, so the first still counts.
func (l *lowerer) inPlaceOf(result, direct operand, m mirror) operand {
	if direct.t == voidType {
		return result
	}
	t := result.t
	if m.name == "new" {
		t = direct.t
	}
	return operand{l.b.Copy("", direct.v, result.v), t}
}

func (l *lowerer) reflectedAccess(s *site, m mirror, result operand) operand {
	var fields []*field
	switch {
	case m.class != nil && m.class.field(m.name) != nil:
		fields = append(fields, m.class.field(m.name))
	case m.name != "":
		fields = append(fields, &field{name: m.name, class: l.world.object.class})
	case m.class != nil && m.class.unit != nil:
		fields = m.class.fieldList
	}
	if len(fields) == 0 || s.owner.name != "java.lang.reflect.Field" || l.tooMany(len(fields), m) {
		return result
	}
	object := s.args[0].operand
	direct := l.either(len(fields), func(i int) operand {
		if s.name == "get" {
			return l.readField(object, fields[i])
		}
		l.writeField(object.v, fields[i], s.args[len(s.args)-1].operand)
		return result
	})
	return l.inPlaceOf(result, direct, m)
}
