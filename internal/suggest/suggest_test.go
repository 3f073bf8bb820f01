package suggest

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHint(t *testing.T) {
	words := []string{"match", "at", "sql-injection", "javascript"}
	for word, want := range map[string]string{
		"mtach":         `; did you mean "match"?`,
		"SQL_injection": `; did you mean "sql-injection"?`,
		"sql":           `; did you mean "sql-injection"?`,
		"zz":            "; expected one of match, at, sql-injection, javascript",
	} {
		assert.Equal(t, want, Hint(word, words), word)
	}
}

func TestDistance(t *testing.T) {
	assert.Equal(t, 3, Distance("kitten", "sitting"))
	assert.Equal(t, 1, Distance("ab", "ba"))
	assert.Equal(t, 2, Distance("", "ba"))
}
