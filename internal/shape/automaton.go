package shape

import (
	"encoding/binary"
	"regexp/syntax"
	"slices"
	"sync"

	"github.com/spoor-sast/spoor/internal/limits"
)

// The alphabet is ASCII and one symbol for every other character.
const (
	symbols = 129
	foreign = 'é'
)

func symbolOf(r rune) int { return int(min(r, symbols-1)) }

func runeOf(symbol int) rune {
	if symbol == symbols-1 {
		return foreign
	}
	return rune(symbol)
}

// automaton is deterministic and complete, and starts in state 0. Nil is one that grew too large.
type automaton struct {
	next    [][symbols]uint16
	accepts []bool

	classified sync.Once
	class      [symbols]uint8 // the same for symbols that no state tells apart
	dead       []bool         // by state: it accepts nothing, and no symbol leads out of it
	met        sync.Map       // by *automaton: whether the two share a text
}

func (a *automaton) classes() *[symbols]uint8 {
	a.classified.Do(func() {
		var firsts []int
		for s := range symbols {
			i := slices.IndexFunc(firsts, func(first int) bool {
				for state := range a.next {
					if a.next[state][s] != a.next[state][first] {
						return false
					}
				}
				return true
			})
			if i < 0 {
				i, firsts = len(firsts), append(firsts, s)
			}
			a.class[s] = uint8(i)
		}
		a.dead = make([]bool, len(a.next))
		for state := range a.next {
			a.dead[state] = !a.accepts[state] && !slices.ContainsFunc(firsts, func(s int) bool { return int(a.next[state][s]) != state })
		}
	})
	return &a.class
}

// meets reports whether some text is accepted by this automaton and that of a need.
func (a *automaton) meets(need *automaton) bool {
	if known, ok := a.met.Load(need); ok {
		return known.(bool)
	}
	_, ok := common(a, need)
	a.met.Store(need, ok)
	return ok
}

// distinct returns one of each kind of symbol that two automata tell apart, the most readable,
// and for each symbol the one of its kind.
func distinct(a, b *automaton) (found []int, like [symbols]uint8) {
	x, y := a.classes(), b.classes()
	// Those found are chained by their class in a. A link is one more than a symbol.
	var first, next [symbols]uint8
	found = make([]int, 0, 32)
	for _, s := range readable {
		link := &first[x[s]]
		for *link != 0 && y[*link-1] != y[s] {
			link = &next[*link-1]
		}
		if *link == 0 {
			*link, found = uint8(s+1), append(found, s)
		}
		like[s] = *link - 1
	}
	return found, like
}

var everything = &automaton{next: make([][symbols]uint16, 1), accepts: []bool{true}}

// threads are the instructions of a program that wait for the character after prev.
type threads struct {
	pcs  []uint32
	prev rune
}

func (t threads) appendKey(key []byte) []byte {
	key = binary.AppendVarint(key, int64(t.prev))
	for _, pc := range t.pcs {
		key = binary.AppendUvarint(key, uint64(pc))
	}
	return key
}

// context returns a character that anchors and word boundaries cannot tell from r.
func context(r rune) rune {
	switch {
	case r == '\n':
		return r
	case syntax.IsWordChar(r):
		return 'a'
	}
	return ' '
}

// ready returns the instructions that would read r, which is -1 at the end, in order, and whether
// a thread matched before it. Only the context of r counts.
func (t threads) ready(prog *syntax.Prog, r rune) (readers []uint32, matched bool) {
	holds, seen, stack := syntax.EmptyOpContext(t.prev, r), make([]bool, len(prog.Inst)), slices.Clone(t.pcs)
	for len(stack) > 0 {
		pc := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; seen[pc] {
			continue
		}
		seen[pc] = true
		switch in := &prog.Inst[pc]; in.Op {
		case syntax.InstMatch:
			matched = true
		case syntax.InstAlt, syntax.InstAltMatch:
			stack = append(stack, in.Out, in.Arg)
		case syntax.InstCapture, syntax.InstNop:
			stack = append(stack, in.Out)
		case syntax.InstEmptyWidth:
			if syntax.EmptyOp(in.Arg)&^holds == 0 {
				stack = append(stack, in.Out)
			}
		default:
			readers = append(readers, pc)
		}
	}
	slices.SortFunc(readers, func(x, y uint32) int { return int(prog.Inst[x].Out) - int(prog.Inst[y].Out) })
	return readers, matched
}

// read sets the threads to those that some instructions leave after r.
func (t *threads) read(prog *syntax.Prog, readers []uint32, r rune) {
	t.pcs, t.prev = t.pcs[:0], 0
	for _, pc := range readers {
		if in := &prog.Inst[pc]; in.MatchRune(r) {
			t.pcs, t.prev = append(t.pcs, in.Out), context(r)
		}
	}
	t.pcs = slices.Compact(t.pcs)
}

// classes returns, for each symbol, the first that the program cannot tell from it.
func classes(prog *syntax.Prog) (first [symbols]int) {
	seen := map[string]int{}
	for s := range symbols {
		signature := []byte{byte(context(runeOf(s)))}
		for i := range prog.Inst {
			if prog.Inst[i].MatchRune(runeOf(s)) {
				signature = binary.AppendUvarint(signature, uint64(i))
			}
		}
		if _, ok := seen[string(signature)]; !ok {
			seen[string(signature)] = s
		}
		first[s] = seen[string(signature)]
	}
	return first
}

