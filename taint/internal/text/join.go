package text

import (
	"slices"
	"strconv"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/taint/internal/values"
)

// contexts are those that the text so far may have. The paths to a join can differ in it.
type contexts []shape.Context

var start = contexts{{}}

func (cs contexts) after(text string) (next contexts) {
	for _, c := range cs {
		next = next.or(contexts{c.After(text)})
	}
	return next
}

func (cs contexts) or(others contexts) contexts {
	for _, c := range others {
		if !slices.Contains(cs, c) {
			cs = append(slices.Clip(cs), c)
		}
	}
	if len(cs) > limits.JoinContexts {
		return start
	}
	return cs
}

// A query reads the text around one operand. Its answers are its own, so that they do not depend
// on what was asked before.
type query struct {
	*Reader
	budget  int
	reached map[reading]contexts
	built   map[moment]contexts
}

type reading struct {
	from shape.Context
	v    values.Value
}

func (r *Reader) query() *query {
	return &query{r, limits.JoinParts, map[reading]contexts{}, map[moment]contexts{}}
}

func (q *query) spend() bool {
	q.budget--
	return q.budget >= 0
}

// past returns the contexts after some parts.
func (q *query) past(cs contexts, parts ...part) contexts {
	for _, p := range parts {
		if p.constant() {
			cs = cs.after(p.text)
			continue
		}
		var next contexts
		for _, c := range cs {
			key := reading{c, p.Value}
			if q.reached[key] == nil {
				q.reached[key] = q.pastValue(c, p.Value)
			}
			next = next.or(q.reached[key])
		}
		cs = next
	}
	return cs
}

func (q *query) pastValue(c shape.Context, v values.Value) (next contexts) {
	v = q.Definition(v)
	if text, ok := q.literal(v); ok {
		return contexts{c.After(text)}
	}
	if url, ok := q.defaultAddress(v); ok {
		return contexts{c.After(url)}
	}
	switch in := v.Instr(); {
	case !q.spend():
	case in.Op == ir.OpPhi, in.Op == ir.OpCopy:
		for i, operand := range in.Args {
			// A loop is taken to leave the context as it found it.
			if operand < v.V && !v.Arg(i).Absent() {
				next = next.or(q.past(contexts{c}, part{Value: v.Arg(i)}))
			}
		}
	case q.joining(v) != queries.Appended:
		if parts := q.layout(v); parts != nil {
			next = q.past(contexts{c}, parts...)
		}
	}
	if next == nil {
		return contexts{c.After(shape.Unknown)}
	}
	return next
}

// head returns the start of the text of some parts.
func (q *query) head(parts []part) (text string) {
	for _, p := range parts {
		if len(text) >= limits.JoinFollowing {
			break
		}
		if text += p.text; !p.constant() {
			text += q.flat(p.Value)
		}
	}
	return text
}

// surroundings are the contexts before a value and the start of the text after it.
type surroundings struct {
	before    contexts
	following string
}

// outerJoin returns the join of which a concatenation is a part, if nothing else uses it. Its
// operands then get their positions in the whole, as if there were no brackets.
func (q *query) outerJoin(inner values.Value) (values.Value, bool) {
	if !concatenates(inner) || len(q.usersOf(inner)) != 1 {
		return inner, false
	}
	outer := inner.With(q.usersOf(inner)[0])
	return outer, (concatenates(outer) || q.joining(outer) == queries.Appended) &&
		slices.ContainsFunc(q.layout(outer), func(p part) bool { return p.Value == inner })
}

// around returns the surroundings of each place where a value is a part of a join.
func (q *query) around(join values.Value, is func(part) bool) (found []surroundings) {
	parts, whole := q.layout(join), surroundings{before: start}
	if outer, ok := q.outerJoin(join); ok && q.spend() {
		whole = q.around(outer, func(p part) bool { return p.Value == join })[0]
	} else if q.joining(join) == queries.Appended {
		whole = q.aroundAppend(join)
	}
	for i, p := range parts {
		if is(p) {
			found = append(found, surroundings{q.past(whole.before, parts[:i]...), q.head(append(slices.Clip(parts[i+1:]), part{text: whole.following}))})
		}
	}
	return found
}

// positions returns those of an operand in a join. It has none if they are not known.
func (q *query) positions(join values.Value, operand ir.Value) shape.Positions {
	if _, placed := q.outerJoin(join.With(operand)); placed {
		return 0
	}
	if q.fillsSetting(join, operand) {
		return shape.At(shape.URLPath)
	}
	return q.positionsOf(join, func(p part) bool { return p.Value == join.With(operand) })
}

func (q *query) positionsOf(join values.Value, is func(part) bool) (ps shape.Positions) {
	for _, s := range q.around(join, is) {
		for _, c := range s.before {
			ps |= c.Positions(s.following)
		}
	}
	if q.joining(join) == queries.Resolved {
		ps |= shape.At(shape.PathResolved)
	}
	return ps
}

// delimited returns the effects of a call that puts a delimiter between the elements of a list.
func (r *Reader) delimited(call values.Value, operand ir.Value, element string) []shape.Effect {
	delimiter, items, list := r.items(call)
	switch {
	case operand != list.V:
		return []shape.Effect{r.Joined(call, operand)}
	case r.splitter(list) != nil:
		return r.replacing(call)
	case items == nil:
		// Any element may be the first, but few programs take their own name from outside.
		ps := shape.At(shape.ShellLaterWord)
		if text, constant := r.literal(delimiter.Value); constant && text == "" {
			return nil // the elements may be the characters of one word
		} else if text == "/" {
			ps |= shape.At(shape.PathResolved, shape.PathFolder)
		}
		return []shape.Effect{ps}
	}
	for i, item := range items {
		if element == ir.KeyField(call.F.File.Language, strconv.Itoa(i)) {
			items = []values.Value{item}
			break
		}
	}
	return []shape.Effect{r.query().positionsOf(call, func(p part) bool {
		return slices.Contains(items, p.Value) && p.Instr().Kind == ir.NotConst
	})}
}
