package emit

import (
	"fmt"
	"hash/fnv"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/ir"
)

// Writer builds the translation of a template that a server renders: a function for the page, and one
// for each macro or fragment. What the engine does is a call of a made-up library that has its name,
// which the packs describe.
type Writer struct {
	*Source
	*view
	Language ir.Language
	// Imports and Members go before and in a Java translation's class, and Prologue starts each function.
	Imports, Members, Prologue Code
	// Extends is the superclass of that class, if it has one.
	Extends string
	// Inert says that the template makes no page, but text of another kind.
	Inert bool

	engine    string
	views     []*view
	variables int
	result    func() Code // the text of an inline template
}

// A view is a function that is being written.
type view struct {
	name               string
	at                 Span
	declarations, body Code
	scopes             []map[string]string // the variable of each name; the first holds what is assigned
	blocks             []block
	position           position
	captures           []string // the variables that take the output in place of the page
}

// A block is a construct that an end tag closes.
type block struct {
	name   string
	offset int
	end    func(at Span)
}

// inertName matches the name of a template that says what else than a page it makes, as mail.txt.ejs does.
var inertName = regexp.MustCompile(`(?i)\.(txt|text|md|csv|json|ya?ml|sql|java|kt|js|ts|css|properties|conf|sh)\.\w+$`)

// NewWriter starts the translation of a template for an engine.
func NewWriter(s *Source, language ir.Language, engine string) *Writer {
	w := &Writer{Source: s, Language: language, engine: engine, Inert: inertName.MatchString(s.Path)}
	if w.StartView("", Span{}); s.Inline {
		w.result = w.Capture(Span{})
	}
	return w
}

// StartView goes on in the function of a macro or fragment, until the function that it returns is called.
func (w *Writer) StartView(name string, at Span) (end func()) {
	outer := w.view
	w.view = &view{name: name, at: at, scopes: []map[string]string{{}}}
	w.views = append(w.views, w.view)
	return func() {
		w.closeAll()
		w.view = outer
	}
}

// Add appends a line of code, whose parts are those of At.
func (w *Writer) Add(at Span, parts ...any) {
	w.body = append(append(w.body, At(at, parts...)...), piece{text: "\n", from: at})
}

// Evaluate appends an expression whose value is not used.
func (w *Writer) Evaluate(at Span, value Code) {
	if w.Language == ir.Java {
		w.Add(at, Mark+"any(", value, ");")
	} else {
		w.Add(at, ";(", value, ");")
	}
}

// Call returns a call of a function of the engine.
func (w *Writer) Call(at Span, name string, args ...Code) Code {
	library := Engine + "." + w.engine
	if w.Language == ir.Java {
		library = "spoor.template." + w.engine
	}
	return At(at, library+"."+name+"(", args, ")")
}

// Run appends a call of a function of the engine.
func (w *Writer) Run(at Span, name string, args ...Code) {
	w.Add(at, ";", w.Call(at, name, args...), ";")
}

// Static passes over the template's constant text.
func (w *Writer) Static(at Span) { w.Literal(w.Of(at)) }

// Literal passes over constant text that the engine writes.
func (w *Writer) Literal(text string) {
	if n := len(w.captures); n == 0 {
		w.position.pass(text)
	} else if text != "" {
		at := Span{w.at.Start, w.at.Start}
		w.Add(at, ";"+w.captures[n-1]+" = "+w.captures[n-1]+" + "+Quote(text)+";")
	}
}

// serialised matches the code of a value that is written as JSON.
var serialised = regexp.MustCompile(`(?i)json|stringify|seriali[sz]e|\bdump\b`)

