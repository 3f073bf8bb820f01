package usage

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestHeadroom(t *testing.T) {
	for name, c := range map[string]struct{ live, scanned, want uint64 }{
		"a tiny heap":             {2, 1, 32},
		"a small heap":            {60, 50, 100},
		"one that nears the size": {300, 150, 100},
		"a large one":             {3000, 1800, 600},
		"one of tuples":           {4000, 10, 500},
	} {
		assert.Equal(t, c.want, headroom(c.live<<20, c.scanned<<20)>>20, name)
	}
}
