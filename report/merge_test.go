package report

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func asShard(r *Report, index, count int) *Report {
	r.Shard = &Shard{Index: index, Count: count, Plan: "plan", Own: r.Summary}
	return r
}

func TestOneShardMergesToItself(t *testing.T) {
	for _, stored := range []string{"sarif", "json"} {
		shard, err := ParseShard([]byte(render(t, asShard(sample(), 1, 1), stored, Options{})))
		require.NoError(t, err)
		whole, err := Merge([]*Report{shard})
		require.NoError(t, err)
		assert.Equal(t, sample(), whole)
	}
}

func TestMergeJoinsTheSourcesOfASharedSink(t *testing.T) {
	a := asShard(scanOf(1, "lib f send < a g query < lib f own", "a g send < a g query"), 1, 2)
	b := asShard(scanOf(1, "lib f send < b g query < lib f own"), 2, 2)
	whole, err := Merge([]*Report{b, a})
	require.NoError(t, err)
	assert.Equal(t, scanOf(1, "lib f send < a g query < b g query < lib f own", "a g send < a g query").Findings, whole.Findings)
}

func TestSuppressionIsUnusedOnlyIfNoShardUsedIt(t *testing.T) {
	used, unused := Location{File: "spoor.toml", Line: 1}, Location{File: "spoor.toml", Line: 9}
	a, b := asShard(scanOf(1, "a f send"), 1, 2), asShard(scanOf(1), 2, 2)
	a.Findings[0].Suppression = &Suppression{Location: used}
	a.Notices = []Notice{{Kind: UnusedSuppression, Location: unused}}
	b.Notices = []Notice{{Kind: UnusedSuppression, Location: used}, a.Notices[0]}
	whole, err := Merge([]*Report{a, b})
	require.NoError(t, err)
	assert.Equal(t, a.Notices, whole.Notices)
}

func TestMergeRefusesABadSet(t *testing.T) {
	shard := func(index, count int) *Report { return asShard(scanOf(1), index, count) }
	other := shard(2, 2)
	other.Shard.Plan = "another"
	for want, set := range map[string][]*Report{
		"it has 1 of 3 shards, and lacks 1, 3":     {shard(2, 3)},
		"shard 1/2 is given twice":                 {shard(1, 2), shard(1, 2)},
		"shards 1/2 and 2/3 are not from the same": {shard(1, 2), shard(2, 3)},
		"shards 1/2 and 2/2 are not from the same": {shard(1, 2), other},
		"there is no shard 3/2":                    {shard(1, 2), shard(3, 2)},
		"only the reports of shards can be merged": {scanOf(1)},
	} {
		_, err := Merge(set)
		require.ErrorContains(t, err, want)
	}
	_, err := ParseShard([]byte(render(t, sample(), "sarif", Options{})))
	require.ErrorContains(t, err, "not that of a shard")
}
