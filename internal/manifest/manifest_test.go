package manifest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var answers = map[Answer]string{No: "no", Unknown: "unknown", Yes: "yes"}

func unpack(t testing.TB, files []txtar.File) (*Set, *[]string) {
	root, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	require.NoError(t, txtar.Write(&txtar.Archive{Files: files}, root))
	problems := new([]string)
	return Open(root, ".", func(p Problem) { *problems = append(*problems, fmt.Sprintf("%s:%d", p.Path, p.Line)) }), problems
}

// Each archive starts with lines such as "a/A.java org.yaml:snakeyaml >=2 yes", and "unread a/pom.xml:3".
func TestRepositories(t *testing.T) {
	paths, err := filepath.Glob("testdata/*.txtar")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			require.NoError(t, err)
			s, problems := unpack(t, archive.Files)
			var unread []string
			for line := range strings.Lines(string(archive.Comment)) {
				switch f := strings.Fields(line); {
				case len(f) == 0 || f[0] == "#":
				case f[0] == "unread":
					unread = append(unread, f[1])
				default:
					ecosystem := NPM
					if strings.Contains(f[1], ":") {
						ecosystem = Maven
					}
					r, err := ParseRange(f[2])
					require.NoError(t, err)
					assert.Equal(t, f[3], answers[s.Versions(ecosystem, f[0], f[1]).Within(r)], line)
				}
			}
			assert.ElementsMatch(t, unread, *problems)
		})
	}
}

func TestVersionsAndRanges(t *testing.T) {
	for _, c := range []struct {
		read             func(string) *Range
		declared, within string
		want             Answer
	}{
		{npmRange, "^3.14.1", "<4", Yes}, {npmRange, "^3.14.1", ">=3.15", Unknown}, {npmRange, "~3.14.1", ">=3.15", No},
		{npmRange, "^0.5.1", "<0.6", Yes}, {npmRange, "3 || 5", "4.x", No}, {npmRange, "3 - 5", "4.x", Unknown},
		{npmRange, "*", ">=4", Unknown}, {npmRange, ">3", ">=4", Yes}, {npmRange, "4.0.0-rc.1", ">=4", No},
		{npmRange, "latest", ">=0", Unknown}, {npmRange, "github:a/b#4.0.0", ">=0", Unknown}, {npmRange, "", ">=4", Unknown},
		{jvmRange, "1.33", "<2", Yes}, {jvmRange, "2", "=2.0.0", Yes}, {jvmRange, "1.4.11.1", ">=1.4.11.1, <1.4.12", Yes},
		{jvmRange, "2.0.6", ">=2.0.6.1", No}, {jvmRange, "2.0.6.1", ">=2.0.6.1", Yes}, {jvmRange, "2.9.10.10", ">2.9.10.9", Yes},
		{jvmRange, "5.3.0.RELEASE", ">=5.3", Yes}, {jvmRange, "33.0.0-jre", ">=33", Yes}, {jvmRange, "2.0.58.android8", ">=2.0.58", Yes},
		{jvmRange, "5.0.0-RC9", ">=5", No}, {jvmRange, "2.0-SNAPSHOT", ">=2", No}, {jvmRange, "5.0.0.M1", ">=5", No},
		{jvmRange, "[1.0,2.0)", "<2", Yes}, {jvmRange, "[1.0,2.0]", "<2", Unknown}, {jvmRange, "[2.0,)", ">=2", Yes},
		{jvmRange, "(,1.0],[3.0,)", "2.x", No}, {jvmRange, "[2.2]", "=2.2.0", Yes}, {jvmRange, "[1.0, 2.0[", "<2", Yes},
		{jvmRange, "2.+", ">=2", Yes}, {jvmRange, "1.4.+", ">=1.4.18", Unknown}, {jvmRange, "2.2!!", ">=2", Yes},
		{jvmRange, "+", ">=0", Unknown}, {jvmRange, "LATEST", ">=0", Unknown}, {jvmRange, "2.?", ">=0", Unknown},
	} {
		r, err := ParseRange(c.within)
		require.NoError(t, err)
		assert.Equal(t, answers[c.want], answers[Versions{c.read(c.declared)}.Within(r)], "%s within %s", c.declared, c.within)
	}
	for _, bad := range []string{"two", ">=", ">=2, <1", "[1,2)", "1..2"} {
		_, err := ParseRange(bad)
		assert.Error(t, err, bad)
	}
}

func TestDependenciesAreThoseOfTheAddedModules(t *testing.T) {
	s, _ := unpack(t, txtar.Parse([]byte(`
-- pom.xml --
<project><groupId>g</groupId><artifactId>top</artifactId><properties><v>2</v></properties><dependencies>
<dependency><groupId>a</groupId><artifactId>test</artifactId><scope>test</scope></dependency></dependencies></project>
-- m/pom.xml --
<project><parent><groupId>g</groupId><artifactId>top</artifactId></parent><dependencies>
<dependency><groupId>a</groupId><artifactId>b</artifactId><version>${v}</version></dependency></dependencies></project>
-- g/build.gradle --
dependencies { implementation 'c:d:1'; testImplementation "e:f:$missing"; implementation project(':m') }
-- n/package.json --
{"dependencies": {"x": "^1"}, "devDependencies": {"y": "2"}}
-- unused/package.json --
{"dependencies": {"z": "1"}}
`)).Files)
	s.Add(Maven, "m/src/A.java")
	s.Add(Maven, "g/A.java")
	s.Add(NPM, "n/a.js")
	assert.Equal(t, []Dependency{
		{Maven, "c:d", "1", "g/build.gradle", false}, {Maven, "e:f", "", "g/build.gradle", true},
		{Maven, "a:b", "2", "m/pom.xml", false}, {Maven, "a:test", "", "m/pom.xml", true},
		{NPM, "x", "^1", "n/package.json", false}, {NPM, "y", "2", "n/package.json", true},
	}, s.Dependencies())
}

func TestALinkOutOfTheRepositoryIsNotRead(t *testing.T) {
	outside := filepath.Join(t.TempDir(), packageFile)
	require.NoError(t, os.WriteFile(outside, []byte(`{"dependencies": {"x": "1"}}`), 0o644))
	s, problems := unpack(t, nil)
	require.NoError(t, os.Symlink(outside, s.disk(packageFile)))
	s.Add(NPM, "a.js")
	assert.Empty(t, s.Dependencies())
	assert.Equal(t, []string{"package.json:0"}, *problems)
}

// FuzzManifests wants no panic, and no error that names the repository's place.
func FuzzManifests(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		require.NoError(f, err)
		for _, file := range archive.Files {
			f.Add(file.Data)
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var files []txtar.File
		for _, name := range []string{pomFile, "build.gradle", "gradle/libs.versions.toml", packageFile, "package-lock.json", "yarn.lock", "pnpm-lock.yaml"} {
			files = append(files, txtar.File{Name: name, Data: data})
		}
		s, _ := unpack(t, files)
		s.report = func(p Problem) { assert.NotContains(t, p.Message, s.root) }
		s.Add(Maven, "A.java")
		s.Add(NPM, "a.js")
		s.locked(".", "a", "")
		for _, d := range s.Dependencies() {
			s.Versions(d.Ecosystem, "a", d.Name)
		}
	})
}
