package syntax

import (
	"context"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	sitter "github.com/smacker/go-tree-sitter"
	"github.com/smacker/go-tree-sitter/java"
	"github.com/smacker/go-tree-sitter/javascript"
	"github.com/smacker/go-tree-sitter/typescript/tsx"
	"github.com/smacker/go-tree-sitter/typescript/typescript"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const javaSample = `package p; import a.b.*;
/** doc */ @A(x = 1) class C<T> extends D implements E, F {
	int a = 1, b[] = {2, /* two */ 3};
	String m(int x, String... y) throws G { // note
		for (int i = 0, j = 1; i < x; i++, j--) { if (x > 1) return "é" + y[i]; else continue; }
		try (var r = new R()) { switch (x) { case 1 -> f(z -> z.w); default -> {} } } catch (H | I e) { throw e; }
		return (String) this.<T>g(C::m);
	}
}`

const scriptSample = `import a, {b as c} from "m" // note
export default class K extends L { static #p = 1; async *m({x, y: [z = 2]}, ...r) { yield await x?.y } }
for (const k of o) { if (k in o) f(` + "`a${k}b`" + `, /r/g); else break }
let g = (u) => ({u, ...v}), h = function () { return new a.B(1) /* c */ + 2 }
`

func mustParse(t *testing.T, lang *Language, src string) *Tree {
	t.Helper()
	tree, err := Parse(t.Context(), lang, []byte(src))
	require.NoError(t, err)
	return tree
}

type shape struct {
	kind, field             string
	start, end, depth       int
	named, missing, isError bool
}

func flatShapes(out []shape, n Node, depth int) []shape {
	out = append(out, shape{n.Kind(), n.FieldName(), n.Start(), n.End(), depth, n.IsNamed(), n.IsMissing(), n.IsError()})
	for c := range n.Children() {
		out = flatShapes(out, c, depth+1)
	}
	return out
}

func bindingShapes(out []shape, c *sitter.TreeCursor, depth int) []shape {
	n := c.CurrentNode()
	if n.IsExtra() && !n.IsError() {
		return out
	}
	out = append(out, shape{n.Type(), c.CurrentFieldName(), int(n.StartByte()), int(n.EndByte()), depth, n.IsNamed(), n.IsMissing(), n.IsError()})
	if c.GoToFirstChild() {
		for ok := true; ok; ok = c.GoToNextSibling() {
			out = bindingShapes(out, c, depth+1)
		}
		c.GoToParent()
	}
	return out
}

func TestCopyEqualsTheBindingsWalk(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, tc := range []struct {
		lang  *Language
		plain *sitter.Language
		src   string
	}{
		{Java, java.GetLanguage(), javaSample},
		{JavaScript, javascript.GetLanguage(), scriptSample},
		{TypeScript, typescript.GetLanguage(), scriptSample + "enum E { A }; function f<T>(this: T, a?: T[]): void {}"},
		{TSX, tsx.GetLanguage(), scriptSample + "x = <A b={c as D}>text {e}</A>"},
	} {
		src := tc.src
		require.Empty(t, mustParse(t, tc.lang, src).Errors())
		for range 100 {
			root, err := sitter.ParseCtx(t.Context(), []byte(src), tc.plain)
			require.NoError(t, err)
			tree := mustParse(t, tc.lang, src)
			require.Equal(t, bindingShapes(nil, sitter.NewTreeCursor(root), 0), flatShapes(nil, tree.Root(), 0), src)
			require.Equal(t, root.HasError(), len(tree.Errors()) > 0, src)
			cut := random.IntN(len(tc.src) - 20)
			src = tc.src[:cut] + tc.src[cut+random.IntN(20):]
		}
	}
}

func TestNavigation(t *testing.T) {
	tree := mustParse(t, JavaScript, "f(a, /* c */ b + 1)")
	call := tree.Root().Child(0).Child(0)
	assert.Equal(t, `(call_expression function: (identifier "f") arguments: (arguments (identifier "a") `+
		`(binary_expression left: (identifier "b") operator: "+" right: (number "1"))))`, call.String())
	args := call.Field("arguments")
	assert.Equal(t, call, args.Parent())
	assert.Equal(t, 5, args.ChildCount())
	assert.Equal(t, 2, args.NamedChildCount())
	assert.Equal(t, "b + 1", args.NamedChild(1).Text())
	assert.Equal(t, args.NamedChild(1), args.ChildOfKind(",").NextSibling())
	assert.Equal(t, "f", args.PrevSibling().Text())
	assert.Equal(t, []Span{{5, 12}}, tree.Comments())
	for _, n := range []Node{args.NextSibling(), args.Child(0).PrevSibling(), args.Child(5), tree.Root().Parent(), call.Field("body").Field("name").Parent().NextSibling()} {
		assert.False(t, n.Valid())
		assert.Empty(t, n.Kind()+n.Text()+n.FieldName())
	}
	assert.Zero(t, testing.AllocsPerRun(10, func() {
		for c := range call.Field("arguments").NamedChildren() {
			_ = c.Text()
		}
	}))
	assert.Zero(t, mustParse(t, Java, "").Root().ChildCount())
}

func TestErrors(t *testing.T) {
	assert.Equal(t, []Error{{19, 19, `missing ";"`}}, mustParse(t, Java, "class A { int x = 1 }").Errors())
	assert.Equal(t, []Error{{5, 6, `unexpected ")"`}}, mustParse(t, JavaScript, "f(); ) g();").Errors())
}

func TestLimits(t *testing.T) {
	long := []byte(strings.Repeat("f(a, b);\n", 200_000))
	roomy := allowance{limits.ParseMemory, limits.ParseTime}
	for name, tc := range map[string]struct {
		src  []byte
		lim  allowance
		want Limit
	}{
		"brackets": {[]byte(strings.Repeat("[", 100_000) + strings.Repeat("]", 100_000)), roomy, Depth},
		"sum":      {[]byte(strings.Repeat("a+", 50_000) + "a"), roomy, Depth},
		"memory":   {long, allowance{4 << 20, limits.ParseTime}, Memory},
		"time":     {long, allowance{limits.ParseMemory, time.Nanosecond}, Time},
	} {
		_, err := parse(t.Context(), JavaScript, tc.src, tc.lim)
		var limit *LimitError
		require.ErrorAs(t, err, &limit, name)
		assert.Equal(t, tc.want, limit.Limit, name)
		assert.Empty(t, mustParse(t, JavaScript, scriptSample).Errors(), "after %s", name)
	}
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	_, err := Parse(ctx, JavaScript, long)
	assert.ErrorIs(t, err, context.DeadlineExceeded)
}

func BenchmarkParse(b *testing.B) {
	src := []byte(strings.Repeat(javaSample, 20))
	b.Run("flat", func(b *testing.B) {
		for b.Loop() {
			_, err := Parse(b.Context(), Java, src)
			require.NoError(b, err)
		}
	})
	b.Run("binding", func(b *testing.B) {
		p := sitter.NewParser()
		p.SetLanguage(java.GetLanguage())
		for b.Loop() {
			tree, err := p.ParseCtx(context.Background(), nil, src)
			require.NoError(b, err)
			tree.Close()
		}
	})
}

func TestJavaUnicodeEscapes(t *testing.T) {
	const src = `class A { void m() { // hidden \u000d \uu0065x\u0065c(\u0022\uD83D\uDE00\\u0041\u0000\uD800", b); } }`
	tree := mustParse(t, Java, src)
	require.Empty(t, tree.Errors())
	call := tree.Root().Child(0).Field("body").NamedChild(0).Field("body").NamedChild(0).Child(0)
	assert.Equal(t, `exec("😀\\u0041\u0000\uD800", b)`, call.Text())
	name, last := call.Field("name"), call.Field("arguments").NamedChild(1)
	assert.Equal(t, `\uu0065x\u0065c`, src[name.Start():name.End()])
	assert.Equal(t, "b", src[last.Start():last.End()])
	assert.Equal(t, "// hidden ", src[tree.Comments()[0].Start:tree.Comments()[0].End])
}

func TestIdleTimeIsNotWork(t *testing.T) {
	timer := afterWork(200*time.Millisecond, func() {})
	time.Sleep(300 * time.Millisecond)
	assert.True(t, timer.Stop())
}
