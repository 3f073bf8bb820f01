package report

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestALossShowsInEveryFormat(t *testing.T) {
	r := &Report{Version: "1.2.3", FailOn: Medium}
	// Mere notes must not push it out of a format that lists only the first few.
	for range 2 * noticesShown {
		r.Notices = append(r.Notices, Notice{Kind: "encoding", Location: Location{File: "a.js"}, Message: "guessed"})
	}
	r.Notices = append(r.Notices, Notice{
		Kind: "limit", Incomplete: true, Message: "in shop.Orders.find: a call is not followed",
		Location: Location{File: "src/Orders.java", Line: 4711, Column: 3},
	})
	r.Shard = &Shard{Index: 2, Count: 2}
	stored, err := ParseShard([]byte(render(t, r, "sarif", Options{})))
	require.NoError(t, err)
	merged, err := Merge([]*Report{{Version: r.Version, Shard: &Shard{Index: 1, Count: 2}}, stored})
	require.NoError(t, err)
	assert.False(t, merged.Complete())

	places := map[string]string{
		"text":     "src/Orders.java:4711:3: warning:",
		"json":     `"file":"src/Orders.java","line":4711`,
		"sarif":    `"uri":"src/Orders.java"},"region":{"startLine":4711`,
		"gitlab":   `"level":"warn","value":"src/Orders.java:4711`,
		"github":   "::warning file=src/Orders.java,line=4711",
		"markdown": "`src/Orders.java:4711",
		"html":     `"file":"src/Orders.java","line":4711`,
	}
	squeeze := strings.NewReplacer(" ", "", "\n", "", `\`, "").Replace
	for _, format := range Formats() {
		t.Run(format, func(t *testing.T) {
			assert.NotEmpty(t, places[format])
			for _, r := range []*Report{r, merged} {
				out := squeeze(render(t, r, format, Options{}))
				assert.Contains(t, out, squeeze(places[format]))
				assert.Contains(t, out, squeeze("in shop.Orders.find: a call is not followed"))
			}
		})
	}
}
