package component

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html/atom"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/markup"
)

const options = emit.Mark + "options"

// Vue returns the code of a single-file component.
func Vue(ctx context.Context, s *emit.Source) *emit.Unit {
	t := newTranslator(s, "vue")
	t.Add(emit.Span{}, emit.Model+" = "+instance+";")
	blocks := markup.Parse(s).Children
	for _, n := range blocks {
		if n.Is("script") {
			t.note(n)
		}
	}
	for _, n := range blocks {
		if _, setup := n.Attribute("setup"); n.Is("script") && setup {
			t.scripts = emit.At(n.At, t.scripts, t.Copy(n.Inner), "\n;\n")
		} else if n.Is("script") {
			t.optionsScript(ctx, n)
		}
	}
	for _, n := range blocks {
		n.Walk(func(c *markup.Node) {
			if c.Kind == markup.Comment {
				t.Comments = append(t.Comments, c.At)
			}
		})
		if n.Is("template") {
			t.vueTemplate(n)
		}
	}
	before := "let " + options + ";\n"
	if strings.Contains(t.code, "defineProps") {
		before += "function defineProps() { return " + instance + "; }\nfunction withDefaults(props) { return props; }\n"
	}
	return t.finish(before)
}

// optionsScript copies a script in which "this" is the component, and adds what Vue does with its options.
func (t *translator) optionsScript(ctx context.Context, script *markup.Node) {
	grammar := syntax.JavaScript
	if t.typed && t.jsx {
		grammar = syntax.TSX
	} else if t.typed {
		grammar = syntax.TypeScript
	}
	spanOf := func(n syntax.Node) emit.Span {
		return emit.Span{Start: script.Inner.Start + n.Start(), End: script.Inner.Start + n.End()}
	}
	rest := script.Inner
	replace := func(at emit.Span, with string) {
		t.scripts = append(t.scripts, emit.At(at, t.Copy(emit.Span{Start: rest.Start, End: at.Start}), with)...)
		rest.Start = at.End
	}
	var object syntax.Node
	// The JavaScript frontend reports a script that is past a limit.
	if tree, err := syntax.Parse(ctx, grammar, []byte(t.Of(script.Inner))); err == nil {
		object = exportedObject(tree.Root())
	}
	if object.Valid() {
		replace(emit.Span{Start: spanOf(object).Start, End: spanOf(object).Start}, " "+options+" = ")
		eachThis(object, func(n syntax.Node) { replace(spanOf(n), instance) })
	}
	t.scripts = append(t.scripts, emit.At(script.At, t.Copy(rest), "\n;\n")...)
	for member := range object.NamedChildren() {
		t.scripts = append(t.scripts, t.option(member, spanOf)...)
	}
}

// exportedObject finds the options in export default {…} or export default defineComponent({…}).
func exportedObject(root syntax.Node) syntax.Node {
	for statement := range root.NamedChildren() {
		value := statement.Field("value")
		if value.Kind() == "call_expression" {
			value = value.Field("arguments").NamedChild(0)
		}
		if statement.Kind() == "export_statement" && value.Kind() == "object" {
			return value
		}
	}
	return syntax.Node{}
}

func eachThis(n syntax.Node, visit func(syntax.Node)) {
	if n.Kind() == "this" && n.Parent().Kind() != "required_parameter" {
		visit(n)
	} else if n.Kind() != "class_body" {
		for c := range n.NamedChildren() {
			eachThis(c, visit)
		}
	}
}

func keyOf(member syntax.Node) string {
	return strings.Trim(member.Field("key").Text()+member.Field("name").Text(), `'"`)
}

var watchedPath = regexp.MustCompile(`^[A-Za-z_$][\w$]*(\.[A-Za-z_$][\w$]*)*$`)

