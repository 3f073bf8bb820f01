package star_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/star"
)

type paths struct {
	*fieldprop.Paths
	dialect fieldprop.Dialect
}

// newPaths returns those of up to two fields.
func newPaths(whole bool) paths {
	return paths{fieldprop.New(&ir.Program{}, fieldprop.Options{PathLimit: 2}).Paths, fieldprop.Dialect{Whole: whole}}
}

func (ps paths) parse(names string) fieldprop.Path {
	var fields []fieldprop.Field
	for name := range strings.FieldsSeq(names) {
		fields = append(fields, ps.Field(ps.dialect, name))
	}
	return ps.Of(fields...)
}

func (ps paths) call(functor string, a, b fieldprop.Path) fieldprop.Path {
	return fieldprop.Path(star.Functors(ps.Paths)[functor]([]engine.Value{engine.Value(a), engine.Value(b)}))
}

func TestAStarStandsForWhatIsBelowItsPrefix(t *testing.T) {
	ps := newPaths(false)
	for read, want := range map[string]bool{"": false, "a": false, "a b": true, "a b c": true, "b c": false} {
		assert.Equal(t, want, star.Covers(ps.Paths, ps.parse("a *"), ps.parse(read)), read)
	}
	assert.False(t, star.Covers(ps.Paths, ps.parse("a b"), ps.parse("a b c")))
}

func TestAStarThatKeepsANameYieldsOnlyToIt(t *testing.T) {
	ps := newPaths(true)
	held := ps.call("cover", ps.parse("a"), ps.parse("b c name"))
	assert.Equal(t, ".a.b.*.name", ps.String(held))
	for read, want := range map[string]bool{"a b name": true, "a b x name": true, "a b id": false, "a name": false} {
		assert.Equal(t, want, star.Yields(ps.Paths, held, ps.parse(read)), read)
	}
	assert.Equal(t, ".x.*.name", ps.String(ps.call("below", ps.parse("x"), held)))
}

func TestNothingIsNeededBelowAValueThatIsTaintedWhole(t *testing.T) {
	whole, exact := newPaths(true), newPaths(false)
	assert.Equal(t, fieldprop.NoPath, whole.call("below", fieldprop.Empty, whole.parse("a *")))
	assert.Equal(t, exact.parse("*"), exact.call("below", fieldprop.Empty, exact.parse("a *")))
}

func TestTheCoverOfAPathYieldsToIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for i := range 500 {
		ps, names := newPaths(i%2 == 0), make([]string, 3+random.IntN(4))
		for j := range names {
			names[j] = []string{"a", "b", "c", "[]", "['k']"}[random.IntN(5)]
		}
		cover := ps.call("cover", ps.parse(names[0]), ps.parse(strings.Join(names[1:], " ")))
		assert.True(t, ps.Representable(ps.Fields(cover)), names)
		assert.True(t, star.Yields(ps.Paths, cover, ps.parse(strings.Join(names, " "))), names)
	}
}
