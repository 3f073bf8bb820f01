package globs

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestCheck(t *testing.T) {
	const digit = "{0,1,2,3,4,5,6,7,8,9}"
	for _, glob := range []string{"src/**/*.{js,ts}", "{a,{b,c}}/[x-z]", digit + digit + digit, strings.Repeat(`\{a,b\}`, 60)} {
		assert.NoError(t, Check(glob), glob)
	}
	for _, glob := range []string{"", "[a", "{a,b"} {
		assert.ErrorContains(t, Check(glob), "is not a glob", glob)
	}
	for _, glob := range []string{
		"{a," + digit + digit + digit + "}",
		strings.Repeat("{,}", 80),
		strings.Repeat("{", 80) + strings.Repeat(",}{,}", 80),
	} {
		assert.ErrorContains(t, Check(glob), "more than 1000 alternatives", glob)
	}
}
