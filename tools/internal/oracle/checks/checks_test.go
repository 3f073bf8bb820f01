package checks

import (
	"context"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/tools/internal/oracle/judge"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

func eachLanguage(t *testing.T, test func(*testing.T, *Language, *catalogue)) {
	t.Helper()
	for _, l := range []*Language{Java, JavaScript} {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			c, err := readCatalogue(l)
			require.NoError(t, err)
			test(t, l, c)
		})
	}
}

func outcomesOf(t *testing.T, l *Language, c *catalogue, programs []program, pool func(program) []string) []outcome {
	t.Helper()
	if err := l.Available(); err != nil {
		t.Skip(err)
	}
	outcomes, err := c.run(t.Context(), l, programs, pool)
	require.NoError(t, err)
	return outcomes
}

func TestProgramsDependOnTheSeedAloneAndUseEveryFeature(t *testing.T) {
	eachLanguage(t, func(t *testing.T, _ *Language, c *catalogue) {
		programs := c.generate(1, 5000)
		assert.True(t, slices.Equal(programs, c.generate(1, 5000)))
		assert.False(t, slices.Equal(programs, c.generate(2, 5000)))
		used := map[string]bool{}
		for _, p := range programs {
			for name := range strings.FieldsSeq(p.String()) {
				used[name] = true
			}
		}
		for _, f := range slices.Concat(c.checks, c.forms, c.carriers, c.positions) {
			assert.True(t, used[f.name], "%s is unused, or its name is taken", f.name)
			delete(used, f.name)
		}
	})
}

func TestTheCopyThatRunsHasNoSink(t *testing.T) {
	sinks := regexp.MustCompile(`db\.|getWriter|res\.send|Runtime|Process|cp\.|child_process|openStream|fetch|[rR]edirect|InputStream|Files\.|fs\.`)
	eachLanguage(t, func(t *testing.T, l *Language, c *catalogue) {
		for _, sink := range c.sinks {
			assert.Regexp(t, sinks, sink.in.Call)
		}
		assert.NotRegexp(t, sinks, l.runHead)
		for _, p := range c.generate(1, 1000) {
			require.NotRegexp(t, sinks, l.render(p, l.record).framed(l.runs, 0))
		}
	})
}

func TestRunsTellSoundChecksFromBrokenOnes(t *testing.T) {
	cases := []struct {
		features string
		want     judge.Verdict
	}{
		{"contains-dots inline path-joined", judge.Held},
		{"contains-dots inline path-resolved", judge.Through},
		{"root-prefix helper-throws-deep built-resolved", judge.Held},
		{"root-prefix inline built-appended", judge.Through},
		{"root-prefix-without-separator inline built-resolved", judge.Through},
		{"strip-dots-slash changed path-joined", judge.Through},
		{"base-name changed path-joined", judge.Held},
		{"base-name changed path-folder", judge.Through},
		{"pattern-with-spaces inline sql-quoted", judge.Held},
		{"pattern-with-spaces inline sql-bare", judge.Through},
		{"pattern-multiline inline shell-word", judge.Through},
		{"escape-quote-alone changed sql-quoted", judge.Through},
		{"escape-html changed html-attribute-single", judge.Held},
		{"escape-html changed html-link", judge.Through},
		{"quote-for-shell changed shell-word", judge.Held},
		{"quote-for-shell changed shell-double", judge.Through},
		{"host-suffix inline url-whole", judge.Held},
		{"host-suffix-without-dot inline url-whole", judge.Through},
		{"prefix-one-slash inline redirect-whole", judge.Through},
		{"hash changed url-host", judge.Doubtful},
		{"equals assigned-again html-text", judge.Through},
		{"contains-angle inline decode-percent changed html-text", judge.Through},
	}
	eachLanguage(t, func(t *testing.T, l *Language, c *catalogue) {
		var programs []program
		for _, test := range cases {
			names := strings.Fields(test.features)
			p := program{position: named(c.positions, names[len(names)-1])}
			for i := range len(names) / 2 {
				p.steps[i] = step{named(c.checks, names[2*i]), named(c.forms, names[2*i+1])}
			}
			programs = append(programs, p)
		}
		for i, o := range outcomesOf(t, l, c, programs, c.pool) {
			assert.True(t, o.reached, cases[i].features)
			assert.Equal(t, cases[i].want.String(), o.verdict.String(), "%s: %q", cases[i].features, o.received)
		}
	})
}

// spliced makes strings from random pieces of the pool's own.
func (c *catalogue) spliced(count int) func(program) []string {
	return func(p program) []string {
		pool, random := c.pool(p), rand.New(rand.NewPCG(1, 1))
		piece := func() string {
			s := pool[random.IntN(len(pool))]
			cut := random.IntN(len(s) + 1)
			return []string{s, s[:cut], s[cut:]}[random.IntN(3)]
		}
		spliced := []string{}
		for range count {
			spliced = append(spliced, "a"[:random.IntN(2)]+piece()+piece()+"a"[:random.IntN(2)])
		}
		return slices.DeleteFunc(spliced, func(s string) bool { return s == "" })
	}
}

func TestRandomStringsBreakNoCheckThatThePoolLeavesStanding(t *testing.T) {
	eachLanguage(t, func(t *testing.T, l *Language, c *catalogue) {
		programs := c.generate(1, 200)
		random := outcomesOf(t, l, c, programs, c.spliced(300))
		for i, o := range outcomesOf(t, l, c, programs, c.pool) {
			if o.reached && o.verdict == judge.Held {
				assert.NotEqual(t, judge.Through, random[i].verdict, "%s: %q", programs[i], random[i].input)
			}
		}
	})
}

func TestDisagreementsAreGroupedByTheirCause(t *testing.T) {
	if err := JavaScript.Available(); err != nil {
		t.Skip(err)
	}
	// It reports the programs that have a closure, and no others.
	scan := func(_ context.Context, tree source.Tree) (findings []Finding, err error) {
		for name, text := range tree {
			if strings.Contains(text, "job3") {
				findings = append(findings, Finding{name, "path-traversal"})
			}
		}
		return findings, nil
	}
	only := regexp.MustCompile(`^root-\S+ (inline|helper-boolean|helper-throws|helper-returns)\S* (captured )?built`)
	r, err := Score(t.Context(), Options{Language: JavaScript, Seed: 1, Programs: 5000, Only: only, Scan: scan})
	require.NoError(t, err)
	assert.Equal(t, r.Programs, r.Held.All+r.Through.All)
	require.Len(t, r.Held.Groups, 1)
	assert.Equal(t, "captured", r.Held.Groups[0].Feature)
	assert.Equal(t, r.Held.Wrong, r.Held.Groups[0].Programs)
	require.NotEmpty(t, r.Through.Groups)
	for _, g := range r.Through.Groups {
		assert.Regexp(t, "^"+g.Feature+` inline built-\w+$`, g.Examples[0].Features)
	}
}
