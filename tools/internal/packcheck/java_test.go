package packcheck

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/javalib/classfile"
	"github.com/spoor-sast/spoor/report"
)

// A suite tries each use of a library with each setting, in each release.
type suite struct {
	name, rule string
	releases   []string // the coordinates of the library, and then of what it needs; "" for the JDK
	imports    string
	members    string
	uses       []string // statements, in which SET stands for a setting
	settings   []string
	inputs     inputs
	global     bool // a setting may change static state
}

// inputs holds the text of files by name, in which DIR stands for their folder's URL. The file
// "harmless" must be accepted, "blind" may do what deserves a low finding, and the others whose
// names have no dot what deserves a higher one.
type inputs map[string]string

const inputModels = `version = 1
[[source]]
language = "java"
match = "probe.Runner.{open,text}"
at = "return"
`

// TestSettingsAgainstJava runs each probe on the real library, scans the same source, and
// wants a finding exactly where an input took effect.
func TestSettingsAgainstJava(t *testing.T) {
	jars := os.Getenv("SPOOR_JARS")
	if jars == "" {
		t.Skip("needs Maven and a JDK: run make check-packs")
	}
	for _, s := range slices.Concat(xmlSuites, objectSuites) {
		for _, release := range s.releases {
			coordinates := strings.Fields(release)
			t.Run(strings.Join(append([]string{s.name}, coordinates[:min(1, len(coordinates))]...), " "), func(t *testing.T) {
				paths, err := classfile.Fetch(t.Context(), jars, coordinates)
				require.NoError(t, err)
				s.check(t, coordinates, paths)
			})
		}
	}
}

func (s suite) check(t *testing.T, coordinates, jars []string) {
	var probes []string
	for _, use := range s.uses {
		for _, setting := range append([]string{""}, s.settings...) {
			if setting == "" || strings.Contains(use, "SET") {
				probes = append(probes, strings.Replace(use, "SET", setting, 1))
			}
		}
	}
	// Probe i is on line i+2.
	source := "package probe; import java.io.*; import java.util.*;"
	for name := range strings.FieldsSeq(s.imports) {
		source += " import " + name + ";"
	}
	source += " public class Probes {\n"
	for i, probe := range probes {
		source += fmt.Sprintf("public static void p%d() throws Exception { %s }\n", i, probe)
	}
	project := t.TempDir()
	write(t, project, map[string]string{"Probes.java": source + s.members + "}\n", "pom.xml": pomOf(coordinates), "spoor.toml": inputModels})

	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{project}, OnlyRules: []string{s.rule}})
	require.NoError(t, err)
	found := map[int]string{}
	for _, f := range r.Findings {
		assert.Empty(t, f.UnknownVersions)
		if i := f.Sink.Line - 2; f.Severity > report.Low {
			found[i] = "above low"
		} else if found[i] == "" {
			found[i] = "low"
		}
	}
	tried, open := 0, 0
	for i, effects := range s.run(t, filepath.Join(project, "Probes.java"), len(probes), jars) {
		want := ""
		switch {
		case slices.Contains(effects, "rejected"): // the library has no such setting
			continue
		case slices.Equal(effects, []string{"blind"}):
			want = "low"
		case len(effects) > 0:
			want = "above low"
		}
		if tried++; want != "" {
			open++
		}
		if want != found[i] {
			t.Errorf("%s\n\ttook effect: %v, finding: %q", probes[i], effects, found[i])
		}
	}
	t.Logf("%d probes ran, and %d were open", tried, open)
	assert.NotZero(t, tried)
}

// run returns, for each probe, the inputs that took effect.
func (s suite) run(t *testing.T, source string, probes int, jars []string) (effects [][]string) {
	dir := t.TempDir()
	files, names := map[string]string{}, []string{"harmless"}
	for name, text := range s.inputs {
		files[name] = strings.ReplaceAll(text, "DIR", "file://"+filepath.ToSlash(dir))
		if name != "harmless" && !strings.Contains(name, ".") {
			names = append(names, name)
		}
	}
	write(t, dir, files)
	runner, err := filepath.Abs("testdata/Runner.java")
	require.NoError(t, err)
	path := strings.Join(append(jars, dir), string(filepath.ListSeparator))
	command(t, dir, "javac", "-nowarn", "-proc:none", "-cp", path, "-d", dir, source, runner)
	args := []string{"-cp", path, "-XX:TieredStopAtLevel=1"}
	for _, opened := range []string{"java.base/java.util", "java.base/java.lang", "java.base/java.lang.reflect", "java.base/java.text", "java.desktop/java.awt.font"} {
		args = append(args, "--add-opens="+opened+"=ALL-UNNAMED")
	}
	args = append(args, "probe.Runner", strconv.Itoa(probes), strconv.FormatBool(s.global))
	for line := range strings.Lines(command(t, dir, "java", append(args, names...)...)) {
		effects = append(effects, strings.Fields(line)[1:])
	}
	require.Len(t, effects, probes)
	return effects
}

func pomOf(coordinates []string) string {
	var b strings.Builder
	for _, coordinate := range coordinates {
		parts := strings.Split(coordinate, ":")
		fmt.Fprintf(&b, "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version></dependency>", parts[0], parts[1], parts[2])
	}
	return "<project><dependencies>" + b.String() + "</dependencies></project>"
}

func write(t *testing.T, dir string, files map[string]string) {
	for name, text := range files {
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644))
	}
}

func command(t *testing.T, dir, name string, args ...string) string {
	var complaints strings.Builder
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Dir, cmd.Stderr = dir, &complaints
	out, err := cmd.Output()
	require.NoError(t, err, "%s: %.4000s", name, complaints.String())
	return string(out)
}
