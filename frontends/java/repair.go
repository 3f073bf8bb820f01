package java

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// The grammar lacks some valid Java. Repair respells it, in as many bytes, as something
// that the grammar has and that lowering knows by these marks.
const (
	moduleMark = "$mod"  // import module m;
	superMark  = "$uper" // super(...) after other statements
	thisMark   = "$his"  // this(...) after other statements
	dotMark    = "$"     // the dots in the name of a record pattern
)

// parse returns the file's tree, or nil, and reports the errors that repair leaves.
func parse(ctx context.Context, prog *ir.Program, f *ir.File, opts batch.Options) *syntax.Tree {
	tree := opts.ParseQuietly(ctx, prog, f, syntax.Java)
	if tree == nil || !tree.Root().HasError() {
		return tree
	}
	text := f.Text
	try := func(changed []byte) {
		if bytes.Equal(changed, text) {
			return
		}
		if better, err := syntax.Parse(ctx, syntax.Java, changed); err == nil && damage(better) <= damage(tree) {
			tree, text = better, changed
		}
	}
	try(repair(text))
	if errs := tree.Errors(); len(errs) > 0 {
		batch.ReportErrors(prog, f, errs)
		try(mend(text, errs))
	}
	return tree
}

// damage measures how much of a tree the parser could not place.
func damage(tree *syntax.Tree) (total int) {
	const perError = 20
	for _, e := range tree.Errors() {
		total += perError + e.End - e.Start
	}
	return total
}

func isLateConstructorCall(n syntax.Node) bool {
	name := n.Child(0).Text()
	return (name == superMark || name == thisMark) && n.Kind() == "method_invocation"
}

type token struct {
	text  string
	start int
}

func isWordByte(c byte) bool {
	return c == '_' || c == '$' || c >= 0x80 || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}

// tokenize splits text into words, literals and single characters, without comments.
func tokenize(text string) (tokens []token) {
	for at := 0; at < len(text); {
		rest, size := text[at:], 1
		switch {
		case strings.HasPrefix(rest, "//"):
			at += lengthTo(rest, 2, "\n", false)
			continue
		case strings.HasPrefix(rest, "/*"):
			at += lengthTo(rest, 2, "*/", false)
			continue
		case rest[0] <= ' ':
			at++
			continue
		case strings.HasPrefix(rest, `"""`):
			size = lengthTo(rest, 3, `"""`, true)
		case rest[0] == '"' || rest[0] == '\'':
			size = lengthTo(rest[:lengthTo(rest, 1, "\n", false)], 1, rest[:1], true)
		case strings.HasPrefix(rest, "..."):
			size = 3
		case isWordByte(rest[0]):
			for size < len(rest) && isWordByte(rest[size]) {
				size++
			}
		}
		tokens = append(tokens, token{rest[:size], at})
		at += size
	}
	return tokens
}

// lengthTo returns the length of text up to and including the first end after from.
func lengthTo(text string, from int, end string, escapes bool) int {
	for i := from; i < len(text); i++ {
		if escapes && text[i] == '\\' {
			i++
		} else if strings.HasPrefix(text[i:], end) {
			return i + len(end)
		}
	}
	return len(text)
}

type repairer struct {
	tokens []token
	out    []byte
}

func repair(text []byte) []byte {
	r := repairer{tokenize(string(text)), slices.Clone(text)}
	for i, t := range r.tokens {
		switch before, after := r.text(i-1), r.text(i+1); {
		case t.text == "module" && before == "import" && after != ".":
			copy(r.out[t.start:], moduleMark+" .")
		case (t.text == "super" || t.text == "this") && after == "(" && r.startsLateStatement(i):
			r.out[t.start] = superMark[0]
		case '0' <= t.text[0] && t.text[0] <= '9' && strings.Contains(t.text, "_"):
			r.number(t)
		case t.text == "super" && after == "(" && before == "." && r.startsLateStatement(i-2):
			r.blank(i-2, i)
			r.out[t.start] = superMark[0]
		case t.text == "@" && after == "interface":
			r.out[t.start] = ' '
			r.out[r.tokens[i+1].start-1] = '@'
		case isWordByte(t.text[0]) && strings.ContainsFunc(t.text, isCurrency):
			r.currencies(t)
		case t.text == "@":
			if end := r.skipAnnotations(i); r.text(end) == "..." || before == "..." || before == ">" && r.text(end+1) == "(" {
				r.blank(i, end)
			}
		case t.text == "(" && (before == "{" || r.startsLateStatement(i)) && r.isWord(i+1):
			if end := r.skipName(i + 1); r.text(end) == ")" && r.assigns(end+1) {
				r.blank(i, i+1)
				r.blank(end, end+1)
			}
		case t.text == "instanceof":
			r.pattern(i+1, 0)
		case t.text == "case":
			r.patterns(i + 1)
		}
	}
	return r.out
}

