package java

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
)

// A typ is a static type. Nil is a type that is not known, and every method accepts it.
// A bounded wildcard is represented by its bound.
type typ struct {
	name   string // erased and qualified
	kind   typeKind
	rank   uint8  // a numeric primitive widens to those of higher rank
	class  *class // for a variable, the class of its first bound
	args   []*typ // none if the type is raw
	elem   *typ
	label  string // a variable's own name
	bounds []*typ
	mirror *mirror // what a reflective value is known to stand for
}

type typeKind uint8

const (
	classType typeKind = iota
	primitiveType
	arrayType
	variableType
	nullType
)

const (
	objectName = "java.lang.Object"
	stringName = "java.lang.String"
	enumName   = "java.lang.Enum"
)

var (
	voidType    = &typ{name: "void", kind: primitiveType}
	booleanType = &typ{name: "boolean", kind: primitiveType}
	byteType    = &typ{name: "byte", kind: primitiveType, rank: 1}
	shortType   = &typ{name: "short", kind: primitiveType, rank: 2}
	charType    = &typ{name: "char", kind: primitiveType, rank: 2}
	intType     = &typ{name: "int", kind: primitiveType, rank: 3}
	longType    = &typ{name: "long", kind: primitiveType, rank: 4}
	floatType   = &typ{name: "float", kind: primitiveType, rank: 5}
	doubleType  = &typ{name: "double", kind: primitiveType, rank: 6}
	null        = &typ{kind: nullType}

	primitives = [...]*typ{intType, voidType, booleanType, longType, charType, byteType, doubleType, floatType, shortType}
	boxNames   = [...]string{
		"java.lang.Integer", "java.lang.Void", "java.lang.Boolean", "java.lang.Long", "java.lang.Character",
		"java.lang.Byte", "java.lang.Double", "java.lang.Float", "java.lang.Short",
	}
)

func primitiveNamed(name string) *typ {
	for _, p := range primitives {
		if p.name == name {
			return p
		}
	}
	return nil
}

func arrayOf(elem *typ) *typ {
	name := elem.erased()
	if name == "" {
		name = objectName
	}
	return &typ{name: name + "[]", kind: arrayType, elem: elem}
}

func (t *typ) erased() string {
	if t == nil {
		return ""
	}
	return t.name
}

func (t *typ) is(kind typeKind) bool { return t != nil && t.kind == kind }
func (t *typ) isString() bool        { return t.erased() == stringName }
func (t *typ) isObject() bool        { return t.erased() == objectName }

func (t *typ) classOf() *class {
	if t == nil {
		return nil
	}
	return t.class
}

func (t *typ) element() *typ {
	if t == nil {
		return nil
	}
	return t.elem
}

func (t *typ) arg(i int) *typ {
	if t == nil || i >= len(t.args) {
		return nil
	}
	return t.args[i]
}

// unboxed returns the primitive that t is or wraps, or nil.
func (t *typ) unboxed() *typ {
	switch {
	case t.is(primitiveType):
		return t
	case t.classOf() != nil:
		return t.class.primitive
	}
	return nil
}

// promoted returns the type of arithmetic on x and y, or nil if neither is a number.
func promoted(x, y *typ) *typ {
	x, y = x.unboxed(), y.unboxed()
	if x == nil || y != nil && y.rank > x.rank {
		x = y
	}
	if x != nil && x.rank > 0 && x.rank < intType.rank {
		return intType
	}
	return x
}

// scalar reports whether values of the type cannot hold an attacker's text. Characters
// and bytes can, since text is taken apart into them and put together again.
func (t *typ) scalar() bool {
	if p := t.unboxed(); p != nil {
		return p != charType && p != byteType && p != voidType
	}
	c := t.classOf()
	return c != nil && (c.scalar || c.has(enum) && !c.mutable)
}

