package spoor_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/report"
)

// TestChanges reads cases of testdata/changes.txtar, whose comment gives their form.
func TestChanges(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/changes.txtar")
	require.NoError(t, err)
	cases := map[string][]txtar.File{}
	for _, f := range archive.Files {
		name, file, _ := strings.Cut(f.Name, ": ")
		cases[name] = append(cases[name], txtar.File{Name: file, Data: f.Data})
	}
	for name, files := range cases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			writeVersion(t, dir, files, '-')
			commitAll(t, dir)
			before, err := spoor.Scan(t.Context(), spoor.Options{Root: dir})
			require.NoError(t, err)
			require.NotEmpty(t, before.Findings)
			ways := map[string]spoor.Options{"diff base": {Root: dir, DiffBase: "HEAD"}}
			for _, format := range []string{"sarif", "json"} {
				var stored bytes.Buffer
				require.NoError(t, before.Write(&stored, format, report.Options{}))
				if file := filepath.Join(t.TempDir(), "baseline"); !strings.HasSuffix(name, "by the diff") {
					require.NoError(t, os.WriteFile(file, stored.Bytes(), 0o600))
					ways[format] = spoor.Options{Root: dir, Baseline: file}
				}
			}
			wanted, fixed := writeVersion(t, dir, files, '+')
			for way, opts := range ways {
				r, err := spoor.Scan(t.Context(), opts)
				require.NoError(t, err)
				var found []string
				for _, f := range r.Findings {
					found = append(found, fmt.Sprintf("%s:%d", f.Sink.File, f.Sink.Line))
				}
				assert.ElementsMatch(t, wanted, found, way)
				assert.Equal(t, fixed, r.Summary.Fixed, way)
			}
		})
	}
}

func commitAll(t *testing.T, dir string) {
	for _, args := range [][]string{{"init", "-q"}, {"add", "-A"}, {"commit", "-qm", "before"}} {
		git := exec.Command("git", append([]string{"-C", dir, "-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
		git.Env = append(os.Environ(), "GIT_CONFIG_GLOBAL="+os.DevNull)
		require.NoError(t, git.Run())
	}
}

func TestNewSourcesHaveTheirOwnLevel(t *testing.T) {
	old := `const app = require('express')();
function read(name) { require('fs').readFileSync(name); }
function passOn(name, wanted) { read(wanted ? name : 'index'); }
function twice(name) { read(name.trim()); }
`
	// There are more old sources than a finding has traces, and all are nearer.
	for i := range 8 {
		old += fmt.Sprintf("app.get('/%d', (req) => read(req.query.q%[1]d));\n", i)
	}
	for handler, kind := range map[string]string{
		"app.get('/new', (req) => twice(req.query.x));":                          "",
		"app.get('/new', (req) => passOn(req.query.x, true));":                   "",
		"app.get('/new', (req) => passOn(req.query.x, false));":                  "ruled-out",
		"app.get('/new', (req) => { if (req.user.isAdmin) read(req.query.x) });": "administrator",
	} {
		t.Run(handler, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			write := func(text string) { require.NoError(t, os.WriteFile(filepath.Join(dir, "app.js"), []byte(text), 0o600)) }
			write(old)
			commitAll(t, dir)
			write(old + handler)
			r, err := spoor.Scan(t.Context(), spoor.Options{Root: dir, DiffBase: "HEAD"})
			require.NoError(t, err)
			require.Len(t, r.Findings, 1)
			f := r.Findings[0]
			assert.Equal(t, report.Updated, f.Baseline)
			assert.Equal(t, 13, f.Traces[0].Steps[0].Line)
			assert.Equal(t, kind == "", r.Reaches(report.Medium))
			if kind != "" {
				assert.Equal(t, kind, f.Lowered.Kind)
			}

			// As a baseline, the report does not make the finding one that was low.
			var stored bytes.Buffer
			require.NoError(t, r.Write(&stored, "json", report.Options{}))
			file := filepath.Join(t.TempDir(), "baseline")
			require.NoError(t, os.WriteFile(file, stored.Bytes(), 0o600))
			r, err = spoor.Scan(t.Context(), spoor.Options{Root: dir, Baseline: file})
			require.NoError(t, err)
			assert.Empty(t, r.Findings)
		})
	}
}

// writeVersion writes the lines that start with a blank or with the sign. It returns
// those marked as new, and the number of lines in either version that are marked as fixed.
func writeVersion(t *testing.T, dir string, files []txtar.File, sign byte) (wanted []string, fixed int) {
	for _, f := range files {
		fixed += bytes.Count(f.Data, []byte("// fixed"))
		var lines []string
		for line := range strings.Lines(string(f.Data)) {
			if line[0] != ' ' && line[0] != sign {
				continue
			}
			code, mark, _ := strings.Cut(strings.TrimSuffix(line[1:], "\n"), " // ")
			if lines = append(lines, code); mark == "new" {
				wanted = append(wanted, fmt.Sprintf("%s:%d", f.Name, len(lines)))
			}
		}
		file := filepath.Join(dir, f.Name)
		require.NoError(t, os.RemoveAll(file))
		if len(lines) > 0 {
			require.NoError(t, os.WriteFile(file, []byte(strings.Join(lines, "\n")+"\n"), 0o600))
		}
	}
	return wanted, fixed
}

func TestReleasedBaselinesStillServe(t *testing.T) {
	for _, format := range []string{"sarif", "json"} {
		baseline, err := os.ReadFile("testdata/released/baseline." + format)
		require.NoError(t, err)
		dir := t.TempDir()
		require.NoError(t, os.CopyFS(dir, os.DirFS("testdata/released/project")))
		opts := spoor.Options{Root: dir, Baseline: "testdata/released/baseline." + format}
		r, err := spoor.Scan(t.Context(), opts)
		require.NoError(t, err)
		assert.Empty(t, r.Findings)
		require.Len(t, r.Hidden, 3)
		for _, f := range r.Hidden {
			assert.Contains(t, string(baseline), `"`+f.ID+`"`)
		}

		// A like flaw goes above the first, and another moves to a function that was sound.
		app, err := os.ReadFile(filepath.Join(dir, "app.js"))
		require.NoError(t, err)
		lines := strings.SplitAfter(strings.NewReplacer("eval(req.body.x)", "log()", "log()", "eval(req.body.x)").Replace(string(app)), "\n")
		lines = slices.Insert(lines, 1, "app.get('/new', (req) => eval(req.query.x));\n")
		require.NoError(t, os.WriteFile(filepath.Join(dir, "app.js"), []byte(strings.Join(lines, "")), 0o600))
		r, err = spoor.Scan(t.Context(), opts)
		require.NoError(t, err)
		require.Len(t, r.Findings, 2)
		assert.Equal(t, []int{2, 6}, []int{r.Findings[0].Sink.Line, r.Findings[1].Sink.Line})
	}
}
