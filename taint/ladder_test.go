package taint_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

// pipeline returns a servlet that hands a request's parameter through a chain of calls, each
// with the same many targets, and then to a sink.
func pipeline(targets, calls int) string {
	var b strings.Builder
	b.WriteString("class Pipeline extends javax.servlet.http.HttpServlet {\ninterface Stage { String run(String s); }\nStage stage;\n")
	for i := range targets {
		fmt.Fprintf(&b, "static class Stage%d implements Stage { public String run(String s) { return s + %[1]d; } }\n", i)
	}
	b.WriteString("protected void doGet(javax.servlet.http.HttpServletRequest r, javax.servlet.http.HttpServletResponse w) throws Exception {\n")
	b.WriteString("String s = r.getParameter(\"q\");\n" + strings.Repeat("s = stage.run(s);\n", calls) + "Runtime.getRuntime().exec(s);\n}\n}\n")
	return b.String()
}

func TestAFlowOutlivesALossOfPrecision(t *testing.T) {
	for name, c := range map[string]struct {
		calls  int
		memory int64
		notice string
	}{
		"within every budget":   {calls: 10},
		"past an allowance":     {calls: 1500, notice: "took them for library calls"},
		"near the tuple budget": {calls: 400, memory: 4 << 20, notice: "gave up precision"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := filepath.Join(t.TempDir(), "Pipeline.java")
			require.NoError(t, os.WriteFile(file, []byte(pipeline(20, c.calls)), 0o600))
			r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{file}, MaxMemory: c.memory})
			require.NoError(t, err)
			require.Len(t, r.Findings, 1)
			assert.Equal(t, "command-injection", r.Findings[0].Rule)
			var notices string
			for _, n := range r.Notices {
				notices += n.Message
			}
			if c.notice == "" {
				assert.Empty(t, r.Notices)
			} else {
				assert.Contains(t, notices, c.notice)
				assert.NotContains(t, notices, "ran out of")
			}
		})
	}
}