func (t *translator) option(member syntax.Node, spanOf func(syntax.Node) emit.Span) (code emit.Code) {
	switch name := keyOf(member); name {
	case "methods":
		return emit.At(spanOf(member), "Object.assign("+instance+", "+options+".methods);\n")
	case "data", "setup":
		return emit.At(spanOf(member), "Object.assign("+instance+", "+options+"."+name+"("+instance+"));\n")
	case "computed", "watch":
		for entry := range member.Field("value").NamedChildren() {
			key, function := keyOf(entry), ""
			if entry.Field("value").Kind() == "object" {
				function = map[string]string{"computed": ".get", "watch": ".handler"}[name]
			}
			switch function = options + "." + name + "[" + emit.Quote(key) + "]" + function; {
			case !watchedPath.MatchString(key):
			case name == "computed":
				code = append(code, emit.At(spanOf(entry), instance+"."+key+" = "+function+"("+instance+");\n")...)
			default:
				code = append(code, emit.At(spanOf(entry), function+"("+instance+"."+key+");\n")...)
			}
		}
	}
	return code
}

var (
	// holdsRef matches the declaration of a variable that may hold a ref, which a template reads without ".value".
	holdsRef    = regexp.MustCompile(`\b(?:const|let|var)\s+([\w$]+|\{[^}]*\}|\[[^\]]*\])\s*(?::[^=;]*)?=\s*(?:await\s+)?([\w$.]*(?:[rR]ef|[rR]efs)|computed\w*|use\w+|inject|defineModel)\s*[(<]`)
	otherSyntax = regexp.MustCompile(`(?:v-[\w:.-]+|[:@][\w:.-]+)=(?:"[^"]*"|'[^']*')`)
)

func (t *translator) vueTemplate(n *markup.Node) {
	if !n.Closed {
		t.Fail(n.At.Start, "<template> is not closed")
	}
	var refs []string
	for _, match := range holdsRef.FindAllStringSubmatch(t.code, -1) {
		refs = append(refs, emit.Names(match[1])...)
	}
	used := emit.Names(t.Of(n.Inner))
	refs = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(refs))), func(name string) bool { return !slices.Contains(used, name) })
	top, inner := emit.Span{Start: n.At.Start, End: n.At.Start}, "{"
	if slices.Contains(used, "$props") || slices.Contains(used, "$attrs") {
		inner += " let $props = " + instance + ", $attrs = " + instance + ";"
	}
	for _, name := range refs {
		value := t.Temporary(top, t.Any(top, emit.At(top, name), emit.At(top, name+".value")))
		inner += " let " + name + " = " + value + ";"
	}
	t.Add(top, inner)
	if lang, _ := n.Attribute("lang"); !lang.Value.Empty() && t.Of(lang.Value) != "html" {
		// In another syntax, the directives are read without the elements that they are on.
		for _, found := range otherSyntax.FindAllStringIndex(t.Of(n.Inner), -1) {
			t.vueElement(markup.Attributes(t.Source, emit.Span{Start: n.Inner.Start + found[0], End: n.Inner.Start + found[1]}))
		}
	} else {
		t.vueChildren(n)
	}
	t.Add(top, "}")
}

var interpolation = regexp.MustCompile(`(?s)\{\{(.*?)\}\}`)

func (t *translator) vueChildren(parent *markup.Node) {
	for _, n := range parent.Children {
		if _, verbatim := n.Attribute("v-pre"); n.Kind == markup.Element && !verbatim {
			t.vueElement(n)
		} else if n.Kind == markup.Text {
			// Text is never markup, so only the calls in it matter.
			for _, found := range interpolation.FindAllStringSubmatchIndex(t.Of(n.At), -1) {
				if code := (emit.Span{Start: n.At.Start + found[2], End: n.At.Start + found[3]}); strings.Contains(t.Of(code), "(") {
					t.Evaluate(code, t.vueValue(code))
				}
			}
		}
	}
}

func (t *translator) vueValue(at emit.Span) emit.Code {
	if t.Trim(at).Empty() {
		return emit.At(at, "undefined")
	}
	at.End = at.Start + len(strings.TrimRight(t.Of(at), "; \t\n"))
	return emit.At(at, "(", markup.Decoded(t.Source, at), "\n)")
}

var vueLoop = regexp.MustCompile(`(?s)^(.*?)\s+(?:in|of)\s+`)

