package scale

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// groupSize is the number of members in one file.
const groupSize = 10

var choice = regexp.MustCompile(`«([^|»]*)\|([^»]*)»`)

// shapes lists the templates in testdata. One holds files, each after a line "-- NAME".
// Members are numbered by # and their groups by %: a file or a line that holds one is
// repeated for each. «a|b» is a in a tainted member, and b in a clean one.
func shapes(t *testing.T) []string {
	t.Helper()
	entries, err := os.ReadDir("testdata")
	require.NoError(t, err)
	var names []string
	for _, entry := range entries {
		names = append(names, strings.TrimSuffix(entry.Name(), ".txt"))
	}
	return names
}

// generate returns a shape with n members, in a folder of its name. A seeded half of them are tainted.
func generate(t *testing.T, shape string, n int) source.Tree {
	t.Helper()
	template, err := os.ReadFile(filepath.Join("testdata", shape+".txt"))
	require.NoError(t, err)
	ranks := rand.New(rand.NewPCG(1, uint64(n))).Perm(n)
	tree := source.Tree{}
	for _, file := range strings.Split("\n"+string(template), "\n-- ")[1:] {
		name, text, _ := strings.Cut(file, "\n")
		size := n
		if strings.Contains(name, "%") {
			size = groupSize
		}
		for first := 0; first < n; first += size {
			var body strings.Builder
			for line := range strings.Lines(text + "\n") {
				step := size
				if strings.Contains(line, "#") {
					step = 1
				} else if strings.Contains(line, "%") {
					step = groupSize
				}
				for i := first; i < first+size; i += step {
					body.WriteString(fill(line, i, ranks[i]%2 == 0))
				}
			}
			tree[shape+"/"+fill(name, first, false)] = body.String()
		}
	}
	return tree
}

func fill(line string, member int, tainted bool) string {
	side := "$2"
	if tainted {
		side = "$1"
	}
	return strings.NewReplacer("#", strconv.Itoa(member), "%", strconv.Itoa(member/groupSize)).Replace(choice.ReplaceAllString(line, side))
}

// wanted lists the findings that a program's comments ask for.
func wanted(tree source.Tree) []string {
	var all []string
	for name, text := range tree {
		for i, line := range strings.Split(text, "\n") {
			if _, rule, ok := strings.Cut(line, "// want "); ok {
				all = append(all, fmt.Sprintf("%s:%d %s", name, i+1, rule))
			}
		}
	}
	return all
}
