package taint_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/limits"
)

var twins = flag.Uint64("twins", 25, "how many random programs to compare with the plain twin, in each language")

// A tongue spells a random program. Every value is a node with the fields a, b and text.
type tongue struct {
	file, head, function, tail, source, sink, fresh string
	// keep stores a function in a node, and run calls what a node keeps.
	keep, run string
	// closures calls a function literal that runs a statement.
	closures []string
}

var tongues = []tongue{{
	file: "app.js", head: "const { exec } = require('child_process'); let g = {}, request;\nrequire('express')().get('/', (req) => { request = req; f0({}, {}); });\n",
	function: "function f%d(p, q) { let x = {}, y = {};\n", source: "request.query.a", sink: "exec(%s);", fresh: "{}",
	keep: "%s.task = f%d;", run: "%s.task(%s, %s);",
	closures: []string{"(() => { %s })();", "[0].forEach(() => { %s });"},
}, {
	file: "App.java", head: "class App { static class N { N a, b; String text; Task task; } interface Task { N run(N p, N q) throws Exception; }\nstatic N g = new N(); static javax.servlet.http.HttpServletRequest request;\n",
	function: "static N f%d(N p, N q) throws Exception { N x = new N(), y = new N();\n", tail: "}\n",
	source: `request.getParameter("a")`, sink: "Runtime.getRuntime().exec(%s);", fresh: "new N()",
	keep: "%s.task = App::f%d;", run: "%s.task.run(%s, %s);",
}}

func (l tongue) program(seed uint64) string {
	const functions, statements = 3, 11
	random := rand.New(rand.NewPCG(seed, 0))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	variable := func() string { return pick("p", "q", "x", "y", "x", "y", "g") }
	node := func() string { return variable() + pick("", "", ".a", ".b", ".a.b") }
	var out strings.Builder
	out.WriteString(l.head)
	for f := range functions {
		fmt.Fprintf(&out, l.function, f)
		for range statements {
			statement := pick(
				node()+".text = "+l.source+";", fmt.Sprintf(l.sink, node()+".text"), node()+".text = "+node()+".text;",
				node()+" = "+node()+";", variable()+pick(".a", ".b")+" = "+node()+";", node()+" = "+l.fresh+";",
				fmt.Sprintf("%s = f%d(%s, %s);", pick("x", "y"), random.IntN(functions), node(), node()),
				pick(fmt.Sprintf(l.keep, node(), random.IntN(functions)), fmt.Sprintf(l.run, node(), node(), node())))
			around := append([]string{"%s", "%s", "%s", "if (Math.random() < 0.5) { %s }", "while (Math.random() < 0.5) { %s }"}, l.closures...)
			fmt.Fprintf(&out, pick(around...)+"\n", statement)
		}
		fmt.Fprintf(&out, l.sink+"\nreturn %s; }\n", node()+".text", node())
	}
	return out.String() + l.tail
}

// flowsUnder returns the lines of each source and sink that a scan connects, and how many findings rest on widening.
func flowsUnder(t *testing.T, set limits.Set, file string) (flows map[[2]int]bool, widened int) {
	t.Helper()
	o := spoor.Options{Paths: []string{file}, Jobs: 1}
	if set.Plain {
		// A few programs take the twin minutes. What it has found when this is spent must be reported all the same.
		o.MaxMemory = 32 << 20
	}
	r, err := spoor.Scan(limits.With(t.Context(), set), o)
	require.NoError(t, err)
	require.True(t, set.Plain || r.Complete(), "%+v", r.Notices)
	flows = map[[2]int]bool{}
	for _, f := range r.Findings {
		for _, source := range f.Sources {
			flows[[2]int{source.Line, f.Sink.Line}] = true
		}
		if f.Lowered != nil {
			widened++
		}
	}
	return flows, widened
}

func TestNoLimitMakesTheAnalysisReportLessThanItsPlainTwin(t *testing.T) {
	plain, low := limits.Default, limits.Default
	plain.Plain = true
	low.DataObjects, low.Holders, low.Bases, low.StandIns, low.ContextsPerCall = 1, 1, 1, 1, 1
	low.Places, low.Times, low.Contexts, low.MergedSinks, low.Diffuse = 0, 1, 1, 1, true
	for _, l := range tongues {
		t.Run(l.file, func(t *testing.T) {
			t.Parallel()
			file, flows, bitten := filepath.Join(t.TempDir(), l.file), 0, 0
			seeds := []uint64{60} // its script stores a function in what it reads from a widened set
			for seed := range *twins {
				seeds = append(seeds, seed)
			}
			for _, seed := range seeds {
				src := l.program(seed)
				require.NoError(t, os.WriteFile(file, []byte(src), 0o600))
				want, _ := flowsUnder(t, plain, file)
				flows += len(want)
				for _, set := range []limits.Set{low, limits.Default} {
					got, widened := flowsUnder(t, set, file)
					bitten += widened
					for flow := range want {
						require.True(t, got[flow], "seed %d: with %+v, line %d does not reach line %d\n%s", seed, set, flow[0], flow[1], src)
					}
				}
			}
			assert.Greater(t, flows, int(*twins), "the programs have too few flows to show anything")
			assert.Positive(t, bitten, "the limits never bit")
		})
	}
}
