package oracle

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
)

func scan(ctx context.Context, dir, config string) ([]Sink, error) {
	r, err := spoor.Scan(ctx, spoor.Options{Paths: []string{dir}, Config: []string{config}, OnlyRules: []string{Rule}})
	if err != nil {
		return nil, err
	}
	var sinks []Sink
	for _, f := range r.Findings {
		sinks = append(sinks, Sink{f.Sink.File, f.Sink.Line})
	}
	return sinks, nil
}

// knownMisses pins the features that Spoor does not follow even on their own.
var knownMisses = map[*Language][]string{}

// The quick slice of the oracle: every feature alone, and a few compositions.
func TestSpoorFindsWhatRunsShow(t *testing.T) {
	const compositions = 40
	for _, l := range []*Language{Java, JavaScript} {
		t.Run(l.Name, func(t *testing.T) {
			t.Parallel()
			skipUnlessAvailable(t, l)
			features, err := readFeatures(l.Name)
			require.NoError(t, err)
			r, err := Check(t.Context(), Options{Language: l, Seed: 1, Programs: len(features) + compositions, Scan: scan})
			require.NoError(t, err)

			var missed []string
			for _, example := range r.Misses {
				missed = append(missed, example.Features)
				t.Log(example.Source)
			}
			assert.ElementsMatch(t, knownMisses[l], missed)
			assert.Greater(t, r.Flows, len(features))
			assert.LessOrEqual(t, 20*r.FalseAlarms, r.Clean, "false alarms on more than 5%% of the clean sinks")
		})
	}
}
