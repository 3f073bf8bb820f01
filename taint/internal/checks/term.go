package checks

import (
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/dotted"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/internal/shape"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// frame is a function, with what is known of its operands.
type frame struct {
	*function
	caller *frame
	call   ir.Value          // in the caller; ir.None if a library runs the function
	values map[ir.Value]term // those that are supposed to be something
	depth  int               // how many callers it has
	base   *frame            // the frame that it narrows
	// consulted says that something was asked of an operand that is not known.
	consulted bool
}

func (fr *frame) calling(callee *function, at ir.Value) *frame {
	return &frame{function: callee, caller: fr, call: at, depth: fr.depth + 1}
}

func (fr *frame) running(callback *function) *frame { return fr.calling(callback, ir.None) }

func (fr *frame) consult() {
	for ; fr != nil; fr = fr.base {
		if fr.consulted = true; fr.caller != nil {
			fr.caller.consult()
		}
	}
}

// term is a value of a frame or, if element, any element of that.
type term struct {
	*frame
	v       ir.Value
	element bool
}

func (fr *frame) term(v ir.Value) term { return term{frame: fr, v: v} }

func (t term) instr() *ir.Instr { return &t.Instrs[t.v] }

func (t term) operand() operand { return operand{t.Func, t.v} }

func (t term) anyElement() term { return term{t.frame, t.v, true} }

func (t term) constant() (string, ir.ConstKind) {
	if t.element {
		return "", ir.NotConst
	}
	return t.Constant(t.v)
}

func (t term) isElement() bool {
	t = t.bound()
	return t.element || t.instr().Op == ir.OpLoad && t.instr().Name == ir.Element
}

// termOf returns a value of a function, in the frame that this one has for it if there is one.
func (fr *frame) termOf(o operand) term {
	for outer := fr; outer != nil; outer = outer.caller {
		if outer.Func == o.f {
			return outer.term(o.v)
		}
	}
	return fr.p.outline(o.f).frame.term(o.v)
}

// bound looks through conversions, the operands that the frame knows, and captured variables.
func (t term) bound() term {
	for range limits.GuardOrigin + t.depth {
		next, in := t, t.instr()
		supposed, isSupposed := t.values[t.v]
		switch k := operandOf(t.Func, t.v); {
		case isSupposed:
			next = supposed
		case t.Unconverted(t.v) != t.v:
			next.v = t.Unconverted(t.v)
		case k >= ir.FirstArg && t.call != ir.None && k < len(t.caller.Instrs[t.call].Args):
			next = t.caller.term(t.caller.Instrs[t.call].Args[k])
		case in.Op == ir.OpGet && in.Var().Owner != nil && !in.Var().Owner.Init && in.Var().Final():
			owner := t.p.outline(in.Var().Owner)
			if t.consulted = true; len(owner.writes[in.Var()]) == 0 {
				return t
			}
			next = t.termOf(operand{owner.Func, owner.Instrs[owner.writes[in.Var()][0]].Args[0]})
		default:
			if (k >= ir.FirstArg || in.Op == ir.OpRest) && t.caller == nil {
				t.consult()
			}
			return t
		}
		next.element = next.element || t.element
		t = next
	}
	return t
}

// alternatives returns the terms that a term may be, as far as they can be followed. It returns at least one.
func (p *program) alternatives(t term, depth int) []term {
	t = t.bound()
	if _, kind := t.constant(); kind != ir.NotConst || depth == 0 {
		return []term{t}
	}
	key := listing{t, depth}
	if p.choices[key] == nil {
		p.choices[key] = slices.Clip(p.choose(t, depth))
	}
	return p.choices[key]
}

func (p *program) choose(t term, depth int) (found []term) {
	for _, next := range p.definitions(t, depth) {
		if found = append(found, p.alternatives(next, depth-1)...); len(found) > limits.GuardChoices {
			return []term{t}
		}
	}
	if len(found) == 0 {
		return []term{t}
	}
	return found
}

// definitions returns all that a term may have been given, or nothing if that is not known.
func (p *program) definitions(t term, depth int) (found []term) {
	in := t.instr()
	add := func(fr *frame, values ...ir.Value) {
		for _, v := range values {
			if !isMissing(fr.Instrs[v].Kind) {
				found = append(found, fr.term(v))
			}
		}
	}
	switch h := holder(in); {
	case t.element, in.Op == ir.OpLoad && in.Name == ir.Element:
		if !t.element {
			t.v = in.Args[0]
		}
		if elements, complete := p.elements(t.term(t.v), depth-1); complete {
			return elements
		}
	case in.Op == ir.OpPhi && t.Blocks[in.Block].Preds[len(in.Args)-1] < in.Block:
		add(t.frame, in.Args...)
	case in.Op == ir.OpParam && t.caller == nil:
		for _, o := range p.arguments(t.operand()) {
			add(p.outline(o.f).frame, o.v)
		}
	case in.Op == ir.OpCall:
		if targets := p.helpers(t.Func, t.v); len(targets) == 1 && t.depth < limits.GuardBindings {
			add(t.calling(p.outline(targets[0]), t.v), results(targets[0])...)
		}
	case h != nil && len(p.index().values[h]) <= limits.GuardTargets:
		for _, o := range p.index().values[h] {
			add(t.termOf(o).frame, o.v)
		}
	case in.Op == ir.OpLoad && t.Traits().Properties:
		for _, o := range p.properties(t.operand()) {
			add(t.termOf(o).frame, o.v)
		}
	}
	return found
}

// elements returns the known elements of a collection, and whether those are all.
func (p *program) elements(t term, depth int) (elements []term, complete bool) {
	if t = t.bound(); depth <= 0 || t.element {
		return nil, false
	}
	// Collections that are made from one another would be read once for each way between them.
	key := listing{t, depth}
	known, ok := p.listed[key]
	if !ok {
		known.elements, known.complete = p.list(t, depth)
		p.listed[key] = known
	}
	return slices.Clone(known.elements), known.complete
}

// listing is a question to elements or alternatives.
type listing struct {
	term
	depth int
}

type listed struct {
	elements []term
	complete bool
}

func (p *program) list(t term, depth int) (elements []term, complete bool) {
	in, x := t.instr(), p.index()
	complete = true
	include := func(collection term) {
		more, all := p.elements(collection, depth-1)
		elements, complete = append(elements, more...), complete && all
	}
	switch definitions := p.definitions(t, depth); {
	case len(definitions) > 0:
		for _, d := range definitions {
			include(d)
		}
	case in.Op == ir.OpNew && in.Type != "Object":
		for _, v := range stored(t.operand()) {
			elements = append(elements, t.term(v))
		}
	case in.Op == ir.OpRest && t.call != ir.None:
		call := &t.caller.Instrs[t.call]
		for _, v := range call.Args[min(len(call.Args), ir.FirstArg+int(in.Index)):] {
			if call.Call().Spread {
				include(t.caller.term(v))
			} else {
				elements = append(elements, t.caller.term(v))
			}
		}
	case in.Op == ir.OpCall && t.gathers():
		for _, s := range t.stepsTo(t.v) {
			if more, all := p.elements(t.term(s.from), depth-1); all || len(more) > 0 || s.from == in.Args[ir.ThisArg] {
				elements, complete = append(elements, more...), complete && all
			} else {
				elements = append(elements, t.term(s.from))
			}
		}
	default:
		complete = false
	}
	for _, o := range x.added[slotOf(t.operand())] {
		elements = append(elements, t.termOf(o))
	}
	if len(elements) > limits.GuardChoices {
		return nil, false
	}
	return elements, complete && len(x.contents[slotOf(t.operand())]) <= len(x.values[holder(in)])
}

// gathers reports whether a call makes a collection of its operands, or of their elements.
func (t term) gathers() bool {
	return slices.ContainsFunc(t.p.Models(t.Func, t.v), func(m *queries.Model) bool { return m.Kind == queries.View && m.As == queries.AsElements })
}

// surely reports whether a term is one collection, and so has all of its known elements.
func (p *program) surely(collection term) bool {
	return len(p.alternatives(collection, limits.GuardOrigin)) == 1
}

// unknown stands in a text for a part that is not constant.
const unknown = "\uE000"

// constants returns the constants that a term may be, and whether it can be nothing else.
func (p *program) constants(t term) (texts []string, all bool) {
	all = true
	for _, option := range p.alternatives(t, limits.GuardOrigin) {
		text, kind := option.constant()
		if kind != ir.NotConst && kind != ir.Regex {
			texts = append(texts, text)
			continue
		}
		// Most joins of constants are folded already, so one more level is enough.
		for _, text := range p.spell(option, 2) {
			if strings.Contains(text, unknown) {
				all = false
			} else {
				texts = append(texts, text)
			}
		}
	}
	slices.Sort(texts)
	return slices.Compact(texts), all
}

// texts returns what a term may be as text. A separator of paths is "/".
func (p *program) texts(t term, depth int) (texts []string) {
	for _, option := range p.alternatives(t, depth) {
		if texts = append(texts, p.spell(option, depth)...); len(texts) > limits.GuardChoices {
			return []string{unknown}
		}
	}
	slices.Sort(texts)
	return slices.Compact(texts)
}

func (p *program) spell(t term, depth int) []string {
	in := t.instr()
	if text, kind := t.constant(); kind != ir.NotConst && kind != ir.Regex {
		return []string{text}
	} else if depth == 0 || t.element {
		return []string{unknown}
	}
	if (in.Op == ir.OpLoad || in.Op == ir.OpExternal) && slices.ContainsFunc(p.Models(t.Func, t.v), func(m *queries.Model) bool { return m.Kind == queries.View && m.As == queries.AsSeparator }) {
		return []string{"/"}
	}
	var parts []ir.Value
	separator, trimmed := "", false
	for _, s := range t.stepsTo(t.v) {
		switch s.as {
		case queries.AsSame, queries.AsFolded, queries.AsURL, queries.AsJoined, byNormalizing:
		case queries.AsPath:
			trimmed = true
		default:
			return []string{unknown}
		}
		if s.as == queries.AsJoined && in.Op == ir.OpCall {
			separator = "/"
		}
		if !slices.Contains(parts, s.from) {
			parts = append(parts, s.from)
		}
	}
	if isJoin(in) {
		parts = in.Args
	} else if len(parts) == 0 {
		return []string{unknown}
	}
	texts := []string{""}
	for i, part := range parts {
		var longer []string
		for _, next := range p.texts(t.term(part), depth-1) {
			for _, text := range texts {
				longer = append(longer, text+separator[:min(i, len(separator))]+next)
			}
		}
		if texts = longer; len(texts) > limits.GuardChoices {
			return []string{unknown}
		}
	}
	for i, text := range texts {
		if trimmed && len(text) > 1 {
			texts[i] = strings.TrimRight(text, `/\`)
		}
		if separator != "" && !strings.HasPrefix(text, "/") && !strings.HasPrefix(text, unknown) {
			texts[i] = unknown + "/" + texts[i] // It may lie in the working folder.
		}
	}
	return texts
}

// patternOf returns the constant regular expression that a term stands for.
func (p *program) patternOf(t term, depth int) (shape.Pattern, bool) {
	options := p.alternatives(t, depth)
	if t = options[0]; len(options) > 1 {
		return shape.Pattern{}, false
	}
	pattern := shape.Pattern{Nested: t.Traits().Classes}
	if text, kind := t.constant(); kind == ir.Regex && strings.Count(text, "/") >= 2 {
		end := strings.LastIndexByte(text, '/')
		pattern.Source, pattern.Flags = text[1:end], text[end+1:]
		return pattern, true
	}
	if t.instr().Op == ir.OpCall && depth > 0 && !t.element {
		for _, m := range p.Models(t.Func, t.v) {
			if inputs := m.From.Operands(t.Func, t.v); m.Pattern && len(inputs) > 0 {
				pattern, ok := p.patternOf(t.term(inputs[0]), depth-1)
				if args := t.instr().Args; m.From.Root == queries.RootArg && len(args) > ir.FirstArg+1 {
					pattern.Flags += patternFlags(t.term(args[ir.FirstArg+1]), depth)
				}
				return pattern, ok
			}
		}
	}
	if texts, known := p.constants(t); known && len(texts) == 1 {
		pattern.Source = texts[0]
		return pattern, true
	}
	return pattern, false
}

// namedFlags are the constants of java.util.regex.Pattern that do not make a pattern multiline.
var namedFlags = map[string]string{"CASE_INSENSITIVE": "i", "2": "i", "DOTALL": "s", "32": "s", "UNICODE_CASE": "", "UNICODE_CHARACTER_CLASS": "", "0": ""}

// patternFlags returns the flags that an argument gives a pattern. One that cannot be read
// may make it multiline.
func patternFlags(t term, depth int) string {
	in := t.instr()
	text, kind := t.constant()
	if kind == ir.String {
		return text
	}
	if kind == ir.NotConst {
		text = in.Name
	}
	if in.Op == ir.OpBinary && in.Name == "|" && depth > 0 {
		return patternFlags(t.term(in.Args[0]), depth-1) + patternFlags(t.term(in.Args[1]), depth-1)
	}
	if flags, ok := namedFlags[dotted.Last(text)]; ok {
		return flags
	}
	return "m"
}

// normal reports whether a term is a path whose ".." segments have been resolved.
func (p *program) normal(t term, depth int) bool {
	return depth > 0 && !slices.ContainsFunc(p.alternatives(t, depth), func(t term) bool {
		if _, kind := t.constant(); t.element || kind != ir.NotConst {
			return true
		}
		steps := t.stepsTo(t.v)
		if slices.ContainsFunc(steps, func(s step) bool { return s.as == byNormalizing || s.as == queries.AsRelative }) {
			return false
		}
		for _, s := range steps {
			if s.from != steps[0].from && !slices.Equal(p.texts(t.term(s.from), depth-1), []string{"/"}) {
				return true
			}
		}
		keeps := []queries.Aspect{queries.AsSame, queries.AsFolded, queries.AsPath, queries.AsJoined, queries.AsParent}
		return len(steps) == 0 || !slices.Contains(keeps, steps[0].as) || !p.normal(t.term(steps[0].from), depth-1)
	})
}
