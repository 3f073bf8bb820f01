package frontends

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// tree writes files into a new folder.
func tree(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, src := range files {
		file := filepath.Join(dir, filepath.FromSlash(name))
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o750))
		require.NoError(t, os.WriteFile(file, []byte(src), 0o600))
	}
	return dir
}

func load(t *testing.T, opts Options) (*ir.Program, *Summary) {
	t.Helper()
	prog, summary, err := Load(t.Context(), opts)
	require.NoError(t, err)
	return prog, summary
}

// selected lists the files that opts selects, without lowering them.
func selected(t *testing.T, opts Options) ([]string, skips) {
	t.Helper()
	l, err := collect(t.Context(), opts)
	require.NoError(t, err)
	paths := []string{}
	for _, f := range l.files {
		paths = append(paths, f.Path)
	}
	return paths, l.skips
}

func diagnostics(prog *ir.Program) []string {
	var lines []string
	for _, d := range prog.Diagnostics {
		lines = append(lines, fmt.Sprintf("%s:%d:%d %s: %s", d.Path, d.Line, d.Column, d.Cause, d.Message))
	}
	return lines
}

func wide(src string, order binary.AppendByteOrder) string {
	var out []byte
	for _, unit := range utf16.Encode([]rune(src)) {
		out = order.AppendUint16(out, unit)
	}
	return string(out)
}

func TestSavedFormsGiveTheSameText(t *testing.T) {
	const src = "// café “x”\nx = source(); // €\n  sink(x);\n"
	prog, summary := load(t, Options{Root: tree(t, map[string]string{
		"plain.tnt":      src,
		"bom.tnt":        "\uFEFF" + src,
		"crlf.tnt":       strings.ReplaceAll(src, "\n", "\r\n"),
		"cr.tnt":         strings.ReplaceAll(src, "\n", "\r"),
		"le.tnt":         wide("\uFEFF"+src, binary.LittleEndian),
		"be.tnt":         wide(src, binary.BigEndian),
		"1252.tnt":       "// caf\xe9 \x93x\x94\nx = source(); // \x80\n  sink(x);\n",
		"a b/#1 %20.TNT": src,
		"日本/файл.tnt":    src,
	})})
	assert.Equal(t, 9, summary.Scanned)
	assert.Equal(t, 27, summary.Lines)
	for _, f := range prog.Files {
		assert.Equal(t, src, string(f.Text), f.Path)
		assert.Len(t, f.Funcs, 1, f.Path)
	}
	assert.Equal(t, []string{
		"1252.tnt:1:7 encoding: byte 0xE9 is not UTF-8, so it was read as Windows-1252; save the file as UTF-8 if that is wrong",
	}, diagnostics(prog))
	assert.False(t, Incomplete(causeEncoding))
}

func TestFilesPastALimitAreRefusedByName(t *testing.T) {
	dir := tree(t, map[string]string{
		"good.tnt":   "sink(source());",
		"broken.tnt": "x = ;",
		"deep.tnt":   "x = " + strings.Repeat("f(", 100_000) + strings.Repeat(")", 100_000) + ";",
		"image.js":   "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00\x01\x00\x00\x00\x01\x00\x08\x06",
		"cut.java":   "\xff\xfec\x00l",
		"huge.js":    "",
	})
	require.NoError(t, os.Truncate(filepath.Join(dir, "huge.js"), 50<<20))
	prog, summary := load(t, Options{Root: dir})
	assert.Equal(t, []string{
		`broken.tnt:1:5 syntax: syntax error: expected a name, found ";"`,
		"cut.java:0:0 unreadable: not scanned: UTF-16 text is cut short: it has an odd number of bytes",
		"deep.tnt:1:10003 too-deep: not scanned: syntax is nested more than 10000 levels deep",
		"huge.js:0:0 too-large: not scanned: larger than the limit of 10 MiB",
		"image.js:0:0 binary: not scanned: binary data, not text",
	}, diagnostics(prog))
	assert.Len(t, prog.Files, 2)
	assert.Equal(t, &Summary{Root: summary.Root, Scanned: 2, Partial: 1, Lines: 2, Skipped: []Skip{
		{"binary", 1, 0}, {"too-deep", 1, 0}, {"too-large", 1, 0}, {"unreadable", 1, 0},
	}, Left: []Left{
		{"cut.java", "unreadable", false}, {"deep.tnt", "too-deep", false}, {"huge.js", "too-large", false}, {"image.js", "binary", false},
	}}, summary)
	for _, d := range prog.Diagnostics {
		assert.True(t, Incomplete(d.Cause), d.Cause)
	}

	parsed, err := ParseOnly(t.Context(), Options{Root: dir})
	require.NoError(t, err)
	assert.Equal(t, summary, parsed)
}

