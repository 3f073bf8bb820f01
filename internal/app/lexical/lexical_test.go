package lexical

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestComments(t *testing.T) {
	for line, want := range map[string][]string{
		`run(x); // one`:                    {"one"},
		`run(/* one */ x); /** two */`:      {"one", "two"},
		`get("http://host/*"); // one`:      {"one"},
		`log("a \" // not a comment")`:      nil,
		`<p>don't</p> {/* one */}`:          {"one"},
		`x.replace(/\//g, '_'); // one`:     {"one"},
		`   * inside a block`:               {"inside a block"},
		`   */ run(x); // one`:              {"", "one"},
		`where id = ${id} <!-- one --> and`: {"one"},
	} {
		assert.Equal(t, want, Comments(line), line)
	}
}

func TestEssenceIgnoresFormatting(t *testing.T) {
	want := Essence(`query("select * from t where a = '" + id + "'", {raw: true}, x => x)`)
	assert.Equal(t, want, Essence(`query(
		// the lookup
		'select * ' +
			'from t where a = \'' + (id) + '\'', /* options */
		{ "raw": true, },
		(x) => x,
	)`))
}

func TestEssenceKeepsMeaning(t *testing.T) {
	assert.NotEqual(t, Essence(`get("http://a/" + x`), Essence(`get("http://b/" + x`))
	assert.NotEqual(t, Essence(`exec(a + b`), Essence(`exec(b + a`))
}

func TestLastUse(t *testing.T) {
	for code, want := range map[string]int{
		`f(id + " id", o.id, ids) // id`: 2,
		"`'${id}' http://a` + x":         4,
		"f(...id)":                       5,
		`"id"`:                           -1,
	} {
		assert.Equal(t, want, LastUse(code, "id"), code)
	}
}
