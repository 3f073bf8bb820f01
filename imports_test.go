package spoor_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	module     = "github.com/spoor-sast/spoor"
	treeSitter = "github.com/smacker/go-tree-sitter"
)

// mustNotKnow lists, for each layer, what none of its packages may depend on,
// however indirectly. A name that starts with "." is one of Spoor's packages.
// Each name stands for the packages below it too, except "." itself.
var mustNotKnow = map[string][]string{
	"./engine":    {"./ir", "./frontends", "./queries", "./pointsto", "./fieldprop", "./star", "./taint", "./report"},
	"./ir":        {treeSitter, "./frontends", "./queries", "./pointsto", "./fieldprop", "./star", "./taint", "./report"},
	"./frontends": {"./queries", "./pointsto", "./fieldprop", "./star", "./taint", "./report"},
	"./queries":   {treeSitter, "./frontends", "./engine", "./pointsto", "./fieldprop", "./star", "./taint", "./report"},
	"./pointsto":  {treeSitter, "./frontends", "./fieldprop", "./star", "./taint", "./report"},
	"./fieldprop": {treeSitter, "./frontends", "./taint", "./report"},
	"./star":      {treeSitter, "./frontends", "./taint", "./report"},
	"./taint":     {treeSitter, "./frontends", "./report"},
	"./report":    {treeSitter, "./ir", "./engine", "./frontends", "./queries"},
	".":           {"github.com/spf13", "flag"},
	// Spoor never uses the network.
	"./cmd": {"net/http", "crypto/tls"},
}

// mustNotImport is the same for what a layer may reach only through another.
var mustNotImport = map[string][]string{
	"./engine": {"os"},
	"./cmd":    {treeSitter, "./fieldprop", "./star"},
}

func within(pkg, name string) bool {
	if name == "." {
		return pkg == module
	}
	if rest, ours := strings.CutPrefix(name, "./"); ours {
		name = module + "/" + rest
	}
	return pkg == name || strings.HasPrefix(pkg, name+"/")
}

func TestLayersKnowOnlyWhatTheyShould(t *testing.T) {
	for field, rules := range map[string]map[string][]string{"Deps": mustNotKnow, "Imports": mustNotImport} {
		listing, err := exec.Command("go", "list", "-f", "{{.ImportPath}} {{join ."+field+` " "}}`, "./...").Output()
		require.NoError(t, err)
		for layer, forbidden := range rules {
			checked := 0
			for line := range strings.Lines(string(listing)) {
				packages := strings.Fields(line)
				if !within(packages[0], layer) {
					continue
				}
				checked++
				for _, used := range packages[1:] {
					assert.False(t, slices.ContainsFunc(forbidden, func(name string) bool { return within(used, name) }),
						"%s must not have %s among its %s", packages[0], used, field)
				}
			}
			assert.NotZero(t, checked, "no package is in the layer %s", layer)
		}
	}
}

// stages are the packages that a scan runs, and the engine and the report that they work with.
var stages = []string{"./engine", "./ir", "./frontends", "./queries", "./pointsto", "./fieldprop", "./star", "./taint", "./report"}

// A level may import itself and those before it.
const (
	belowStages = iota
	stage
	aboveStages
	tool
)

func level(pkg string) int {
	switch {
	case within(pkg, "./tools"):
		return tool
	case within(pkg, "./internal/app"), within(pkg, "."), within(pkg, "./cmd"):
		return aboveStages
	case within(pkg, "./internal"):
		return belowStages
	case slices.ContainsFunc(stages, func(name string) bool { return within(pkg, name) }):
		return stage
	}
	return -1
}

func TestNoImportPointsUpTheLayout(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	require.NoError(t, err)
	seen := map[int]bool{}
	for line := range strings.Lines(string(listing)) {
		packages := strings.Fields(line)
		own := level(packages[0])
		seen[own] = true
		assert.GreaterOrEqual(t, own, belowStages, "%s has no place in the layout", packages[0])
		for _, used := range packages[1:] {
			assert.LessOrEqual(t, level(used), own, "%s must not import %s", packages[0], used)
		}
	}
	assert.Len(t, seen, tool+1, "some level has no package")
}
