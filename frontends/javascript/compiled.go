package javascript

import (
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// helperName returns the name of a function that a compiler may have added, without the
// module that it comes from and the number that makes it unique.
func helperName(callee node) string {
	name := callee.Text()
	if object, member, ok := memberOf(callee); ok {
		switch holder := object.Text(); {
		case len(holder) > limits.OriginBytes:
			return ""
		case member == "default":
			name = holder
		case (member == "wrap" || member == "mark") && strings.Contains(holder, "regenerator"):
			return "regenerator." + member
		case strings.Contains(holder, "tslib"):
			name = member
		default:
			return ""
		}
	} else if callee.Kind() != "identifier" {
		return ""
	}
	if !strings.HasPrefix(name, "_") {
		return ""
	}
	return strings.TrimRight(name, "0123456789$")
}

// compilerHelper lowers a call of a helper of TypeScript, Babel or esbuild as the
// construct that it stands for. Every use shares the helper's body, so analysing that
// would mix them all. It returns None for any other call.
func (l *lowerer) compilerHelper(site *callSite) ir.Value {
	name := helperName(site.callee)
	if name == "" || !site.plain(1) {
		return ir.None
	}
	first, last := site.arg(0), site.arg(len(site.args)-1)
	switch name {
	case "__importDefault", "_interopRequireDefault", "__importStar", "_interopRequireWildcard", "__toESM",
		"_interopDefaultLegacy", "_interopNamespace", "_interopNamespaceDefault", "_interop_require_default", "_interop_require_wildcard":
		return l.withDefault(l.expr(first))
	case "_interopDefault":
		module := l.expr(first)
		return l.orAlso(l.withDefault(module), l.b.Load(module, "default"))
	case "__toCommonJS", "_toConsumableArray", "_slicedToArray", "_toArray", "__read", "__values", "__await",
		"_assertThisInitialized", "_possibleConstructorReturn", "_taggedTemplateLiteral", "__makeTemplateObject", "__name":
		return l.arguments(site.args).values[0]
	case "__decorate", "__decorateClass":
		return l.arguments(site.args).values[min(1, len(site.args)-1)]
	case "_classCallCheck":
		return l.undefined()
	case "__exportStar", "_export_star":
		l.exportAll(l.expr(site.arg(1)), l.expr(first))
		return l.undefined()
	case "__export", "_export":
		return l.exportHelper(site)
	case "__extends", "_inherits", "_inheritsLoose":
		return l.extendWith(site)
	case "_getPrototypeOf", "_createSuper":
		return l.b.Load(l.expr(first), "__proto__")
	case "_callSuper":
		parent := l.b.Load(l.expr(site.arg(1)), "__proto__")
		this := l.expr(first)
		var a actuals
		l.addSpread(&a, site.arg(2))
		l.invoke(site, ir.Call{}, parent, this, a)
		return this
	case "__assign", "_extends", "_objectSpread", "__spreadValues", "__spreadProps", "_object_spread":
		return l.assignAll(l.expr(first), site.args[1:])
	case "__rest", "_objectWithoutProperties", "_objectWithoutPropertiesLoose", "__objRest":
		return l.restHelper(site)
	case "__spreadArray", "__spreadArrays", "__spread":
		array := l.b.New("Array")
		for _, arg := range site.args {
			l.b.Store(array, ir.Element, l.spreadElement(arg))
		}
		return array
	case "_defineProperty", "__publicField":
		object := l.expr(first)
		l.define(object, l.computedKey(site.arg(1)), l.expr(site.arg(2)))
		return object
	case "_createClass":
		return l.createClass(site)
	case "__awaiter", "__async":
		if isFunction(last) {
			this := l.expr(first)
			var a actuals
			if site.arg(1).Text() == "arguments" {
				l.addSpread(&a, site.arg(1))
			}
			return l.invoke(site, ir.Call{}, l.functionExpression(last, signature{async: true}), this, a)
		}
	case "_asyncToGenerator", "_async_to_generator":
		if helperName(uncast(first.Field("function"))) == "regenerator.mark" {
			first = first.Field("arguments").NamedChild(0)
		}
		if isFunction(first) {
			return l.functionExpression(first, signature{async: true})
		}
	case "regenerator.mark":
		return l.expr(first)
	case "__generator", "_ts_generator":
		if last.Kind() == "function_expression" && !l.b.Func.Init {
			return l.stateMachine(last)
		}
	case "regenerator.wrap":
		if first.Kind() == "function_expression" && !l.b.Func.Init {
			return l.stateMachine(first)
		}
	}
	return ir.None
}

// exportHelper lowers __export(module), and __export(exports, {name: () => value}).
func (l *lowerer) exportHelper(site *callSite) ir.Value {
	if len(site.args) == 1 {
		l.exportAll(l.b.Get(l.exports), l.expr(site.arg(0)))
		return l.undefined()
	}
	if site.arg(1).Kind() != "object" {
		return ir.None
	}
	exports := l.expr(site.arg(0))
	for member := range site.arg(1).NamedChildren() {
		if member.Kind() == "pair" {
			l.define(exports, l.key(member.Field("key")), l.callValue(l.expr(member.Field("value")), ir.None))
		}
	}
	return l.undefined()
}

func (l *lowerer) restHelper(site *callSite) ir.Value {
	var taken []string
	for n := range site.arg(1).NamedChildren() {
		if name, ok := constantKey(n); ok {
			taken = append(taken, name)
		}
	}
	rest := l.b.New("Object")
	l.b.Spread(rest, l.expr(site.arg(0)), taken...)
	return rest
}

// createClass lowers _createClass(class, methods, statics), whose lists hold
// descriptors that each have a key.
func (l *lowerer) createClass(site *callSite) ir.Value {
	class := l.expr(site.arg(0))
	for i, holder := range [...]ir.Value{l.b.Load(class, "prototype"), class} {
		for descriptor := range site.arg(i + 1).NamedChildren() {
			l.defineProperty(holder, l.computedKey(propertyOf(descriptor, "key")), descriptor)
		}
	}
	return class
}
