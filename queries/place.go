package queries

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
)

// Root is where a place starts.
type Root uint8

// The roots.
const (
	NoRoot     Root = iota
	RootReturn      // "return": the result of a call; of a constructor, the new object
	RootThis        // "this": the receiver of a call
	RootArg         // "arg[0]": arguments of a call
	RootParam       // "param[0]": parameters, inside the function
	RootResult      // "result": what the function returns, inside it
	RootValue       // "value": the field or property; a source reads it and a sink writes it
	RootShared      // "shared": one object for the whole program, which only propagators name
	RootSpread      // "spread": the array that a call gives in place of its last arguments, if it does
	RootCaller      // "caller": the receiver of the function that makes the call
	RootCallee      // "callee": the function that a JavaScript call runs
)

// Range selects arguments or parameters by position.
type Range struct {
	Index int  // counted from the end if negative: -1 is the last
	Rest  bool // those after Index too; "*" is Range{0, true}
}

// Bounds returns the positions that r selects among n, as lo <= i < hi.
func (r Range) Bounds(n int) (lo, hi int) {
	lo = r.Index
	if lo < 0 {
		lo += n
	}
	switch {
	case lo < 0 || lo >= n:
		return 0, 0
	case r.Rest:
		return lo, n
	}
	return lo, lo + 1
}

func (r Range) String() string {
	switch {
	case !r.Rest:
		return strconv.Itoa(r.Index)
	case r.Index == 0:
		return "*"
	}
	return strconv.Itoa(r.Index) + ".."
}

// Place is a value at a call or in a function, or something reached from one.
type Place struct {
	Root  Root
	Range        // of RootArg and RootParam
	Name  string // of a RootParam that is chosen by name
	Steps []Step
}

// StepKind says how a step leads on from a value.
type StepKind uint8

// The kinds of step.
const (
	StepField   StepKind = iota // ".name" or "['key']"; Field is the name that the IR uses
	StepElement                 // "[]": any element or map value; Field is ir.Element
	StepKey                     // "[key]": any key of a map; Field is ir.Key
	StepStar                    // ".*": any non-empty path; Field is ir.Star
	StepKeyed                   // "[arg[0]]": the entry under argument Index; Field is ir.Element
	StepParam                   // ".param[0]": the parameters in Range of a callback
	StepThis                    // ".this": the receiver of a callback
	StepReturn                  // ".return": the result of a callback
)

// Step is one move from a value to another.
type Step struct {
	Kind  StepKind
	Field string
	Range
	// Arity, of a StepParam, is how many parameters the callback must declare; 0 is any number.
	Arity int
	Fewer bool // it may also declare fewer
}

// MaxArity is the greatest Arity of a step.
const MaxArity = 4

// Fits reports whether a StepParam applies to a callback that declares so many parameters.
func (s Step) Fits(params int) bool {
	return s.Arity == 0 || params == s.Arity || s.Fewer && params < s.Arity
}

// Callback returns the position in Steps of the first step into a callback, or -1.
func (p Place) Callback() int {
	for i, s := range p.Steps {
		if s.Kind >= StepParam {
			return i
		}
	}
	return -1
}

// Operands returns the values that the root stands for at the call v of f. The receiver
// and the result of a constructor call are one object, in super(…) too.
func (p Place) Operands(f *ir.Func, v ir.Value) []ir.Value {
	in := &f.Instrs[v]
	switch {
	case p.Root == RootThis && in.Args[ir.ThisArg] != ir.None:
		return in.Args[ir.ThisArg:ir.FirstArg:ir.FirstArg]
	case p.Root == RootReturn && in.Args[ir.ThisArg] != ir.None && in.Call().Kind == ir.Static && in.Call().Name == "new":
		return []ir.Value{in.Args[ir.ThisArg]}
	case p.Root == RootReturn, p.Root == RootThis && in.Call().Construct:
		return []ir.Value{v}
	case p.Root == RootSpread && in.Call().Spread:
		return in.Args[len(in.Args)-1:]
	case p.Root == RootCallee && in.Args[ir.CalleeArg] != ir.None:
		return in.Args[:ir.ThisArg:ir.ThisArg]
	case p.Root == RootCaller && !f.Static:
		return []ir.Value{ir.This}
	case p.Root == RootArg:
		args := in.Args[ir.FirstArg:]
		lo, hi := p.Bounds(len(args))
		return args[lo:hi]
	}
	return nil
}

func (p Place) inside() bool { return p.Root == RootParam || p.Root == RootResult }

var rootNames = [...]string{"", "return", "this", "arg", "param", "result", "value", "shared", "spread", "caller", "callee"}

// String returns the place as TOML spells it.
func (p Place) String() string {
	var b strings.Builder
	b.WriteString(rootNames[p.Root])
	if p.Name != "" {
		b.WriteString("[" + p.Name + "]")
	} else if p.Root == RootArg || p.Root == RootParam {
		b.WriteString("[" + p.Range.String() + "]")
	}
	for _, s := range p.Steps {
		b.WriteString(s.String())
	}
	return b.String()
}

func (s Step) String() string {
	switch s.Kind {
	case StepKeyed:
		return "[arg[" + s.Range.String() + "]]"
	case StepParam:
		text := s.Range.String()
		if s.Fewer {
			text += " of .." + strconv.Itoa(s.Arity)
		} else if s.Arity > 0 {
			text += " of " + strconv.Itoa(s.Arity)
		}
		return ".param[" + text + "]"
	case StepThis:
		return ".this"
	case StepReturn:
		return ".return"
	}
	switch {
	case strings.HasPrefix(s.Field, "["):
		return s.Field
	case s.Kind == StepField && (strings.ContainsAny(s.Field, ".[] ") || s.Field == "this" || s.Field == "return"):
		return "['" + s.Field + "']"
	}
	return "." + s.Field
}

