package packcheck

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// installPackages has npm put those of testdata/packages.json into a folder, with their scripts off.
func installPackages(t *testing.T) (dir string) {
	if dir = os.Getenv("SPOOR_PACKAGES"); dir == "" {
		t.Skip("needs Node and npm: run make check-packs")
	}
	list, err := os.ReadFile("testdata/packages.json")
	require.NoError(t, err)
	if done, _ := os.ReadFile(filepath.Join(dir, "installed.json")); string(done) != string(list) {
		require.NoError(t, os.MkdirAll(dir, 0o755))
		write(t, dir, map[string]string{"package.json": string(list)})
		command(t, dir, "npm", "install", "--ignore-scripts", "--legacy-peer-deps", "--omit=optional", "--no-audit", "--no-fund")
		write(t, dir, map[string]string{"installed.json": string(list)})
	}
	return dir
}

// node runs one of the scripts in testdata where it finds the packages, and decodes its last line.
func node(t *testing.T, script string, input, output any) {
	dir := installPackages(t)
	source, err := os.ReadFile(filepath.Join("testdata", script))
	require.NoError(t, err)
	data, err := json.Marshal(input)
	require.NoError(t, err)
	write(t, dir, map[string]string{script: string(source), "input.json": string(data)})
	printed := strings.TrimSpace(command(t, dir, "node", script))
	require.NoError(t, json.Unmarshal([]byte(printed[strings.LastIndexByte(printed, '\n')+1:]), output))
}

// claims are what packs say of the libraries.
type claims struct {
	Paths   [][2]string // a match, and where it is written
	Aliases [][2]string // a path or "", and another by which its value is known
}

type verdicts struct {
	Missing      []string
	Seen, InText int      // how many names were found on the loaded library, and how many in its text alone
	NotLoaded    []string // modules that have only their text
}

// TestJavaScriptPacksAgainstPackages checks that each module, export and member that a pack names exists.
func TestJavaScriptPacksAgainstPackages(t *testing.T) {
	packs, err := queries.Packs()
	require.NoError(t, err)
	var c claims
	for _, p := range packs {
		for _, e := range p.Entries {
			if e.Language == ir.JavaScript {
				c.add(e)
			}
		}
	}
	var v verdicts
	node(t, "exports.js", c, &v)
	for _, problem := range v.Missing {
		t.Error(problem)
	}
	t.Logf("%d names were seen at run time, and %d in source or typings alone; not loaded: %v", v.Seen, v.InText, v.NotLoaded)
}

func (c *claims) add(e *queries.Entry) {
	for _, m := range e.Models() {
		if strings.HasPrefix(m.Match, ".") || !strings.Contains(m.Match, ":") {
			continue
		}
		c.Paths = append(c.Paths, [2]string{m.Match, e.Origin.String()})
	}
	for _, m := range e.Models() {
		switch {
		case e.Is == "":
		case m.At.Root == queries.RootValue && m.At.Steps == nil:
			c.Aliases = append(c.Aliases, [2]string{m.Match, e.Is})
		case m.At.Root == queries.RootReturn && m.At.Steps == nil:
			c.Aliases = append(c.Aliases, [2]string{m.Match + "()", e.Is})
		default:
			c.Aliases = append(c.Aliases, [2]string{"", e.Is})
		}
	}
}

func TestPackageCheckFindsMistakes(t *testing.T) {
	c := claims{Aliases: [][2]string{{"fs-extra:", "fs:"}}}
	for _, path := range []string{
		"fs:readFile", "fs:outputFile", "pg:Pool().query", "lodash:is*",
		"fs:readFiel", "pg:Pool().qeury", "pg:query", "lodash:zz*", "lodash/mrege:",
	} {
		c.Paths = append(c.Paths, [2]string{path, "here"})
	}
	var v verdicts
	node(t, "exports.js", c, &v)
	assert.Equal(t, []string{
		"here: fs:readFiel: no export readFiel", "here: pg:Pool().qeury: no member qeury", "here: pg:query: no export query",
		"here: lodash:zz*: no export zz*", "here: lodash/mrege:: no module lodash/mrege",
	}, v.Missing)
}
