package javascript

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
)

// A respeller turns valid code that the grammars lack into code with the same flow of data. It goes by
// the text around an error, which may lie in a string or a comment. An edit there does no harm, because
// nodes give the original text.
type respeller struct {
	text   []byte
	edited []byte // nil until something changes
	jsx    bool
}

// reach is how far from an error its cause may lie, and how far ahead a construct is read.
const reach = 200

// respelled returns the edited text, or nil if there is nothing to edit.
func respelled(text []byte, tree *syntax.Tree, jsx bool) []byte {
	r := respeller{text: text, jsx: jsx}
	r.separateArrows(tree.Root())
	done := 0
	for _, e := range tree.Errors() {
		r.atError(e.Start)
		for i := max(done, e.Start-reach); i < min(e.End+reach, len(text)); i++ {
			r.near(i)
			done = i + 1
		}
	}
	if r.edited == nil && jsx {
		r.doubledAmpersands(tree.Errors())
	}
	return r.edited
}

// doubledAmpersands respells each && within an error or after it on its line, which may be an element's text.
// It comes last, since the two operators bind differently.
func (r *respeller) doubledAmpersands(errs []syntax.Error) {
	for _, e := range errs {
		for i := e.Start; i+1 < min(e.End+reach, len(r.text)) && (i < e.End || r.text[i] != '\n'); i++ {
			if r.text[i] == '&' && r.text[i+1] == '&' {
				r.replace(i, i+2, "||")
			}
		}
	}
}

// replace writes over a range, padding with spaces.
func (r *respeller) replace(start, end int, with string) {
	if r.edited == nil {
		r.edited = slices.Clone(r.text)
	}
	for i := start + copy(r.edited[start:end], with); i < end; i++ {
		r.edited[i] = ' '
	}
}

// separateArrows ends the statement after an arrow function's block where the parser
// went on to index or call it, which the language does not allow.
func (r *respeller) separateArrows(n node) {
	if first := n.Child(0); first.Kind() == "arrow_function" && (n.Kind() == "subscript_expression" || n.Kind() == "call_expression") {
		if end := n.Child(1).Start(); bytes.IndexByte(r.text[first.End():end], '\n') >= 0 {
			r.replace(first.End(), end, ";")
		}
	}
	for c := range n.NamedChildren() {
		r.separateArrows(c)
	}
}

// atError makes the edits that would change correct code, and so need the error to start there.
func (r *respeller) atError(i int) {
	before := bytes.TrimRight(r.text[max(0, i-reach):i], " \t")
	switch rest := r.text[i:]; {
	case r.jsx && bytes.HasPrefix(rest, []byte("&&")):
		r.replace(i, i+2, "||")
	case bytes.HasPrefix(rest, []byte("<")) && bytes.HasSuffix(before, []byte("\n")) && !r.jsx:
		// A generic call signature after a member without a semicolon.
		r.replace(i-1, i, ";")
	}
}

func (r *respeller) near(i int) {
	previous := byte('\n')
	if i > 0 {
		previous = r.text[i-1]
	}
	rest := r.text[i:min(i+reach, len(r.text))]
	switch c := rest[0]; {
	case c == 0:
		// A string or a comment may hold one.
		r.replace(i, i+1, " ")
	case c == '&' && r.jsx && previous != '&' && !bytes.HasPrefix(rest, []byte("&&")):
		// In the text or an attribute of an element, & need not start an entity.
		r.replace(i, i+1, "|")
	case c == '\\' && previous != '\\' && gaps().escape.Match(rest) && !gaps().goodEscape.Match(rest):
		// A tagged template may hold any escape.
		r.replace(i, i+1, "_")
	case c == '@':
		if m := gaps().decorator.FindSubmatchIndex(rest); m != nil {
			r.replace(i+1, i+m[1], " "+string(rest[m[2]:m[3]]))
		}
	case isWordByte(c) && !isWordByte(previous) && previous != '.':
		end := i
		for end < len(r.text) && isWordByte(r.text[end]) {
			end++
		}
		r.word(i, end)
	}
}

type gapPatterns struct {
	escape, goodEscape, decorator, importType, attributes, defaultFrom, indexSignature, asName, beforeName *regexp.Regexp
}

var gaps = sync.OnceValue(func() gapPatterns {
	start := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)`) }
	return gapPatterns{
		escape:         start(`\\[ux]`),
		goodEscape:     start(`\\(x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|u\{[[:xdigit:]]+\})`),
		decorator:      start(`@\(([\w$.]+(\([^()]*\))?)\)`),
		importType:     start(`(\s*\(\s*(?:'[^'\n]*'|"[^"\n]*")\s*(?:,[^()]*)?\))\s*\.\s*([\w$]+)`),
		attributes:     start(`\s*\{[^{}]*\}`),
		defaultFrom:    start(`\s[\w$]+(\sfrom\s*['"]|\s*,\s*\{)`),
		indexSignature: start(`\s+(readonly\s+)?\[\s*[\w$]+\s*:`),
		asName:         start(`\s*([:,;)}.=]|[?!]\s*[:,;()])`),
		beforeName:     start(`[ \t]+([\w$#]+|[^\x00-\x7f])`),
	}
})

