package minitest

import (
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

var programs = flag.Uint64("programs", 100, "how many random programs to try for each set of features")

// write saves a program in a new folder, and returns the file's path.
func write(t *testing.T, src string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "a.tnt")
	require.NoError(t, os.WriteFile(file, []byte(src), 0o600))
	return file
}

// scan returns the flows that Spoor reports in a program.
func scan(t *testing.T, opts spoor.Options, src string) map[flow]bool {
	t.Helper()
	opts.Paths, opts.Jobs = []string{write(t, src)}, 1
	r, err := spoor.Scan(t.Context(), opts)
	require.NoError(t, err)
	require.True(t, r.Complete(), "%v\n%s", r.Notices, src)
	flows := map[flow]bool{}
	for _, f := range r.Findings {
		for _, source := range f.Sources {
			flows[flow{source.Line, f.Sink.Line}] = true
		}
	}
	return flows
}

func missed(happened, reported map[flow]bool) []flow {
	var flows []flow
	for f := range happened {
		if !reported[f] {
			flows = append(flows, f)
		}
	}
	return flows
}

func TestEveryFlowThatHappensIsReported(t *testing.T) {
	for name, with := range map[string]features{
		"locals":          {},
		"fields":          {fields: true},
		"calls":           {fields: true, calls: true},
		"recursion":       {fields: true, calls: true, recursion: true},
		"function values": {fields: true, calls: true, functionValues: true},
		"globals":         {fields: true, calls: true, globals: true},
		"pointers":        {calls: true, pointers: true},
		"everything":      {true, true, true, true, true, true},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			checkRandomPrograms(t, with)
		})
	}
}

func checkRandomPrograms(t *testing.T, with features) {
	const mostShown = 3
	tried, failures, happened, reported := uint64(0), 0, 0, 0
	for seed := uint64(0); tried < *programs; seed++ {
		p := generate(seed, with)
		src, observed := p.print(), p.observe()
		if len(observed) == 0 {
			continue // it could not fail
		}
		flows := scan(t, spoor.Options{}, src)
		tried, happened, reported = tried+1, happened+len(observed), reported+len(flows)
		if len(missed(observed, flows)) == 0 {
			continue
		}
		if failures++; failures > mostShown {
			continue
		}
		lost := func() []flow {
			if src, observed := p.print(), p.observe(); len(observed) > 0 {
				return missed(observed, scan(t, spoor.Options{}, src))
			}
			return nil
		}
		p.shrink(func() bool { return len(lost()) > 0 })
		t.Errorf("seed %d: not reported: %+v\n%s", seed, lost(), p.print())
	}
	t.Logf("%d flows happened, %d were reported, %d of %d programs failed", happened, reported, failures, tried)
	// Reporting every pair would pass the rest of this test.
	assert.Less(t, reported, 2*happened)
}

func TestInterpreter(t *testing.T) {
	a, b := place{name: "a"}, place{name: "b"}
	field := func(p place, fields ...string) place { return place{name: p.name, fields: fields} }
	p := &program{functions: []*function{{name: "Main", body: []*statement{
		{kind: copies, to: b, from: a},
		{kind: sinks, from: field(a, ".f"), label: "A"},
		{kind: branches, body: []*statement{{kind: sources, to: field(b, ".f"), label: "A"}}},
		{kind: sinks, from: field(a, ".f"), label: "A"},
		{kind: sinks, from: field(a, ".*"), label: "A"},
		{kind: sinks, from: field(a, ".f"), label: "B"},
		{kind: sinks, from: a, label: "A"},
		{kind: sanitizes, to: field(a, ".f"), from: field(a, ".f"), label: "A"},
		{kind: sinks, from: field(b, ".f"), label: "A"},
	}}}}
	p.print()
	assert.Equal(t, map[flow]bool{{5, 8}: true, {5, 9}: true}, p.observe())
}

// Each of these has a flow at run time through an object that has left the field it was read from.
func TestChangesToDetachedObjectsAreFollowed(t *testing.T) {
	for _, src := range []string{
		`def Main() {
		  a = &c; if (*) { } else { b = a; } a = a; c = b;
		  while (*) { *c = source(); if (*) { c = &a; } }
		  sink(c);
		}`,
		`var g;
		def Main() {
		  b = source(); c = b; g = b; b = new();
		  while (*) { c.f.f = &b; }
		  b.f.f = &g;
		  sink(g.*);
		}`,
		`var g;
		def Tie(a, b) { b[].h.f = a.f; b.h.f.h = source(); }
		def Use(a, b) { c = Tie(a, b.f); sink(a.f[].*); b.f = g.f.f; }
		def Main() { a.h.h.f = Use(b, b); }`,
		`def Main() { y.f = w; x = y.f; y.f = z; x.g = source(); sink(w.g); }`,
		`def Swap(y) { x = y.f; y.f = z; x.h.g = source(); }
		def Main() { y.f = w; Swap(y); sink(w.h.g); }`,
		`def Show(a, b) { b.f = source(); sink(a.f); b.f = new(); }
		def Main() { Show(x, x); }`,
	} {
		assert.Len(t, scan(t, spoor.Options{}, src), 1, src)
	}
}

func TestAChangeToADetachedObjectStaysOutOfItsSuccessor(t *testing.T) {
	for _, src := range []string{
		`def Main() { y.f = w; x = y.f; y.f = z; x.g = source(); sink(z.g); sink(y.f.g); }`,
		`def Swap(y) { x = y.f; y.f = z; x.g = source(); }
		def Main() { Swap(y); sink(y.f.g); }`,
		`def Clear(b) { b.f = source(); b.f = new(); }
		def Main() { Clear(x); sink(x.f); }`,
	} {
		assert.Empty(t, scan(t, spoor.Options{}, src), src)
	}
}
