package fieldprop

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

var (
	script  = Dialect{Whole: true, Properties: true}
	classes = Dialect{Whole: true}
	written = Dialect{Written: true}
)

func (ps *Paths) parse(d Dialect, names string) Path {
	var fields []Field
	for name := range strings.FieldsSeq(names) {
		fields = append(fields, ps.Field(d, name))
	}
	return ps.Of(fields...)
}

func (ps *Paths) spell(p Path) string {
	if p == NoPath {
		return "none"
	}
	return ps.String(p)
}

func TestSuffixIsWhatAReadLeaves(t *testing.T) {
	for _, c := range []struct {
		dialect          Dialect
		read, held, want string
	}{
		{classes, "a", "a b", ".b"},
		{classes, "b", "a b", "none"},
		{classes, "a b", "a", ""},
		{written, "a b", "a", "none"},
		{classes, "[]", "['k'] b", ".b"},
		{classes, "['j']", "['k']", "none"},
		{classes, "[]", "a", "none"},
		{script, "[]", "a", ""},
		{script, "a", "[]", ""},
		{script, "length", "[]", "none"},
		{script, "*", "a b", ""},
	} {
		ps := newPaths(4)
		assert.Equal(t, c.want, ps.spell(ps.Suffix(ps.parse(c.dialect, c.read), ps.parse(c.dialect, c.held))), "%+v", c)
	}
}

func TestConcatStaysInTheFiniteSet(t *testing.T) {
	ps := newPaths(2)
	assert.Equal(t, ".a.b", ps.spell(ps.Concat(ps.parse(script, "a"), ps.parse(script, "b"))))
	assert.Equal(t, "none", ps.spell(ps.Concat(ps.parse(script, "a"), ps.parse(script, "b c"))))
	assert.Equal(t, ".a.b.*", ps.spell(ps.Concat(ps.parse(script, "a"), ps.parse(script, "b *"))))

	ps.write(ps.Fields(ps.parse(written, "a b c")))
	assert.Equal(t, ".a.b.c", ps.spell(ps.Concat(ps.parse(written, "a"), ps.parse(written, "b c"))))
	assert.Equal(t, "none", ps.spell(ps.Concat(ps.parse(written, "c"), ps.parse(written, "a"))))
}

func TestTruncateKeepsTheLastNameWhereValuesAreTaintedWhole(t *testing.T) {
	ps := newPaths(2)
	for names, want := range map[string]string{"a b": ".a.b", "a b c d": ".a.b.*.d", "a b c []": ".a.b.*.c", "a b [] []": ".a.b.*"} {
		p := ps.Truncate(ps.Fields(ps.parse(script, names)))
		assert.Equal(t, want, ps.String(p))
		assert.Equal(t, names != "a b", ps.Wide(p), names)
	}
	assert.Equal(t, ".a.*", ps.String(ps.Truncate(ps.Fields(ps.parse(written, "a b c")))))
}

func TestAChangeNeverGoesBackAfterItHasGoneForward(t *testing.T) {
	forward := freshLevels(0).cross(0, 0, false)
	assert.NotZero(t, forward)
	assert.Zero(t, forward.cross(0, 0, true))
	assert.NotZero(t, freshLevels(0).cross(0, 0, true).cross(0, 0, false))

	// The object that it is stored in is another matter.
	held := freshLevels(0).cross(0, 1, false)
	assert.Equal(t, 1, held.depth())
	assert.NotZero(t, held.cross(0, 0, true))
	assert.Zero(t, held.cross(1, 0, true))
}
