package queries

import (
	"cmp"
	"encoding/binary"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/spoor-sast/spoor/ir"
)

// State stands for the ways in which a JavaScript value was reached. States are small
// numbers that depend on the order of calls. Zero is a value that no model can match,
// nor anything reached from it.
type State int32

const globalModule = "global"

func isGlobalAlias(name string) bool {
	return name == "window" || name == "self" || name == "globalThis" || name == globalModule
}

// A node is a path, or the start of one, in some pattern.
type node struct {
	id      int
	edges   map[string]*node
	globs   []string // the keys of edges that have a star
	models  []*Model
	module  bool    // "default" leads back here
	element bool    // its last step is a read under any key
	also    []*node // the other paths that a value here is known by
}

// automaton recognises JavaScript paths. The patterns form a tree of nodes, to which type
// entries add cycles. A state is a set of nodes, and is made when it is first reached.
type automaton struct {
	modules, files *node
	nodes          int
	aliases        []alias

	moves  memo[move, State]
	paths  memo[string, State]
	mu     sync.RWMutex
	states []*state
	ids    map[string]State
}

type alias struct {
	at *node
	is *pattern
}

type state struct {
	nodes []*node
	*candidates
}

type move struct {
	from State
	step string
}

func newAutomaton() *automaton {
	return &automaton{modules: &node{}, files: &node{}, states: []*state{{nil, &candidates{}}}, ids: map[string]State{"": 0}}
}

func (a *automaton) child(n *node, step string) *node {
	if n.edges[step] == nil {
		if n.edges == nil {
			n.edges = map[string]*node{}
		}
		a.nodes++
		n.edges[step] = &node{id: a.nodes, element: step == ir.Element}
		if strings.Contains(step, "*") {
			n.globs = append(n.globs, step)
		}
	}
	return n.edges[step]
}

// resolved reports whether a model is a type fact that is applied before any instruction
// is matched, by the Java frontend or in the automaton's moves.
func (m *Model) resolved() bool {
	if m.Kind != Type || m.Language == ir.Java {
		return m.Kind == Type
	}
	return (m.pattern.form == modulePath || m.pattern.form == filePath) && m.conditions == nil && m.own == nil && !m.Names &&
		(m.At.Root == RootValue || m.At.Root == RootReturn) &&
		!slices.ContainsFunc(m.At.Steps, func(s Step) bool { return s.Kind > StepElement })
}

func (a *automaton) add(m *Model) {
	root := a.modules
	if m.pattern.form == filePath {
		root = a.files
	}
	n := a.child(root, m.pattern.owner)
	n.module = true
	if m.pattern.owner == globalModule {
		for _, name := range [...]string{"window", "self", "globalThis", globalModule} {
			if same := a.child(n, name); same.also == nil {
				same.also = []*node{n}
			}
		}
	}
	var parent *node
	for _, step := range m.pattern.steps {
		parent, n = n, a.child(n, step)
	}
	n.models = append(n.models, m)
	if m.resolved() {
		if m.At.Root == RootReturn {
			n = a.child(n, callStep)
		}
		for _, step := range m.At.Steps {
			n = a.child(n, step.Field)
		}
		is, _ := parsePath(m.Is) // checked when it was read
		a.aliases = append(a.aliases, alias{n, is})
	} else if m.At.Root == RootValue && m.pattern.name == callStep {
		// A call is asked about by its callee, so its value must be found there too.
		result := *m
		result.At.Root = RootReturn
		parent.models = append(parent.models, &result)
	}
}

// resolveAliases fills in node.also. One alias may lead through another, so it repeats
// until nothing is added.
func (a *automaton) resolveAliases() {
	for grown := true; grown; {
		grown = false
		for _, al := range a.aliases {
			for _, n := range a.walk(al.is) {
				if n != al.at && !slices.Contains(al.at.also, n) {
					al.at.also, grown = append(al.at.also, n), true
				}
			}
		}
	}
}

func (a *automaton) walk(p *pattern) []*node {
	nodes := follow([]*node{a.modules}, p.owner)
	for _, step := range p.steps {
		nodes = follow(nodes, step)
	}
	return nodes
}

// follow returns the nodes that one step leads to, with their aliases.
func follow(from []*node, step string) (to []*node) {
	add := func(n *node) {
		if n != nil && !slices.Contains(to, n) {
			to = append(to, n)
		}
	}
	for _, n := range from {
		add(n.edges[step])
		if step == "default" && n.module {
			add(n)
		}
		if step != "" && strings.Trim(step, "0123456789") == "" {
			add(n.edges[ir.Element])
		}
		for _, g := range n.globs {
			if step != callStep && glob(g, step) {
				add(n.edges[g])
			}
		}
	}
	return withAliases(to)
}