// determinize returns the automaton of the texts that an expression matches whole or, if open,
// of those that begin with a match.
func determinize(re *syntax.Regexp, open bool) *automaton {
	prog, err := syntax.Compile(re.Simplify())
	if err != nil || len(prog.Inst) > limits.ShapeStates {
		return nil
	}
	const found = 1 // the state after a match, if open
	a, class := &automaton{}, classes(prog)
	states := []threads{{[]uint32{uint32(prog.Start)}, -1}, found: {}}
	ids := map[string]uint16{}
	var next threads
	var key []byte
	for i := 0; i < len(states); i++ {
		if len(states) > limits.ShapeStates {
			return nil
		}
		var row [symbols]uint16
		for _, kind := range [...]rune{' ', 'a', '\n'} {
			readers, matched := states[i].ready(prog, kind)
			for s := range row {
				switch {
				case context(runeOf(s)) != kind:
				case class[s] < s:
					row[s] = row[class[s]]
				case i == found || open && matched:
					row[s] = found
				default:
					next.read(prog, readers, runeOf(s))
					key = next.appendKey(key[:0])
					id, known := ids[string(key)]
					if !known {
						id = uint16(len(states))
						ids[string(key)], states = id, append(states, threads{slices.Clone(next.pcs), next.prev})
					}
					row[s] = id
				}
			}
		}
		_, matched := states[i].ready(prog, -1)
		a.next, a.accepts = append(a.next, row), append(a.accepts, matched || open && i == found)
	}
	alphabet, _ := distinct(a, everything)
	return a.minimal(alphabet)
}

func (a *automaton) complement() *automaton {
	if a == nil {
		return nil
	}
	c := &automaton{next: a.next, accepts: make([]bool, len(a.accepts))}
	for i, accepts := range a.accepts {
		c.accepts[i] = !accepts
	}
	return c
}

type pair [2]uint16

// product returns the automaton of the texts for which the verdicts of two others satisfy accept.
func product(a, b *automaton, accept func(x, y bool) bool) *automaton {
	if a == nil || b == nil {
		return nil
	}
	alphabet, like := distinct(a, b)
	p, states, ids := &automaton{}, []pair{{}}, map[pair]uint16{{}: 0}
	for i := 0; i < len(states); i++ {
		if len(states) > limits.ShapeStates {
			return nil
		}
		var row [symbols]uint16
		x, y := states[i][0], states[i][1]
		for _, s := range alphabet {
			next := pair{a.next[x][s], b.next[y][s]}
			id, known := ids[next]
			if !known {
				id = uint16(len(states))
				ids[next], states = id, append(states, next)
			}
			row[s] = id
		}
		for s := range row {
			row[s] = row[like[s]]
		}
		p.next, p.accepts = append(p.next, row), append(p.accepts, accept(a.accepts[x], b.accepts[y]))
	}
	return p.minimal(alphabet)
}

// minimal merges the states that no text tells apart, by Moore's refinement over one symbol of each kind.
// Without it, a chain of checks would multiply their states.
func (a *automaton) minimal(alphabet []int) *automaton {
	block, refined, count := make([]uint16, len(a.next)), make([]uint16, len(a.next)), 0
	var signature []byte
	for {
		ids := make(map[string]uint16, 2*count)
		for state := range a.next {
			if signature = binary.LittleEndian.AppendUint16(signature[:0], block[state]); a.accepts[state] {
				signature = append(signature, 1)
			}
			for _, s := range alphabet {
				signature = binary.LittleEndian.AppendUint16(signature, block[a.next[state][s]])
			}
			id, known := ids[string(signature)]
			if !known {
				id = uint16(len(ids))
				ids[string(signature)] = id
			}
			refined[state] = id
		}
		if block, refined = refined, block; len(ids) == count || len(ids) == len(block) {
			count = len(ids)
			break
		}
		count = len(ids)
	}
	m := &automaton{next: make([][symbols]uint16, 0, count)}
	for state := range a.next {
		if int(block[state]) == len(m.next) {
			row := a.next[state]
			for s, to := range row {
				row[s] = block[to]
			}
			m.next, m.accepts = append(m.next, row), append(m.accepts, a.accepts[state])
		}
	}
	return m
}

// readable lists the symbols, first those that read best in an example.
var readable = func() (order []int) {
	for _, span := range [][2]int{{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {' ', '~'}, {0, symbols - 1}} {
		for s := span[0]; s <= span[1]; s++ {
			if !slices.Contains(order, s) {
				order = append(order, s)
			}
		}
	}
	return order
}()

// common returns a shortest text that two automata accept.
func common(a, b *automaton) (text string, ok bool) {
	type arrival struct {
		pair
		from   int32
		symbol uint8
	}
	var room [128]arrival
	queue, seen := room[:1], make([]bool, len(a.next)*len(b.next))
	seen[0] = true
	alphabet, _ := distinct(a, b)
	for i := 0; i < len(queue); i++ {
		x, y := queue[i].pair[0], queue[i].pair[1]
		if a.accepts[x] && b.accepts[y] {
			for ; i > 0; i = int(queue[i].from) {
				text = string(runeOf(int(queue[i].symbol))) + text
			}
			return text, true
		}
		if a.dead[x] || b.dead[y] {
			continue
		}
		for _, s := range alphabet {
			next := pair{a.next[x][s], b.next[y][s]}
			if id := int(next[0])*len(b.next) + int(next[1]); !seen[id] {
				seen[id], queue = true, append(queue, arrival{next, int32(i), uint8(s)})
			}
		}
	}
	return "", false
}

func (a *automaton) admits(text string) bool {
	state := uint16(0)
	for _, r := range text {
		state = a.next[state][symbolOf(r)]
	}
	return a.accepts[state]
}
