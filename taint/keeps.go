package taint

import (
	"slices"

	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
	"github.com/spoor-sast/spoor/star"
	"github.com/spoor-sast/spoor/taint/internal/checks"
)

// tag says where a step came from, if the IR does not imply it.
type tag struct {
	kept  kept
	model *queries.Model
	marks Marks // of a call that has no body and no model
}

func (t tag) assumed() bool { return t.marks&Assumed != 0 }

func (a *Analysis) tag(t tag) uint32 {
	id, ok := a.tagIDs[t]
	if !ok {
		id = uint32(len(a.tags))
		a.tags = append(a.tags, t)
		a.tagIDs[t] = id
	}
	return id
}

// sanitizer says that a variable, or a place below it, is clean from its definition.
type sanitizer struct {
	path  fieldprop.Path
	model *queries.Model
	next  *sanitizer
}

const noOperand = checks.NoOperand

// assumedDepth is how many fields deep a library that is handed an object is assumed to dig
// for its result. What writes text or an unknown type may be a serialiser, and digs deeper.
func (a *Analysis) assumedDepth(s *fieldprop.Step) int {
	f, v := a.program.At(s.At)
	if t := f.Instrs[v].Type; t == "" || t == a.options.Dialect(f).Text || t == "byte[]" {
		return limits.SerialisedDepth
	}
	return limits.AssumedDepth
}

// keeps returns what the data of a node keeps across a step.
func (a *Analysis) keeps(n fieldprop.Node, s *fieldprop.Step) kept {
	if s.Widens() {
		return a.sanitizerKeeps(a.Graph.Place(n)).with(Widened)
	}
	marks := a.marksOf(n) | a.tags[s.Tag].marks
	if a.savesWhole(n, s) {
		marks |= Assumed
	}
	return a.keepsAcross(a.Graph.Place(n), s).with(marks)
}

func (a *Analysis) marksOf(n fieldprop.Node) Marks {
	if a.Graph.Widened(n) {
		return Widened
	}
	return 0
}

// marksAt returns the marks of data that enters or leaves a site's targets as a node.
func (a *Analysis) marksAt(n fieldprop.Node, s *fieldprop.Site) Marks {
	if s.Guessed {
		return a.marksOf(n) | Guessed
	}
	return a.marksOf(n)
}

// passes reports whether any of a node's data may cross a step. It reads no check and no text.
func (a *Analysis) passes(n fieldprop.Node, s *fieldprop.Step) bool {
	p := a.Graph.Place(n)
	if s.Widens() {
		return true
	}
	k := a.keepsByKind(p, s)
	if p.Var == s.From {
		k = a.masks.meet(a.keepsAnywhere(a.readBy(p, s)), k)
	}
	return a.masks.meet(k, a.active) != keepsNothing
}

func (a *Analysis) keepsAcross(p fieldprop.Place, s *fieldprop.Step) kept {
	k := a.keepsByKind(p, s)
	if p.Var != s.From || k == keepsNothing {
		return k
	}
	if s.Transfer >= fieldprop.Computed {
		k = a.masks.meet(k, a.changed(s, p.Path))
	}
	operand := noOperand
	if a.program.Instr(s.At).Op == ir.OpPhi {
		operand = s.Operand()
	}
	return a.masks.meet(a.keepsAt(a.readBy(p, s), s.At, operand), k)
}

// readBy returns the part of a place that a step reads.
func (a *Analysis) readBy(p fieldprop.Place, s *fieldprop.Step) fieldprop.Place {
	if ps := a.Graph.Paths; len(ps.Fields(s.FromPath)) > len(ps.Fields(p.Path)) {
		p.Path = s.FromPath
	}
	return p
}

