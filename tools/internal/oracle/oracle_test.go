package oracle

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func skipUnlessAvailable(t *testing.T, l *Language) {
	t.Helper()
	if err := l.Available(); err != nil {
		t.Skip(err)
	}
}

func TestProgramsDependOnTheSeedAlone(t *testing.T) {
	features, err := readFeatures(Java.Name)
	require.NoError(t, err)
	count := len(features) + 20
	assert.Equal(t, generate(features, 1, count), generate(features, 1, count))
	assert.NotEqual(t, generate(features, 1, count), generate(features, 2, count))
}

func TestFeatureNamesAreUnique(t *testing.T) {
	for _, l := range []*Language{Java, JavaScript} {
		features, err := readFeatures(l.Name)
		require.NoError(t, err)
		seen := map[string]bool{}
		for _, f := range features {
			assert.False(t, seen[f.name], f.name)
			seen[f.name] = true
		}
	}
}

// blindTo reports every sink, except in the files that hold all the given words.
func blindTo(words ...string) func(context.Context, string, string) ([]Sink, error) {
	return func(_ context.Context, dir, _ string) ([]Sink, error) {
		entries, err := os.ReadDir(dir)
		var sinks []Sink
		for _, entry := range entries {
			data, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			blind := true
			for _, word := range words {
				blind = blind && strings.Contains(string(data), word)
			}
			for i, line := range strings.Split(string(data), "\n") {
				if !blind && sinkCall.MatchString(line) {
					sinks = append(sinks, Sink{entry.Name(), i + 1})
				}
			}
		}
		return sinks, err
	}
}

func TestAMissShrinksToItsCause(t *testing.T) {
	skipUnlessAvailable(t, JavaScript)
	features := []*feature{
		parseFeature("copy\nconst $r = $a;"),
		parseFeature("block\nlet t$n; { const $x = $a; $body t$n = $y; } const $r = t$n;"),
		parseFeature("trim\nconst $r = $a.trim();"),
		parseFeature("slice\nconst $r = $a.slice(0);"),
	}
	o := Options{Language: JavaScript, Scan: blindTo("trim", "slice")}
	programs := generate(features, 1, 12)
	verdicts, err := o.judge(t.Context(), programs)
	require.NoError(t, err)
	assert.Equal(t, verdict{flows: 1, clean: 1, falseAlarms: 1}, verdicts[0])

	examples, err := o.examples(t.Context(), programs, verdicts, func(v verdict) bool { return v.missed > 0 })
	require.NoError(t, err)
	require.Len(t, examples, 1)
	assert.Equal(t, "slice + trim", examples[0].Features)
}
