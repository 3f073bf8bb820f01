package resolve

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/sidefile"
)

// Where TypeScript finds a source file, Spoor must find the same one. Spoor also finds some that
// TypeScript does not, such as the source of a package that has not been built; -v lists them.
func TestAgreesWithTypeScript(t *testing.T) {
	typescript, repositories := os.Getenv("SPOOR_TYPESCRIPT"), filepath.SplitList(os.Getenv("SPOOR_REPOSITORIES"))
	if typescript == "" || len(repositories) == 0 {
		t.Skip("set SPOOR_TYPESCRIPT to the folder of npm's typescript, and SPOOR_REPOSITORIES to a list of folders")
	}
	modes := map[string]Mode{"import": Import, "require": Require, "declaration": Declaration}
	for _, dir := range repositories {
		out, err := exec.CommandContext(t.Context(), "node", "testdata/tsc.js", typescript, dir).Output()
		require.NoError(t, err, dir)
		var tsc struct {
			Files, Others []string
			Imports       []struct{ From, Specifier, Kind, To string }
		}
		require.NoError(t, json.Unmarshal(out, &tsc))
		root, err := sidefile.Open(dir)
		require.NoError(t, err)
		r := New(root, tsc.Files, tsc.Others, func(path, message string) { t.Log(path, message) })
		var resolved, same, neither, extra int
		for _, i := range tsc.Imports {
			switch got := r.Resolve(i.From, i.Specifier, modes[i.Kind]).File; {
			case isTypeScript(i.To) && !isTypeScript(i.From) && got == strings.TrimSuffix(i.To, ".ts")+".js":
				// TypeScript looks for types. Node runs the compiled file that lies beside them.
				resolved++
			case r.files[i.To]:
				if resolved++; assert.Equal(t, i.To, got, "%s in %s", i.Specifier, i.From) {
					same++
				}
			case got == "":
				neither++
			default:
				extra++
				t.Logf("only Spoor: %s in %s is %s", i.Specifier, i.From, got)
			}
		}
		t.Logf("%s: %d imports; TypeScript finds a source for %d and Spoor the same for %d; neither finds one for %d; only Spoor for %d",
			filepath.Base(dir), len(tsc.Imports), resolved, same, neither, extra)
	}
}
