package minitest

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

// ctadlFiles lists the files that match a glob in a checkout of sandialabs/ctadl.
func ctadlFiles(t *testing.T, glob string) []string {
	t.Helper()
	dir := os.Getenv("SPOOR_CTADL")
	if dir == "" {
		t.Skip("set SPOOR_CTADL to a checkout of github.com/sandialabs/ctadl")
	}
	files, err := filepath.Glob(filepath.Join(dir, glob))
	require.NoError(t, err)
	require.NotEmpty(t, files, "%s has no %s", dir, glob)
	return files
}

func programOf(expectation string) string {
	return strings.TrimSuffix(expectation, filepath.Ext(expectation)) + ".tnt"
}

func TestCTADLProgramsAreRead(t *testing.T) {
	for _, file := range slices.Concat(ctadlFiles(t, "taint-front/*.tnt"), ctadlFiles(t, "tests/taint-front/*.tnt")) {
		r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{file}})
		require.NoError(t, err)
		// That one's first function lacks its "def", so it is not well formed.
		assert.Equal(t, filepath.Base(file) != "compositional-ctx3.tnt", r.Complete(), "%s: %v", file, r.Notices)
	}
}

func TestCTADLCodeFlows(t *testing.T) {
	for _, file := range ctadlFiles(t, "tests/taint-front/*codeflows") {
		assert.Equal(t, filepath.Ext(file) == ".codeflows", len(relation(t, programOf(file), "Alarm", withStar)) > 0, file)
	}
}

// A ctadlTuple has the columns of each relation that CTADL's tests look at.
type ctadlTuple struct {
	M1, V1, V2, P1, P2 string
	N1, N2             int
	Label              string
	To, Obj            string
}

func TestCTADLRelations(t *testing.T) {
	for _, file := range ctadlFiles(t, "tests/taint-front/*.json") {
		text, err := os.ReadFile(file)
		require.NoError(t, err)
		var relations map[string]struct{ Includes, Excludes []ctadlTuple }
		require.NoError(t, json.Unmarshal(text, &relations))
		for name, tuples := range relations {
			for _, tuple := range tuples.Includes {
				assert.True(t, holds(t, programOf(file), name, tuple), "%s: %s lacks %+v", file, name, tuple)
			}
			for _, tuple := range tuples.Excludes {
				assert.False(t, holds(t, programOf(file), name, tuple), "%s: %s has %+v", file, name, tuple)
			}
		}
	}
}

// holds translates one of CTADL's tuples into Spoor's relations and queries.
func holds(t *testing.T, file, name string, tuple ctadlTuple) bool {
	t.Helper()
	has := func(name string, match func(row []string) bool) bool {
		return slices.ContainsFunc(relation(t, file, name, withStar), match)
	}
	switch name {
	case "SummaryFlow":
		parameters := map[string]string{}
		for _, row := range relation(t, file, "Parameter", withStar) {
			parameters[row[0]+row[1]] = row[2]
		}
		want := []string{tuple.M1, parameters[fmt.Sprint(tuple.M1, tuple.N1)], tuple.P1, parameters[fmt.Sprint(tuple.M1, tuple.N2)], tuple.P2}
		return has("Summary", func(row []string) bool { return slices.Equal(row, want) })
	case "VirtualAssign":
		return flows(t, file, tuple.V2, tuple.V1, withStar)
	case "VirtualAlloc":
		// The object is a function, which is made where its name is first used.
		src, err := os.ReadFile(file)
		require.NoError(t, err)
		lines := strings.Split(string(src), "\n")
		return has("PointsTo", func(row []string) bool {
			var line, column int
			_, err := fmt.Sscanf(strings.TrimPrefix(row[1], filepath.Base(file)), ":%d:%d", &line, &column)
			return err == nil && row[0] == tuple.To && strings.HasPrefix(lines[line-1][column-1:], tuple.Obj)
		})
	case "forward_flow.ReachableVertex":
		variable, path := strings.Replace(tuple.V1, "<ret>", "<result>", 1), tuple.P1
		if strings.HasSuffix(variable, "/<globals>") {
			variable, path = "<global>/"+path[1:], ""
		}
		return has("Tainted", func(row []string) bool {
			return row[0] == variable && row[1] == path && (tuple.Label == "" || row[2] == tuple.Label)
		})
	}
	t.Fatalf("%s: no translation for %s", file, name)
	return false
}
