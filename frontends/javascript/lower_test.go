package javascript

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// lowerAll lowers sources by path, and fails on a fault or on IR that does not verify.
func lowerAll(tb testing.TB, sources map[string]string, opts batch.Options) *ir.Program {
	tb.Helper()
	prog := &ir.Program{}
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		prog.AddFile(&ir.File{Path: name, Language: ir.JavaScript, Text: []byte(sources[name])})
	}
	require.NoError(tb, Lower(tb.Context(), prog, prog.Files, opts))
	for _, d := range prog.Diagnostics {
		require.NotEqual(tb, batch.CausePanic, d.Cause, d.Message)
	}
	require.NoError(tb, prog.Link(tb.Context(), 1))
	for _, f := range prog.Funcs {
		require.NoError(tb, ir.Verify(f))
	}
	return prog
}

func lowerOne(tb testing.TB, name, source string) *ir.Program {
	tb.Helper()
	return lowerAll(tb, map[string]string{name: source}, batch.Options{})
}

func printed(t *testing.T, prog *ir.Program) string {
	t.Helper()
	var out strings.Builder
	for _, f := range prog.Funcs {
		require.NoError(t, f.Print(&out))
	}
	return out.String()
}

// callOf returns the first call of that name.
func callOf(t *testing.T, prog *ir.Program, name string) (*ir.Func, *ir.Instr) {
	t.Helper()
	for _, f := range prog.Funcs {
		for i := range f.Instrs {
			if c := f.Instrs[i].Call(); c != nil && c.Name == name {
				return f, &f.Instrs[i]
			}
		}
	}
	require.Fail(t, "no call of "+name, printed(t, prog))
	return nil, nil
}

func fixtures(tb testing.TB) map[string]string {
	tb.Helper()
	sources := map[string]string{}
	require.NoError(tb, filepath.WalkDir("testdata/flows", func(p string, d fs.DirEntry, err error) error {
		if err != nil || d.IsDir() {
			return err
		}
		text, err := os.ReadFile(p)
		sources[filepath.ToSlash(p)] = string(text)
		return err
	}))
	return sources
}

func TestLoweringDoesNotDependOnJobs(t *testing.T) {
	sources := fixtures(t)
	assert.Equal(t, printed(t, lowerAll(t, sources, batch.Options{Jobs: 1})), printed(t, lowerAll(t, sources, batch.Options{Jobs: 8})))
}

func TestLiterals(t *testing.T) {
	for source, want := range map[string]string{
		`'a\tb\'\\'`: "a\tb'\\", `"\x41\u0042\u{43}\104\0"`: "ABCD\x00", `'\ud83d\ude00\é'`: "😀é", "'a\\\nb'": "ab",
		"`a${'b'}\\n${1}`": "ab\n1", `0x1F`: "31", `0o17`: "15", `017`: "15", `089`: "89", `0b11`: "3", `1_000`: "1000",
		`.5e1`: "5", `1.50`: "1.5", `/a\/b/gi`: `/a\/b/gi`, `null == undefined`: "true", `'a' != 'b'`: "true",
		`0 || null || 'c'`: "c", `1 && 2 && 3`: "3", `1 == '1'`: "", `4n / 3n`: "",
	} {
		f, call := callOf(t, lowerOne(t, "a.js", "use("+source+")"), "use")
		text, _ := f.Constant(call.Args[ir.FirstArg])
		assert.Equal(t, want, text, source)
	}
}

func TestCallsNameTheirPlaces(t *testing.T) {
	for _, c := range []struct {
		source, name, at string
		args             []string
		method           bool
	}{
		{`db.query(a + b, 2)`, "query", "query", []string{"a + b", "2"}, true},
		{`db['query'](...all)`, "query", "'query'", []string{"all"}, true},
		{`Array.prototype.slice.call(list, 1)`, "slice", "slice", []string{"1"}, true},
		{`run.apply(null, [x, y])`, "run", "run", []string{"x", "y"}, false},
		{`new vm.Script(code)`, "Script", "Script", []string{"code"}, false},
		{"sql`a${b}`", "sql", "sql", []string{"`a${b}`", "b"}, false},
		{`require(name)`, "require", "require", []string{"name"}, false},
		{`socket.bind(80, host)`, "bind", "bind", []string{"80", "host"}, true},
		{`<p id="a" dangerouslySetInnerHTML={h} />`, "p", "dangerouslySetInnerHTML", []string{"dangerouslySetInnerHTML={h}"}, false},
	} {
		f, in := callOf(t, lowerOne(t, "a.js", c.source), c.name)
		var args []string
		for _, s := range in.Call().ArgSpans {
			args = append(args, f.File.Source(s))
		}
		assert.Equal(t, c.at, f.File.Source(in.Call().NameSpan), c.source)
		assert.Equal(t, c.args, args, c.source)
		assert.Equal(t, c.method, in.Call().Method, c.source)
	}
}

