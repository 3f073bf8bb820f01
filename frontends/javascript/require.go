package javascript

import (
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/javascript/internal/resolve"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

const (
	// here stands for the file's own folder in the text of a path.
	here = "\x00"
	// unknownPart stands for text that is not constant.
	unknownPart = "\x01"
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

// pathTexts evaluates an expression that builds a specifier, and returns each text that it may
// give. It reports false, and that nothing is known, if there are too many or they are too long.
func (l *lowerer) pathTexts(n node) (texts []string, ok bool) {
	if n.End()-n.Start() <= limits.SpecifierBytes {
		texts = l.pathParts(n)
	}
	if len(texts) == 0 {
		return []string{unknownPart}, false
	}
	return texts, true
}

func isWhole(text string) bool { return !strings.Contains(text, unknownPart) }

// pathParts returns nil past a limit.
func (l *lowerer) pathParts(n node) []string {
	switch n = uncast(n); n.Kind() {
	case "string":
		text, _ := stringOf(n)
		return []string{text}
	case "template_string":
		texts := []string{""}
		templateParts(n, func(raw string, substitution node) {
			rest := []string{""}
			if substitution.Valid() {
				rest = l.pathParts(operand(substitution))
			}
			texts = joinTexts(texts, unescape(raw), rest)
		})
		return texts
	case "identifier":
		if b := l.lookup(n.Text()); b != nil && b.text != "" {
			return []string{b.text}
		} else if b != nil && b.texts != nil {
			return *b.texts
		} else if n.Text() == "__dirname" {
			return []string{here}
		}
	case "ternary_expression":
		return eitherText(l.pathParts(n.Field("consequence")), l.pathParts(n.Field("alternative")))
	case "binary_expression":
		switch n.Field("operator").Kind() {
		case "+":
			return joinTexts(l.pathParts(n.Field("left")), "", l.pathParts(n.Field("right")))
		case "||", "??":
			return eitherText(l.pathParts(n.Field("left")), l.pathParts(n.Field("right")))
		}
	case "call_expression":
		if origin := l.origin(n.Child(0)); origin == "path:join" || origin == "path:resolve" {
			texts, separator := []string{""}, ""
			for arg := range n.Field("arguments").NamedChildren() {
				texts, separator = joinTexts(texts, separator, l.pathParts(arg)), "/"
			}
			return texts
		}
	}
	return []string{unknownPart}
}

func joinTexts(heads []string, separator string, tails []string) (texts []string) {
	if len(heads)*len(tails) > limits.Specifiers {
		return nil
	}
	for _, head := range heads {
		for _, tail := range tails {
			if len(head)+len(separator)+len(tail) > limits.SpecifierBytes {
				return nil
			}
			texts = append(texts, head+separator+tail)
		}
	}
	return texts
}

func eitherText(a, b []string) []string {
	texts := slices.Concat(a, b)
	slices.Sort(texts)
	if texts = slices.Compact(texts); a == nil || b == nil || len(texts) > limits.Specifiers {
		return nil
	}
	return texts
}

// describeText notes the texts that a variable may hold once it is given the value of from.
func (l *lowerer) describeText(b *binding, from node, constant bool) {
	texts, ok := l.pathTexts(from)
	switch {
	case !ok:
		texts = nil
	case constant && len(texts) == 1 && isWhole(texts[0]):
		b.text = texts[0]
		return
	case len(texts) == 1 && texts[0] == unknownPart:
		return
	case !constant && b.texts == nil:
		// Code further down may assign it too.
		texts = eitherText(texts, []string{unknownPart})
	case !constant:
		texts = eitherText(texts, *b.texts)
	}
	// Most long expressions are not text at all.
	if ok || joinsText(from) {
		b.texts = new(texts)
	}
}

func joinsText(n node) bool {
	return n.Kind() == "ternary_expression" || n.Kind() == "binary_expression" || n.Kind() == "template_string"
}

// require lowers require(x) and import(x) to a choice between the modules that x may name.
func (l *lowerer) require(c *callSite, name string, value func(source) ir.Value) ir.Value {
	texts, ok := l.pathTexts(c.arg(0))
	var results []ir.Value
	if slices.ContainsFunc(texts, func(text string) bool { return !isWhole(text) }) {
		// The call itself stays, since choosing a module is a sink.
		loader := l.b.Load(l.global(), name)
		results = append(results, l.invoke(c, ir.Call{Name: name}, loader, ir.None, l.arguments(c.args)))
	} else if len(texts) > 1 {
		l.expr(c.arg(0))
	}
	var sources []source
	for _, text := range texts {
		sources = append(sources, l.sourcesOf(c, text)...)
	}
	if !ok || len(sources) > limits.Modules {
		l.prog.Lose(ir.Loss{Func: l.b.Func, Cause: "limit", What: "a computed " + name + " may name too many modules, or is too long to read, so calls into them are not followed"})
		sources = nil
	}
	for _, s := range sources {
		if s.module != nil && s.module != l.module {
			l.module.noteImport(s)
		}
		results = append(results, value(s))
	}
	if len(results) == 0 {
		return l.b.Unknown()
	}
	return l.anyOf(results...)
}

// sourcesOf returns what one text of a specifier may name.
func (l *lowerer) sourcesOf(c *callSite, text string) (sources []source) {
	if rest, ok := strings.CutPrefix(text, here); ok {
		text = "./" + strings.TrimPrefix(rest, "/")
	} else if strings.HasPrefix(c.callee.Text(), "require.main") {
		text = l.fromMain(text)
	}
	prefix, suffix, computed := strings.Cut(text, unknownPart)
	if !computed {
		mode := resolve.Require
		if c.callee.Kind() == "import" {
			mode = resolve.Import
		}
		return []source{l.resolveAs(l.module, text, mode)}
	}
	if resolve.IsRelative(prefix) && isWhole(suffix) {
		for _, match := range l.resolver.Matching(l.module.file.Path, prefix, suffix) {
			sources = append(sources, source{module: l.modules[match]})
		}
	}
	return sources
}

// fromMain rewrites a specifier that is relative to the program's main file, which is
// taken to lie in the nearest folder above from which it resolves.
func (l *lowerer) fromMain(specifier string) string {
	if !resolve.IsRelative(specifier) {
		return specifier
	}
	up := "./"
	for range strings.Count(l.module.file.Path, "/") + 1 {
		if candidate := up + path.Clean(specifier); l.resolver.Resolve(l.module.file.Path, candidate, resolve.Require).File != "" {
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
			var namesakes []ir.Value
			for _, m := range l.amd[name] {
				namesakes = append(namesakes, l.moduleValue(source{module: m}))
			}
			modules = append(modules, l.anyOf(namesakes...))
		default:
			modules = append(modules, l.moduleValue(l.resolveAs(l.module, name, resolve.Require)))
		}
	}
	return modules
}
