package queries

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/frontends"
	"github.com/spoor-sast/spoor/ir"
)

// bind lowers one file and binds a configuration to it.
func bind(t *testing.T, config, name, source string, builtin bool) (*Matcher, *ir.Program) {
	c, err := parse(config)
	require.NoError(t, err)
	c.noBuiltin = !builtin
	path := write(t, filepath.Join(t.TempDir(), name), source)
	prog, _, err := frontends.Load(t.Context(), frontends.Options{Paths: []string{path}, JavaFacts: c})
	require.NoError(t, err)
	require.Empty(t, prog.Diagnostics)
	m, err := c.Bind(prog)
	require.NoError(t, err)
	return m, prog
}

// checkLabels compares the labels of the sources that apply on each line with its comment.
func checkLabels(t *testing.T, config, name, source string) {
	m, prog := bind(t, config, name, source, false)
	got := map[int]string{}
	note := func(f *ir.Func, v ir.Value, model *Model) {
		line, _ := f.File.Position(f.Instrs[v].Span.Start)
		got[line] = strings.TrimSpace(got[line] + " " + model.Label)
	}
	for _, f := range prog.Funcs {
		for _, site := range m.Inside(f) {
			note(f, site.Value, site.Model)
		}
		for i := range f.Instrs {
			for _, model := range append(m.At(f, ir.Value(i)), m.AtName(f, ir.Value(i))...) {
				note(f, ir.Value(i), model)
			}
		}
	}
	want := map[int]string{}
	for i, line := range strings.Split(source, "\n") {
		if _, labels, ok := strings.Cut(line, "// "); ok {
			want[i+1] = labels
		}
	}
	assert.Equal(t, want, got)
}

func source(label, match, at, more string) string {
	return fmt.Sprintf("[[source]]\nlabel = %q\nmatch = %q\nat = %q\n%s\n", label, match, at, more)
}

func TestJavaMembers(t *testing.T) {
	checkLabels(t, "language = 'java'\n"+
		source("inherited", "java.util.Collection.size", "return", "")+
		source("overload", "java.util.List.remove(int)", "return", "")+
		source("open", "acme.Vault.read(String,..)", "return", "")+
		source("glob", "acme.*.get*", "return", "")+
		source("made", "acme.Vault.new", "return", "")+
		source("bare", "audit", "return", "")+
		source("field", "acme.Vault.KEY", "value", "")+
		source("inside", "acme.Job.run", "param[input]", "")+`
[[type]]
match = "acme.Safe"
extends = "acme.Vault"
[[type]]
match = "acme.Job.open"
returns = "acme.Safe"
`, "A.java", `import acme.*;
import java.util.*;
class A implements Job {
  public void run(int count,
      String input) {} // inside
  void f(ArrayList<String> list, Vault vault, Job job, Unknown unknown) {
    list.size(); // inherited
    list.remove(0); // overload
    list.remove("a");
    vault.read("a", 1); // open
    vault.read(1);
    vault.getKey(); // glob
    job.open().read("a"); // open
    new Vault(); // made
    unknown.read("a");
    unknown.audit(); // bare
    Object key = Vault.KEY; // field
  }
}`)
}

func TestJavaConditions(t *testing.T) {
	checkLabels(t, "language = 'java'\n"+
		source("soft", "acme.Parser.parse", "return", `unless = { called = "set", with = ["safe", "true"] }`)+
		source("from", "acme.Parser.emit", "return", `if = { from = "*.Factory.make" }`)+
		source("starts", "acme.Parser.go", "return", `if = { at = "arg[0]", starts = "to:" }`)+
		source("first", "acme.Parser.run", "return", `if = { at = "arg[0][0]", is = "sh", args = 1 }`)+
		source("param", "*", "param[*]", `if = { param_annotation = "acme.In" }`+"\n"+`unless = { param_type = "Number" }`),
		"A.java", `import acme.*;
import acme.Factory;
interface Api { void handle(@In String a, @In Integer b, String c); }
class A implements Api {
  public void handle(String a, // param
      Integer b, String c) {}
  static final Factory SHARED = new Factory();
  static { SHARED.set("safe", true); }
  Parser hardened() { Factory f = new Factory(); f.set("safe", true); return f.make(); }
  void write(Parser p) {
    p.emit(); // from
  }
  void f(Factory factory, Parser other, boolean b, String s) {
    Parser p = factory.make();
    if (b) {
      factory.set("safe", true);
      p.parse();
    } else {
      factory.set("safe", false);
      p.parse(); // soft
    }
    other.parse(); // soft
    hardened().parse();
    Parser shared = SHARED.make();
    shared.parse();
    write(p);
    other.emit();
    other.go("to:" + s); // starts
    other.go(s + "to:");
    other.run(new String[] {"sh", s}); // first
    other.run(java.util.List.of("sh", s)); // first
    other.run(new String[] {s, "sh"});
  }
}`)
}