func TestStoreRunsFromPropertyToValue(t *testing.T) {
	f := lowerOne(t, "a.js", `page.body.innerHTML = a + b;`).Funcs[0]
	i := slices.IndexFunc(f.Instrs, func(in ir.Instr) bool { return in.Op == ir.OpStore && in.Name == "innerHTML" })
	assert.Equal(t, "innerHTML = a + b", f.File.Source(f.Instrs[i].Span))
}

func TestImplicitCallsNeedADefinition(t *testing.T) {
	sources := map[string]string{"use.js": "use(`${o}`, o.size); for (const x of o) o.size = x;"}
	implicit := func() (names []string) {
		for _, f := range lowerAll(t, sources, batch.Options{}).Funcs {
			for i := range f.Instrs {
				if c := f.Instrs[i].Call(); c != nil && c.Implicit {
					names = append(names, c.Name)
				}
			}
		}
		return names
	}
	assert.Empty(t, implicit())
	sources["define.js"] = "class A { toString() {} get size() {} set size(n) {} [Symbol.iterator]() {} }"
	assert.ElementsMatch(t, []string{"toString", "get size", "set size", "@@iterator", "next"}, implicit())
}

func TestDecorators(t *testing.T) {
	prog := lowerOne(t, "a.ts", `
		import { Controller, Get as Read, Param, ParseIntPipe } from '@nestjs/common';
		@Controller({ path: ['a', 'b'] }) export class C { @Read(':id') @own find(@Param('id', ParseIntPipe) id: number) {} }`)
	f := prog.Funcs[slices.IndexFunc(prog.Funcs, func(f *ir.Func) bool { return f.Name == "find" })]
	assert.Equal(t, []ir.Annotation{
		{Name: "@nestjs/common:Get", Args: map[string]string{"value": ":id"}},
		{Name: "global:own"},
		{Name: "@nestjs/common:Controller", Args: map[string]string{"path": "a,b"}},
	}, f.Annotations)
	assert.Equal(t, []ir.Annotation{
		{Name: "@nestjs/common:Param", Args: map[string]string{"value": "id", "1": "@nestjs/common:ParseIntPipe"}},
	}, f.Params[0].Annotations)
}

func TestTypesAreFollowedAcrossFiles(t *testing.T) {
	prog := lowerAll(t, map[string]string{
		"main.ts":  `import type { Signed, Loop } from './types'; function f(a: Signed, b: Loop, c: HTMLDivElement, d: T) { use(a, b, c, d) }`,
		"types.ts": `import { Req } from './lib'; export interface Signed extends Req {} export type Loop = Loop | null;`,
		"lib.ts":   `export type { Request as Req } from 'express';`,
	}, batch.Options{})
	f, call := callOf(t, prog, "use")
	var types []string
	for _, v := range call.Args[ir.FirstArg:] {
		types = append(types, f.Instrs[v].Type)
	}
	assert.Equal(t, []string{"express:Request()", "", "global:HTMLDivElement()", ""}, types)
}

func TestRejectedSyntaxCostsOnlyItself(t *testing.T) {
	for _, c := range []struct{ name, broken string }{
		{"a.jsx", "const p = <p>salt & pepper</p> +;"},
		{"a.js", "const t = <%= value %>;"},
		{"a.js", "if (ready { go() }"},
		{"a.js", "const text = 'unterminated;"},
		{"a.js", "go((1, [2, {"},
		{"a.js", "<<<<<<< ours"},
		{"a.ts", "let a: Map<string, ;"},
	} {
		prog := lowerOne(t, c.name, "async function f(x) {\n  "+c.broken+"\n  go();\n  inside(x);\n}\nfunction g(y) {\n  after(y);\n}\n")
		for _, name := range []string{"inside", "after"} {
			f, call := callOf(t, prog, name)
			assert.Equal(t, ir.OpParam, f.Instrs[call.Args[ir.FirstArg]].Op, c.broken)
		}
		if assert.NotEmpty(t, prog.Diagnostics, c.broken) {
			assert.Equal(t, batch.CauseSyntax, prog.Diagnostics[0].Cause, c.broken)
			assert.Equal(t, 2, prog.Diagnostics[0].Line, c.broken)
		}
	}
}