// holdsOnlyScalars reports whether the type is an array or one of the JDK's containers, of scalars.
func (t *typ) holdsOnlyScalars() bool {
	if t.is(arrayType) {
		return t.elem.scalar() && t.elem.name != "int" // which may hold code points
	}
	return t != nil && strings.HasPrefix(t.name, "java.util.") && len(t.args) == 1 && t.args[0].scalar() &&
		!strings.HasPrefix(t.name, "java.util.function.") && !strings.HasPrefix(t.name, "java.util.concurrent.")
}

func isScalarClass(name string) bool {
	switch name {
	case "java.lang.Number", "java.math.BigDecimal", "java.math.BigInteger", "java.util.UUID", "java.util.Currency", "java.util.Date",
		"java.util.Calendar", "java.util.GregorianCalendar", "java.sql.Date", "java.sql.Time", "java.sql.Timestamp",
		"java.util.OptionalInt", "java.util.OptionalLong", "java.util.OptionalDouble", "java.util.concurrent.atomic.AtomicInteger",
		"java.util.concurrent.atomic.AtomicLong", "java.util.concurrent.atomic.AtomicBoolean":
		return true
	}
	for _, pkg := range [...]string{"java.time.", "org.joda.time."} {
		if simple, ok := strings.CutPrefix(name, pkg); ok {
			return !strings.Contains(simple, ".") && !strings.HasSuffix(simple, "Exception")
		}
	}
	return false
}

// A binding gives a type variable its type, which is nil until something is learnt.
type binding struct {
	variable, value *typ
	weak            bool // it only comes from what the context expects
}

type bindings []binding

func (bs bindings) find(variable *typ) *binding {
	for i := range bs {
		if bs[i].variable == variable {
			return &bs[i]
		}
	}
	return nil
}

// bind adds the type arguments of t. Those of a raw type are their erasures.
func (bs bindings) bind(t *typ) bindings {
	if !t.is(classType) {
		return bs
	}
	for i, p := range t.class.params {
		value := t.arg(i)
		if len(t.args) == 0 && p.class != nil {
			value = &p.class.raw
		}
		bs = append(bs, binding{variable: p, value: value})
	}
	return bs
}

func (bs bindings) apply(t *typ) *typ {
	if len(bs) == 0 {
		return t
	}
	return bs.substitute(t, 0)
}

func (bs bindings) substitute(t *typ, depth int) *typ {
	switch {
	case t == nil || depth > limits.TypeDepth:
		return nil
	case t.kind == variableType:
		switch b := bs.find(t); {
		case b == nil:
			return t
		case b.value == nil && depth == 0 && t.class != nil && !t.isObject():
			return &t.class.raw
		default:
			return b.value
		}
	case t.kind == arrayType:
		if elem := bs.substitute(t.elem, depth); elem != t.elem {
			return arrayOf(elem)
		}
	case len(t.args) > 0:
		var args []*typ
		for i, a := range t.args {
			if s := bs.substitute(a, depth+1); s != a {
				if args == nil {
					args = slices.Clone(t.args)
				}
				args[i] = s
			}
		}
		if args != nil {
			return t.class.with(args...)
		}
	}
	return t
}

// seenFrom returns one of the ancestors of t's class with t's type arguments put in.
func (t *typ) seenFrom(ancestor *typ) *typ {
	if ancestor.class == t.class {
		return t
	}
	if len(ancestor.args) == 0 {
		return ancestor
	}
	var room [4]binding
	return bindings(room[:0]).bind(t).apply(ancestor)
}

// as returns t as an instance of the class, or nil if it is not known to be one.
func (t *typ) as(c *class) *typ {
	switch {
	case t.is(variableType):
		for _, bound := range t.bounds {
			if found := bound.as(c); found != nil {
				return found
			}
		}
	case t.is(classType):
		if ancestor := t.class.ancestor(c); ancestor != nil {
			return t.seenFrom(ancestor)
		}
	}
	return nil
}

// nameOnly reports whether nothing declares the type, so that its package may be a guess.
func (t *typ) nameOnly() bool {
	if t.is(arrayType) {
		return t.elem.nameOnly()
	}
	return t.classOf() != nil && t.class.unit == nil && t.class.library == nil
}