func TestAPanicCostsOneFile(t *testing.T) {
	l, err := collect(t.Context(), Options{Root: tree(t, map[string]string{"a.tnt": "", "b.tnt": ""})})
	require.NoError(t, err)
	require.NoError(t, l.batch.Each(t.Context(), l.prog, l.files, func(i int, f *ir.File) {
		b := ir.Build(ir.NewFunc(f, nil, "f", ir.Span{}))
		b.Return(b.Param("p", ""))
		if i == 0 {
			panic("boom")
		}
		ir.Finish(f)
	}))
	l.dropDamaged(l.files)
	assert.Equal(t, 1, l.summarize().Partial)
	l.prog.Files = l.files
	require.NoError(t, l.prog.Link(t.Context(), 1))
	require.Len(t, l.prog.Diagnostics, 1)
	assert.Equal(t, batch.CausePanic, l.prog.Diagnostics[0].Cause)
	assert.Contains(t, diagnostics(l.prog)[0], "a.tnt:1:1 panic: a fault in Spoor stopped the analysis of this code: boom (at frontends/load_test.go:")
	assert.Empty(t, l.prog.Funcs[0].Params)
	assert.Len(t, l.prog.Funcs[1].Params, 1)
}

func TestErrors(t *testing.T) {
	dir := tree(t, map[string]string{"a/a.tnt": "", "b/b.tnt": ""})
	refuse := func(_, _ []string) ([]string, error) { return nil, errors.New("no such shard") }
	for want, opts := range map[string]Options{
		"cannot scan nowhere: no such file or directory": {Paths: []string{"nowhere"}},
		`exclude pattern "[a" is not a glob`:             {Root: dir, Exclude: []string{"[a"}},
		"it is outside the scan root":                    {Root: filepath.Join(dir, "a"), Paths: []string{filepath.Join(dir, "b")}},
		"no such shard":                                  {Root: dir, Select: refuse},
	} {
		_, _, err := Load(t.Context(), opts)
		assert.ErrorContains(t, err, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, _, err := Load(ctx, Options{Root: dir})
	assert.ErrorIs(t, err, context.Canceled)
}

func TestSelectAndProgress(t *testing.T) {
	var progress []string
	prog, summary := load(t, Options{
		Root: tree(t, map[string]string{"a.tnt": "", "b.tnt": "", "c.tnt": "", "d.tnt": "\x00\x00\x00", "m/pom.xml": "", "test/pom.xml": ""}),
		Select: func(sources, others []string) ([]string, error) {
			assert.Equal(t, []string{"m/pom.xml"}, others)
			return sources[1:], nil
		},
		Progress: func(done, total int) { progress = append(progress, fmt.Sprint(done, "/", total)) },
	})
	assert.Equal(t, "b.tnt", prog.Files[0].Path)
	assert.Equal(t, []Skip{{causeBinary, 1, 0}}, summary.Skipped)
	assert.Equal(t, map[string]string{"d.tnt": causeBinary}, summary.Dropped)
	assert.Equal(t, []string{"1/2", "2/2"}, progress)
}

func TestComments(t *testing.T) {
	f := &ir.File{Path: "a.ts", Language: ir.JavaScript, Text: []byte("f<T>('// no', `/* no */`) /* yes */")}
	spans, err := Comments(t.Context(), f)
	require.NoError(t, err)
	require.Len(t, spans, 1)
	assert.Equal(t, "/* yes */", f.Source(spans[0]))
}
