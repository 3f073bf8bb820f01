package present

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// The expected values are what GitHub's upload action computes.
func TestLineHashesAgreeWithGitHub(t *testing.T) {
	assert.Equal(t, "[c129715d7a2bc9a3:1]", fmt.Sprint(lineHashes(nil)))
	assert.Equal(t, "[271789c17abda88f:1 54703d4cd895b18:1 180aee12dab6264:1 a23a3dc5e078b07b:1]",
		fmt.Sprint(lineHashes([]byte("a\n\tb\nc \n    d"))))
}

func TestRepeatedLinesAreCounted(t *testing.T) {
	hashes := lineHashes([]byte(strings.Repeat(strings.Repeat("x", 100)+"\n", 2)))
	assert.Equal(t, lineHash{hashes[0].hash, 2}, hashes[1])
}

func TestLinesAreHashedAsSaved(t *testing.T) {
	const flaw = `require("express")().get("/", (req, res) => eval(req.query.x));`
	first := func(saved string) string { return lineHashes(asGitHubReads([]byte(saved)))[0].String() }
	assert.Equal(t, "eb465f6ee0c63f27:1", first("\ufeff"+flaw+"\n"))
	assert.Equal(t, "11aaf1d9113475bd:1", first(flaw+" // caf\xe9\r\n"))
	assert.Equal(t, first("a\ufffdb"), first("a\xe2\x82b"))
}