// sameErasure allows for two files guessing different packages for one class.
func sameErasure(a, b *typ) bool {
	if a.nameOnly() && b.nameOnly() {
		_, x := splitLast(a.name)
		_, y := splitLast(b.name)
		return x == y
	}
	return a.erased() == b.erased()
}

// A fit says whether one type converts to another.
type fit uint8

const (
	no fit = iota
	maybe
	yes
)

func certain(b bool) fit {
	if b {
		return yes
	}
	return no
}

// subtype compares erasures, and lets primitives widen.
func subtype(from, to *typ) fit {
	switch {
	case from == nil || to == nil:
		return maybe
	case from.kind == primitiveType || to.kind == primitiveType:
		return certain(from == to || from.rank > 0 && from.rank < to.rank && to != charType)
	case from.kind == nullType || from.name == to.name || to.isObject():
		return yes
	case from.kind == arrayType && to.kind == arrayType:
		if from.elem.is(primitiveType) {
			return no
		}
		return subtype(from.elem, to.elem)
	case from.kind == arrayType:
		return certain(to.name == "java.io.Serializable" || to.name == "java.lang.Cloneable")
	case from.class == nil || to.class == nil:
		return no
	case from.class.ancestor(to.class) != nil || from.kind == variableType && from.as(to.class) != nil:
		return yes
	case from.class.lineage().open && to.class.unit == nil && !to.class.has(final):
		return maybe
	}
	return no
}

// convertible is subtype with boxing and unboxing.
func (w *world) convertible(from, to *typ) fit {
	switch {
	case from.is(primitiveType) && !to.is(primitiveType):
		return subtype(w.boxed(from), to)
	case to.is(primitiveType) && from.unboxed() != nil:
		return subtype(from.unboxed(), to)
	}
	return subtype(from, to)
}

func (w *world) boxed(t *typ) *typ {
	if t.is(primitiveType) {
		return w.boxes[slices.Index(primitives[:], t)]
	}
	return t
}

// common returns a type that values of both x and y have.
func (w *world) common(x, y *typ) *typ {
	switch {
	case x == null && y == nil || x == nil && y == null:
		return nil
	case x == y || y == nil:
		return x
	case x == nil:
		return y
	case x == null:
		return w.boxed(y)
	case y == null:
		return w.boxed(x)
	case x.unboxed() != nil && y.unboxed() != nil && (x.is(primitiveType) || y.is(primitiveType)):
		if x.unboxed() == y.unboxed() || x == charType && y == intType {
			return x.unboxed()
		}
		return promoted(x, y)
	}
	x, y = w.boxed(x), w.boxed(y)
	switch {
	case subtype(y, x) == yes && (x.name != y.name || x.arg(0) != nil):
		return x
	case subtype(x, y) == yes:
		return y
	case x.class != nil && y.class != nil:
		return w.sharedAncestors(x, y)
	}
	return w.object
}

// sharedAncestors returns the nearest types that both have. Several make an intersection,
// which is represented as a variable with those bounds.
func (w *world) sharedAncestors(x, y *typ) *typ {
	var shared []*typ
	for _, a := range x.class.ancestors() {
		implied := slices.ContainsFunc(shared, func(s *typ) bool { return s.class.ancestor(a.class) != nil })
		if !implied && !a.isObject() && a.name != "java.io.Serializable" && y.class.ancestor(a.class) != nil {
			shared = append(shared, x.as(a.class))
		}
	}
	return w.intersection(shared)
}

func (w *world) intersection(types []*typ) *typ {
	types = slices.DeleteFunc(types, func(t *typ) bool { return !t.is(classType) })
	switch len(types) {
	case 0:
		return w.object
	case 1:
		return types[0]
	}
	return &typ{name: types[0].name, kind: variableType, class: types[0].class, bounds: types}
}

// holds returns the erased type argument of a type that has just one, or "".
func (t *typ) holds() string {
	if t == nil || len(t.args) != 1 {
		return ""
	}
	return t.args[0].erased()
}