// Each line of the table is an extension and a program, with ⏎ for a line's end.
func TestValidSyntaxIsReadWhole(t *testing.T) {
	table, err := os.ReadFile("testdata/syntax.txt")
	require.NoError(t, err)
	for line := range strings.Lines(string(table)) {
		ext, code, _ := strings.Cut(line, " ")
		prog := lowerOne(t, "a."+ext, strings.ReplaceAll(code, "⏎", "\n")+"function last(x) { after(x); }\n")
		assert.Empty(t, prog.Diagnostics, line)
		f, call := callOf(t, prog, "after")
		assert.Equal(t, ir.OpParam, f.Instrs[call.Args[ir.FirstArg]].Op, line)
	}
}

func TestInlineImportNamesALibraryType(t *testing.T) {
	f, call := callOf(t, lowerOne(t, "a.ts", `function f(a: import("express").Request<P>, b: import('express').Response) { use(a, b) }`), "use")
	assert.Equal(t, "express:Request()", f.Instrs[call.Args[ir.FirstArg]].Type)
	assert.Equal(t, "express:Response()", f.Instrs[call.Args[ir.FirstArg+1]].Type)
}

func TestUsingDeclaresAName(t *testing.T) {
	for _, name := range []string{"a.js", "a.ts"} {
		f, call := callOf(t, lowerOne(t, name, "function f() { using lock = acquire(); use(lock) }"), "use")
		assert.Equal(t, ir.OpCall, f.Instrs[call.Args[ir.FirstArg]].Op, name)
	}
}

func TestLineAfterAnArrowFunctionIsAStatement(t *testing.T) {
	for _, next := range []string{"[1].map(use(f))", "(use(f))", "`${use(f)}`"} {
		prog := lowerOne(t, "a.js", "const f = () => {}\n"+next)
		f, call := callOf(t, prog, "use")
		assert.Equal(t, ir.OpClosure, f.Instrs[call.Args[ir.FirstArg]].Op, next)
	}
}

func TestNestedFinallyBlocksStayWithinABudget(t *testing.T) {
	prog := lowerOne(t, "a.js", strings.Repeat("try { a() } finally { ", 60)+"last()"+strings.Repeat("}", 60))
	callOf(t, prog, "last")
	require.Len(t, prog.Diagnostics, 1)
	assert.Equal(t, causeBudget, prog.Diagnostics[0].Cause)
}

func TestLongChains(t *testing.T) {
	for _, link := range []string{".a", ".a()", "+a", "||a", ".then(a)", ".bind(a)", "[a]", "?a:a"} {
		callOf(t, lowerOne(t, "a.js", fmt.Sprintf("use(a%s)", strings.Repeat(link, 1000))), "use")
	}
}

func FuzzLower(f *testing.F) {
	extensions := []string{".js", ".ts", ".tsx"}
	for name, source := range fixtures(f) {
		for part := range strings.SplitSeq(source, "\n\n") {
			f.Add(part, uint8(max(0, slices.Index(extensions, path.Ext(name)))))
		}
	}
	f.Fuzz(func(t *testing.T, source string, kind uint8) {
		lowerOne(t, "a"+extensions[int(kind)%len(extensions)], source)
	})
}

func BenchmarkLower(b *testing.B) {
	sources := fixtures(b)
	for b.Loop() {
		var files []*ir.File
		for name, text := range sources {
			files = append(files, &ir.File{Path: name, Language: ir.JavaScript, Text: []byte(text)})
		}
		require.NoError(b, Lower(b.Context(), &ir.Program{}, files, batch.Options{Jobs: 1}))
	}
}

func TestNULInAStringIsValid(t *testing.T) {
	assert.Empty(t, lowerOne(t, "a.ts", "const key = (a: string) => `${a}\x00b` + 'c\x00';").Diagnostics)
}