// word respells the construct that starts with the word between start and end, if the grammars lack it.
func (r *respeller) word(start, end int) {
	word, after := string(r.text[start:end]), r.text[end:min(end+reach, len(r.text))]
	before := bytes.TrimRight(r.text[max(0, start-reach):start], " \t\n")
	follows := func(texts ...string) bool {
		return slices.ContainsFunc(texts, func(text string) bool { return bytes.HasSuffix(before, []byte(text)) })
	}
	switch word {
	case "import":
		r.importType(start, end, after, follows("typeof"))
	case "export":
		r.defaultFrom(end, after)
	case "assert", "with":
		if m := gaps().attributes.Find(after); m != nil && follows(`"`, `'`) {
			r.replace(start, end+len(m), "")
		}
	case "type":
		if follows("export") && bytes.HasPrefix(bytes.TrimSpace(after), []byte("*")) {
			r.replace(start, end, "")
		}
	case "defer", "source":
		if follows("import") && !gaps().asName.Match(after) && nextName(after) != "from" {
			r.replace(start, end, "")
		}
	case "static":
		if gaps().indexSignature.Match(after) || nextName(after) == "declare" {
			r.replace(start, end, "")
		}
	case "in", "out":
		if nextName(after) != "" && (follows("<", ",") || follows("const", "in") && r.inAngles(start)) {
			r.replace(start, end, "")
		}
	case "accessor", "override":
		if nextName(after) != "" {
			r.replace(start, end, "")
		}
	case "using":
		if nextName(after) != "" {
			r.replace(start, end, "const")
			if from := max(0, start-reach) + len(before); follows("await") {
				r.replace(from-len("await"), from, "")
			}
		}
	}
	if isSoftKeyword(word) && (gaps().asName.Match(after) || word == "abstract" && bytes.HasPrefix(after, []byte("("))) {
		r.replace(start, start+1, "$")
	}
}

// isSoftKeyword reports whether the grammars take a word for a keyword in some places where it is a name.
func isSoftKeyword(word string) bool {
	switch word {
	case "abstract", "accessor", "await", "declare", "in", "instanceof", "override", "using",
		"any", "boolean", "never", "number", "object", "string", "symbol", "unknown":
		return true
	}
	return false
}

// nextName returns the word that follows on the same line, unless it is an operator.
func nextName(after []byte) string {
	m := gaps().beforeName.FindSubmatch(after)
	if m == nil || slices.Contains([]string{"as", "extends", "in", "instanceof", "of", "satisfies"}, string(m[1])) {
		return ""
	}
	return string(m[1])
}

// inAngles reports whether the last bracket before an offset opens type parameters.
func (r *respeller) inAngles(at int) bool {
	before := r.text[max(0, at-reach):at]
	i := bytes.LastIndexAny(before, "<(;")
	return i >= 0 && before[i] == '<'
}

// importType makes one name of import("m") in the type import("m").T. As an expression that would be
// a promise, of which only the methods are read.
func (r *respeller) importType(start, end int, after []byte, queried bool) {
	if m := gaps().importType.FindSubmatch(after); m != nil && !slices.Contains([]string{"then", "catch", "finally"}, string(m[2])) {
		r.replace(start, end+len(m[1]), strings.Repeat("$", end+len(m[1])-start))
	} else if queried && bytes.HasPrefix(after, []byte(".meta")) {
		r.replace(start, start+1, "$")
	}
}

// defaultFrom turns `export a from` into `export{a}from`, and `export a, {b}` into `export{a,  b}`.
func (r *respeller) defaultFrom(end int, after []byte) {
	m := gaps().defaultFrom.FindSubmatchIndex(after)
	if m == nil {
		return
	}
	r.replace(end, end+1, "{")
	if after[m[1]-1] == '{' {
		r.replace(end+m[1]-1, end+m[1], "")
	} else {
		r.replace(end+m[2], end+m[2]+1, "}")
	}
}

// exportsDefault reports whether the specifier of an export is the name that defaultFrom put in braces.
func exportsDefault(specifier node) bool {
	clause := specifier.Parent()
	return clause.NamedChild(0) == specifier && !strings.HasPrefix(clause.Text(), "{")
}

// importedType splits the name of a type such as import("m").T.
func importedType(name string) (specifier, rest string, ok bool) {
	after, ok := strings.CutPrefix(name, "import")
	if !ok {
		return "", "", false
	}
	m := gaps().importType.FindStringSubmatchIndex(after)
	if m == nil {
		return "", "", false
	}
	quoted := after[strings.IndexAny(after, `'"`):]
	specifier, _, _ = strings.Cut(quoted[1:], quoted[:1])
	return specifier, after[m[4]:], true
}

func isWordByte(c byte) bool {
	return c == '_' || c == '$' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}
