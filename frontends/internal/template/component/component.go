// Package component translates the components of Vue and of Svelte to JavaScript.
//
// A component's scripts are the top level of a module. Its props are kept in one object, into which
// the function of its view copies what each parent gives.
package component

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/markup"
	"github.com/spoor-sast/spoor/ir"
)

const (
	// instance holds the props, and in Vue's options API all that "this" has.
	instance = emit.Mark + "instance"
	// fragment names the view, which keeps a component apart from a server's page of the same name.
	fragment = "component"
)

type translator struct {
	*emit.Writer
	scripts    emit.Code
	code       string // the text of the scripts
	typed, jsx bool
	imports    map[string]string // the specifier of each component
}

func newTranslator(s *emit.Source, engine string) *translator {
	s.Script = true
	t := &translator{Writer: emit.NewWriter(s, ir.JavaScript, engine), imports: map[string]string{}}
	t.Add(emit.Span{}, "Object.assign("+instance+", "+emit.Model+");")
	return t
}

var (
	defaultImport = regexp.MustCompile(`import\s+([A-Za-z_]\w*)\s*(?:,[^;'"]*)?from\s*['"]([^'"]+)`)
	lazyImport    = regexp.MustCompile(`(\w+)\s*[=:][^;'"\n]*\bimport\(\s*['"]([^'"]+)`)
	alias         = regexp.MustCompile(`^/?[@~#$][\w-]*/`)
)

// note reads what a script element says of the language, and the components that it imports.
func (t *translator) note(script *markup.Node) {
	lang, _ := script.Attribute("lang")
	t.typed = t.typed || strings.HasPrefix(t.Of(lang.Value), "ts") || t.Of(lang.Value) == "typescript"
	t.jsx = t.jsx || strings.HasSuffix(t.Of(lang.Value), "sx")
	if t.code += t.Of(script.Inner) + "\n"; !script.Closed {
		t.Fail(script.At.Start, "<script> is not closed")
	}
	code := t.Of(script.Inner)
	matches := defaultImport.FindAllStringSubmatch(code, -1)
	// This pattern is tried at every word, so it is kept from the scripts that cannot match.
	if strings.Contains(code, "import(") {
		matches = append(matches, lazyImport.FindAllStringSubmatch(code, -1)...)
	}
	for _, match := range matches {
		t.imports[match[1]] = match[2]
	}
}

// render gives some props to the component of a name.
func (t *translator) render(at emit.Span, name string, props []emit.Code) {
	if len(props) == 0 {
		return
	}
	if specifier := t.imports[name]; specifier != "" {
		name = alias.ReplaceAllString(specifier, "/")
	} else {
		name = "/" + name
	}
	t.Include(at, emit.String(at, name+"#"+fragment), emit.At(at, "{", props, "}"))
}

func prop(at emit.Span, name string, value emit.Code) emit.Code {
	return emit.At(at, emit.Quote(name)+": ", value)
}

// declare gives the names in a pattern a value, in the block that is open.
func (t *translator) declare(pattern emit.Span, value emit.Code) {
	if pattern = t.Trim(pattern); !pattern.Empty() {
		t.Add(pattern, "let ", t.Copy(pattern), " = ", value, ";")
	}
}

// generator matches the tags of an engine in a file from which a component is only generated.
var generator = regexp.MustCompile(`(?m)^\s*(<#[a-z]|<%|\{%|\{\{#|#(if|foreach) ?\()`)

func (t *translator) finish(before string) *emit.Unit {
	u := t.Finish()
	u.Code = emit.At(emit.Span{}, markup.InBrowser+"const "+instance+" = {};\n"+before, t.scripts, u.Code)
	u.Views, u.Typed, u.JSX, u.Partial = []string{fragment}, t.typed, t.jsx, isGenerator(t.Text)
	return u
}

func isGenerator(text string) bool {
	return slices.ContainsFunc([]string{"<#", "<%", "{%", "{{#", "#if", "#foreach"}, func(tag string) bool { return strings.Contains(text, tag) }) &&
		generator.MatchString(text)
}