func TestJavaScriptConditions(t *testing.T) {
	checkLabels(t, "language = 'javascript'\n"+
		source("shell", ".spawn", "return", `if = { at = "arg[-1].shell", is = true }`)+
		source("html", ".send", "return", `unless = [{ called = "type", with = "text" }, { called = "head", with = ["*", "kind=plain"] }]`)+
		source("read", ".hash", "value", ""), "a.js", `const shared = { shell: true };
function f(cp, a, b, c, d) {
  cp.spawn("x", { shell: true }); // shell
  cp.spawn("x", { ...shared }); // shell
  cp.spawn("x", { shell: false });
  a.status(200).type("text");
  a.send();
  b.type("html").send(); // html
  c.head(200, { kind: "plain" });
  c.send();
  d.type = "text";
  d.send();
  return d.hash; // read
}`)
}

func TestAutomaton(t *testing.T) {
	m, _ := bind(t, "language = 'javascript'\n"+
		source("query", "db:Pool().query", "return", "")+
		source("glob", "@cloud/*:get*", "return", "")+
		source("element", "node:process:argv[]", "value", "")+
		source("global", "global:eval", "return", "")+
		source("file", "./lib/db.js:run", "return", "")+`
[[type]]
match = ["db:connect", "db:Pool().{begin,clone}"]
at = "return"
is = "db:Pool()"
`, "a.js", "f()", false)
	label := func(s State) string {
		for _, model := range append(m.paths.state(s).call, m.paths.state(s).read...) {
			if model.Kind == Source {
				return model.Label
			}
		}
		return ""
	}
	for path, want := range map[string]string{
		"db:Pool().query": "query", "db:default.Pool().query": "query", "db:connect().begin().clone().query": "query",
		"db:Pool.query": "", "db:Pool().end().query": "", "other:Pool().query": "",
		"@cloud/store:getItem": "glob", "@cloud/store:putItem": "", "process:argv.2": "element",
		"global:window.self.eval": "global", "global:top.eval": "",
	} {
		assert.Equal(t, want, label(m.Path(path)), path)
	}
	pool := m.Result(m.Member(m.Member(m.Module("db"), "default"), "Pool"))
	assert.Equal(t, pool, m.Result(m.Member(pool, "begin")))
	assert.Zero(t, m.Member(pool, "unknown"))
	for file, want := range map[string]string{"lib/db.js": "file", "app/lib/db.ts": "file", "lib/db/index.js": "file", "mylib/db.js": ""} {
		assert.Equal(t, want, label(m.Member(m.File(file), "run")), file)
	}
}

func lastCall(prog *ir.Program, name string) (found ref) {
	for _, f := range prog.Funcs {
		for v := range f.Instrs {
			if c := f.Instrs[v].Call(); c != nil && c.Name == name {
				found = ref{f, ir.Value(v)}
			}
		}
	}
	return found
}

func TestUsesAndNearest(t *testing.T) {
	m, prog := bind(t, "language = 'java'\n"+source("a", "acme.Vault.{read,raed,open(int)}", "return", ""), "A.java",
		`class A { void f(acme.Vault v, acme.Safe s) { v.read(); v.open("x"); s.raed(); } }`, false)
	read := lastCall(prog, "read")
	require.Len(t, m.At(read.f, read.v), 1)
	uses := m.Uses()
	require.Len(t, uses, 3)
	assert.Equal(t, []ir.ID{read.f.IDOf(read.v)}, uses[0].At)
	assert.Empty(t, uses[1].At)

	for name, want := range map[string]string{
		"open": "it is for another overload; the call takes (java.lang.String)",
		"raed": "the call is of acme.Safe.raed",
	} {
		call := lastCall(prog, name)
		misses := m.Nearest(call.f, call.v, Source)
		require.NotEmpty(t, misses, name)
		assert.Equal(t, want, misses[0].Reason)
	}
}

func TestSpellJavaScript(t *testing.T) {
	m, prog := bind(t, "", "a.js", `const { Pool } = require("pg"); const pool = new Pool(); function f(x) { pool.query(); x.go(); }`, false)
	for name, want := range map[string]string{"query": "pg:Pool().query", "go": "go"} {
		call := lastCall(prog, name)
		assert.Equal(t, want, m.Spell(call.f, call.v))
	}
}

func TestOnlyMentionedPacksLoad(t *testing.T) {
	m, _ := bind(t, "", "A.java", `class A { void f(java.sql.PreparedStatement s) { s.execute("x"); } }`, true)
	loaded := map[string]bool{}
	for _, model := range m.models {
		loaded[model.Origin.File] = true
	}
	assert.Equal(t, map[string]bool{"packs/java/checks.toml": true, "packs/java/lang.toml": true, "packs/java/jdbc.toml": true}, loaded)
}

func BenchmarkReadPacks(b *testing.B) {
	packs, err := packList()
	require.NoError(b, err)
	for b.Loop() {
		for _, p := range packs {
			path := "packs/" + p.Name + ".toml"
			data, _ := packFiles.ReadFile(path)
			require.NoError(b, new(Pack).read(path, string(data)))
		}
	}
}
