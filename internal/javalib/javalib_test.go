package javalib

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryEntryIsFoundAndWrittenBackTheSame(t *testing.T) {
	var written strings.Builder
	for line := range strings.Lines(table) {
		if line[0] != '\t' {
			name := nameAt(line)
			c := Lookup(name)
			require.NotNil(t, c, name)
			assert.False(t, Has(name+"!"), name)
			written.WriteString(c.Entry())
		}
	}
	assert.True(t, table == written.String(), "the table differs from its entries")
}

func TestAbsentNames(t *testing.T) {
	for _, name := range []string{"", "A", "java.util", "java.util.Lis", "zzz.Last", "java.util.List "} {
		assert.False(t, Has(name), name)
		assert.Nil(t, Lookup(name), name)
	}
	assert.True(t, HasPackage("java.util"))
	assert.False(t, HasPackage("java"))
	assert.False(t, HasPackage("zzz"))
}

func TestSignatures(t *testing.T) {
	assert.Equal(t, []string{"java.util.Collection"}, Supertypes("java.util.Queue"))
	c := Lookup("java.util.Collections")
	m := c.Methods()[slices.IndexFunc(c.Methods(), func(m Method) bool { return m.Name == "addAll" })]
	assert.Equal(t, Static|Varargs, m.Flags)
	assert.Equal(t, Type{Name: "java.util.Collection", Args: []Type{{Name: "T", Variable: true}}}, m.Params[0])
	assert.Equal(t, "java.lang.Object[]", c.Erase(m.Params[1], m.TypeParams))
	assert.Contains(t, Lookup("java.lang.Byte").Fields(), Field{"MAX_VALUE", Static | Final, Type{Name: "byte"}, true, "127"})
}
