package text

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// replacer returns the model by which a call replaces or splits, or nil.
func (r *Reader) replacer(call values.Value) *queries.Model {
	return r.model(call, func(m *queries.Model) bool { return m.Replaces != queries.NoReplacing && !isNewText(m) })
}

func isNewText(m *queries.Model) bool { return m.From.String() == m.With.String() }

func (r *Reader) splitter(call values.Value) *queries.Model {
	return r.model(call, func(m *queries.Model) bool { return m.Replaces == queries.Splits })
}

func (r *Reader) replaced(call values.Value, m *queries.Model) []shape.Effect {
	switch {
	case isNewText(m):
		return []shape.Effect{r.Joined(call, r.operand(call, m.With).V)}
	case m.Replaces == queries.Splits:
		return r.split(call, m)
	}
	return r.replacing(call)
}

// replacing returns the effect of a replacement on its subject, given those that made the subject.
func (r *Reader) replacing(call values.Value) []shape.Effect {
	var chain []shape.Replacement
	for len(chain) < limits.Replacements {
		step, subject, ok := r.replacement(call)
		if !ok {
			break
		}
		chain, call = slices.Insert(chain, 0, step), subject
	}
	if chain == nil {
		return nil
	}
	return []shape.Effect{shape.Replacing(chain...)}
}

// replacement reads a call that replaces, or that joins what another has split.
func (r *Reader) replacement(call values.Value) (step shape.Replacement, subject values.Value, ok bool) {
	var with values.Value
	m, syntax := r.replacer(call), queries.PlainText
	if r.joining(call) == queries.Delimited {
		delimiter, _, list := r.items(call)
		if call, with, m = list, delimiter.Value, r.splitter(list); m == nil || len(arguments(list)) > 1 {
			return step, subject, false
		}
	} else if m == nil || m.Replaces == queries.Splits {
		return step, subject, false
	} else {
		with, syntax = r.operand(call, m.With), m.Syntax
	}
	step.Pattern, ok = r.sought(call, m)
	step.All = m.Replaces != queries.ReplacesFirst || strings.Contains(step.Pattern.Flags, "g")
	if text, constant := r.literal(with); constant {
		step.With = newText(text, syntax)
	} else if m.With.Root == queries.NoRoot && m.Replaces != queries.Splits {
		step.With = []string{""}
	}
	return step, r.operand(call, m.From), ok && !strings.Contains(step.Pattern.Flags, "y")
}

// newText splits a replacement where it repeats the match or a group of it.
func newText(text string, syntax queries.Syntax) []string {
	pieces := []string{""}
	for i := 0; i < len(text); i++ {
		switch c, more := text[i], i+1 < len(text); {
		case !more, syntax == queries.PlainText:
		case c == '\\' && syntax == queries.JavaPattern, c == '$' && text[i+1] == '$':
			i++
		case c == '$' && strings.IndexByte("&0123456789{<`'", text[i+1]) >= 0:
			pieces, i = append(pieces, ""), i+1
			continue
		}
		pieces[len(pieces)-1] += text[i : i+1]
	}
	return pieces
}

// sought returns the pattern that a call looks for.
func (r *Reader) sought(call values.Value, m *queries.Model) (shape.Pattern, bool) {
	find := r.operand(call, m.Find)
	if text, ok := r.literal(find); ok && m.Syntax != queries.JavaPattern {
		return shape.Literal(text), text != ""
	}
	return r.pattern(find, limits.Definitions)
}

// pattern returns the regular expression that a value is or stands for.
func (r *Reader) pattern(v values.Value, depth int) (p shape.Pattern, ok bool) {
	if v.V == ir.None || depth == 0 {
		return p, false
	}
	v = r.Definition(v)
	switch text, kind := v.F.Constant(v.V); kind {
	case ir.Regex:
		end := max(strings.LastIndexByte(text, '/'), 1)
		return shape.Pattern{Source: text[1:end], Flags: text[end+1:]}, true
	case ir.String:
		return shape.Pattern{Source: text, Nested: v.F.Traits().Classes}, true
	default:
	}
	m := r.model(v, func(m *queries.Model) bool { return m.Pattern })
	if m == nil {
		return p, false
	}
	p, ok = r.pattern(r.operand(v, m.From), depth-1)
	if args := arguments(v); m.From.Root == queries.RootArg && len(args) > 1 {
		// Flags that are not text may make a class find more or less, in case alone.
		if flags, kind := r.Constant(args[1]); kind == ir.String {
			p.Flags = flags
		} else {
			p.Flags = "im"
		}
	}
	return p, ok
}

// split returns the effects of taking pieces of a text. They hold no separator, which counts only
// if the program picks single ones: a list that is handed on may be joined again.
func (r *Reader) split(call values.Value, m *queries.Model) (effects []shape.Effect) {
	picked, later := true, false
	for _, user := range r.usersOf(call) {
		switch v := call.With(user); {
		case r.joining(v) == queries.Delimited:
			picked = false
		case v.Instr().Op == ir.OpUnary:
		case v.Instr().Op == ir.OpLoad:
			first := v.Instr().Name == ir.KeyField(v.F.File.Language, "0")
			method := slices.ContainsFunc(r.usersOf(v), func(c ir.Value) bool {
				return v.F.Instrs[c].Op == ir.OpCall && v.F.Instrs[c].Args[ir.CalleeArg] == user
			})
			later = later || !first && !method
		default:
			picked, later = picked && r.picks(v), true
		}
	}
	if later {
		effects = append(effects, shape.Cutting)
	}
	if p, ok := r.sought(call, m); ok && picked && len(arguments(call)) == 1 {
		effects = append(effects, shape.Replacing(shape.Replacement{Pattern: p, All: true}))
	}
	return effects
}

// picks reports whether a call returns one element of its receiver.
func (r *Reader) picks(call values.Value) bool {
	return r.model(call, func(m *queries.Model) bool {
		return m.From.Root == queries.RootThis && len(m.From.Steps) == 1 && m.To.String() == "return" && m.Transfer == queries.Same
	}) != nil
}
