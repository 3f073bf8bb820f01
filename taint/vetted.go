package taint

import (
	"strings"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/vetted"
)

// textual are the weaknesses that need a text of the attacker's own making, and no object or key.
var textual = []int{cwePath, cweScripting, cweRedirect, cweForgery, cweReflection, cwePattern, cweCode, 78, 89, 90, 917, 1336}

// vettedAt returns the doubts that the tests before an instruction give the data of a place that it uses.
func (d *doubter) vettedAt(place fieldprop.Place, at ir.ID, operand int, wanted kept, q *question) Doubts {
	if !q.asks(Known|Unread) || place.Path != fieldprop.Empty || int(place.Var) >= d.program.Size() {
		return 0
	}
	v, use := d.valueAt(ir.ID(place.Var)), vetted.Use{Value: d.valueAt(at), Operand: operand}
	// A test of a whole object says nothing of its members.
	if in := use.Instr(); in.Op == ir.OpLoad || in.Op == ir.OpPhi && operand == noOperand {
		return 0
	}
	return q.of(Known, d.vetted.Known(v, use)) |
		q.of(Unread, d.vetted.Checked(v, use, q.rule.CWE) && d.weakCheck(place, at, operand, d.masks.meet(wanted, d.Analysis.channel(q.rule))) == nil)
}

// vettedOn returns the doubts that an arc has for the tests before it, or for being a sanitizer without a model.
func (d *doubter) vettedOn(a *arc, q *question) Doubts {
	has := d.vertices[a.from].kept
	switch {
	case a.kind == Returned:
		return 0
	case a.kind != Moved:
		return d.vettedAt(d.placeAt(a.from), d.Graph.Sites[a.via].At, noOperand, has, q) | d.vettedWithin(a, q)
	}
	step := &d.Graph.Steps[a.via]
	if step.Widens() {
		return 0
	}
	operand := noOperand
	if d.program.Instr(step.At).Op == ir.OpPhi && d.placeAt(a.from).Var == step.From {
		operand = step.Operand()
	}
	return d.vettedAt(d.placeAt(a.from), step.At, operand, has, q) |
		q.of(Unread, d.tags[step.Tag].assumed() && vetted.Cleans(d.program.Instr(step.At).Call(), q.rule.CWE))
}

// vettedField returns the doubts that an arc has if it hands on an object whose field with the data has been tested. Of
// an object that is tainted whole, that is the one which the way goes on to read.
func (d *doubter) vettedField(a *arc, read *ir.Field, q *question) (doubts Doubts) {
	place := d.placeAt(a.from)
	if a.kind != Called && a.kind != Through || !q.asks(Known|Unread) || int(place.Var) >= d.program.Size() {
		return 0
	}
	names, object := d.names(place.Path), d.valueAt(ir.ID(place.Var))
	if read != nil {
		names = []string{read.Name}
	}
	if len(names) != 1 {
		return 0
	}
	for _, member := range d.vetted.Members(object, names[0]) {
		if place.Since < member.ID() {
			doubts |= d.vettedAt(fieldprop.Place{Var: fieldprop.Var(member.ID())}, d.Graph.Sites[a.via].At, noOperand, d.vertices[a.from].kept, q)
		}
	}
	return doubts
}

// vettedWithin returns the doubts that an arc has for the tests and encoders of a function that it goes through.
func (d *doubter) vettedWithin(a *arc, q *question) (doubts Doubts) {
	if a.kind != Through || !q.asks(Known|Unread) {
		return 0
	}
	f, cwe := d.passed(a), q.rule.CWE
	if formal := d.Graph.Place(fieldprop.Node(d.inside(a).formal)); formal.Path == fieldprop.Empty && int(formal.Var) < d.program.Size() {
		subjects, end := d.vetted.Throughout(d.valueAt(ir.ID(formal.Var)))
		for _, v := range subjects {
			doubts |= d.vettedAt(fieldprop.Place{Var: fieldprop.Var(v.ID())}, end.ID(), noOperand, d.vertices[a.from].kept, q)
		}
	}
	return doubts | q.of(Unread, d.vetted.Hides(f, cwe) || cwe == cweScripting && d.vetted.Escapes(d.valueAt(d.Graph.Sites[a.via].At), f))
}

// readsUnderConstant reports whether an arc takes what was written under an unknown key for the entry of a constant one.
func (d *doubter) readsUnderConstant(a *arc) bool {
	if a.kind != Moved || d.Graph.Steps[a.via].Widens() {
		return false
	}
	held, read := d.names(d.placeAt(a.from).Path), d.names(d.Graph.Steps[a.via].FromPath)
	for i := range min(len(held), len(read)) {
		if held[i] == ir.Element && read[i] != ir.Element && (read[i] == "" || read[i][0] < '0' || read[i][0] > '9') {
			return true
		}
	}
	return false
}

// setsAttribute reports whether an arc is a call that leaves an attribute for a page.
func (d *doubter) setsAttribute(a *arc) bool {
	if a.kind != Moved || d.Graph.Steps[a.via].Widens() {
		return false
	}
	call := d.program.Instr(d.Graph.Steps[a.via].At).Call()
	return call != nil && call.Name == "setAttribute" && strings.HasSuffix(call.Owner, "Context")
}
