package ir

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func link(t *testing.T, file *File) {
	t.Helper()
	Finish(file)
	p := &Program{Files: []*File{file}}
	require.NoError(t, p.Link(t.Context(), 1))
	require.NoError(t, p.Fold(t.Context(), 1, func(f *Func) bool { return f.Name != "source" }))
	for _, f := range p.Funcs {
		require.NoError(t, Verify(f))
	}
}

func reachableWithout(blocks []Block, avoid int32) []bool {
	seen := make([]bool, len(blocks))
	var visit func(int32)
	visit = func(b int32) {
		if b != avoid && !seen[b] {
			seen[b] = true
			for _, s := range blocks[b].Succs {
				visit(s)
			}
		}
	}
	visit(0)
	return seen
}

func TestDominatorsAgreeWithTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		graph := make([]Block, 2+r.IntN(12))
		for b := range graph {
			graph[b].Handler = -1
			for _, s := range r.Perm(len(graph) - 1)[:min(r.IntN(3), len(graph)-1)] {
				graph[b].Succs = append(graph[b].Succs, int32(s+1))
			}
		}
		blocks, _ := reorder(graph)
		for a := range blocks {
			for b, reached := range reachableWithout(blocks, int32(a)) {
				require.Equal(t, !reached, dominates(blocks, int32(a), int32(b)))
			}
		}
	}
}

// A statement of a random program both emits itself and runs itself.
type statement struct {
	emit func(b *Builder, vars []*Var)
	run  func(m *machine)
}

type machine struct {
	vars   [3]int
	inputs *rand.Rand
	output []int
}

func randomStatements(r *rand.Rand, depth int) statement {
	var list []statement
	for range 1 + r.IntN(3) {
		list = append(list, randomStatement(r, depth))
	}
	return statement{
		func(b *Builder, vars []*Var) {
			for _, s := range list {
				s.emit(b, vars)
			}
		},
		func(m *machine) {
			for _, s := range list {
				s.run(m)
			}
		},
	}
}

func input(b *Builder) Value { return b.Call(&Call{Name: "input"}, None, None) }

func randomStatement(r *rand.Rand, depth int) statement {
	x, y, n := r.IntN(3), r.IntN(3), r.IntN(3)
	number := func(b *Builder) Value { return b.Const(Int, strconv.Itoa(n)) }
	switch r.IntN(4 + 2*min(depth, 1)) {
	case 0:
		return statement{func(b *Builder, v []*Var) { b.Set(v[x], number(b)) }, func(m *machine) { m.vars[x] = n }}
	case 1:
		return statement{func(b *Builder, v []*Var) { b.Set(v[x], input(b)) }, func(m *machine) { m.vars[x] = m.inputs.IntN(2) }}
	case 2:
		return statement{
			func(b *Builder, v []*Var) { b.Set(v[x], b.Binary("+", b.Get(v[y]), number(b))) },
			func(m *machine) { m.vars[x] = m.vars[y] + n },
		}
	case 3:
		return statement{
			func(b *Builder, v []*Var) { b.Call(&Call{Name: "output"}, None, None, b.Get(v[x])) },
			func(m *machine) { m.output = append(m.output, m.vars[x]) },
		}
	case 4:
		then, otherwise := randomStatements(r, depth-1), randomStatements(r, depth-1)
		return statement{func(b *Builder, v []*Var) {
			yes, no, done := b.NewLabel(), b.NewLabel(), b.NewLabel()
			b.Branch(b.Binary("==", b.Get(v[x]), number(b)), yes, no)
			b.Start(yes)
			then.emit(b, v)
			b.Jump(done)
			b.Start(no)
			otherwise.emit(b, v)
			b.Start(done)
		}, func(m *machine) {
			if m.vars[x] == n {
				then.run(m)
			} else {
				otherwise.run(m)
			}
		}}
	}
	body := randomStatements(r, depth-1)
	return statement{func(b *Builder, v []*Var) {
		head, inside, done := b.NewLabel(), b.NewLabel(), b.NewLabel()
		b.Start(head)
		b.Branch(input(b), inside, done)
		b.Start(inside)
		body.emit(b, v)
		b.Jump(head)
		b.Start(done)
	}, func(m *machine) {
		for m.inputs.IntN(2) != 0 {
			body.run(m)
		}
	}}
}

