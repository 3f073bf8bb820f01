package queries

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestErrorsInDeclarations(t *testing.T) {
	entry := func(kind, keys string) string {
		return "language = 'javascript'\n[[" + kind + "]]\nmatch = 'a:b'\n" + keys
	}
	for text, want := range map[string]string{
		entry("header", ""):                                        `c.toml:4: a [[header]] takes either "at" or "to"`,
		entry("header", "to = 'x'"):                                `needs the key "sets"`,
		entry("route", "handlers = 'param[0]'"):                    `c.toml:5: "handlers" takes this, return or arg[…]`,
		entry("route", "handlers = 'arg[0]'\nplaceholder = ':'"):   `c.toml:6: "placeholder" needs a group`,
		entry("constraint", "others = 'keep'"):                     `c.toml:5: unknown others "keep"`,
		entry("constraint", "enforced = true"):                     `needs the key "under"`,
		entry("validator", "schema = 'this'"):                      `needs the key "at"`,
		entry("validator", "at = 'arg[0]'\noutcome = 'return.ok'"): `c.toml:6: "outcome" takes a part of the result`,
		entry("annotation", "if = { args = 1 }"):                   `c.toml:5: an [[annotation]] takes "given"`,
	} {
		_, err := parse(text)
		assert.ErrorContains(t, err, want)
	}
}
