package queries

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/ir"
)

// Matcher says which models apply in one program. It is safe for concurrent use, and
// the slices that it returns must not be changed.
type Matcher struct {
	Config *Config

	types       *hierarchy
	history     *history
	paths       *automaton
	models      []*Model // every one that is loaded
	annotations []*Entry

	bare    map[ir.Language]*nameIndex
	members nameIndex // JavaScript's ".name" models
	classes nameIndex // Java's models, by class
	fields  bool      // some Java model is of a field
	byName  memo[member, *candidates]
	byOwner memo[string, []*Model]
	// prepared is by Func.ID, once Prepare has run.
	prepared []matched

	mu      sync.Mutex
	uses    map[useKey]map[ir.ID]bool
	assumed map[ref][]Assumption
}

// nameIndex finds models by a name that their patterns may give as a glob.
type nameIndex struct {
	exact map[string][]*Model
	globs []globModel
}

type globModel struct {
	glob  string
	model *Model
}

func (x *nameIndex) add(name string, m *Model) {
	if strings.Contains(name, "*") {
		x.globs = append(x.globs, globModel{name, m})
		return
	}
	if x.exact == nil {
		x.exact = map[string][]*Model{}
	}
	x.exact[name] = append(x.exact[name], m)
}

func (x *nameIndex) find(name string) []*Model {
	found := slices.Clip(x.exact[name])
	for _, g := range x.globs {
		if glob(g.glob, name) {
			found = append(found, g.model)
		}
	}
	return found
}

// candidates are the models of one name or state, by the instructions that they suit.
type candidates struct {
	call, read, write, inside, holder []*Model
}

func sortCandidates(models []*Model) *candidates {
	c := &candidates{}
	for _, m := range models {
		switch {
		case m.At.inside(), m.Kind == Render && m.At.Root == RootShared && m.Template.Root == RootResult:
			c.inside = append(c.inside, m)
		case m.From.Root == RootValue && m.To.Root == RootThis, m.Token.Root == RootValue,
			m.Kind == Route && slices.ContainsFunc(m.Handlers, func(p Place) bool { return p.Root == RootValue }):
			c.write = append(c.write, m)
		case m.Kind == Type && m.At.Root == RootValue && (m.Names || m.At.Callback() >= 0):
			// What a library calls is mostly written to a property, and read only by that library.
			c.read, c.write = append(c.read, m), append(c.write, m)
		case m.From.Root == RootValue:
			c.holder = append(c.holder, m)
		case m.At.Root != RootValue:
			c.call = append(c.call, m)
		case m.Kind == Sink, m.Kind == Header, m.Kind == Source && m.At.Callback() >= 0:
			c.write = append(c.write, m)
		default:
			c.read = append(c.read, m)
		}
	}
	return c
}

func (c *candidates) at(op ir.Op) []*Model {
	switch op {
	case ir.OpCall:
		return c.call
	case ir.OpStore, ir.OpSet:
		return c.write
	}
	return c.read
}

// member is a name to look up. Its owner is a Java class, anyOwner, or empty for a bare name.
type member struct {
	language    ir.Language
	owner, name string
}

const anyOwner = "."

// Bind loads the packs that a linked program needs and returns its matcher.
func (c *Config) Bind(prog *ir.Program) (*Matcher, error) {
	types := &hierarchy{prog: prog, config: c}
	m := &Matcher{
		Config: c, types: types, paths: newAutomaton(),
		bare: map[ir.Language]*nameIndex{ir.Java: {}, ir.JavaScript: {}, ir.Mini: {}},
		uses: map[useKey]map[ir.ID]bool{}, assumed: map[ref][]Assumption{},
	}
	m.add(c.Entries)
	if !c.noBuiltin {
		packs, err := neededPacks(m.types)
		if err != nil {
			return nil, err
		}
		for _, p := range packs {
			m.add(p.Entries)
		}
	}
	m.paths.resolveAliases()
	m.history = newHistory(types, m.models, m.isAsked)
	return m, nil
}

func (m *Matcher) add(entries []*Entry) {
	for _, e := range entries {
		m.models = append(m.models, e.models...)
		if e.Kind == Annotation {
			m.annotations = append(m.annotations, e)
		}
		for _, model := range e.models {
			switch p := model.pattern; p.form {
			case bareName:
				m.bare[e.Language].add(p.name, model)
			case anyMember:
				m.members.add(p.name, model)
			case javaMember:
				m.classes.add(p.owner, model)
			default:
				m.paths.add(model)
			}
			m.fields = m.fields || e.Language == ir.Java && model.At.Root == RootValue
		}
	}
}

