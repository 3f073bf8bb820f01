package checks

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// A rendering is the source of one program, without its frame.
type rendering struct {
	language *Language
	program
	call       string
	statements string
	members    []string
}

// render writes a program that ends in call, which is its sink or the recorder.
func (l *Language) render(p program, call string) *rendering {
	r := &rendering{language: l, program: p, call: call}
	text := fmt.Sprintf("%s v = %s;\n%s", l.declare, r.first(fmt.Sprintf(l.read, "value")), r.from(0, "v"))
	r.statements = strings.ReplaceAll(text, "$T", r.valueType())
	return r
}

func (r *rendering) framed(frame string, number int) string {
	return strings.NewReplacer("$number", fmt.Sprint(number), "$statements", r.statements, "$members", strings.Join(r.members, "\n")).Replace(frame)
}

func (r *rendering) String() string {
	return strings.TrimSpace(r.framed("$statements\n$members", 0))
}

func (r *rendering) valueType() string { return cmp.Or(r.position.Type, "String") }

func (r *rendering) first(value string) string { return on(cmp.Or(r.position.in.First, "$a"), value) }

func on(template, value string) string { return strings.ReplaceAll(template, "$a", value) }

var hole = regexp.MustCompile(` ?\$rest\{([^}]*)\} ?|\$(ok|bad|guard|change)\{([^}|]*)\|?([^}]*)\}`)

// from writes the program from stage i on. The stages are the steps, the carrier and the sink.
func (r *rendering) from(i int, value string) string {
	var s step
	switch {
	case i < len(r.steps):
		s = r.steps[i]
	case i == len(r.steps):
		s.form = r.carrier
	default:
		return on(r.call, on(cmp.Or(r.position.in.Last, "$a"), r.language.join(r.program, value)))
	}
	if s.form == nil {
		return r.from(i+1, value)
	}
	suffix := fmt.Sprint(i + 1)
	names := strings.NewReplacer("$rest", "$rest", "$r", "v"+suffix, "$n", suffix, "$a", value, "$T", r.valueType(),
		"$safe", r.first(`"alpha"`), "$other", r.first(fmt.Sprintf(r.language.read, "other")))
	expand := func(template string) string {
		return hole.ReplaceAllStringFunc(names.Replace(template), func(text string) string {
			m := hole.FindStringSubmatch(text)
			if m[2] == "" {
				return "\n" + r.from(i+1, m[1]) + "\n"
			}
			return strings.NewReplacer("$a", m[3], "$reject", m[4], "$n", suffix).Replace(s.check.in.as(m[2]))
		})
	}
	if s.check != nil && s.check.in.Members != "" {
		r.members = append(r.members, names.Replace(s.check.in.Members))
	}
	if members := expand(s.form.in.Members); members != "" {
		r.members = append(r.members, members)
	}
	return strings.TrimSpace(expand(s.form.in.Code))
}

// as writes a check in the way that a form asks for.
func (s spelling) as(kind string) string {
	switch kind {
	case "change":
		return s.Change
	case "ok":
		return cmp.Or(s.OK, not(s.Bad))
	case "bad":
		return cmp.Or(s.Bad, not(s.OK))
	}
	return cmp.Or(s.Guard, "if ("+s.as("bad")+") $reject")
}

var binaryOperator = regexp.MustCompile(` (&&|\|\||[!=]==?|[<>]=?) `)

func not(condition string) string {
	if binaryOperator.MatchString(condition) {
		return "!(" + condition + ")"
	}
	return "!" + condition
}
