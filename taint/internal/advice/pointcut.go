package advice

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// pointcut tests pointcut expressions on one method. What it cannot read does not match.
type pointcut struct {
	advice, method *ir.Func
	bound          map[string]int // the advice's parameters that args(…) ties to the method's
	*syntax
}

// syntax remembers how texts were read, since each is tested on every method.
type syntax struct {
	expressions map[string]*expression
	patterns    map[string]*regexp.Regexp
}

// expression is the outermost operation of a pointcut.
type expression struct {
	either, all []string // the operands of || and of &&
	designator  []string // the submatches of designator
	execution   []string // and of execution, in its operand
}

func (s *syntax) read(text string) *expression {
	e := s.expressions[text]
	if e == nil {
		e = &expression{either: split(text, "||"), all: split(text, "&&"), designator: designator.FindStringSubmatch(strings.TrimSpace(text))}
		if s.expressions[text] = e; e.designator != nil {
			e.execution = execution.FindStringSubmatch(strings.TrimSpace(e.designator[2]))
		}
	}
	return e
}

var (
	designator = regexp.MustCompile(`^([@\w.]*)\s*\((.*)\)$`)
	execution  = regexp.MustCompile(`^(?:public\s+)?\*\s+([\w.*]+)\s*\(\s*\.\.\s*\)$`)
)

func (p *pointcut) matches(text string, depth int) bool {
	holds := func(part string) bool { return p.matches(part, depth) }
	e := p.read(text)
	switch {
	case len(e.either) > 1:
		return slices.ContainsFunc(e.either, holds)
	case len(e.all) > 1:
		return !slices.ContainsFunc(e.all, func(part string) bool { return !holds(part) })
	case e.designator == nil, depth > limits.AdviceDepth:
		return false
	}
	switch name, operand := e.designator[1], strings.TrimSpace(e.designator[2]); name {
	case "":
		return holds(operand)
	case "@annotation":
		return p.has(p.method.Annotations, operand)
	case "@within":
		return p.has(p.method.Class.Annotations, operand)
	case "within":
		return p.covers(operand, p.method.Class.Name)
	case "execution":
		return e.execution != nil && p.covers(e.execution[1], p.method.Class.Name+"."+p.method.Name)
	case "args":
		return p.bind(operand)
	default:
		return operand == "" && p.named(name, depth+1)
	}
}

// split cuts an expression at an operator outside parentheses.
func split(text, operator string) (parts []string) {
	depth, start := 0, 0
	for i := range len(text) {
		switch {
		case text[i] == '(':
			depth++
		case text[i] == ')':
			depth--
		case depth == 0 && i >= start && strings.HasPrefix(text[i:], operator):
			parts, start = append(parts, text[start:i]), i+len(operator)
		}
	}
	return append(parts, text[start:])
}

// covers matches a pattern in which "*" is part of a name and ".." any packages.
func (s *syntax) covers(pattern, name string) bool {
	re, known := s.patterns[pattern]
	if !known {
		re, _ = regexp.Compile("^" + strings.NewReplacer(`\.\.`, `\.(?:[^.]+\.)*`, `\*`, `[^.]*`).Replace(regexp.QuoteMeta(pattern)) + "$")
		s.patterns[pattern] = re
	}
	return re != nil && re.MatchString(name)
}

func (p *pointcut) parameter(name string) int {
	return slices.IndexFunc(p.advice.Params, func(param ir.Param) bool { return param.Name == name })
}

// has reports whether an annotation is there, named by its type or by a parameter of the advice.
func (p *pointcut) has(notes []ir.Annotation, name string) bool {
	if i := p.parameter(name); i >= 0 {
		name = p.advice.Params[i].Type
	}
	return slices.ContainsFunc(notes, func(note ir.Annotation) bool { return strings.HasSuffix("."+note.Name, "."+name) })
}

func (p *pointcut) bind(list string) bool {
	names := strings.Split(strings.ReplaceAll(list, " ", ""), ",")
	for i, name := range names {
		if name == ".." {
			return i == len(names)-1
		}
		own := p.parameter(name)
		if i >= len(p.method.Params) || name != "*" && (own < 0 || p.advice.Params[own].Type != p.method.Params[i].Type) {
			return false
		}
		p.bound[name] = i
	}
	return len(names) == len(p.method.Params)
}

func (p *pointcut) named(name string, depth int) bool {
	for _, f := range p.advice.Class.Methods {
		for _, note := range f.Annotations {
			if f.Name == name && note.Name == annotations+"Pointcut" {
				return p.matches(note.Args["value"], depth)
			}
		}
	}
	return false
}