// Output writes a value to the page in place of a span, through the engine's function escaper unless that is "".
func (w *Writer) Output(at Span, value Code, escaper string) {
	w.Hole(at)
	if escaper != "" && !w.Unescaped {
		value = w.Call(at, escaper, value)
	}
	if w.Inert && len(w.captures) == 0 {
		w.Evaluate(at, value)
		return
	}
	if n := len(w.captures); n > 0 {
		w.Add(at, ";"+w.captures[n-1]+" = "+w.captures[n-1]+` + "" + (`, value, ");")
		return
	}
	before := w.position.before(w.position.state != inText && serialised.MatchString(w.Of(at)))
	w.Run(at, "output", At(at, Quote(before)), At(at, "(", value, ")"))
	w.position.pass("x")
}

// Attribute writes a value as the whole of an attribute, in double quotes.
func (w *Writer) Attribute(at Span, tag, name string, value Code, escaper string) {
	outer := w.position
	// A browser decodes srcdoc before it reads it as a page.
	if w.position = (position{}); name == "srcdoc" {
		escaper = ""
	} else {
		w.Literal("<" + tag + " " + name + `="`)
	}
	w.Output(at, value, escaper)
	w.Literal(`">`)
	w.position = outer
}

// Capture sends the output to a new variable, until the function that it returns is called.
func (w *Writer) Capture(at Span) (end func() Code) {
	v, in := w.Temporary(at, At(at, `""`)), w.view
	in.captures = append(in.captures, v)
	return func() Code {
		in.captures = slices.DeleteFunc(in.captures, func(name string) bool { return name == v })
		return At(at, v)
	}
}

// Open starts a block with a scope of its own. end writes what closes it.
func (w *Writer) Open(at Span, name string, end func(at Span)) {
	w.CheckDepth(at.Start, len(w.blocks))
	w.blocks, w.scopes = append(w.blocks, block{name, at.Start, end}), append(w.scopes, map[string]string{})
}

// OpenCode starts a block of code, whose parts end with its brace.
func (w *Writer) OpenCode(at Span, name string, parts ...any) {
	w.Add(at, parts...)
	w.Open(at, name, func(at Span) { w.Add(at, "}") })
}

// OpenView starts a block that is a macro or a fragment.
func (w *Writer) OpenView(at Span, name, fragment string) {
	end := w.StartView(fragment, at)
	w.Open(at, name, func(Span) { end() })
}

// Depth returns the number of open blocks.
func (w *Writer) Depth() int { return len(w.blocks) }

// Innermost returns the name of the block that was opened last, or "".
func (w *Writer) Innermost() string {
	if len(w.blocks) == 0 {
		return ""
	}
	return w.blocks[len(w.blocks)-1].name
}

// Close ends the innermost block of a name. It is an error if that is not the innermost of all.
func (w *Writer) Close(at Span, name string) {
	if !slices.ContainsFunc(w.blocks, func(b block) bool { return b.name == name }) {
		w.Fail(at.Start, "this ends %s, which is not open", name)
		return
	}
	for w.Innermost() != name {
		w.abandon()
	}
	w.pop(at)
}

func (w *Writer) abandon() {
	b := w.blocks[len(w.blocks)-1]
	w.Fail(b.offset, "%s is not closed", b.name)
	w.pop(Span{b.offset, b.offset})
}

func (w *Writer) pop(at Span) {
	b := w.blocks[len(w.blocks)-1]
	w.blocks, w.scopes = w.blocks[:len(w.blocks)-1], w.scopes[:len(w.scopes)-1]
	if b.end != nil {
		b.end(at)
	}
}

func (w *Writer) closeAll() {
	for len(w.blocks) > 0 {
		w.abandon()
	}
}

// Unscope drops the names that the innermost block has bound, as its "else" does not see them.
func (w *Writer) Unscope() {
	if len(w.blocks) > 0 {
		clear(w.scopes[len(w.scopes)-1])
	}
}

// Identifier returns a name without the characters that Java or JavaScript would refuse.
func Identifier(name string) string {
	return strings.Map(func(r rune) rune {
		if r < 0x80 && r != '$' && IsWord(byte(r)) {
			return r
		}
		return '_'
	}, name)
}