// vueScope opens the blocks of an element's loop and condition, and counts them.
func (t *translator) vueScope(n *markup.Node) (blocks int) {
	if a, ok := n.Attribute("v-for"); ok {
		match := vueLoop.FindStringSubmatch(t.Of(a.Value))
		if match == nil {
			t.Fail(a.At.Start, `this v-for has no "in"`)
			return 0
		}
		list := emit.At(a.At, t.Temporary(a.At, t.vueValue(emit.Span{Start: a.Value.Start + len(match[0]), End: a.Value.End})))
		patterns := t.Trim(emit.Span{Start: a.Value.Start, End: a.Value.Start + len(match[1])})
		if text := t.Of(patterns); strings.HasPrefix(text, "(") && strings.HasSuffix(text, ")") {
			patterns = emit.Span{Start: patterns.Start + 1, End: patterns.End - 1}
		}
		t.Add(a.At, "{")
		for i, pattern := range t.Split(patterns, ",") {
			t.declare(pattern, [...]emit.Code{t.Each(pattern, list), t.Unknown(pattern)}[min(i, 1)])
		}
		blocks++
	}
	if a, ok := n.Attribute("v-if", "v-else-if"); ok {
		t.Add(a.At, "if (", t.vueValue(a.Value), ") {")
		blocks++
	}
	return blocks
}

var (
	dash      = regexp.MustCompile(`-[a-z]`)
	statement = regexp.MustCompile(`;|^\s*(if|for|return|const|let)\b`)
)

func camel(name string) string {
	return dash.ReplaceAllStringFunc(name, func(s string) string { return strings.ToUpper(s[1:]) })
}

// directive splits v-name:argument.modifiers, and its short forms.
func directive(attribute string) (name, argument string) {
	if long, ok := map[byte]string{':': "v-bind:", '.': "v-bind:", '@': "v-on:", '#': "v-slot:"}[attribute[0]]; ok {
		attribute = long + attribute[1:]
	}
	name, argument, _ = strings.Cut(attribute, ":")
	name, _, _ = strings.Cut(name, ".")
	argument, _, _ = strings.Cut(argument, ".")
	return name, argument
}

func (t *translator) vueElement(n *markup.Node) {
	blocks := t.vueScope(n)
	component := camel(n.Name)
	component = strings.ToUpper(component[:min(len(component), 1)]) + component[min(len(component), 1):]
	// <card> is the imported Card, but <button> stays an element.
	isComponent := n.Name != strings.ToLower(n.Name) || strings.Contains(n.Name, "-") || t.imports[component] != "" && atom.Lookup([]byte(n.Name)) == 0
	var props []emit.Code
	var slot emit.Span
	for _, a := range n.Attributes {
		name, argument := directive(a.Name)
		value := t.vueValue(a.Value)
		if a.Value.Empty() && name == "v-bind" && watchedPath.MatchString(camel(argument)) && len(emit.Names(argument)) > 0 {
			value = emit.At(a.At, camel(argument))
		}
		switch {
		case name == "v-html", name == "v-bind" && strings.EqualFold(camel(argument), "innerHTML"):
			t.Output(a.At, value, "")
		case name == "v-slot", name == "slot-scope":
			slot = a.Value
		case name == "v-on" && statement.MatchString(t.Of(a.Value)):
			t.Run(a.At, "listen", emit.At(a.At, "($event) => {", markup.Decoded(t.Source, a.Value), "\n}"))
		case name == "v-on" && strings.ContainsAny(t.Of(a.Value), "(="):
			t.Run(a.At, "listen", emit.At(a.At, "($event) => ", value))
		case name == "v-bind" && (argument == "class" || argument == "style" || argument == "key"):
		case name == "v-bind" && argument == "" && isComponent:
			props = append(props, emit.At(a.At, "...", value))
		case name == "v-model" && argument == "" && isComponent:
			props = append(props, prop(a.At, "modelValue", value), prop(a.At, "value", value))
		case (name == "v-bind" || name == "v-model") && isComponent:
			props = append(props, prop(a.At, camel(argument), value))
		case name == "v-bind" && argument != "":
			t.Attribute(a.At, n.Name, argument, value, "escape")
		}
	}
	t.render(n.At, component, props)
	if !t.Trim(slot).Empty() {
		t.Add(slot, "{")
		t.declare(slot, t.Unknown(slot))
		blocks++
	}
	if t.vueChildren(n); blocks > 0 {
		t.Add(n.At, strings.Repeat("}", blocks))
	}
}
