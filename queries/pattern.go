package queries

import (
	"errors"
	"fmt"
	"strings"
	"unicode"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/manifest"
	"github.com/spoor-sast/spoor/ir"
)

// form says which of the spellings of "match" a pattern has.
type form uint8

const (
	bareName   form = iota // audit
	javaMember             // pkg.Type.method(String)
	modulePath             // pg:Pool().query
	filePath               // ./lib/db.js:run
	anyMember              // .push
)

// callStep is the step of a JavaScript path to the result of a call.
const callStep = "()"

type pattern struct {
	form   form
	owner  string   // the class, module or file
	name   string   // of the function or member; the last step of a path
	params []string // of a Java overload; nil for all overloads
	steps  []string // of a path: names, ir.Element and callStep
}

func parsePattern(text string, language ir.Language) (*pattern, error) {
	var p *pattern
	var err error
	switch {
	case isGlobName(text):
		return &pattern{name: text}, nil
	case language == ir.Java:
		p, err = parseJavaMember(text)
	case language == ir.JavaScript:
		p, err = parsePath(text)
	default:
		err = errors.New("the mini-language has only plain function names")
	}
	if err != nil {
		return nil, fmt.Errorf("match %q: %w", text, err)
	}
	return p, nil
}

func parseJavaMember(text string) (*pattern, error) {
	member, signature, overloaded := strings.Cut(text, "(")
	dot := strings.LastIndexByte(member, '.')
	if dot < 0 || !isDotted(member) {
		return nil, errors.New("write a Java member as pkg.Type.method, pkg.Type.new or pkg.Type.method(String,int)")
	}
	p := &pattern{form: javaMember, owner: member[:dot], name: member[dot+1:]}
	if !overloaded {
		return p, nil
	}
	signature, closed := strings.CutSuffix(signature, ")")
	if !closed {
		return nil, errors.New("the parameter list must end the match; name the class that declares the method")
	}
	p.params = []string{}
	for param := range strings.SplitSeq(signature, ",") {
		param = strings.Replace(strings.TrimSpace(param), "...", "[]", 1)
		switch {
		case strings.TrimSpace(signature) == "":
		case param == ".." && strings.HasSuffix(signature, "..") && strings.Count(signature, "..") == 1,
			isDotted(strings.TrimRight(param, "[]")):
			p.params = append(p.params, param)
		default:
			return nil, fmt.Errorf("%q is not a parameter type; leave out names and type arguments", param)
		}
	}
	return p, nil
}

func parsePath(text string) (*pattern, error) {
	if name, ok := strings.CutPrefix(text, "."); ok && isGlobName(name) {
		return &pattern{form: anyMember, name: name}, nil
	}
	colon := strings.LastIndexByte(text, ':')
	if colon <= 0 {
		return nil, fmt.Errorf("a path starts with its module and a colon, such as %q or %q",
			strings.Replace(text, ".", ":", 1), "global:"+text)
	}
	p := &pattern{form: modulePath, owner: manifest.ModuleName(text[:colon])}
	if file, ok := strings.CutPrefix(p.owner, "./"); ok {
		p.form, p.owner = filePath, file
	}
	if p.owner == "" || strings.HasPrefix(p.owner, "../") || strings.HasPrefix(p.owner, "/") {
		return nil, errors.New("name a module, or a file as ./path/file.js")
	}
	for rest := text[colon+1:]; rest != ""; {
		step := rest[:min(2, len(rest))]
		if step != callStep && step != ir.Element {
			if p.steps != nil && rest[0] == '.' {
				rest = rest[1:]
			} else if p.steps != nil {
				return nil, fmt.Errorf("cannot read %q; a step is .name, () or []", rest)
			}
			if step = rest[:strings.IndexAny(rest+".", ".([")]; step == "" || strings.ContainsAny(step, " )]") {
				return nil, fmt.Errorf("cannot read %q; a step is .name, () or []", rest)
			}
		}
		p.steps, p.name, rest = append(p.steps, step), step, rest[len(step):]
	}
	if len(p.steps) > 0 && p.steps[0] == "default" {
		p.steps = p.steps[1:]
	}
	return p, nil
}

func isNameRune(c rune) bool {
	return c == '_' || c == '$' || unicode.IsLetter(c) || unicode.IsDigit(c)
}

func isIdentifier(s string) bool { return isGlobName(s) && !strings.Contains(s, "*") }

func isGlobName(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(c rune) bool { return c != '*' && !isNameRune(c) })
}

func isDotted(s string) bool {
	for part := range strings.SplitSeq(s, ".") {
		if !isGlobName(part) {
			return false
		}
	}
	return true
}

// glob reports whether text matches a pattern in which "*" is any run of characters.
func glob(pattern, text string) bool {
	head, pattern, starred := strings.Cut(pattern, "*")
	text, ok := strings.CutPrefix(text, head)
	if !ok || !starred {
		return ok && text == ""
	}
	for {
		part, rest, more := strings.Cut(pattern, "*")
		if !more {
			return strings.HasSuffix(text, part)
		}
		if _, text, ok = strings.Cut(text, part); !ok {
			return false
		}
		pattern = rest
	}
}

func globAny(patterns []string, text string) bool {
	for _, p := range patterns {
		if glob(p, text) {
			return true
		}
	}
	return false
}

// expand returns the texts that "a{b,c}" stands for. Braces nest, and a comma in
// parentheses that open inside the braces is plain text.
func expand(text string) ([]string, error) {
	if n := strings.Count(text, "{"); n != strings.Count(text, "}") {
		return nil, fmt.Errorf("%q has unbalanced braces", text)
	} else if n > limits.PatternBraces {
		return nil, fmt.Errorf("more than %d pairs of braces in one string", limits.PatternBraces)
	}
	texts := appendExpanded(nil, text)
	if len(texts) > limits.PatternAlternatives {
		return nil, fmt.Errorf("%q has more than %d alternatives", text, limits.PatternAlternatives)
	}
	return texts, nil
}

func appendExpanded(texts []string, text string) []string {
	head, rest, found := strings.Cut(text, "{")
	if !found || len(texts) > limits.PatternAlternatives {
		return append(texts, text)
	}
	var choices []string
	depth, start := 0, 0
	for i, c := range rest {
		switch {
		case c == '{' || c == '(':
			depth++
		case depth > 0 && (c == '}' || c == ')'):
			depth--
		case depth == 0 && (c == ',' || c == '}'):
			choices, start = append(choices, strings.TrimSpace(rest[start:i])), i+1
			if c == '}' {
				for _, choice := range choices {
					texts = appendExpanded(texts, head+choice+rest[start:])
				}
				return texts
			}
		}
	}
	return append(texts, text)
}
