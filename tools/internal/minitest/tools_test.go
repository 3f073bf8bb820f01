package minitest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

// The values of the star argument below.
const (
	withStar    = true
	withoutStar = false
)

func open(t *testing.T, file string, star bool) *project.Project {
	t.Helper()
	p, err := project.Open(project.Options{Paths: []string{file}, NoStar: !star})
	require.NoError(t, err)
	require.NoError(t, p.Load(t.Context()))
	require.Empty(t, p.Program.Diagnostics)
	return p
}

// relation returns the lines that `spoor facts -o` writes for one relation.
func relation(t *testing.T, file, name string, star bool) [][]string {
	t.Helper()
	tables, err := inspect.ReadTables(t.Context(), open(t, file, star), []string{name})
	require.NoError(t, err)
	dir := t.TempDir()
	require.NoError(t, tables.Save(dir))
	text, err := os.ReadFile(filepath.Join(dir, name+".facts"))
	require.NoError(t, err)
	var rows [][]string
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows
}

// assignments spells each row of Derived or Summary as "x.p = y.q", followed by
// how it was derived if the row says. It leaves out the names of the functions.
func assignments(t *testing.T, file, name string, star bool) []string {
	t.Helper()
	var all []string
	for _, row := range relation(t, file, name, star) {
		all = append(all, strings.Join(append([]string{local(row[1]) + row[2], "=", local(row[3]) + row[4]}, row[5:]...), " "))
	}
	return all
}

func local(variable string) string { return variable[strings.IndexByte(variable, '/')+1:] }

// flows returns the answer of `spoor flow`.
func flows(t *testing.T, file, from, to string, star bool) bool {
	t.Helper()
	answer, err := inspect.Ask(t.Context(), open(t, file, star), inspect.Query{From: from, To: to})
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, answer.Write(&out))
	return strings.HasPrefix(out.String(), from+" flows to "+to+"\n")
}
