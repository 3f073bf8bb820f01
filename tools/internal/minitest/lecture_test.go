package minitest

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// These tests reproduce the two worked examples of Kihong Heo's lecture "Static
// Analysis by Monotonic Closure", under other names.

func TestSevenPointsToPairs(t *testing.T) {
	file := write(t, `inner = &first;
outer = &inner;
while (*) {
  *outer = &second;
}
*inner = *outer`)
	var pairs []string
	for _, row := range relation(t, file, "PointsTo", withStar) {
		pairs = append(pairs, local(row[0])+" "+local(row[1]))
	}
	assert.ElementsMatch(t, []string{
		"inner first", "inner second", "outer inner", "first first", "first second", "second first", "second second",
	}, pairs)
}

func TestOneAlarm(t *testing.T) {
	file := write(t, `raw = source();
copy = raw;
if (*) {
  safe = sanitize(copy);
} else {
  sink(copy);
}
sink(safe);`)
	lines := func(name string) []string {
		var pairs []string
		for _, row := range relation(t, file, name, withStar) {
			pairs = append(pairs, strings.Split(row[0], ":")[1]+","+strings.Split(row[1], ":")[1])
		}
		return slices.Compact(pairs)
	}
	assert.Equal(t, []string{"1,2", "2,4", "2,6", "4,8"}, lines("Edge"))
	assert.Equal(t, []string{"1,2", "1,4", "1,6"}, lines("Path"))
	assert.Equal(t, []string{"1,6"}, lines("Alarm"))
}