func (m *Matcher) lookup(key member) *candidates {
	return m.byName.get(key, func() *candidates {
		if key.owner == anyOwner {
			return sortCandidates(m.members.find(key.name))
		}
		models := m.bare[key.language].find(key.name)
		if key.owner != "" {
			for _, model := range m.inherited(key.owner) {
				// A glob such as Type.* means the methods, and may match several supertypes.
				name := model.pattern.name
				if glob(name, key.name) && (key.name != "new" || name == "new" || model.Kind == Type) && !slices.Contains(models, model) {
					models = append(models, model)
				}
			}
		}
		return sortCandidates(models)
	})
}

// inherited returns the models of the members of a type and of all that it extends, nearest first.
func (m *Matcher) inherited(owner string) []*Model {
	return m.byOwner.get(owner, func() (models []*Model) {
		if parent, ok := m.types.parent(owner); ok {
			if own := m.classes.find(owner); len(own) > 0 {
				return slices.Concat(own, m.inherited(parent))
			}
			return m.inherited(parent)
		}
		for _, class := range m.types.supertypes(owner) {
			models = append(models, m.classes.find(class)...)
		}
		return models
	})
}

// At returns the models that apply to an instruction by its own text: at a call, those
// of its Java member, its Target and its bare name; at an OpExternal, OpGet, OpSet,
// OpLoad or OpStore, those of its Java field. Their conditions hold.
func (m *Matcher) At(f *ir.Func, v ir.Value) []*Model {
	if m.prepared != nil {
		return m.prepared[f.ID].at(v)
	}
	in := &f.Instrs[v]
	if in.Op != ir.OpCall {
		if !m.fields || f.File.Language != ir.Java {
			return nil
		}
		owner, name := fieldOf(f, in)
		if name == "" {
			return nil
		}
		return m.applicable(m.lookup(member{ir.Java, owner, name}).at(in.Op), scene{ref: ref{f, v}})
	}
	call := in.Call()
	if call.Implicit {
		return nil
	}
	return m.applicable(m.lookup(calleeOf(f, call)).call, scene{ref{f, v}, call.Target})
}

func calleeOf(f *ir.Func, call *ir.Call) member {
	if call.Owner == "" && call.Target != nil && call.Target.Class != nil {
		return memberOf(call.Target)
	}
	return member{f.File.Language, call.Owner, call.Name}
}

func memberOf(f *ir.Func) member {
	if f.Class != nil {
		return member{ir.Java, f.Class.Name, f.Name}
	}
	return member{f.File.Language, "", f.Name}
}

// fieldOf returns the Java field that an instruction reads or writes. The name is empty
// if there is none.
func fieldOf(f *ir.Func, in *ir.Instr) (owner, name string) {
	switch in.Op {
	case ir.OpExternal:
		name = in.Name
	case ir.OpGet, ir.OpSet:
		name = in.Var().Name
	case ir.OpLoad, ir.OpStore:
		if field := in.Field(); field != nil {
			return field.Class.Name, field.Name
		}
		return f.Instrs[in.Args[0]].Type, in.Name
	}
	dot := strings.LastIndexByte(name, '.')
	if dot < 0 {
		return "", ""
	}
	return name[:dot], name[dot+1:]
}

// AtTarget returns the further models of a call that was found to reach callee.
func (m *Matcher) AtTarget(f *ir.Func, v ir.Value, callee *ir.Func) []*Model {
	call := f.Instrs[v].Call()
	if call.Implicit || callee == call.Target || len(m.Config.Entries) == 0 {
		return nil
	}
	var further []*Model
	for _, model := range m.lookup(memberOf(callee)).call {
		// A library's models are not for the program's own overrides, whose bodies say more.
		if !model.Origin.Builtin && !slices.Contains(m.lookup(calleeOf(f, call)).call, model) {
			further = append(further, model)
		}
	}
	return m.applicable(further, scene{ref{f, v}, callee})
}

