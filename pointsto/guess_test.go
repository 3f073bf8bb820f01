package pointsto_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/pointsto"
)

func TestAnUnknownValueStaysUnknownWhenItIsStoredInto(t *testing.T) {
	loadText(t, "a.js", `class Job { run() {} }
function given(job) {
  job.seen = {};
  job.run(1); // calls run open
}
function fetched(queue) {
  const job = queue.reserve();
  job.seen = {};
  job.run(); // calls run open
}
function made() {
  const job = new (require("elsewhere").Job)();
  job.seen = {};
  job.run(); // calls open
}`).checkCalls(pointsto.Options{})
}

func TestACallWithTooManyCandidatesIsNamed(t *testing.T) {
	for name, c := range map[string]struct {
		caller, class string
		most          int
	}{
		"a.js": {"exports.go = (job) => job.flush();\n", "class C%d { flush() {} }\n", limits.MethodsByName},
		"A.java": {
			"class A { void go(java.io.Flushable job) throws Exception { job.flush(); } }\n",
			"class C%d implements java.io.Flushable { public void flush() {} }\n", limits.PlatformOverrides,
		},
	} {
		text := c.caller
		for i := range c.most {
			text += fmt.Sprintf(c.class, i)
		}
		p := loadText(t, name, text)
		p.analyze(pointsto.Options{})
		assert.Empty(t, p.Diagnostics, name)

		p = loadText(t, name, text+fmt.Sprintf(c.class, c.most))
		p.analyze(pointsto.Options{})
		require.Len(t, p.Diagnostics, 1, name)
		assert.Contains(t, p.Diagnostics[0].Message, "flush at "+name+":1")
	}
}

func TestAReadThatMayLackAFunctionIsReported(t *testing.T) {
	text := "function one() {} function two() {}\nfunction either(x) { " + strings.Repeat("if (Math.random()) x = { size: 1 }; ", 50) + "return [x].pop(); }\n" +
		"const copy = { ...either({ run: one }), ...either({ run: two }) };\n" +
		"function calls() { const { run } = copy; run(); } function passes() { return copy.run; }"
	p := loadText(t, "a.js", text)
	p.analyze(pointsto.Options{})
	require.Len(t, p.Losses, 1)
	assert.Equal(t, "calls", p.Losses[0].Func.String())
	require.Len(t, p.Diagnostics, 1)
	assert.Contains(t, p.Diagnostics[0].Message, "such as passes in a.js")
}
