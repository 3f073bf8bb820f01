package perturb

import (
	"fmt"
	"slices"
)

// A Finding is what two scans must agree on. It has no column, which a rewritten import moves.
type Finding struct {
	File        string
	Line        int
	Rule, Level string
}

// Differences describes, in order, each line and rule where a variant's findings are not the original's.
func Differences(before, after []Finding, v Variant) []string {
	levels := map[string][2][]string{}
	for side, findings := range [2][]Finding{before, after} {
		for _, f := range findings {
			if side == 1 {
				f.File = v.Origin(f.File)
			}
			key := fmt.Sprintf("%s:%d %s", f.File, f.Line, f.Rule)
			both := levels[key]
			both[side] = append(both[side], f.Level)
			slices.Sort(both[side])
			levels[key] = both
		}
	}
	var differences []string
	for key, both := range levels {
		if !slices.Equal(both[0], both[1]) {
			differences = append(differences, fmt.Sprint(key, " was ", both[0], ", is ", both[1]))
		}
	}
	slices.Sort(differences)
	return differences
}