// declare makes a variable of the function. One that stands for a name of the template ends in "$" and that name.
func (w *Writer) declare(at Span, name string, initial Code) string {
	w.variables++
	v, keyword := Mark+strconv.Itoa(w.variables), "let "
	if name != "" {
		v += "$" + Identifier(name)
	}
	if w.Language == ir.Java {
		keyword = "Object "
	}
	w.declarations = append(w.declarations, At(at, keyword+v+" = ", initial, ";\n")...)
	return v
}

// Temporary returns a new variable that holds a value.
func (w *Writer) Temporary(at Span, value Code) string {
	v := w.declare(at, "", At(at, "null"))
	w.Add(at, ";"+v+" = ", value, ";")
	return v
}

// Bind gives a name a value until the innermost block ends.
func (w *Writer) Bind(at Span, name string, value Code) {
	v := w.declare(at, name, At(at, "null"))
	w.Add(at, ";"+v+" = ", value, ";")
	w.scopes[len(w.scopes)-1][name] = v
}

// Assign gives a name a value for the rest of the function. Until then it is the model's entry.
func (w *Writer) Assign(at Span, name string, value Code) {
	w.Add(at, ";"+w.Hoist(at, name, w.Entry(at, name))+" = ", value, ";")
}

// Hoist returns the variable of a name. If there is none, it makes one that starts the function with a value.
func (w *Writer) Hoist(at Span, name string, initial Code) string {
	v, bound := w.Variable(name)
	if !bound {
		v = w.declare(at, name, initial)
		w.scopes[0][name] = v
	}
	return v
}

// Variable returns the variable of a name that the template has bound or assigned.
func (w *Writer) Variable(name string) (string, bool) {
	for _, scope := range slices.Backward(w.scopes) {
		if v, ok := scope[name]; ok {
			return v, true
		}
	}
	return "", false
}

// Name returns the value of a name: its variable, or else the model's entry.
func (w *Writer) Name(at Span, name string) Code {
	if v, bound := w.Variable(name); bound {
		return At(at, v)
	}
	return w.Entry(at, name)
}

// Visible returns the model with the names that the template has added to it, and then some more.
func (w *Writer) Visible(at Span, more ...Entry) Code {
	return w.With(at, At(at, Model), append(w.Locals(at), more...)...)
}

// Locals returns the names that the template has bound or assigned.
func (w *Writer) Locals(at Span) (entries []Entry) {
	names := map[string]string{}
	for _, scope := range w.scopes {
		maps.Copy(names, scope)
	}
	for _, name := range slices.Sorted(maps.Keys(names)) {
		entries = append(entries, Entry{name, At(at, names[name])})
	}
	return entries
}

// ClassName returns the name of the class of a template's Java translation.
func ClassName(file string) string {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(file)) // it never fails
	return fmt.Sprintf("Template_%s_%08x", Identifier(path.Base(file)), hash.Sum32())
}

// Finish returns the translation.
func (w *Writer) Finish() *Unit {
	w.closeAll()
	u, top := &Unit{Language: w.Language}, Span{}
	if w.Inline {
		u.Code = At(top, "(function ("+Model+") {\n", w.Prologue, w.declarations, w.body, "return ", w.result(), ";\n});")
		return u
	}
	header, footer := "function %s%d(%s) {\n", ""
	if u.Code = At(top, "import * as "+Engine+" from "+Quote(Library)+";\n"); w.Language == ir.Java {
		class := "class " + ClassName(w.Path)
		if w.Extends != "" {
			class += " extends " + w.Extends
		}
		u.Code, header, footer = At(top, w.Imports, class+" {\n", w.Members), "void %s%d(Object %s) {\n", "}\n"
	}
	end := Span{len(w.Text), len(w.Text)}
	for i, v := range w.views {
		u.Views = append(u.Views, v.name)
		u.Code = append(u.Code, At(v.at, fmt.Sprintf(header, ViewPrefix, i, Model), w.Prologue, v.declarations, v.body, At(end, "}\n"))...)
	}
	u.Code = append(u.Code, At(end, footer)...)
	return u
}
