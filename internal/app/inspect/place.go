package inspect

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/mini"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint"
)

// findPlaces returns the values, each with its fields, that a user's PLACE
// stands for. A line stands for what it defines and, as the end of a flow,
// also for what it uses.
func findPlaces(p *project.Project, names *facts.Names, text string, end bool) ([]taint.Probe, error) {
	if pos, ok := ParsePosition(text); ok {
		return placesAt(p, pos, end)
	}
	m := regexp.MustCompile(`^(?:([^']*)/)?(\(.*\)(?:#\d+)?|[^./\[\]]+)([.\[].*)?$`).FindStringSubmatch(text)
	if m == nil {
		return nil, fmt.Errorf("%q is neither an access path such as F/p.f nor a position such as a.js:12", text)
	}
	function, variable, path := m[1], m[2], m[3]
	var found []taint.Probe
	if id, ok := names.Lookup(function + "/" + variable); ok && strings.ContainsAny(function+variable, "#%(") {
		found = []taint.Probe{{Value: id}}
	} else {
		var err error
		if found, err = placesNamed(p.Program, function, variable); err != nil {
			return nil, err
		}
	}
	for i, place := range found {
		f, _ := p.Program.At(place.Value)
		fields, err := parseFields(path, f.File.Language)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", text, err)
		}
		found[i].Fields = slices.Concat(place.Fields, fields)
	}
	return found, nil
}

// placesNamed looks for a variable in the functions of a name, or in all of
// them if it is empty.
func placesNamed(prog *ir.Program, function, variable string) ([]taint.Probe, error) {
	funcs := prog.Funcs
	if function != "" && function != "<global>" {
		var err error
		if funcs, err = functionsNamed(prog, function); err != nil {
			return nil, err
		}
	}
	var found []taint.Probe
	known := map[string]bool{}
	for _, f := range funcs {
		for name, places := range variablesOf(f) {
			if known[name] = true; name == variable {
				found = append(found, places...)
			}
		}
	}
	if len(found) == 0 {
		scope := strings.TrimSuffix(" in "+function, " in ")
		return nil, fmt.Errorf("there is no variable %q%s%s", variable, scope, suggest.Hint(variable, slices.Sorted(maps.Keys(known))))
	}
	return found, nil
}

// variablesOf returns the values that each of a function's variables ever has.
func variablesOf(f *ir.Func) map[string][]taint.Probe {
	all := map[string][]taint.Probe{}
	add := func(name string, v ir.Value) {
		place := taint.Probe{Value: f.IDOf(v)}
		if boxed, ok := strings.CutPrefix(name, "&"); ok {
			name, place.Fields = boxed, []string{mini.Pointee}
		}
		// A global's name starts with its class or its file.
		name = name[strings.LastIndexAny(name, ".:")+1:]
		all[name] = append(all[name], place)
	}
	add("return", ir.Result)
	add("<result>", ir.Result)
	add("<thrown>", ir.Thrown)
	if f.File.Language != ir.Mini {
		add("this", ir.This)
	}
	for _, named := range f.Names {
		add(named.Name, named.Value)
	}
	for v := range f.Instrs {
		switch in := &f.Instrs[v]; in.Op {
		case ir.OpParam:
			add(in.Name, ir.Value(v))
		case ir.OpGet:
			add(in.Var().Name, ir.Value(v))
		case ir.OpSet:
			add(in.Var().Name, in.Args[0])
		default:
		}
	}
	return all
}

func parseFields(path string, language ir.Language) ([]string, error) {
	step := regexp.MustCompile(`^(?:\.([^.\[\]]+)|\[(|key)\]|\['(.*?)'\]|\[(\d+)\])`)
	var fields []string
	for path != "" {
		m := step.FindStringSubmatch(path)
		switch {
		case m == nil:
			return nil, fmt.Errorf("cannot read %q; a step is .field, [], [0], ['key'] or .*", path)
		case slices.Contains(fields, ir.Star):
			return nil, fmt.Errorf("nothing can follow .*, but %q does", path)
		case m[1] != "":
			fields = append(fields, m[1])
		case m[0] == ir.Element, m[0] == ir.Key:
			fields = append(fields, m[0])
		case language == ir.Mini:
			fields = append(fields, ir.Element)
		default:
			fields = append(fields, ir.KeyField(language, m[3]+m[4]))
		}
		path = path[len(m[0]):]
	}
	return fields, nil
}

func placesAt(p *project.Project, pos Position, end bool) ([]taint.Probe, error) {
	file, span, err := pos.resolve(p)
	if err != nil {
		return nil, err
	}
	var found []taint.Probe
	if pos.Column > 0 {
		found = placesUnder(file, span)
	} else {
		found = placesOnLine(file, span, end)
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s:%d has no value: it is no statement, a constant, or dead code", file.Path, pos.Line)
	}
	return found, nil
}

func placesOnLine(file *ir.File, line ir.Span, end bool) []taint.Probe {
	var found []taint.Probe
	for _, f := range file.Funcs {
		add := func(v ir.Value, at ir.ID) {
			if op := f.Instrs[v].Op; op.Defines() && op != ir.OpConst {
				found = append(found, taint.Probe{Value: f.IDOf(v), At: at})
			}
		}
		for v := ir.Thrown + 1; int(v) < len(f.Instrs); v++ {
			in := &f.Instrs[v]
			if start := facts.Start(in); start < line.Start || start >= line.End || in.Op == ir.OpPhi {
				continue
			}
			if !end {
				add(v, 0)
				if in.Op == ir.OpStore || in.Op == ir.OpSet || in.Op == ir.OpReturn {
					for _, from := range f.Assignments(v) {
						add(from.Value, 0)
					}
				}
				continue
			}
			add(v, 0)
			// The object that a field is read from does not itself arrive on the line.
			for operand := range f.Uses(v) {
				if in.Op != ir.OpLoad {
					add(operand, f.IDOf(v))
				}
			}
		}
	}
	return found
}

// placesUnder returns the variable whose name covers a character, or else the
// smallest expression that does.
func placesUnder(file *ir.File, char ir.Span) []taint.Probe {
	f := innermost(file, char)
	if f == nil {
		return nil
	}
	word := regexp.MustCompile(`\.?[\pL\pN_$]+`)
	line, _ := file.Position(char.Start)
	span := file.Line(line)
	for _, m := range word.FindAllStringIndex(file.Source(span), -1) {
		if offset := int(char.Start - span.Start); m[0] <= offset && offset < m[1] {
			if places := variablesOf(f)[file.Source(span)[m[0]:m[1]]]; places != nil && file.Source(span)[m[0]:m[1]] != "return" {
				return places
			}
		}
	}
	best := ir.None
	for v := ir.Thrown + 1; int(v) < len(f.Instrs); v++ {
		in := &f.Instrs[v]
		covers := in.Span.Start <= char.Start && char.Start < in.Span.End
		// A method is read and then called, and its name stands for the call.
		called := in.Op == ir.OpCall && in.Args[ir.CalleeArg] == best
		if covers && in.Op.Defines() && in.Op != ir.OpPhi && (best == ir.None || called || length(in.Span) <= length(f.Instrs[best].Span)) {
			best = v
		}
	}
	if best == ir.None || f.Instrs[best].Op == ir.OpConst {
		return nil
	}
	return []taint.Probe{{Value: f.IDOf(best)}}
}
