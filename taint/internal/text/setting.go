package text

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// An address is given as it is, or as the default of a placeholder: "${mail.api:https://a.example/v1/}".
var address = regexp.MustCompile(`^(?:\$\{[\w.-]+:)?(\w+://[^{}]*)\}?$`)

// defaultAddress returns the URL with which a field starts, if only the configuration replaces it. Whoever
// configures another keeps its form, so a value that is joined to it has the same position.
func (r *Reader) defaultAddress(load values.Value) (url string, ok bool) {
	field := load.Instr().Field()
	if load.Instr().Op != ir.OpLoad || field == nil {
		return "", false
	}
	var defaults []string
	for _, a := range field.Annotations {
		defaults = append(defaults, a.Args["value"], a.Args["defaultValue"])
	}
	for _, store := range r.Stores(field.Name) {
		if store.Instr().Field() != field {
			continue
		}
		if text, constant := r.literal(store.Arg(1)); constant {
			defaults = append(defaults, text)
		} else if store.Arg(1).Instr().Op != ir.OpParam || len(r.Callers(store.F)) > 0 {
			return "", false
		}
	}
	if i := slices.IndexFunc(defaults, address.MatchString); i >= 0 {
		return address.FindStringSubmatch(defaults[i])[1], true
	}
	return "", false
}

var readsSetting = regexp.MustCompile(`^(get(Required)?Property|getenv)$`)

// fillsSetting reports whether an operand fills a template that an object keeps, as a configured address is
// kept. Whoever writes one fixes its host.
func (q *query) fillsSetting(call values.Value, operand ir.Value) bool {
	var template values.Value
	if joining := q.joining(call); (joining == queries.Printf || joining == queries.Braces) && len(arguments(call)) >= 2 {
		template = arguments(call)[0]
	}
	for subject, m := call, q.replacer(call); m != nil && m.Replaces != queries.Splits; m = q.replacer(subject) {
		subject = q.operand(subject, m.From)
		if template = subject; subject.V == ir.None {
			break
		}
	}
	if template.F == nil || template.V == ir.None || template.V == operand {
		return false
	}
	in := q.Definition(template).Instr()
	return in.Kind == ir.NotConst && (in.Op == ir.OpLoad && in.Field() != nil || in.Op == ir.OpCall && readsSetting.MatchString(in.Call().Name))
}
