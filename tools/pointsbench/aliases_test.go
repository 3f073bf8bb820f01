package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestLabelsJoinAllocations(t *testing.T) {
	target, aliased := labels(`void other() {} void run() { Benchmark
		.test("x.f", "{allocId:1, mayAlias:[p], notMayAlias:[q,r], mustAlias:[s]}," + "{allocId:2, mayAlias:[q], notMayAlias:[p]}"); }`)
	assert.Equal(t, "run/x.f", target)
	assert.Equal(t, map[string]bool{"run/p": true, "run/q": true, "run/r": false}, aliased)
}
