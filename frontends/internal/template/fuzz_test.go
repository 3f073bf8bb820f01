package template_test

import (
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/template"
	"github.com/spoor-sast/spoor/frontends/java"
	"github.com/spoor-sast/spoor/frontends/javascript"
	"github.com/spoor-sast/spoor/ir"
)

var extensions = []string{".jsp", ".html", ".ftl", ".ejs", ".pug", ".hbs", ".njk", ".vue", ".svelte"}

// eachSample visits the templates of the fixtures, with the index of their extension.
func eachSample(t testing.TB, visit func(engine uint8, text string)) {
	require.NoError(t, filepath.WalkDir("testdata", func(path string, _ fs.DirEntry, err error) error {
		if engine := slices.Index(extensions, filepath.Ext(path)); engine >= 0 && err == nil {
			var text []byte
			text, err = os.ReadFile(path)
			visit(uint8(engine), string(text))
		}
		return err
	}))
}

// lower wants no panic, sound functions, and places that are in the template.
func lower(t *testing.T, engine uint8, text string) {
	name, prog := "a"+extensions[int(engine)%len(extensions)], new(ir.Program)
	file := &ir.File{Path: name, Language: template.Language(name), Text: []byte(strings.ToValidUTF8(text, "?"))}
	set, files, err := template.Translate(t.Context(), prog, []*ir.File{file}, batch.Options{}, func([]byte) bool { return true })
	require.NoError(t, err)
	for _, f := range files {
		if f.Language == ir.Java {
			require.NoError(t, java.Lower(t.Context(), prog, []*ir.File{f}, batch.Options{}, nil))
		} else {
			require.NoError(t, javascript.Lower(t.Context(), prog, []*ir.File{f}, batch.Options{}))
		}
	}
	set.Restore()
	for _, d := range prog.Diagnostics {
		require.NotEqual(t, batch.CausePanic, d.Cause, "%s in %q", d.Message, text)
		require.Equal(t, name, d.Path)
	}
	for _, f := range files {
		for _, g := range f.Funcs {
			if !g.Abstract {
				require.NoError(t, ir.Verify(g), "%q", text)
			}
			for _, in := range g.Instrs {
				if in.Span.Start > in.Span.End || int(in.Span.End) > len(f.Text) {
					t.Fatalf("the span %v is not in %q", in.Span, text)
				}
			}
		}
	}
}

func FuzzLower(f *testing.F) {
	eachSample(f, func(engine uint8, text string) { f.Add(engine, text) })
	f.Fuzz(lower)
}

// Each line is cut short somewhere and has some tokens changed, which reaches the ends of every construct.
func TestMutatedTemplatesLower(t *testing.T) {
	random, token := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`\w+|\s+|.`)
	eachSample(t, func(engine uint8, text string) {
		for line := range strings.Lines(text) {
			tokens := token.FindAllString(line, -1)
			// Without this a page would be no template.
			start := map[string]string{".html": "<p th:text=a>", ".vue": "<template>"}[extensions[engine]]
			lower(t, engine, start+strings.Join(tokens[:random.IntN(len(tokens))], ""))
			for range 1 + random.IntN(3) {
				tokens[random.IntN(len(tokens))] = [...]string{"", tokens[random.IntN(len(tokens))]}[random.IntN(2)]
			}
			lower(t, engine, start+strings.Join(tokens, ""))
		}
	})
}
