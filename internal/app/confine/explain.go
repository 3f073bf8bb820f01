package confine

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/frontends/ses"
	"github.com/spoor-sast/spoor/ir"
)

// move is a tuple of Assign that carried an object.
type move struct {
	object, via object
	to, at      engine.Value
	why         string
}

// history finds the moves by which the untrusted code got an object. Tuples are in the order
// of their derivation, so a walk that only goes to earlier ones finds a real derivation.
type history struct {
	*checker
	order map[[2]engine.Value]int
	told  map[object]bool
	moves []move
}

func (c *checker) history(l object) []move {
	h := history{checker: c, order: map[[2]engine.Value]int{}, told: map[object]bool{}}
	for i := range c.stack.Len() {
		h.order[[2]engine.Value(c.stack.At(i))] = i + 1
	}
	h.tell(l)
	return h.moves
}

func (h *history) tell(l object) {
	h.told[l] = true
	var path []move
	for x := engine.Value(untrustedVar); ; {
		m, from, ok := h.into(x, l)
		if !ok {
			break
		}
		path, x = append(path, m), from
	}
	// The function that was called, or the object that was read, came first.
	if len(path) > 0 && path[0].via != 0 && !h.told[path[0].via] {
		h.tell(path[0].via)
	}
	slices.Reverse(path)
	h.moves = append(append(h.moves, move{object: l, at: nowhere, why: "make"}), path...)
}

// into returns the first move that brought l to x, and where it came from.
func (h *history) into(x engine.Value, l object) (m move, from engine.Value, ok bool) {
	for _, relation := range []string{"Assign", "Sift"} {
		for t := range h.db.Relation(relation).Index(0).Lookup(x) {
			n := h.order[[2]engine.Value{t[1], l}]
			if n == 0 || n >= h.order[[2]engine.Value{x, l}] || relation == "Sift" && t[4] != l {
				continue
			}
			if m = (move{l, t[4], x, t[3], h.symbols.Name(t[2])}); relation == "Sift" {
				m.via = 0
			}
			return m, t[1], true
		}
	}
	return move{}, 0, false
}

func (c *checker) leak(t target) Leak {
	leak := Leak{Critical: t.name, Made: c.objects[t.object].span}
	moves := c.history(t.object)
	for i, m := range moves {
		// Of the objects that only lead to the critical one, the last move says enough.
		if m.object != t.object && m.to != untrustedVar {
			continue
		}
		note := c.describe(m, t)
		if m.at == nowhere && m.why != "make" && len(leak.Steps) > 0 && m.object == t.object && moves[i-1].at != nowhere {
			note.Span = leak.Steps[len(leak.Steps)-1].Span
		}
		if note.Text != "" && (len(leak.Steps) == 0 || note != leak.Steps[len(leak.Steps)-1]) {
			leak.Steps, leak.Exit = append(leak.Steps, note), note.Span
		}
	}
	return leak
}

// doubt names the code without a model on which a leak would depend.
func (c *checker) doubt(t target) Note {
	for _, m := range slices.Backward(c.history(t.object)) {
		if m.to == libraryInbox {
			span := c.notes[m.at].Span
			return Note{span, c.name(m.object, t) + " reaches code that has no model, in " + c.quote(span) + ", and that could leak " + t.name}
		}
	}
	return Note{c.objects[t.object].span, "code that has no model is given enough to leak " + t.name}
}

func (c *checker) name(l object, t target) string {
	if l == t.object {
		return t.name
	}
	return c.objects[l].label
}

func (c *checker) quote(span ir.Span) string {
	const most = 60
	text := []rune(strings.Join(strings.Fields(c.file.Source(span)), " "))
	if len(text) > most {
		text = append(text[:most-1], '…')
	}
	return "`" + string(text) + "`"
}

// describe words a move. The text is empty if the source does not show it.
func (c *checker) describe(m move, t target) Note {
	what, via := c.name(m.object, t), c.objects[m.via]
	if m.at == nowhere {
		return map[string]Note{
			"make":   {c.objects[m.object].span, what + " is made"},
			"read":   {via.span, "untrusted code reads " + what + " from " + via.label},
			"return": {via.span, "untrusted code calls " + via.label + ", and gets " + what},
			"throw":  {via.span, "untrusted code calls " + via.label + ", and catches " + what},
		}[m.why]
	}
	s := c.notes[m.at]
	text := map[string]string{
		"argument": what + " is passed to an untrusted function",
		"receiver": what + " is this in a call of an untrusted function",
		"inherit":  what + " is this for a property that untrusted code can define on it or on its prototype",
		"set":      what + " is stored where untrusted code can have a setter",
		"hand":     "untrusted code is handed " + s.Name,
	}[m.why]
	switch {
	case text != "" && s.Op == ses.Convert:
		text += ", as " + c.quote(s.Span) + " is converted by toString or valueOf"
	case text != "" || s.Implicit:
	case m.why == "assign" && s.Name != "assigned to "+what:
		text = what + " is " + s.Name
	case m.why == "this" && s.Op == ses.Call:
		text = what + " is this in " + c.quote(s.Span)
	case m.why == "store":
		text = what + " is stored"
	case m.why == "load" && s.Op == ses.Load:
		text = what + " is read"
	case m.why == "pass" && !via.builtin:
		text = what + " is passed to " + via.label
	case m.why == "receive" && s.Op != ses.Convert:
		text = what + " comes out of " + c.quote(s.Span)
	}
	return Note{s.Span, text}
}
