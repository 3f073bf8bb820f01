package oracle

import (
	"fmt"
	"regexp"
	"strings"
)

// A rendering is the source of one program.
type rendering struct {
	language *Language
	number   int
	members  []string
	files    map[string]string
}

// render returns the files of a program by their names, which include its number.
func (l *Language) render(p program, number int) map[string]string {
	r := &rendering{language: l, number: number, files: map[string]string{}}
	statements := r.steps(p)
	r.files[fmt.Sprintf(l.mainName, number)] = strings.NewReplacer(
		"$imports", l.imports,
		"$number", fmt.Sprint(number),
		"$statements", statements,
		"$members", strings.Join(r.members, "\n"),
	).Replace(l.frame)
	return r.files
}

func (r *rendering) steps(steps []step) string {
	var b strings.Builder
	for _, s := range steps {
		suffix := fmt.Sprintf("%d_%d", r.number, s.id)
		// A body's members go in the file that holds the body.
		home := r
		if strings.Contains(s.feature.module, "$body") {
			home = &rendering{language: r.language, number: r.number, files: r.files}
		}
		expand := strings.NewReplacer(
			"$a", r.bind(&b, s, "a", s.a),
			"$body", "\n"+home.steps(s.body),
			"$b", r.bind(&b, s, "b", s.b),
			"$r", s.result(),
			"$x", s.input(),
			"$y", s.bodyResult(),
			"$n", suffix,
			"$imports", r.language.imports,
		).Replace
		fmt.Fprintf(&b, "%s\nsink(%d, %s);\n", expand(s.feature.statements), s.id, s.result())
		if s.feature.members != "" {
			r.members = append(r.members, expand(s.feature.members))
		}
		if s.feature.module != "" {
			module := expand(s.feature.module)
			if home != r {
				module += strings.Join(home.members, "\n")
			}
			r.files[expand(s.feature.moduleName)] = module
		}
	}
	return b.String()
}

// bind returns a variable that holds the operand, so that a template may use it twice.
func (r *rendering) bind(b *strings.Builder, s step, name, operand string) string {
	if operand != marked && operand != unknown && operand != literal {
		return operand
	}
	variable := fmt.Sprint(name, s.id)
	fmt.Fprintf(b, "%s %s = %s;\n", r.language.declare, variable, operand)
	return variable
}

var sinkCall = regexp.MustCompile(`^sink\((\d+),`)

// sinkAt returns the id of the sink on a line of a file, or 0.
func sinkAt(source string, line int) (id int) {
	lines := strings.Split(source, "\n")
	if line < 1 || line > len(lines) {
		return 0
	}
	if match := sinkCall.FindStringSubmatch(lines[line-1]); match != nil {
		_, _ = fmt.Sscan(match[1], &id)
	}
	return id
}
