package component

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/markup"
)

type svelte struct {
	*translator
	braces []emit.Span // each {…} outside scripts and styles, in order
}

var (
	outsideMarkup = regexp.MustCompile(`(?s)<!--.*?-->|<script(\s(?:[^>"']|"[^"]*"|'[^']*')*[^/])?>.*?</script\s*>|<style(\s[^>]*)?>.*?</style\s*>|\{`)
	exportedProp  = regexp.MustCompile(`\bexport\s+(?:let|var)\s+([\w$]+(?:\s*,\s*[\w$]+)*)`)
	reactive      = regexp.MustCompile(`(?m)^\s*\$:\s*\(?([\w$]+|\{[\w$\s,:]*\})\s*=[^=]`)
)

// Svelte returns the code of a component.
func Svelte(s *emit.Source) *emit.Unit {
	t := &svelte{translator: newTranslator(s, "svelte")}
	t.findBraces()
	root, top := markup.Parse(s.Page()), emit.Span{}
	for _, n := range root.Children {
		if n.Is("script") {
			t.note(n)
			t.scripts = emit.At(n.At, t.scripts, t.Copy(n.Inner), "\n;\n")
		}
	}
	for _, match := range exportedProp.FindAllStringSubmatch(t.code, -1) {
		for _, name := range emit.Names(match[1]) {
			t.Add(top, name+" = "+emit.Model+"."+name+";")
		}
	}
	// The markup is in a function without a model, since a name that nothing declares is a global here.
	t.Add(top, "}\nfunction "+emit.Mark+"markup() {")
	t.children(root)
	return t.finish(t.implicitVariables())
}

func (t *svelte) findBraces() {
	for offset := 0; ; {
		found := outsideMarkup.FindStringIndex(t.Text[offset:])
		if found == nil {
			return
		}
		start := offset + found[0]
		if offset += found[1]; t.Text[start] != '{' {
			continue
		}
		end := t.Seek(emit.Span{Start: offset, End: len(t.Text)}, "}")
		if end < 0 {
			t.Fail(start, "{ has no }")
			return
		}
		offset = end + 1
		t.braces = append(t.braces, emit.Span{Start: start, End: offset})
		t.Hole(emit.Span{Start: start, End: offset})
	}
}

// implicitVariables declares what the compiler does: the props, the values of stores, and the targets of "$:".
func (t *svelte) implicitVariables() string {
	code := "const $$props = " + instance + ", $$restProps = " + instance + ";\n"
	if strings.Contains(t.code, "$props") {
		code += "function $props() { return " + instance + "; }\n"
	}
	for _, match := range reactive.FindAllStringSubmatch(t.code, -1) {
		for _, name := range emit.Names(match[1]) {
			code += "var " + name + ";\n"
		}
	}
	declared, top := emit.Names(t.code), emit.Span{}
	for _, name := range emit.Names(t.Text) {
		store, ok := strings.CutPrefix(name, "$")
		if _, found := slices.BinarySearch(declared, store); ok && found && !slices.Contains(runes, store) && store[0] != '$' {
			t.scripts = emit.At(top, "var "+name+";\n", t.scripts, "function "+emit.Mark+"read"+name+"() { "+name+" = "+store+"; }\n")
		}
	}
	return code
}

var runes = []string{"state", "derived", "effect", "props", "bindable", "inspect", "host"}

// within returns the braces that start in a span.
func (t *svelte) within(at emit.Span) []emit.Span {
	find := func(offset int) int {
		i, _ := slices.BinarySearchFunc(t.braces, offset, func(s emit.Span, offset int) int { return s.Start - offset })
		return i
	}
	return t.braces[find(at.Start):find(at.End)]
}

func inside(braces emit.Span) emit.Span {
	return emit.Span{Start: braces.Start + 1, End: braces.End - 1}
}

func (t *svelte) children(parent *markup.Node) {
	for _, n := range parent.Children {
		switch {
		case n.Kind == markup.Comment:
			t.Comments = append(t.Comments, n.At)
		case n.Kind == markup.Text:
			for _, braces := range t.within(n.At) {
				t.tag(braces)
			}
		case !n.Is("script") && !n.Is("style"):
			t.element(n)
		}
	}
}

func (t *svelte) tag(whole emit.Span) {
	code := t.Trim(inside(whole))
	if code.Empty() || strings.IndexByte("#:/@", t.Text[code.Start]) < 0 || t.Has(code.Start, "//") || t.Has(code.Start, "/*") {
		// Text is never markup, so only the calls in it matter.
		if strings.Contains(t.Of(code), "(") {
			t.Evaluate(whole, t.Expression(code))
		}
		return
	}
	word, rest := t.Word(emit.Span{Start: code.Start + 1, End: code.End})
	block := "{#" + word + "}"
	switch t.Text[code.Start:code.Start+1] + word {
	case "@html":
		t.Output(whole, t.Expression(rest), "")
	case "@const":
		t.Add(whole, "let ", t.Copy(rest), "\n;")
	case "@render":
		t.Evaluate(whole, t.Expression(rest))
	case "#if":
		t.If(whole, block, t.Expression(rest))
	case "#each":
		t.each(whole, rest)
	case "#await":
		t.await(whole, rest)
	case "#key":
		t.Open(whole, block, nil)
	case "#snippet":
		t.OpenCode(whole, block, "function ", t.Copy(rest), " {")
	case ":else", ":then", ":catch":
		t.branch(whole, word, rest)
	case "/if", "/each", "/await", "/key", "/snippet":
		t.Close(whole, block)
	}
}

