package pointsto_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
)

// program is a loaded fixture.
type program struct {
	*ir.Program
	t       testing.TB
	matcher *queries.Matcher
}

func loadPath(t testing.TB, path string) *program {
	t.Helper()
	prog, _, err := frontends.Load(t.Context(), frontends.Options{Paths: []string{path}, NoDefaultExcludes: true})
	require.NoError(t, err)
	require.Empty(t, prog.Diagnostics)
	root := ""
	if filepath.Ext(path) == "" {
		root = path
	}
	config, err := queries.Load(queries.Options{Root: root})
	require.NoError(t, err)
	matcher, err := config.Bind(prog)
	require.NoError(t, err)
	return &program{prog, t, matcher}
}

func loadText(t testing.TB, name, text string) *program {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return loadPath(t, path)
}

func (p *program) analyze(o pointsto.Options) *pointsto.Result {
	p.t.Helper()
	r, err := pointsto.Analyze(p.t.Context(), p.Program, p.matcher, o)
	require.NoError(p.t, err)
	return r
}

// values returns those of the variables that have a name.
func (p *program) values(name string) (ids []ir.ID) {
	for _, f := range p.Funcs {
		for _, n := range f.Names {
			if n.Name == name {
				ids = append(ids, f.IDOf(n.Value))
			}
		}
	}
	require.NotEmpty(p.t, ids, "no variable %s", name)
	return ids
}

func (p *program) line(id ir.ID) (number int, text string) {
	f, v := p.At(id)
	number, _ = f.File.Position(f.Instrs[v].Span.Start)
	return number, f.File.Source(f.File.Line(number))
}

var labelComment = regexp.MustCompile(`// (\w+)$`)

// labels returns the comments on the lines that allocate what a variable may point to.
func (p *program) labels(r *pointsto.Result, name string) string {
	var labels []string
	for _, id := range p.values(name) {
		for _, o := range r.Objects(id) {
			_, text := p.line(o.Site)
			labels = append(labels, labelComment.FindStringSubmatch(text)[1])
		}
	}
	slices.Sort(labels)
	return strings.Join(slices.Compact(labels), " ")
}

var encodings = []string{"explicit", "transformer"}
