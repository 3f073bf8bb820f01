package source

import (
	"regexp"
	"strings"
)

const space = " \t\r\n"

// A File is the outline of one source file. All positions are byte offsets.
type File struct {
	Name, Text string
	// Code is Text with its comments and the insides of its literals blanked.
	Code      string
	Functions []*Function
	Calls     []*Call
	partner   map[int]int // of each bracket
}

// A List is the parameters or arguments between two parentheses.
type List struct {
	Open, Close int
	Items       []string
}

// A Function is a definition, or in Java also a declaration without a body.
type Function struct {
	File *File
	// Name is its own name, or that of the variable or property that it is given to.
	Name string
	// Head is the code between the statement or member before it and its parameters.
	Head   string
	Params List
	// Body is the opening brace, or the start of an arrow's expression, or 0.
	Body, End int
}

// A Call is a name before a list of arguments.
type Call struct {
	// Receiver is the dotted names before Name: "" for none, "?" for any other expression.
	Receiver, Name string
	Args           List
}

var (
	keyword      = regexp.MustCompile(`^(if|for|while|switch|catch|with|synchronized|try|return|await|typeof|throw|super|this)$`)
	javaBody     = regexp.MustCompile(`^\s*(?:throws[\w\s.,]+)?[{;]`)
	javaResult   = regexp.MustCompile(`(\w|\]|[^-]>)$`)
	javaOperator = regexp.MustCompile(`\b(new|return|throw|else|yield|assert|record)$`)
	scriptBody   = regexp.MustCompile(`^\s*(?::\s*(?:\{[^{}]*\}|[\w\["'|])(?:[|&]\s*\{[^{}]*\}|[\w\s.|&\[\]"']|<[^()=]*>)*?)?\s*(=>\s*\S|\{)`)
	resultType   = regexp.MustCompile(`^(void|any|unknown|never)\s*[;,)={|>\n]|^Promise<`)
	givenTo      = regexp.MustCompile(`([\w$]+)\s*(?::[\w\s.<>]+=|[=:])\s*(?:async\b\s*)?(?:function\b[\s*]*[\w$]*\s*)?$`)
	dottedNames  = regexp.MustCompile(`[\w$]+(\s*[?!]?\.\s*[\w$]+)*$`)
)

// Outline finds the functions and calls of a Java or JavaScript file.
func Outline(name, text string) *File {
	f := &File{Name: name, Text: text, Code: mask(text, IsJava(name)), partner: map[int]int{}}
	var open, parentheses []int
	for i := range len(f.Code) {
		switch c := f.Code[i]; {
		case c == '(':
			parentheses = append(parentheses, i)
			fallthrough
		case c == '[', c == '{':
			open = append(open, i)
		case len(open) > 0 && (c == ')' || c == ']' || c == '}'):
			start := open[len(open)-1]
			f.partner[start], f.partner[i], open = i, start, open[:len(open)-1]
		}
	}
	for _, i := range parentheses {
		if end, closed := f.partner[i]; closed {
			f.classify(List{i, end, f.split(i+1, end)})
		}
	}
	return f
}

// Line returns the line of an offset.
func (f *File) Line(offset int) int { return 1 + strings.Count(f.Text[:offset], "\n") }

// Braced reports whether the function's body is a block.
func (fn *Function) Braced() bool { return fn.Body > 0 && fn.File.Code[fn.Body] == '{' }

func (f *File) classify(list List) {
	const window = 300
	before, name := cutWord(f.Code[max(0, list.Open-window):list.Open])
	after := f.Code[list.Close+1 : min(len(f.Code), list.Close+window)]
	fn := &Function{File: f, Name: name, Params: list}
	switch member := strings.HasSuffix(before, "."); {
	case keyword.MatchString(name) && !member && !strings.HasPrefix(strings.TrimLeft(after, space), "=>"):
		return
	case member:
	case IsJava(f.Name):
		if strings.HasSuffix(before, "@") || strings.HasSuffix(before, "new") {
			return
		}
		if tail := javaBody.FindString(after); name != "" && tail != "" && javaResult.MatchString(before) && !javaOperator.MatchString(before) {
			if fn.End = list.Close + len(tail); f.Code[fn.End] == '{' {
				fn.Body = fn.End
			}
		}
	default:
		if tail := scriptBody.FindString(after); tail != "" && (name != "" || strings.Contains(tail, "=>")) {
			if fn.Body = list.Close + len(tail); resultType.MatchString(after[len(tail)-1:]) {
				return // the type of a function
			}
			fn.End = f.endOfExpression(fn.Body)
			if m := givenTo.FindStringSubmatch(f.Code[max(0, list.Open-window):list.Open]); m != nil {
				fn.Name = m[1]
			} else if name == "async" || name == "function" || keyword.MatchString(name) {
				fn.Name = ""
			}
		}
	}
	if fn.End > 0 {
		if fn.Head = f.head(list.Open); fn.Braced() {
			fn.End = max(fn.Body, f.partner[fn.Body])
		}
		f.Functions = append(f.Functions, fn)
	} else if name != "" {
		f.Calls = append(f.Calls, &Call{receiver(before), name, list})
	}
}

// cutWord splits off the identifier that code ends in.
func cutWord(code string) (before, word string) {
	code = strings.TrimRight(code, space)
	start := 1 + strings.LastIndexFunc(code, func(r rune) bool {
		return r != '_' && r != '$' && (r < '0' || r > '9') && (r < 'a' || r > 'z') && (r < 'A' || r > 'Z')
	})
	return strings.TrimRight(code[:start], space), code[start:]
}

func receiver(before string) string {
	before, member := strings.CutSuffix(before, ".")
	if !member || strings.HasSuffix(before, "..") {
		return ""
	}
	before = strings.TrimRight(before[max(0, len(before)-80):], "?!"+space)
	names := dottedNames.FindString(before)
	if names == "" || strings.HasSuffix(strings.TrimRight(strings.TrimSuffix(before, names), space), ".") {
		return "?"
	}
	return strings.NewReplacer("?", "", "!", "").Replace(strings.Join(strings.Fields(names), ""))
}

func (f *File) head(end int) string {
	i := end - 1
	for ; i >= 0 && strings.IndexByte(";{}(", f.Code[i]) < 0; i-- {
		if start, closed := f.partner[i]; closed && start < i {
			i = start
		}
	}
	return f.Code[i+1 : end]
}

func (f *File) endOfExpression(i int) int {
	for ; i < len(f.Code)-1 && strings.IndexByte(",;)]}", f.Code[i]) < 0; i++ {
		i = max(i, f.partner[i])
	}
	return min(i, len(f.Code)-1)
}

// split cuts at the commas that no bracket or list of type arguments encloses.
func (f *File) split(start, end int) []string {
	var items []string
	angles := 0
	for i := start; i <= end; i++ {
		switch c := f.Code[i]; {
		case i == end || c == ',' && angles == 0:
			if item := strings.TrimSpace(f.Code[start:i]); item != "" {
				items = append(items, item)
			}
			start = i + 1
		case c == '<' && f.Code[i-1] != ' ' && strings.Contains(f.Code[i:end], ">"):
			angles++
		case c == '>' && angles > 0:
			angles--
		default:
			i = max(i, f.partner[i])
		}
	}
	return items
}