// interpret runs finished IR, and checks each folded constant against the value that it sees.
func interpret(t *testing.T, f *Func, m *machine) {
	t.Helper()
	values := make([]int, len(f.Instrs))
	for b, from := int32(0), int32(-1); ; {
		block, before, taken := &f.Blocks[b], slices.Clone(values), 0
		for v := block.First; v < block.End; v++ {
			switch in := &f.Instrs[v]; {
			case in.Op == OpConst:
				values[v], _ = strconv.Atoi(in.Name)
			case in.Op == OpPhi:
				values[v] = before[in.Args[slices.Index(block.Preds, from)]]
			case in.Op == OpBinary && in.Name == "+":
				values[v] = values[in.Args[0]] + values[in.Args[1]]
			case in.Op == OpBinary:
				values[v] = map[bool]int{true: 1}[values[in.Args[0]] == values[in.Args[1]]]
			case in.Op == OpBranch && values[in.Args[0]] == 0:
				taken = 1
			case in.Op == OpCall && in.Call().Name == "input":
				values[v] = m.inputs.IntN(2)
			case in.Op == OpCall:
				m.output = append(m.output, values[in.Args[FirstArg]])
			}
			if text, kind := f.Constant(v); kind == Int {
				require.Equal(t, strconv.Itoa(values[v]), text)
			}
		}
		if len(block.Succs) == 0 {
			return
		}
		from, b = b, block.Succs[taken]
	}
}

func TestSSAAndFoldingKeepTheMeaning(t *testing.T) {
	for seed := range uint64(400) {
		program := randomStatements(rand.New(rand.NewPCG(seed, 0)), 3)
		file := &File{Language: Java}
		b := Build(NewFunc(file, nil, "f", Span{}))
		vars := []*Var{b.NewVar("a"), b.NewVar("b"), b.NewVar("c")}
		for _, v := range vars {
			b.Set(v, b.Const(Int, "0"))
		}
		program.emit(b, vars)
		link(t, file)
		for run := range uint64(4) {
			want, got := &machine{inputs: rand.New(rand.NewPCG(run, 1))}, &machine{inputs: rand.New(rand.NewPCG(run, 1))}
			program.run(want)
			interpret(t, b.Func, got)
			require.Equal(t, want.output, got.output, "seed %d", seed)
		}
	}
}

func TestConstantsPassThroughFunctionsButNotSources(t *testing.T) {
	for name, dead := range map[string]int{"flag": 1, "source": 0} {
		file := &File{Language: Java}
		callee := Build(NewFunc(file, nil, name, Span{}))
		callee.Return(callee.Const(Bool, "false"))
		b := Build(NewFunc(file, nil, "caller", Span{}))
		then, done := b.NewLabel(), b.NewLabel()
		b.Branch(b.Call(&Call{Name: name, Target: callee.Func}, None, None), then, done)
		b.Start(then)
		input(b)
		b.Start(done)
		link(t, file)
		assert.Len(t, b.Func.Dead, dead, name)
	}
}

func TestOnlyStoredClosuresShareTheirVariables(t *testing.T) {
	for _, stored := range []bool{false, true} {
		file := &File{Language: JavaScript}
		outer := Build(NewFunc(file, nil, "outer", Span{}))
		x := outer.NewVar("x")
		outer.Set(x, outer.Param("x", ""))
		inner := Build(NewFunc(file, outer.Func, "inner", Span{}))
		inner.Return(inner.Get(x))
		if closure := outer.Closure(inner.Func); stored {
			outer.Store(This, "f", closure)
		} else {
			outer.Return(closure)
		}
		link(t, file)
		assert.Equal(t, stored, x.Shared)
		assert.Equal(t, !stored, inner.Func.Capturing(x))
	}
}

func TestVerifyRejectsAUseBeforeItsDefinition(t *testing.T) {
	file := &File{Path: "a", Language: Java}
	b := Build(NewFunc(file, nil, "f", Span{}))
	then, done := b.NewLabel(), b.NewLabel()
	b.Branch(input(b), then, done)
	b.Start(then)
	v := input(b)
	b.Start(done)
	b.Return(v)
	Finish(file)
	assert.ErrorContains(t, Verify(b.Func), "does not dominate it")
}

func TestPrintShowsFoldedKeys(t *testing.T) {
	file := &File{Path: "a.js", Language: JavaScript}
	b := Build(NewFunc(file, nil, "f", Span{}))
	b.Return(b.LoadKey(b.Param("o", ""), b.Concat(b.Const(String, "a"), b.Const(Float, "1"))))
	link(t, file)
	var out strings.Builder
	require.NoError(t, b.Func.Print(&out))
	assert.Contains(t, out.String(), "v8 = concat v6 v7 is \"a1\"\n  v9 = v5.a1\n  return v9\n")
}

func TestColumnsCountUTF16Units(t *testing.T) {
	file := &File{Text: []byte("a\r\n𝒳é = 1\n")}
	line, column := file.Position(uint32(strings.IndexByte(string(file.Text), '=')))
	assert.Equal(t, [2]int{2, 5}, [2]int{line, column})
	assert.Equal(t, "a", file.Source(file.Line(1)))
}
