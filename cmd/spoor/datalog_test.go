package main

import (
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestDatalog(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.Mkdir("bad", 0o777))
	for name, content := range map[string]string{
		"decls.dl":       ".decl Edge, Path(from: symbol, to: symbol)\n.input Edge\n.output Path\n",
		"reach.dl":       "Path(x, y) :- Edge(x, y).\nPath(x, z) :- Path(x, y), Edge(y, z).\n",
		"unsafe.dl":      "Path(x, y) :- Edge(x, _).\n",
		"Edge.facts":     "\ufeffa\tb\r\nb\tc\r\n",
		"bad/Edge.facts": "a\tb\nb c\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(content), 0o666))
	}
	datalog := func(args string) (string, error) {
		var out strings.Builder
		cmd := newRootCommand()
		cmd.SetOut(&out)
		cmd.SetErr(&out)
		cmd.SetArgs(strings.Fields("datalog decls.dl " + args))
		err := cmd.ExecuteContext(t.Context())
		return out.String(), err
	}

	out, err := datalog("reach.dl -D -")
	require.NoError(t, err)
	assert.Equal(t, "Path(from, to)\na\tb\nb\tc\na\tc\n\n", out)

	out, err = datalog("reach.dl -D out --stats")
	require.NoError(t, err)
	assert.Regexp(t, `reach.dl:2 +Path +1 `, out)
	written, err := os.ReadFile("out/Path.csv")
	require.NoError(t, err)
	assert.Equal(t, "a\tb\nb\tc\na\tc\n", string(written))

	for args, want := range map[string]string{
		"unsafe.dl":               "unsafe.dl:1:9: in a rule for Path: variable y is unsafe",
		"missing.dl":              "missing.dl",
		"reach.dl -F nowhere":     ".input Edge: ",
		"reach.dl -F bad":         "Edge.facts:2:1: Edge has 2 columns, but this line has 1",
		"reach.dl --max-tuples 2": "more than 2 tuples",
		"reach.dl --jobs -1":      "cannot be negative",
	} {
		_, err := datalog(args)
		assert.ErrorContains(t, err, want)
		assert.NoFileExists(t, "Path.csv")
	}
}