// keepsByKind returns what a step keeps by its model, its kind and its types.
func (a *Analysis) keepsByKind(p fieldprop.Place, s *fieldprop.Step) kept {
	m, ps := a.masks, a.Graph.Paths
	k := a.tags[s.Tag].kept
	if p.Var != s.From {
		// A change to a whole object does not reach the parts of the program that it only refers to.
		if in := a.program.Instr(s.At); p.Path == fieldprop.Empty && in.Op == ir.OpStore && in.Field() != nil && a.points.Collaborator(in.Field()) {
			return keepsNothing
		}
		return k
	}
	if a.tags[s.Tag].assumed() && ps.Depth(p.Path) > a.assumedDepth(s) {
		return keepsNothing
	}
	f, v := a.program.At(s.At)
	switch in := &f.Instrs[v]; {
	case in.Op == ir.OpLoad && in.Field() != nil:
		whole := p.Path == fieldprop.Empty || len(ps.Fields(p.Path)) == 1 && ps.Starred(p.Path) && ps.Last(p.Path) == 0
		if whole && a.points.Collaborator(in.Field()) {
			return keepsNothing
		}
		if whole && isFile(in.Field().Type) && slices.Contains(a.options.Threats, libraryLabel) {
			k = m.meet(k, m.chosenFile)
		}
	case a.tags[s.Tag].assumed() && p.Path != fieldprop.Empty && callsElement(f, in, ir.ID(s.From)):
		return keepsNothing
	case in.Op == ir.OpConcat, in.Op == ir.OpBinary:
		if a.options.Dialect(f).Properties && labelled(f, v) {
			k = m.meet(k, m.safeKey)
		}
	}
	if s.Transfer >= fieldprop.Computed {
		k = m.meet(k, m.derived)
	}
	if a.scalar(s.To) || a.chosenConstant(p) {
		k = m.meet(k, m.scalar)
	}
	return k
}

func (a *Analysis) scalar(v fieldprop.Var) bool {
	if int(v) >= a.program.Size() {
		return false
	}
	f, value := a.program.At(ir.ID(v))
	in := &f.Instrs[value]
	return in.Scalar || in.Op == ir.OpLoad && in.Name == "length" && a.options.Dialect(f).Properties
}

// chosenConstant reports whether a place is an enum as a whole. Outside data chooses its constant
// and fills none of its fields.
func (a *Analysis) chosenConstant(p fieldprop.Place) bool {
	if p.Path != fieldprop.Empty || len(a.enums) == 0 || int(p.Var) >= a.program.Size() {
		return false
	}
	f, v := a.program.At(ir.ID(p.Var))
	return a.enums[f.TypeOf(v)]
}

// keepsAnywhere returns what a place keeps by its type and the sanitizers that define it.
func (a *Analysis) keepsAnywhere(p fieldprop.Place) kept {
	m, k := a.masks, keepsAll
	if a.scalar(p.Var) || a.chosenConstant(p) {
		k = m.scalar
	}
	if p.Since == 0 {
		for s := a.sanitized[p.Var]; s != nil; s = s.next {
			if s.cleans(a.Graph.Paths, p.Path) {
				k = m.meet(k, m.entry(s.model.Entry))
			}
		}
	}
	return k
}

// keepsAt returns what a place keeps when an instruction, or one operand of a phi, uses it.
func (a *Analysis) keepsAt(p fieldprop.Place, at ir.ID, operand int) kept {
	k := a.masks.meet(a.keepsAnywhere(p), a.keepsDeclared(p, at, operand))
	if k == keepsNothing {
		return k
	}
	return a.masks.meet(k, kept(a.checked(a.checks, p, at, operand)))
}

// hits returns the channel of a sink if it gets what a node holds.
func (a *Analysis) hits(s *Sink, n fieldprop.Node) kept {
	p := a.Graph.Place(n)
	if a.Graph.Merged(n) {
		p.Path = s.path
		if s.anytime {
			return s.channel
		}
		return a.masks.meet(s.channel, a.keepsAt(p, s.At, noOperand))
	}
	if !a.matches(s, p.Path) {
		return keepsNothing
	}
	if s.anytime {
		return s.channel.with(a.marksOf(n))
	}
	if !a.Graph.Holds(n, s.At, s.path) {
		return keepsNothing
	}
	if ps := a.Graph.Paths; len(ps.Fields(s.path)) > len(ps.Fields(p.Path)) {
		p.Path = s.path
	}
	return a.masks.meet(s.channel, a.keepsAt(p, s.At, noOperand)).with(a.marksOf(n))
}

func (a *Analysis) matches(s *Sink, held fieldprop.Path) bool {
	ps := a.Graph.Paths
	rest := ps.Suffix(s.path, held)
	switch {
	case s.path == a.chosen:
		return held == a.chosen
	case rest == fieldprop.Empty, rest != fieldprop.NoPath && ps.Name(ps.Fields(rest)[0]) == hidden && len(ps.Fields(rest)) == 1:
		return true
	case rest == fieldprop.NoPath:
		return star.Yields(ps, held, s.path)
	}
	// The built-in packs say where elements count. Users expect an array of tainted text to.
	return s.Model != nil && !s.Model.Origin.Builtin && !s.Rule.Identity && ps.Whole(ps.Fields(rest)[0]) && ps.Elements(rest)
}
