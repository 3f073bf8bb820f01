// Package text reads what a program does to text on the way to a sink: where a join puts a value,
// judged by the constants around it, and what a replacement leaves of it.
package text

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// Reader answers questions about one program. It is not safe for concurrent use.
type Reader struct {
	*values.Program
	users    map[*ir.Func][][]ir.Value
	builders map[*ir.Func]map[builder][]ir.Value
}

// New returns a reader.
func New(p *values.Program) *Reader {
	return &Reader{p, map[*ir.Func][][]ir.Value{}, map[*ir.Func]map[builder][]ir.Value{}}
}

// Joined returns the positions of an operand of a concatenation.
func (r *Reader) Joined(join values.Value, operand ir.Value) shape.Positions {
	return r.query().positions(join, operand)
}

// Passed returns, in order, the effects of a call on an operand that a propagator takes. element
// is the field of the operand that holds the data, if any.
func (r *Reader) Passed(call values.Value, m *queries.Model, operand ir.Value, element string) (effects []shape.Effect) {
	switch {
	case m.Replaces != queries.NoReplacing:
		effects = r.replaced(call, m)
	case m.Joins == queries.Delimited:
		effects = r.delimited(call, operand, element)
	case m.Joins != queries.NoJoining:
		effects = append(effects, r.Joined(call, operand))
	}
	for _, c := range m.Changes {
		if effects = append(effects, c); c == shape.Cutting {
			effects = append(effects, r.tail(call))
		}
	}
	if m.Normalizes {
		effects = append(effects, shape.Normalizing)
	}
	return append(effects, m.Into)
}

// A call without a body or a model must not leave an encoder or a check trusted if it is named like these.
var (
	decoder = regexp.MustCompile(`(?i)decode|unescape|decrypt|canonicali[sz]e|^(from|parse)(base64|hex)`)
	cutter  = regexp.MustCompile(`(?i)(trim|strip|remove)(start|left|prefix)|after`)
)

// Assumed returns the effects of a call without a body or a model.
func (r *Reader) Assumed(call values.Value) []shape.Effect {
	switch c := call.Instr().Call(); {
	case c == nil:
	case decoder.MatchString(c.Name):
		return []shape.Effect{shape.Decoding}
	case cutter.MatchString(c.Name):
		return []shape.Effect{shape.Cutting}
	}
	return nil
}

// Sunk returns the positions in which a sink puts an operand.
func (r *Reader) Sunk(at values.Value, m *queries.Model, operand ir.Value) shape.Positions {
	switch {
	case at.Instr().Op != ir.OpCall:
	case m.Joins == queries.Words:
		if p, ok := r.word(at, operand); ok {
			return shape.At(p)
		}
	case m.Into == 0 && r.joining(at) != queries.NoJoining:
		return r.Joined(at, operand)
	}
	return m.Into
}

// model returns the first model of a call that passes a test, or nil.
func (r *Reader) model(v values.Value, test func(*queries.Model) bool) *queries.Model {
	if v.Instr().Op != ir.OpCall {
		return nil
	}
	models := r.Models(v)
	if i := slices.IndexFunc(models, test); i >= 0 {
		return models[i]
	}
	return nil
}

// joining returns how an instruction puts its operands together.
func (r *Reader) joining(v values.Value) queries.Joining {
	if concatenates(v) {
		return queries.Concatenated
	}
	if m := r.model(v, func(m *queries.Model) bool { return m.Joins != queries.NoJoining }); m != nil {
		return m.Joins
	}
	return queries.NoJoining
}

func concatenates(v values.Value) bool {
	in := v.Instr()
	return in.Op == ir.OpConcat || in.Op == ir.OpBinary && in.Name == "+"
}

// usersOf returns the instructions that have a value as an operand, once for each time.
func (r *Reader) usersOf(v values.Value) []ir.Value {
	users, ok := r.users[v.F]
	if !ok {
		users = make([][]ir.Value, len(v.F.Instrs))
		for i := range v.F.Instrs {
			for _, a := range v.F.Instrs[i].Args {
				users[a] = append(users[a], ir.Value(i))
			}
		}
		r.users[v.F] = users
	}
	return users[v.V]
}

// literal returns the text of a value that is a constant other than a pattern.
func (r *Reader) literal(v values.Value) (string, bool) {
	if v.F == nil || v.V == ir.None {
		return "", false
	}
	text, kind := r.Constant(v)
	return text, kind == ir.String || kind == ir.Char || kind == ir.Int || kind == ir.Float
}

// operand returns the first value that a model's place stands for at a call.
func (r *Reader) operand(call values.Value, place queries.Place) values.Value {
	if found := place.Operands(call.F, call.V); len(found) > 0 {
		return call.With(found[0])
	}
	return call.With(ir.None)
}

func arguments(call values.Value) (list []values.Value) {
	for _, a := range call.Instr().Args[ir.FirstArg:] {
		list = append(list, call.With(a))
	}
	return list
}
