package minitest

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/spoor-sast/spoor"
)

// These tests hold Spoor to what CTADL's documentation says of star abstraction.

// peel reads order.buyer.name, a path that no statement spells.
const peel = `def peel(order) {
  same = order;
  person = same.buyer;
  text = person.name;
  return text;
}
`

func TestOnlyStarKeepsARestrictedPath(t *testing.T) {
	const src = peel + `def Main() {
  guest.name = source(A);
  sale.buyer = guest;
  shown = peel(sale);
  sink(shown, A);
}`
	assert.Empty(t, scan(t, spoor.Options{NoStar: true}, src))
	assert.Equal(t, map[flow]bool{{8, 11}: true}, scan(t, spoor.Options{}, src))

	file := write(t, peel)
	assert.Contains(t, assignments(t, file, "Derived", withoutStar), "same.buyer = order.buyer propagation")
	assert.Empty(t, assignments(t, file, "Summary", withoutStar))
	assert.Contains(t, assignments(t, file, "Derived", withStar), "same.buyer.* = order.buyer.* propagation")
	assert.Contains(t, assignments(t, file, "Summary", withStar), "<result> = order.buyer.*")
}

func TestEachStarRuleDerivesItsAssignment(t *testing.T) {
	for rule, c := range map[string]struct {
		src, summary string
	}{
		"star-forward": {
			"def F(out, in) { out.slot = in.part; seen = in.part.leaf; }",
			"out.slot.* = in.part.leaf",
		},
		"star-backward": {
			"def F(out, in) { out.part = in.slot; return out.part.leaf; }",
			"<result> = in.slot.*",
		},
		"star-summary": {
			"def Copy(to, from) { to.leaf = from.leaf; }\ndef F(out, in) { Copy(out.slot, in.part); seen = in.part.leaf; }",
			"out.slot.* = in.part.leaf",
		},
	} {
		file := write(t, c.src)
		var rules []string
		for _, row := range relation(t, file, "Derived", withStar) {
			rules = append(rules, row[5])
		}
		assert.Contains(t, rules, rule)
		assert.Contains(t, assignments(t, file, "Summary", withStar), c.summary, rule)
		assert.NotContains(t, assignments(t, file, "Summary", withoutStar), c.summary, rule)
	}

	// A path of several fields is read one field at a time, and each rule acts on one.
	for src, want := range map[string]string{
		"def F(out, in) { out.slot = in.part; seen = in.part.leaf; }":          "out.slot.* = (in.part).leaf star-forward",
		"def F(in) { part = in.slot; leaf = part.leaf; }":                      "leaf = part.* star-backward",
		"def Set(to, v) { to.leaf = v; }\ndef F(out, v) { Set(out.slot, v); }": "out.slot.* = (out.slot).leaf star-summary",
	} {
		assert.Contains(t, assignments(t, write(t, src), "Derived", withStar), want)
	}
}

const listWalk = `def walk(cell) {
  while (*) {
    rest = cell.link;
    visit(cell);
    cell = rest;
  }
}`

func TestListWalkTerminates(t *testing.T) {
	file := write(t, listWalk)
	assert.ElementsMatch(t, [][]string{{""}, {".*"}, {".link"}, {".link.*"}}, relation(t, file, "AccessPath", withStar))
	assert.Contains(t, assignments(t, file, "Derived", withStar), "cell#3.link.* = rest.link.* propagation")
	assert.True(t, flows(t, file, "walk/cell.link.link.link.link", "walk/rest", withStar))
}

func TestQueriesMatchTheCoveringStar(t *testing.T) {
	const deep = "peel/order.buyer.name.a.b.c.d.e"
	file := write(t, peel)
	assert.True(t, flows(t, file, deep, "peel/text", withStar))
	assert.True(t, flows(t, file, deep, "peel/person.*", withStar))
	assert.False(t, flows(t, file, deep, "peel/text.*", withStar))
	assert.False(t, flows(t, file, deep, "peel/person", withStar))
	assert.False(t, flows(t, file, deep, "peel/text", withoutStar))
	assert.False(t, flows(t, file, "peel/order.seller.name", "peel/text", withStar))
}

func TestStarAtMostDoublesThePaths(t *testing.T) {
	sources := []string{peel, listWalk}
	for seed := range uint64(10) {
		sources = append(sources, generate(seed, features{fields: true, calls: true}).print())
	}
	for _, src := range sources {
		file := write(t, src)
		plain, starred := relation(t, file, "AccessPath", withoutStar), relation(t, file, "AccessPath", withStar)
		assert.Subset(t, starred, plain, src)
		assert.Greater(t, len(starred), len(plain), src)
		assert.LessOrEqual(t, len(starred), 2*len(plain), src)
	}
}