// AtName returns the ".name" models of a JavaScript method call, OpLoad or OpStore.
// For a call they apply if it reaches no scanned function and AtState has no model
// that Describes it.
func (m *Matcher) AtName(f *ir.Func, v ir.Value) []*Model {
	in := &f.Instrs[v]
	name := in.Name
	if in.Op == ir.OpCall {
		if call := in.Call(); call.Method && !call.Implicit {
			name = call.Name
		} else {
			return nil
		}
	} else if in.Op != ir.OpLoad && in.Op != ir.OpStore {
		return nil
	}
	if f.File.Language != ir.JavaScript {
		return nil
	}
	return m.applicable(m.lookup(member{ir.JavaScript, anyOwner, name}).at(in.Op), scene{ref: ref{f, v}})
}

// applicable narrows the candidates at an instruction to those that apply there.
func (m *Matcher) applicable(models []*Model, s scene) []*Model {
	if len(models) == 0 {
		return nil
	}
	var last *Model // the models of one entry and match stand together, and share a verdict
	var verdict bool
	kept := filter(models, func(model *Model) bool {
		if last == nil || model.pattern != last.pattern {
			last, verdict = model, m.fits(model, s) && m.allHold(model.Entry, s)
		}
		if verdict {
			m.record(model, s.ref)
		}
		return verdict && !model.resolved()
	})
	if s.f.File.Language == ir.Java {
		kept = m.fillPlaceholders(m.mostSpecific(kept), s)
	}
	return kept
}

// filter returns the models to keep, and allocates only if it drops one.
func filter(models []*Model, keep func(*Model) bool) []*Model {
	for i, model := range models {
		if keep(model) {
			continue
		}
		kept := models[:i:i]
		for _, model := range models[i+1:] {
			if keep(model) {
				kept = append(kept, model)
			}
		}
		return kept
	}
	return slices.Clip(models)
}

// Inside returns the models that apply to the parameters and results of a function.
func (m *Matcher) Inside(f *ir.Func) []Site {
	if m.prepared != nil {
		return m.prepared[f.ID].inside
	}
	if f.Init || f.Abstract {
		return nil
	}
	return m.sites(f, m.lookup(memberOf(f)).inside)
}

func (m *Matcher) sites(f *ir.Func, models []*Model) (sites []Site) {
	if len(models) == 0 {
		return nil
	}
	plain := m.types.declaration(f).empty()
	for _, model := range models {
		if plain && slices.ContainsFunc(model.conditions, func(c *condition) bool { return c.annotated() && !c.negated }) ||
			!m.takes(model.pattern, paramTypes(f), true) {
			continue
		}
		for _, v := range valuesInside(f, model) {
			if v != ir.None && m.allHold(model.Entry, scene{ref{f, v}, f}) {
				m.record(model, ref{f, v})
				sites = append(sites, Site{model, v})
			}
		}
	}
	return sites
}

func valuesInside(f *ir.Func, m *Model) (values []ir.Value) {
	p := m.At
	if m.Kind == Admin {
		return []ir.Value{ir.Env}
	}
	if p.Root == RootResult || p.Root == RootShared {
		return returns(f)
	}
	lo, hi := p.Bounds(len(f.Params))
	for i, param := range f.Params {
		if p.Name == "" && lo <= i && i < hi || p.Name != "" && p.Name == param.Name {
			values = append(values, param.Value)
		}
	}
	return values
}

// Use is what one match of a user's entry applied to.
type Use struct {
	Entry *Entry
	Match string
	At    []ir.ID // sorted; the calls, accesses, parameters and returns
}

type useKey struct {
	entry *Entry
	match string
}

func (m *Matcher) record(model *Model, r ref) {
	if model.Origin.Builtin {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	key := useKey{model.Entry, model.Match}
	if m.uses[key] == nil {
		m.uses[key] = map[ir.ID]bool{}
	}
	m.uses[key][r.f.IDOf(r.v)] = true
}

// Uses returns what each of the user's matches has applied to so far.
func (m *Matcher) Uses() []Use {
	m.mu.Lock()
	defer m.mu.Unlock()
	var uses []Use
	for _, e := range m.Config.Entries {
		if e.Kind == Annotation {
			continue
		}
		for _, match := range e.Matches {
			uses = append(uses, Use{e, match, slices.Sorted(maps.Keys(m.uses[useKey{e, match}]))})
		}
	}
	return uses
}
