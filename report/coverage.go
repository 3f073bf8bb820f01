package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plural"
)

// NoEntryPoint is the kind of the notice on a scan that found no way for outside data to come in.
const NoEntryPoint = "no-entry-point"

// Coverage says where a scan saw outside data come in, and what it had no model of.
// Normalize sorts each list, the last two with the most important first.
type Coverage struct {
	EntryPoints []EntryPoint `json:"entryPoints"`
	// Libraries are those in the manifests that have no pack.
	Libraries []Library `json:"librariesWithoutPack"`
	// Calls are the unmodelled ones that findings rest on.
	Calls []UnmodelledCall `json:"unmodelledCalls"`
}

// EntryPoint is a function through which outside data comes in.
type EntryPoint struct {
	Location
	Function string `json:"function,omitempty"`
	// Route is as in "GET /users/:id", or else what registers the function. It is empty if neither is known.
	Route string `json:"route,omitempty"`
	// Callers is "anyone", "administrator", or the label of its source: "local", "library" or one of the user's.
	Callers string `json:"callers"`
	// Checks are the middleware and annotations before it that go by the name of an access check.
	// Spoor does not verify them.
	Checks []string `json:"checks,omitempty"`
}

// Library is a dependency.
type Library struct {
	Ecosystem string `json:"ecosystem"` // "maven" or "npm"
	Name      string `json:"name"`
	// Manifests are the build files that declare it.
	Manifests []string `json:"manifests"`
	// Files counts the scanned files that use it. For Maven that goes by the likeness of names.
	Files int `json:"files"`
}

// UnmodelledCall is a library function without a model, which is taken to pass its input on.
type UnmodelledCall struct {
	// Location is that of one call.
	Location
	Language string `json:"language"`
	Match    string `json:"match"`
	// Sinks are those of the findings above low whose best trace passes it.
	Sinks []Location `json:"sinks"`
	// TOML is an entry that says what is assumed, to paste into spoor.toml and correct.
	TOML string `json:"toml"`
}

// Summary returns sentences that count each list. They hold no text from the scanned repository.
func (c *Coverage) Summary() []string {
	admins := 0
	for _, e := range c.EntryPoints {
		if e.Callers == "administrator" {
			admins++
		}
	}
	entries := "No entry point was found."
	if len(c.EntryPoints) > 0 {
		entries = plural.Count(len(c.EntryPoints), "entry point") + "."
	}
	if admins > 0 {
		entries = fmt.Sprintf("%s, %d for administrators alone.", strings.TrimSuffix(entries, "."), admins)
	}
	libraries := fmt.Sprintf("%d libraries in the manifests have no pack.", len(c.Libraries))
	if len(c.Libraries) == 1 {
		libraries = "1 library in the manifests has no pack."
	}
	return []string{entries, libraries, fmt.Sprintf("Findings rest on %s.", plural.Count(len(c.Calls), "unmodelled function"))}
}

func (c *Coverage) add(d *Coverage) *Coverage {
	if c == nil || d == nil {
		return cmp.Or(c, d)
	}
	return &Coverage{slices.Concat(c.EntryPoints, d.EntryPoints), slices.Concat(c.Libraries, d.Libraries), slices.Concat(c.Calls, d.Calls)}
}

// normalize joins what several shards saw, and sorts.
func (c *Coverage) normalize() {
	if c == nil {
		return
	}
	c.EntryPoints = joined(c.EntryPoints, func(a, b EntryPoint) int {
		return cmp.Or(a.compare(b.Location), strings.Compare(a.Route, b.Route))
	}, func(a *EntryPoint, b EntryPoint) {
		if a.Callers == "administrator" {
			*a = b
		}
	})
	c.Libraries = joined(c.Libraries, func(a, b Library) int {
		return cmp.Or(strings.Compare(a.Name, b.Name), strings.Compare(a.Ecosystem, b.Ecosystem))
	}, func(a *Library, b Library) {
		a.Files, a.Manifests = max(a.Files, b.Files), joined(slices.Concat(a.Manifests, b.Manifests), strings.Compare, nil)
	})
	slices.SortStableFunc(c.Libraries, func(a, b Library) int { return b.Files - a.Files })
	c.Calls = joined(c.Calls, func(a, b UnmodelledCall) int {
		return cmp.Or(strings.Compare(a.Match, b.Match), strings.Compare(a.Language, b.Language))
	}, func(a *UnmodelledCall, b UnmodelledCall) {
		if b.compare(a.Location) < 0 {
			*a, b = b, *a
		}
		a.Sinks = joined(slices.Concat(a.Sinks, b.Sinks), Location.compare, nil)
	})
	slices.SortStableFunc(c.Calls, func(a, b UnmodelledCall) int { return len(b.Sinks) - len(a.Sinks) })
}

// joined returns a sorted list, never nil, in which the first of equal items has absorbed the rest.
func joined[T any](list []T, compare func(a, b T) int, absorb func(*T, T)) []T {
	out := []T{}
	for _, item := range slices.SortedStableFunc(slices.Values(list), compare) {
		if last := len(out) - 1; last < 0 || compare(out[last], item) != 0 {
			out = append(out, item)
		} else if absorb != nil {
			absorb(&out[last], item)
		}
	}
	return out
}
