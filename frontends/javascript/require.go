package javascript

import (
	"path"
	"strings"

	"github.com/spoor-sast/spoor/frontends/javascript/internal/resolve"
	"github.com/spoor-sast/spoor/ir"
)

const (
	// here stands for the file's own folder in the text of a path.
	here = "\x00"
	// unknownPart stands for text that is not constant.
	unknownPart = "\x01"
	// maxMatches bounds the files that one computed specifier may stand for.
	maxMatches = 64
)

// isRequire reports whether a callee loads modules. Wrappers pass require as a
// parameter and ES modules make it with createRequire, so it may be a variable.
func (l *lowerer) isRequire(callee node) bool {
	switch callee.Text() {
	case "require":
		b := l.lookup("require")
		return b == nil || !b.function.Valid()
	case "module.require", "require.main.require", "process.mainModule.require", "__require", "__non_webpack_require__":
		return true
	}
	return false
}

// pathText evaluates an expression that builds a specifier, and reports whether all of
// it is known.
func (l *lowerer) pathText(n node) (text string, whole bool) {
	if n.End()-n.Start() > maxOrigin {
		return unknownPart, false
	}
	text = l.pathPart(n)
	return text, len(text) < maxOrigin && !strings.Contains(text, unknownPart)
}

func (l *lowerer) pathPart(n node) string {
	switch n = uncast(n); n.Kind() {
	case "string":
		text, _ := stringOf(n)
		return text
	case "template_string":
		text := ""
		templateParts(n, func(raw string, substitution node) {
			if text += unescape(raw); substitution.Valid() {
				text += l.pathPart(operand(substitution))
			}
		})
		return text
	case "identifier":
		if b := l.lookup(n.Text()); b != nil && b.text != "" {
			return b.text
		} else if n.Text() == "__dirname" {
			return here
		}
	case "binary_expression":
		if n.Field("operator").Kind() == "+" {
			return l.pathPart(n.Field("left")) + l.pathPart(n.Field("right"))
		}
	case "call_expression":
		if origin := l.origin(n.Child(0)); origin == "path:join" || origin == "path:resolve" {
			var parts []string
			for arg := range n.Field("arguments").NamedChildren() {
				parts = append(parts, l.pathPart(arg))
			}
			return strings.Join(parts, "/")
		}
	}
	return unknownPart
}

// require lowers require(x) and import(x).
func (l *lowerer) require(c *callSite, name string, value func(source) ir.Value) ir.Value {
	text, whole := l.pathText(c.arg(0))
	if rest, ok := strings.CutPrefix(text, here); ok {
		text = "./" + strings.TrimPrefix(rest, "/")
	} else if strings.HasPrefix(c.callee.Text(), "require.main") {
		text = l.fromMain(text)
	}
	if whole {
		return value(l.resolve(l.module, text))
	}
	// The call itself stays, since choosing a module is a sink.
	loader := l.b.Load(l.global(), name)
	results := []ir.Value{l.invoke(c, ir.Call{Name: name}, loader, ir.None, l.arguments(c.args))}
	prefix, suffix, _ := strings.Cut(text, unknownPart)
	if resolve.IsRelative(prefix) && !strings.Contains(suffix, unknownPart) {
		if matches := l.resolver.Matching(l.module.file.Path, prefix, suffix); len(matches) <= maxMatches {
			for _, match := range matches {
				l.modules[match].imported.Store(true)
				results = append(results, value(source{module: l.modules[match]}))
			}
		}
	}
	return l.anyOf(results...)
}

// fromMain rewrites a specifier that is relative to the program's main file, which is
// taken to lie in the nearest folder above from which it resolves.
func (l *lowerer) fromMain(specifier string) string {
	if !resolve.IsRelative(specifier) {
		return specifier
	}
	up := "./"
	for range strings.Count(l.module.file.Path, "/") + 1 {
		if candidate := up + path.Clean(specifier); l.resolver.Resolve(l.module.file.Path, candidate) != "" {
			return candidate
		}
		up += "../"
	}
	return specifier
}

// parentExports lowers module.parent.exports, the exports of whichever module required
// this one first.
func (l *lowerer) parentExports() ir.Value {
	requirers := l.requirers()[l.module.file.Path]
	if len(requirers) == 0 {
		return l.b.Unknown()
	}
	var values []ir.Value
	for _, m := range requirers {
		values = append(values, l.moduleValue(source{module: m}))
	}
	return l.anyOf(values...)
}

// defineAMD lowers define(name, dependencies, factory), where only the last is needed.
func (l *lowerer) defineAMD(c *callSite) ir.Value {
	last := len(c.args) - 1
	var modules []ir.Value
	if list := c.arg(last - 1); list.Kind() == "array" {
		modules = l.dependencies(list)
	} else {
		modules = []ir.Value{l.read("require"), l.b.Get(l.exports), l.b.Get(l.module.record)}
	}
	exports := l.expr(c.arg(last))
	if c.arg(last).Kind() != "object" {
		exports = l.callValue(exports, ir.None, modules...)
	}
	l.b.Store(l.b.Get(l.module.record), "exports", exports)
	return l.undefined()
}

// requireAMD lowers require(dependencies, callback).
func (l *lowerer) requireAMD(c *callSite) ir.Value {
	modules := l.dependencies(c.arg(0))
	for _, callback := range c.args[1:] {
		l.callValue(l.expr(callback), ir.None, modules...)
		modules = nil
	}
	return l.undefined()
}

func (l *lowerer) dependencies(list node) []ir.Value {
	var modules []ir.Value
	for n := range list.NamedChildren() {
		switch name, ok := stringOf(n); {
		case !ok:
			l.expr(n)
			modules = append(modules, l.b.Unknown())
		case name == "require" || name == "exports" || name == "module":
			modules = append(modules, l.readFree(name))
		case l.amd[name] != nil:
			modules = append(modules, l.moduleValue(source{module: l.amd[name]}))
		default:
			modules = append(modules, l.moduleValue(l.resolve(l.module, name)))
		}
	}
	return modules
}