func (r *repairer) text(i int) string {
	if i < 0 || i >= len(r.tokens) {
		return ""
	}
	return r.tokens[i].text
}

func (r *repairer) startsLateStatement(i int) bool { return r.text(i-1) == ";" || r.text(i-1) == "}" }

// assigns reports whether = or a compound assignment starts at i.
func (r *repairer) assigns(i int) bool {
	if op := r.text(i); len(op) == 1 && strings.ContainsAny(op, "+-*/%&|^") {
		i++
	}
	return r.text(i) == "=" && r.text(i+1) != "="
}

func isCurrency(c rune) bool { return c != '$' && unicode.Is(unicode.Sc, c) }

// currencies writes $ for the other currency signs in a name.
func (r *repairer) currencies(t token) {
	for i, c := range t.text {
		if isCurrency(c) {
			copy(r.out[t.start+i:], strings.Repeat("$", utf8.RuneLen(c)))
		}
	}
}

func (r *repairer) isWord(i int) bool { return r.text(i) != "" && isWordByte(r.text(i)[0]) }

func (r *repairer) blank(from, to int) {
	for _, t := range r.tokens[from:min(to, len(r.tokens))] {
		copy(r.out[t.start:], strings.Repeat(" ", len(t.text)))
	}
}

// number takes out the underscores, which the grammar allows in only some places.
func (r *repairer) number(t token) {
	digits := strings.ReplaceAll(t.text, "_", "")
	padding := strings.Repeat(" ", len(t.text)-len(digits))
	if t.start > 0 && r.out[t.start-1] == '.' {
		copy(r.out[t.start:], digits+padding)
	} else {
		copy(r.out[t.start:], padding+digits)
	}
}

func (r *repairer) skipName(i int) int {
	for limit := i + limits.RepairTokens; i < limit && r.text(i+1) == "." && r.isWord(i+2); {
		i += 2
	}
	return i + 1
}

// skipGroup passes over a bracketed group, if one starts at i.
func (r *repairer) skipGroup(i int, opening, closing string) int {
	if r.text(i) != opening {
		return i
	}
	for end, depth := i, 0; end < i+limits.RepairTokens; end++ {
		if r.text(end) == opening {
			depth++
		} else if r.text(end) == closing {
			if depth--; depth == 0 {
				return end + 1
			}
		}
	}
	return i
}

func (r *repairer) skipAnnotations(i int) int {
	for limit := i + limits.RepairTokens; i < limit && r.text(i) == "@"; {
		i = r.skipGroup(r.skipName(i+1), "(", ")")
	}
	return i
}

// patterns repairs a case label. One that lists several patterns binds nothing, so the
// first can stand for them all.
func (r *repairer) patterns(i int) {
	first, ok := r.pattern(i, 0)
	end := first
	for ok && r.text(end) == "," && end < first+limits.RepairTokens {
		end, ok = r.pattern(end+1, 0)
	}
	if ok {
		r.blank(first, end)
	}
}

// pattern takes the modifiers out of the pattern at i and joins the qualified names of
// its records. It returns where the pattern ends, if it is one.
func (r *repairer) pattern(i, depth int) (end int, ok bool) {
	start := i
	if i = r.skipAnnotations(i); r.text(i) == "final" {
		i = r.skipAnnotations(i + 1)
	}
	if !r.isWord(i) || depth > limits.RepairTokens {
		return start, false
	}
	r.blank(start, i)
	if r.text(i) == "_" {
		return i + 1, true
	}
	nameEnd := r.skipName(i)
	end = r.skipGroup(nameEnd, "<", ">")
	if r.text(end) != "(" {
		for r.text(end) == "[" && r.text(end+1) == "]" {
			end += 2
		}
		return end + 1, r.isWord(end)
	}
	for dot := i + 1; dot < nameEnd; dot += 2 {
		r.out[r.tokens[dot].start] = dotMark[0]
	}
	for ok = true; ok && r.text(end) != ")"; {
		if r.text(end+1) == ")" {
			return end + 2, true
		}
		end, ok = r.pattern(end+1, depth+1)
	}
	return end + 1, ok
}