func withAliases(nodes []*node) []*node {
	for i := 0; i < len(nodes); i++ {
		for _, n := range nodes[i].also {
			if !slices.Contains(nodes, n) {
				nodes = append(nodes, n)
			}
		}
	}
	return nodes
}

func (a *automaton) intern(nodes []*node) State {
	// A node that only stands for others would split states that behave alike.
	nodes = slices.DeleteFunc(nodes, func(n *node) bool { return n.edges == nil && n.models == nil })
	slices.SortFunc(nodes, func(x, y *node) int { return cmp.Compare(x.id, y.id) })
	var key []byte
	var models []*Model
	for _, n := range nodes {
		key, models = binary.AppendUvarint(key, uint64(n.id)), append(models, n.models...)
	}
	a.mu.Lock()
	defer a.mu.Unlock()
	s, ok := a.ids[string(key)]
	if !ok {
		s = State(len(a.states))
		a.ids[string(key)], a.states = s, append(a.states, &state{nodes, sortCandidates(models)})
	}
	return s
}

func (a *automaton) state(s State) *state {
	a.mu.RLock()
	defer a.mu.RUnlock()
	return a.states[s]
}

// Module returns the state of an OpExternal: a module, or "global".
func (m *Matcher) Module(name string) State { return m.Path(name + ":") }

// File returns the state of what a scanned file exports.
func (m *Matcher) File(file string) State {
	var nodes []*node
	for pattern, n := range m.paths.files.edges {
		if namesFile(pattern, file) {
			nodes = append(nodes, n)
		}
	}
	return m.paths.intern(withAliases(nodes))
}

// Own reports whether a type model's Is starts at the exports of a file, and returns the steps from
// there: names, ir.Element, and "()" for an instance.
func (m *Model) Own(file string) (steps []string, ok bool) {
	if m.own == nil || !namesFile(m.own.owner, file) {
		return nil, false
	}
	return m.own.steps, true
}

// IsOwn reports whether a type model's Is names scanned code.
func (m *Model) IsOwn() bool { return m.own != nil }

func namesFile(pattern, file string) bool {
	// TypeScript imports its own files by the name of their output.
	pattern = strings.TrimSuffix(pattern, ".js")
	if !strings.Contains(file, pattern[:strings.IndexAny(pattern+"*", `*?[{\/`)]) {
		return false
	}
	pattern = "**/" + pattern
	stem := strings.TrimSuffix(file, path.Ext(file))
	return slices.ContainsFunc([]string{file, stem, strings.TrimSuffix(stem, "/index")}, func(name string) bool {
		return doublestar.MatchUnvalidated(pattern, name)
	})
}

// Member returns the state of a property, which may be ir.Element.
func (m *Matcher) Member(s State, name string) State {
	if s == 0 {
		return 0
	}
	a := m.paths
	return a.moves.get(move{s, name}, func() State { return a.intern(follow(a.state(s).nodes, name)) })
}

// IsElement reports whether a state is known only as what a read under any key gives.
func (m *Matcher) IsElement(s State) bool {
	return s != 0 && !slices.ContainsFunc(m.paths.state(s).nodes, func(n *node) bool { return !n.element })
}

// Overlap reports whether the values in two states are known by some path in common.
func (m *Matcher) Overlap(s, t State) bool {
	return slices.ContainsFunc(m.paths.state(s).nodes, func(n *node) bool { return slices.Contains(m.paths.state(t).nodes, n) })
}

// Result returns the state of what calling or constructing the value gives.
func (m *Matcher) Result(s State) State { return m.Member(s, callStep) }

// Path returns the state of a path such as "express:Request()": an Instr.Type, a
// Param.Type or a Model.Is.
func (m *Matcher) Path(text string) State {
	return m.paths.paths.get(text, func() State {
		p, err := parsePath(text)
		if err != nil || p.form != modulePath {
			return 0
		}
		return m.paths.intern(m.paths.walk(p))
	})
}

// AtState returns the models at a call whose callee has state s; at an OpStore, the
// sinks of the property whose state is s; at any other instruction, the sources and types
// of its value, whose state is s. It leaves out the type models that Member and Result
// have applied: those without conditions or callbacks.
func (m *Matcher) AtState(f *ir.Func, v ir.Value, s State) []*Model {
	in := &f.Instrs[v]
	if s == 0 || in.Op == ir.OpCall && in.Call().Implicit {
		return nil
	}
	return m.applicable(m.paths.state(s).at(in.Op), scene{ref: ref{f, v}})
}

// AtHolder returns the propagators at a load or a store in an object whose state is s. They
// say that the object is shared.
func (m *Matcher) AtHolder(f *ir.Func, v ir.Value, s State) []*Model {
	return m.applicable(m.paths.state(s).holder, scene{ref: ref{f, v}})
}

// InsideState is Inside for a scanned function that has state s, by way of File.
func (m *Matcher) InsideState(f *ir.Func, s State) []Site { return m.sites(f, m.paths.state(s).inside) }
