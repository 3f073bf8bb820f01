package pointsto_test

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
)

var programs = flag.Int("programs", 25, "how many random programs to try")

// A sketch is a random program of functions with two parameters. Each statement has a line
// to itself and, unless it is a store, defines a variable that is named after that line.
type sketch struct {
	bodies [][]statement
	lines  []string
}

type statement struct {
	op      string
	line    int
	x, y, z string // variables
	name    string // a field or a global
	callee  int
}

func (s statement) target() string { return fmt.Sprint("v", s.line) }

func newSketch(seed uint64) *sketch {
	r := rand.New(rand.NewPCG(seed, 1))
	pick := func(list ...string) string { return list[r.IntN(len(list))] }
	k := &sketch{bodies: make([][]statement, 3+r.IntN(4)), lines: []string{"var g;"}}
	add := func(format string, args ...any) { k.lines = append(k.lines, fmt.Sprintf(format, args...)) }
	for f := range k.bodies {
		add("def f%d(p, q) {", f)
		names := []string{"p", "q"}
		if f == 0 {
			names = nil
		}
		for i, n := 0, 3+r.IntN(8); i < n || f == 0 && i < 14; i++ {
			s := statement{op: "new", line: len(k.lines) + 1, name: pick("a", "b"), callee: 1 + r.IntN(len(k.bodies)-1)}
			if len(names) > 0 {
				s.op = pick("new", "new", "load", "load", "store", "store", "call", "call", "call", "function", "apply", "get", "set")
				s.x, s.y, s.z = pick(names...), pick(names...), pick(names...)
			}
			add("  %s;", map[string]string{
				"new": s.target() + " = new()", "load": s.target() + " = " + s.x + "." + s.name, "store": s.x + "." + s.name + " = " + s.y,
				"call": fmt.Sprintf("%s = f%d(%s, %s)", s.target(), s.callee, s.x, s.y), "function": fmt.Sprintf("%s = f%d", s.target(), s.callee),
				"apply": fmt.Sprintf("%s = %s(%s, %s)", s.target(), s.z, s.x, s.y), "get": s.target() + " = g", "set": "g = " + s.x,
			}[s.op])
			if k.bodies[f] = append(k.bodies[f], s); s.op != "store" && s.op != "set" {
				names = append(names, s.target())
			}
		}
		s := statement{op: "return", x: pick(names...)}
		k.bodies[f] = append(k.bodies[f], s)
		add("  return %s;", s.x)
		add("}")
	}
	return k
}

// A thing is an object at run time. nil is a value that no statement made.
type thing struct {
	line     int // of its allocation; 0 for a function
	function int
	fields   map[string]*thing
}

type interpreter struct {
	*sketch
	global *thing
	seen   map[[2]int]bool // the line of a variable and that of an object which it held
	fuel   int
}

func (m *interpreter) call(f, depth int, p, q *thing) *thing {
	frame := map[string]*thing{"p": p, "q": q}
	for _, s := range m.bodies[f] {
		if m.fuel--; m.fuel < 0 || depth > 6 {
			return nil
		}
		var v *thing
		switch x, y, z := frame[s.x], frame[s.y], frame[s.z]; {
		case s.op == "new":
			v = &thing{line: s.line, fields: map[string]*thing{}}
		case s.op == "function":
			v = &thing{function: s.callee, fields: map[string]*thing{}}
		case s.op == "load" && x != nil:
			v = x.fields[s.name]
		case s.op == "store" && x != nil:
			x.fields[s.name] = y
		case s.op == "call":
			v = m.call(s.callee, depth+1, x, y)
		case s.op == "apply" && z != nil && z.line == 0:
			v = m.call(z.function, depth+1, x, y)
		case s.op == "get":
			v = m.global
		case s.op == "set":
			m.global = x
		case s.op == "return":
			return x
		}
		if frame[s.target()] = v; v != nil && v.line != 0 {
			m.seen[[2]int{s.line, v.line}] = true
		}
	}
	return nil
}

// pairs returns a result without its contexts.
func (p *program) pairs(r *pointsto.Result) map[[2]ir.ID]bool {
	pairs := map[[2]ir.ID]bool{}
	for id := ir.ID(1); int(id) < p.Size(); id++ {
		for _, o := range r.Objects(id) {
			pairs[[2]ir.ID{id, o.Site}] = true
		}
	}
	return pairs
}

func within(small, large map[[2]ir.ID]bool) bool {
	return !slices.ContainsFunc(slices.Collect(maps.Keys(small)), func(pair [2]ir.ID) bool { return !large[pair] })
}

func TestRandomPrograms(t *testing.T) {
	flavours := []string{"1-call", "1-call+H", "2-call+H", "3-call+2H", "1-object", "2-object+H", "3-object+2H", "2-type+H", "clone"}
	observed, sharper := 0, 0
	for seed := range uint64(*programs) {
		k := newSketch(seed)
		text := strings.Join(k.lines, "\n")
		m := interpreter{sketch: k, seen: map[[2]int]bool{}, fuel: 5000}
		m.call(0, 0, nil, nil)
		observed += len(m.seen)
		p := loadText(t, "a.tnt", text)
		analyze := func(o pointsto.Options) map[[2]ir.ID]bool {
			r := p.analyze(o)
			for pair := range m.seen {
				require.True(t, slices.ContainsFunc(r.Objects(p.values(fmt.Sprint("v", pair[0]))[0]), func(o pointsto.Object) bool {
					line, _ := p.line(o.Site)
					return line == pair[1]
				}), "%+v misses that v%d holds the object of line %d in\n%s", o, pair[0], pair[1], text)
			}
			return p.pairs(r)
		}
		insensitive := analyze(pointsto.Options{Whole: true})
		analyze(pointsto.Options{})
		for _, flavour := range flavours {
			o := pointsto.Options{Context: flavour, Whole: true}
			transformer := analyze(o)
			require.True(t, within(transformer, insensitive), "%s adds facts to\n%s", flavour, text)
			if len(transformer) < len(insensitive) {
				sharper++
			}
			if flavour == "clone" {
				continue
			}
			o.KeepSubsumed = true
			require.Equal(t, analyze(o), transformer, "dropping subsumed facts changes %s of\n%s", flavour, text)
			o.Encoding = "explicit"
			// Theorem 4.1.1, which does not hold of type sensitivity.
			require.True(t, within(transformer, analyze(o)) || strings.Contains(flavour, "type"), "%s is less precise with transformers in\n%s", flavour, text)
		}
	}
	require.Greater(t, observed, 5**programs)
	require.Greater(t, sharper, *programs)
}
