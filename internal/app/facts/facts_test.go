package facts_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/internal/app/facts"
)

func TestEveryRelationIsDocumented(t *testing.T) {
	page, err := os.ReadFile("../../../docs/relations.md")
	require.NoError(t, err)
	for _, r := range slices.Concat(facts.Relations(), facts.Additions()) {
		assert.Contains(t, string(page), fmt.Sprintf("| `%s` | %s |", r.Heading(), r.Doc))
	}
}

func TestCompare(t *testing.T) {
	sorted := []string{"", "a.js:9:2", "a.js:9:2#2", "a.js:9:11", "a.js:10:1", "a.js:19", "a.js:100", "b", "b1", "ba"}
	for i, a := range sorted {
		for j, b := range sorted {
			assert.Equal(t, i < j, facts.Compare(a, b) < 0, "%q and %q", a, b)
		}
	}
}
