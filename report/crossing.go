package report

import (
	"fmt"
	"slices"
)

// CrossesShards is the kind of the notice on a call that may run code which its shard did not have.
const CrossesShards = "crosses-shards"

// crossings names the calls that may run a body which only other shards have.
func crossings(shards []*Report) (notices []Notice) {
	everywhere := map[string][]string{}
	for _, r := range shards {
		for method, classes := range r.Shard.Overrides {
			everywhere[method] = append(everywhere[method], classes...)
		}
	}
	type call struct {
		Location
		method string
	}
	lacked := map[call][]string{}
	for _, r := range shards {
		for method, places := range r.Shard.Calls {
			absent := slices.DeleteFunc(slices.Clone(everywhere[method]), func(class string) bool { return slices.Contains(r.Shard.Overrides[method], class) })
			for i := 0; i < len(places) && len(absent) > 0; i++ {
				c := call{places[i], method}
				lacked[c] = append(lacked[c], absent...)
			}
		}
	}
	for c, classes := range lacked {
		classes = slices.Compact(slices.Sorted(slices.Values(classes)))
		where := classes[0]
		if len(classes) > 1 {
			where += fmt.Sprintf(" and %d more", len(classes)-1)
		}
		notices = append(notices, Notice{Kind: CrossesShards, Location: c.Location, Incomplete: true,
			Message: "this call of " + c.method + " was not followed into " + where + ", which only another shard has; scan without --shard to follow it"})
	}
	return notices
}
