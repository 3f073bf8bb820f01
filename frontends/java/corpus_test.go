package java

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
)

// corpus reads the Java files under SPOOR_JAVA_CORPUS, or else those of testdata.
func corpus(tb testing.TB) (files []*ir.File) {
	tb.Helper()
	root := os.Getenv("SPOOR_JAVA_CORPUS")
	if root == "" {
		root = "testdata"
	}
	require.NoError(tb, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || !strings.HasSuffix(path, ".java") {
			return err
		}
		data, err := text.ReadFile(path, 1<<30)
		files = append(files, &ir.File{Path: filepath.ToSlash(path), Language: ir.Java, Text: data})
		return err
	}))
	require.NotEmpty(tb, files)
	return files
}

func TestCorpusLowersAndVerifies(t *testing.T) {
	files, prog := corpus(t), &ir.Program{}
	require.NoError(t, Lower(t.Context(), prog, files, batch.Options{}, nil))
	funcs, calls, unresolved := 0, 0, 0
	for _, file := range files {
		for _, f := range file.Funcs {
			funcs++
			assert.NoError(t, ir.Verify(f))
			for i := range f.Instrs {
				if call := f.Instrs[i].Call(); call != nil {
					if calls++; strings.Contains(call.Selector, "/") {
						unresolved++
					}
				}
			}
		}
	}
	for _, d := range prog.Diagnostics {
		assert.Contains(t, d.Path, "/broken/", d)
	}
	t.Logf("%d files, %d functions, %d calls, of which %d have no known declaration", len(files), funcs, calls, unresolved)
}

func BenchmarkParse(b *testing.B) {
	files := corpus(b)
	for b.Loop() {
		for _, f := range files {
			_, err := syntax.Parse(b.Context(), syntax.Java, f.Text)
			require.NoError(b, err)
		}
	}
}

func BenchmarkLower(b *testing.B) {
	files := corpus(b)
	b.ReportAllocs()
	for b.Loop() {
		for _, f := range files {
			f.Funcs = nil
		}
		require.NoError(b, Lower(b.Context(), &ir.Program{}, files, batch.Options{Jobs: 1}, nil))
	}
}