func parsePlace(text string, language ir.Language) (Place, error) {
	var p Place
	word, rest := cutName(text)
	for r, name := range rootNames {
		if name == word {
			p.Root = Root(r)
		}
	}
	if p.Root == NoRoot {
		return p, fmt.Errorf("unknown place %q%s", text, placeHint(word, rest))
	}
	if p.Root == RootArg || p.Root == RootParam {
		inner, after, ok := cutBrackets(rest)
		if !ok {
			return p, fmt.Errorf("place %q needs a position, such as %s[0] or %[2]s[*]", text, word)
		}
		var err error
		if p.Range, err = parseRange(inner); err != nil {
			if p.Root == RootArg || !isIdentifier(inner) {
				return p, fmt.Errorf("place %q: %w", text, err)
			}
			p.Name = inner
		}
		rest = after
	}
	for rest != "" {
		step, after, err := parseStep(rest, language)
		if err != nil {
			return p, fmt.Errorf("place %q: %w", text, err)
		}
		p.Steps, rest = append(p.Steps, step), after
	}
	return p, nil
}

func placeHint(word, rest string) string {
	if trimmed := strings.TrimRight(word, "0123456789"); trimmed != word {
		word, rest = trimmed, "["+word[len(trimmed):]+"]"+rest
	}
	for _, name := range rootNames[1:] {
		if strings.HasPrefix(strings.ToLower(word), name) {
			return fmt.Sprintf("; did you mean %q?", name+rest)
		}
	}
	if name := suggest.Nearest(word, rootNames[1:]); name != "" {
		return fmt.Sprintf("; did you mean %q?", name+rest)
	}
	return "; a place starts with return, this, arg[…], param[…], result or value"
}

func parseStep(text string, language ir.Language) (step Step, rest string, err error) {
	if key, ok := strings.CutPrefix(text, "['"); ok {
		if key, rest, ok = strings.Cut(key, "']"); ok {
			return Step{Field: ir.KeyField(language, key)}, rest, nil
		}
	}
	if inner, rest, ok := cutBrackets(text); ok {
		step, err = parseSubscript(inner, language)
		return step, rest, err
	}
	name, rest := cutName(text[1:])
	switch {
	case text[0] != '.' || name == "":
		return step, "", fmt.Errorf("cannot read %q; a step is .field, [], .*, .param[0] or .return", text)
	case name == "*":
		return Step{Kind: StepStar, Field: ir.Star}, rest, nil
	case name == "this":
		return Step{Kind: StepThis}, rest, nil
	case name == "return":
		return Step{Kind: StepReturn}, rest, nil
	}
	if inner, after, ok := cutBrackets(rest); ok && name == "param" && inner != "" {
		step, err := parseParam(inner)
		if step.Arity != 0 && language != ir.JavaScript {
			err = errors.New("only a JavaScript callback is chosen by its count of parameters")
		}
		return step, after, err
	}
	if strings.ContainsAny(name, "]()*' \t") {
		return step, "", fmt.Errorf("%q is not a field name; write an unusual one as ['name']", name)
	}
	return Step{Field: name}, rest, nil
}

func parseParam(text string) (step Step, err error) {
	step.Kind = StepParam
	position, count, counted := strings.Cut(text, " of ")
	if counted {
		count, step.Fewer = strings.CutPrefix(count, "..")
		if step.Arity, err = strconv.Atoi(count); err != nil || step.Arity < 1 || step.Arity > MaxArity {
			return step, fmt.Errorf("after \"of\" write a count of parameters up to %d, such as 4 or ..3", MaxArity)
		}
	}
	if step.Range, err = parseRange(position); err == nil && step.Index < 0 {
		err = errors.New("a callback's parameters count from 0")
	}
	return step, err
}

func parseSubscript(inner string, language ir.Language) (Step, error) {
	switch inner {
	case "":
		return Step{Kind: StepElement, Field: ir.Element}, nil
	case "key":
		return Step{Kind: StepKey, Field: ir.Key}, nil
	}
	if n, err := strconv.ParseUint(inner, 10, 16); err == nil {
		return Step{Field: ir.KeyField(language, strconv.FormatUint(n, 10))}, nil
	}
	if arg, ok := strings.CutPrefix(inner, "arg["); ok {
		if r, err := parseRange(strings.TrimSuffix(arg, "]")); err == nil && !r.Rest && r.Index >= 0 {
			return Step{Kind: StepKeyed, Field: ir.Element, Range: r}, nil
		}
	}
	return Step{}, fmt.Errorf("cannot read [%s]; write [], [key], [0], ['name'] or [arg[0]]", inner)
}

func parseRange(text string) (Range, error) {
	if text == "*" {
		return Range{Rest: true}, nil
	}
	number, rest := strings.CutSuffix(text, "..")
	n, err := strconv.ParseInt(number, 10, 16)
	if err != nil {
		return Range{}, fmt.Errorf("%q is not a position; write 0, -1, 1.. or *", text)
	}
	return Range{int(n), rest}, nil
}

func cutName(text string) (name, rest string) {
	if i := strings.IndexAny(text, ".["); i >= 0 {
		return text[:i], text[i:]
	}
	return text, ""
}

// cutBrackets splits "[inner]rest", where inner may hold brackets of its own.
func cutBrackets(text string) (inner, rest string, ok bool) {
	if !strings.HasPrefix(text, "[") {
		return "", text, false
	}
	depth := 0
	for i, c := range text {
		switch c {
		case '[':
			depth++
		case ']':
			if depth--; depth == 0 {
				return text[1:i], text[i+1:], true
			}
		}
	}
	return "", text, false
}