func (t *svelte) branch(whole emit.Span, word string, rest emit.Span) {
	if open := t.Innermost(); open != "{#if}" && open != "{#each}" && open != "{#await}" {
		t.Fail(whole.Start, "{:%s} is in no block that has one", word)
		return
	}
	if _, condition := t.Word(rest); word == "else" && !rest.Empty() {
		t.Else(whole, t.Expression(condition))
		return
	}
	t.Else(whole, t.Unknown(whole))
	if word == "then" {
		t.declare(rest, t.Name(whole, "await"+t.depth()))
	} else {
		t.declare(rest, t.Unknown(whole))
	}
}

func (t *svelte) depth() string { return strings.Repeat("_", t.Depth()) }

// cut splits a span around the last of a word that is outside brackets.
func (t *svelte) cut(at emit.Span, word string) (before, after emit.Span) {
	before, after = at, emit.Span{Start: at.End, End: at.End}
	for rest := at; ; {
		i := t.Seek(rest, " "+word+" ", "\n"+word+" ", "\t"+word+" ", " "+word+"\n")
		if i < 0 {
			return before, after
		}
		rest.Start = i + 1 + len(word)
		before.End, after.Start = i, rest.Start
	}
}

func (t *svelte) each(whole, at emit.Span) {
	list, patterns := t.cut(at, "as")
	if key := t.Seek(patterns, "("); key >= 0 {
		patterns.End = key
	}
	value := t.Each(whole, t.Expression(list))
	held := emit.At(whole, t.Temporary(whole, value))
	t.Loop(whole, "{#each}")
	for i, pattern := range t.Split(patterns, ",") {
		t.declare(pattern, [...]emit.Code{held, t.Unknown(pattern)}[min(i, 1)])
	}
}

func (t *svelte) await(whole, at emit.Span) {
	promise, pattern := t.cut(at, "then")
	promise, _ = t.cut(promise, "catch")
	promise.End = promise.Start + len(strings.TrimSuffix(t.Of(promise), " then"))
	t.If(whole, "{#await}", t.Unknown(whole))
	t.Assign(whole, "await"+t.depth(), t.Expression(promise))
	t.declare(pattern, t.Name(whole, "await"+t.depth()))
}

// value translates that of an attribute, or gives nil for a constant.
func (t *svelte) value(at emit.Span) emit.Code {
	all := t.within(at)
	if len(all) == 0 {
		return nil
	} else if all[0] == at {
		return t.Expression(inside(at))
	}
	var parts []emit.Code
	for _, braces := range all {
		parts = append(parts, emit.String(at, t.Of(emit.Span{Start: at.Start, End: braces.Start})), t.Expression(inside(braces)))
		at.Start = braces.End
	}
	return t.Join(at, parts...)
}

func (t *svelte) element(n *markup.Node) {
	isComponent := n.Name != strings.ToLower(n.Name)
	var props []emit.Code
	for _, a := range n.Attributes {
		name, value := a.Name, t.value(a.Value)
		if t.Has(a.At.Start, "{") && len(t.within(a.At)) > 0 {
			code := t.Trim(inside(t.within(a.At)[0]))
			if t.Has(code.Start, "...") && isComponent {
				props = append(props, emit.At(code, t.Copy(code), "\n"))
			}
			if name = t.Of(code); !watchedPath.MatchString(name) {
				continue
			}
			value = t.Expression(code)
		}
		kind, argument, directed := strings.Cut(name, ":")
		if kind == "bind" && value == nil && watchedPath.MatchString(argument) {
			value = emit.At(a.At, argument)
		}
		if target := cmp.Or(strings.Trim(t.Of(a.Value), "{}"), argument); kind == "bind" && len(emit.Names(target)) > 0 && watchedPath.MatchString(target) {
			// The user changes what is bound, so it is no constant.
			t.Add(a.At, "if (", t.Unknown(a.At), ") "+target+" = ", t.Unknown(a.At), ";")
		}
		switch {
		case value == nil:
		case name == "bind:innerHTML":
			t.Output(a.At, value, "")
		case isComponent && kind == "bind":
			props = append(props, prop(a.At, argument, value))
		case directed && kind != "xlink", !isComponent && strings.HasPrefix(name, "on"):
			t.Run(a.At, "listen", value)
		case isComponent:
			props = append(props, prop(a.At, name, value))
		case name != "class" && name != "style":
			t.Attribute(a.At, n.Name, name, value, "escape")
		}
	}
	t.render(n.At, n.Name, props)
	t.children(n)
}
