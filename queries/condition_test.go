package queries

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestErrorsInConditions(t *testing.T) {
	const sink = "language = 'java'\n[[sink]]\nmatch = 'a.B.c'\nat = 'arg[0]'\nrule = 'xss'\n" // lines 2 to 6
	doubling := "if = { meets = 'c0' }\n[conditions]\nc40 = { args = 1 }\n"
	for i := range 40 {
		doubling += fmt.Sprintf("c%d = { meets = ['c%d', 'c%[2]d'] }\n", i, i+1)
	}
	for text, want := range map[string]string{
		"if = [\n{ args = 1 },\n{ library = 'a:b', version = '>>2' }]":      `c.toml:9: bad version range ">>2"`,
		"if = { library = 'a:b', version = '>=2, <1' }":                     `c.toml:7: bad version range ">=2, <1": no version lies in it`,
		"if = { library = 'a:b', version = 2 }":                             `c.toml:7: "version" must be a string`,
		"if = { library = 'a:b', version = '' }":                            `c.toml:7: "version" is empty`,
		"if = { version = '2' }":                                            `c.toml:7: a condition on a version needs the key "library"`,
		"if = { library = 'b', version = '2' }":                             `c.toml:7: library "b": write it as group:artifact`,
		"if = { called = 'f', where = { library = 'a:b', version = '2' } }": `c.toml:7: a version cannot be tested inside "where"`,
		"if = { where = { args = 1 } }":                                     `c.toml:7: "where" needs "called" or "from"`,
		"if = { always = true }":                                            `c.toml:7: "before" and "anywhere" need "called"`,
		"if = { meets = 'closd' }\n[conditions]\nclosed = { args = 1 }":     `c.toml:7: no condition "closd" in this file's [conditions]; did you mean "closed"?`,
		"if = { meets = 'a' }\n[conditions]\na = { meets = 'a' }":           `c.toml:9: the condition "a" depends on itself`,
		doubling: `c.toml:4: the entry has more than 4096 conditions`,
	} {
		_, err := parse(sink + text)
		assert.ErrorContains(t, err, want)
	}
}
