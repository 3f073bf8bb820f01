package identity

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestAlignPairsEqualLinesInOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		var a, b []string
		unique := map[int]bool{}
		for i := range random.IntN(30) {
			line := strconv.Itoa(random.IntN(3))
			switch random.IntN(4) {
			case 0:
				a = append(a, line)
			case 1:
				b = append(b, line)
			case 2:
				a, b = append(a, line), append(b, line)
			default:
				unique[len(a)] = true
				a, b = append(a, "line "+strconv.Itoa(i)), append(b, "line "+strconv.Itoa(i))
			}
		}
		into := make([]int, len(a))
		align(a, b, 1, into)
		last, lost := 0, 0
		for i, line := range into {
			if line > 0 {
				require.Greater(t, line, last)
				require.Equal(t, a[i], b[line-1])
				last = line
			} else if unique[i] {
				lost++
			}
		}
		// Only one of the three common lines, where it happens to occur once, can displace a unique one.
		require.LessOrEqual(t, lost, 3, slices.Concat(a, []string{"|"}, b))
	}
}
