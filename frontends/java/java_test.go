package java

import (
	"context"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// lower lowers sources, checks the IR, and fails on a panic in the frontend.
func lower(tb testing.TB, facts Facts, sources ...string) *ir.Program {
	tb.Helper()
	prog := &ir.Program{}
	for i, source := range sources {
		prog.AddFile(&ir.File{Path: fmt.Sprintf("F%d.java", i), Language: ir.Java, Text: []byte(source)})
	}
	require.NoError(tb, Lower(context.Background(), prog, prog.Files, batch.Options{}, facts))
	for _, d := range prog.Diagnostics {
		require.NotEqual(tb, batch.CausePanic, d.Cause, "%v in\n%s", d, sources)
	}
	for _, file := range prog.Files {
		for _, f := range file.Funcs {
			require.NoError(tb, ir.Verify(f), "%s", sources)
		}
	}
	require.NoError(tb, prog.Link(context.Background(), 1))
	return prog
}

func instrs(prog *ir.Program, op ir.Op) (found []*ir.Instr) {
	for _, f := range prog.Funcs {
		for i := range f.Instrs {
			if f.Instrs[i].Op == op {
				found = append(found, &f.Instrs[i])
			}
		}
	}
	return found
}

func describe(call *ir.Instr) string {
	return strings.TrimSpace(call.Call().Owner + " " + call.Call().Selector + " " + call.Type)
}

func calls(prog *ir.Program) (described []string) {
	for _, in := range instrs(prog, ir.OpCall) {
		described = append(described, describe(in))
	}
	return described
}

func TestCallsResolve(t *testing.T) {
	source, err := os.ReadFile("testdata/calls/Calls.java")
	require.NoError(t, err)
	prog := lower(t, nil, string(source))
	last := map[int]*ir.Instr{}
	for _, in := range instrs(prog, ir.OpCall) {
		line, _ := prog.Files[0].Position(in.Call().NameSpan.Start)
		if last[line] == nil || in.Span.End > last[line].Span.End {
			last[line] = in
		}
	}
	for i, line := range strings.Split(string(source), "\n") {
		if _, want, ok := strings.Cut(line, "// is "); ok && assert.NotNil(t, last[i+1], line) {
			assert.Equal(t, want, describe(last[i+1]), line)
		}
	}
}

type fixedFacts struct{}

func (fixedFacts) HasClass(class string) bool { return class == "second.Client" }

func (fixedFacts) Supertypes(class string) []string {
	return map[string][]string{"second.Client": {"second.Base"}, "second.Reply": {"java.io.Reader"}}[class]
}

func (fixedFacts) ReturnType(class, method string) string {
	return map[string]string{"second.Base.send": "second.Reply"}[class+"."+method]
}

func TestFactsNameAndTypeLibraryClasses(t *testing.T) {
	const source = `import first.*; import second.*; class A { void f(Client c) { c.send(1).ready(); } }`
	assert.Equal(t, []string{"second.Client send/1 second.Reply", "second.Reply ready() boolean"}, calls(lower(t, fixedFacts{}, source)))
	assert.Equal(t, []string{"Client send/1", "ready/0"}, calls(lower(t, nil, source)))
}

func TestNamesWithoutDeclarations(t *testing.T) {
	prog := lower(t, nil, `import static lib.Util.help; import lib.Base;
		class A extends Base { void f() { help(); inherited(); logger.info(); org.lib.Outer.Inner.run(); Base.LOG.warn(); } }`)
	assert.Equal(t, []string{"lib.Util help/0", "A inherited/0", "info/0", "org.lib.Outer.Inner run/0", "warn/0"}, calls(prog))
	assert.Equal(t, "lib.Base.LOG", instrs(prog, ir.OpExternal)[0].Name)
}

func TestOverridesShareSelectors(t *testing.T) {
	prog := lower(t, nil,
		`package a; import x.*; import y.*; public interface I<T> { void generic(T t); void guessed(Unknown u); }`,
		`package b; import x.*; import y.*; class C implements a.I<String>, Runnable {
			public void generic(String s) {} public void guessed(Unknown u) {} public void run() {} private void hidden() {} }`)
	c := prog.ClassesNamed("b.C")[0]
	assert.Equal(t, []string{
		"generic(java.lang.Object)", "generic(java.lang.String)", "generic/1", "guessed(a.Unknown)", "guessed(b.Unknown)", "guessed/1", "run()", "run/0",
	}, slices.Sorted(maps.Keys(c.Dispatch)))
	assert.Equal(t, "run", c.Functional.Name)
	assert.Equal(t, []string{"java.lang.Object", "a.I", "java.lang.Runnable"}, c.Supers)
}

func TestLiterals(t *testing.T) {
	for literal, want := range map[string]string{
		"0x7f_ff": "32767", "0xFFFFFFFF": "-1", "0xFFFFFFFFL": "4294967295", "017": "15", "0_17": "15", "1__0.2__5": "10.25", "0b101": "5", "1e3": "1000", ".5f": "0.5",
		`'\n'`: "\n", `'\''`: "'", `"\101\0\477\s\\n"`: "A\x00'7 \\n", `"\u00e9\ud83d\ude00"`: "é😀",
		"\"\"\"\n    a  \n      b\\\n    c\\n\n    \"\"\"": "a\n  bc\n\n",
	} {
		assert.Equal(t, want, instrs(lower(t, nil, "class A { Object f() { return "+literal+"; } }"), ir.OpConst)[0].Name, literal)
	}
}

func TestAnnotationArguments(t *testing.T) {
	prog := lower(t, nil, `import org.springframework.web.bind.annotation.*; import org.springframework.http.MediaType;
		class A { @RequestMapping(value = {B.ROOT + "/a", "/b"}, method = RequestMethod.GET, produces = MediaType.TEXT_PLAIN_VALUE) void f() {} }`,
		`interface B { String ROOT = "/v" + (C + 1); int C = 1; int X = Y, Y = X; }`)
	assert.Equal(t, []ir.Annotation{{Name: "org.springframework.web.bind.annotation.RequestMapping", Args: map[string]string{
		"value": "/v2/a,/b", "method": "org.springframework.web.bind.annotation.RequestMethod.GET", "produces": "text/plain",
	}}}, prog.Funcs[0].Annotations)
}

func TestValidSyntaxThatTheGrammarLacks(t *testing.T) {
	prog := lower(t, nil, `import module java.base;
		class A extends File {
			record R(Object o) {} record E() {}
			A(String s) { s = s.trim(); super(s); }
			void log(String @Deprecated ... parts) {}
			void f(Object o) { switch (o) {
				case A.R(A.R(final String s)) -> s.length();
				case A.E(), Integer _ -> {}
				case final Path p -> p.toUri();
				default -> {}
			} }
		}`)
	assert.Empty(t, prog.Diagnostics)
	assert.Subset(t, calls(prog), []string{
		"java.io.File new(java.lang.String) void", "java.lang.String length() int", "java.nio.file.Path toUri() java.net.URI",
	})
}

// Each line of the file is a compilation unit.
func TestRareSyntax(t *testing.T) {
	text, err := os.ReadFile("testdata/rare.txt")
	require.NoError(t, err)
	for source := range strings.Lines(string(text)) {
		assert.Empty(t, lower(t, nil, source).Diagnostics, source)
	}
}

func TestValidSyntaxThatIsStillReported(t *testing.T) {
	for _, member := range []string{"@interface B { record R() {} }", "A() { f(); <T>this(1); }"} {
		assert.NotEmpty(t, lower(t, nil, "class A { "+member+" }").Diagnostics, member)
	}
}

func TestMendedErrorsAreStillReported(t *testing.T) {
	prog := lower(t, nil, "class A {\n  void f() {\n    String s = g()\n    s.trim();\n  }\n}\n")
	require.NotEmpty(t, prog.Diagnostics)
	assert.Equal(t, ir.Diagnostic{Cause: batch.CauseSyntax, Path: "F0.java", Line: 4, Column: 5, Message: `syntax error: unexpected "s"`}, prog.Diagnostics[0])
	assert.Equal(t, []string{"A g/0 java.lang.String", "java.lang.String trim() java.lang.String"}, calls(prog))
}

func TestNestedFinallyBlocksStaySmall(t *testing.T) {
	const depth = 30
	prog := lower(t, nil, "class A { void f() { "+strings.Repeat("try { if (g()) return; } finally { ", depth)+strings.Repeat("}", depth)+" } }")
	assert.Less(t, len(calls(prog)), 10*depth)
}

func TestOutputDoesNotDependOnJobs(t *testing.T) {
	printed := func(jobs int) string {
		var out strings.Builder
		files := corpus(t)
		require.NoError(t, Lower(t.Context(), &ir.Program{}, files, batch.Options{Jobs: jobs}, nil))
		for _, file := range files {
			for _, f := range file.Funcs {
				require.NoError(t, f.Print(&out))
			}
		}
		return out.String()
	}
	assert.Equal(t, printed(1), printed(8))
}

func TestLongTablesKeepWhatIsNotLiteral(t *testing.T) {
	prog := lower(t, nil, "class A { Object f(String s) { return new String[] {"+strings.Repeat(`"x", `, 1000)+"s}; } }")
	stores := instrs(prog, ir.OpStore)
	require.Len(t, stores, limits.TableLiterals+2)
	assert.Equal(t, ir.KeyField(ir.Java, "1000"), stores[limits.TableLiterals+1].Name)
}

func TestReturnsKeepTheirPlaceThroughFinally(t *testing.T) {
	prog := lower(t, nil, "class A { int f() { try { if (g()) return 1; return 2; } finally { g(); } } }")
	var places []string
	for _, in := range instrs(prog, ir.OpReturn) {
		places = append(places, prog.Files[0].Source(in.Span))
	}
	assert.ElementsMatch(t, []string{"return 1;", "return 2;"}, places)
}
