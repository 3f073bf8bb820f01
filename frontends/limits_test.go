package frontends_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor"
	"github.com/spoor-sast/spoor/internal/app/want"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/report"
)

type sources map[string]string

func (s sources) scan(t *testing.T) (string, *report.Report) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range s {
		file := filepath.Join(dir, name)
		require.NoError(t, os.MkdirAll(filepath.Dir(file), 0o700))
		require.NoError(t, os.WriteFile(file, []byte(text), 0o600))
	}
	r, err := spoor.Scan(t.Context(), spoor.Options{Paths: []string{dir}})
	require.NoError(t, err)
	return dir, r
}

// repeat formats a line with each number below n, and the number after it.
func repeat(n int, line string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.NewReplacer("#", fmt.Sprint(i), "§", fmt.Sprint(i+1)).Replace(line) + "\n")
	}
	return text.String()
}

const (
	runs    = "Runtime.getRuntime().exec(s); // want command-injection\n"
	execs   = "require('child_process').exec(s); // want command-injection\n"
	servlet = "void get(javax.servlet.http.HttpServletRequest in) throws Exception { String s = in.getParameter(\"a\");\n"
	handler = "require('express')().get('/', (req) => { const s = req.query.a;\n"
)

func reflected(methods int) sources {
	return sources{"A.java": "class A {" + servlet + "for (var m : B.class.getMethods()) m.invoke(new B(), s); } }\n" +
		"class B {" + repeat(methods, "public void m#(String s) {}") + "public void last(String s) throws Exception {" + runs + "} }"}
}

func plugins(files int) sources {
	s := sources{"app.js": handler + "require('./plugins/' + process.env.P).run(s); });", "plugins/z.js": "exports.run = (s) => " + execs}
	for i := range files {
		s[fmt.Sprintf("plugins/p%d.js", i)] = "exports.other = 1;"
	}
	return s
}

func mapper(depth int, fragments string) sources {
	return sources{
		"M.java": "interface M { void find(String s); }\nclass A { M m;" + servlet + "m.find(s); // want sql-injection\n} }",
		"M.xml": `<mapper namespace="M"><select id="find">select <include refid="f0"/></select>` +
			repeat(depth, `<sql id="f#"><include refid="f§"/></sql>`) + strings.ReplaceAll(fragments, "#", fmt.Sprint(depth)) + "</mapper>",
	}
}

func TestFlowsDoNotDependOnCountsOrOrder(t *testing.T) {
	projects := map[string]sources{
		"reflected members":     reflected(40),
		"computed require":      plugins(60),
		"nested fragments":      mapper(8, `<sql id="f#">${s}</sql>`),
		"fragments of one name": mapper(0, `<sql id="f#" databaseId="a">1</sql><sql id="f#" databaseId="b">${s}</sql>`),
		"overloads": {"A.java": "class A {" + servlet + "run(Missing.make(), s); }\n" + repeat(9, "void run(T# t, String s) {}") +
			"void run(Last t, String s) throws Exception {" + runs + "} }"},
		"type aliases": {"a.ts": "import { Request } from 'express';\n" + repeat(50, "type T# = T§;") +
			"type T50 = Request;\nexport function get(req: T0) { const s = req.query.a;\n" + execs + "}"},
		"callers of a helper": {"A.java": "import java.io.*; class A {" + repeat(20, "void file#() throws Exception { print(new PrintWriter(\"f\"), \"\"); }") +
			"void get(javax.servlet.http.HttpServletRequest in, javax.servlet.http.HttpServletResponse out) throws Exception { print(out.getWriter(), in.getParameter(\"a\")); }\n" +
			"void print(PrintWriter w, String s) { w.println(s); } // want xss\n}"},
		"one safe caller": {"A.java": "import org.yaml.snakeyaml.*; import org.yaml.snakeyaml.constructor.*; class A {" + servlet +
			"some(new Yaml(new SafeConstructor()), s); some(new Yaml(), s); all(new Yaml(new SafeConstructor()), s); all(new Yaml(new SafeConstructor()), s); }\n" +
			"void some(Yaml y, String s) { y.load(s); } // want unsafe-deserialization\nvoid all(Yaml y, String s) { y.load(s); } }"},
	}
	for _, folders := range [][2]string{{"a", "b"}, {"b", "a"}} {
		flawed, safe := folders[0], folders[1]
		projects["classes of one name, the flaw in "+flawed] = sources{
			"app/A.java":       "class A {" + servlet + "U.run(s); new U().go(s); } }",
			flawed + "/U.java": "class U { static void run(String s) throws Exception {" + runs + "}\nvoid go(String s) throws Exception {" + runs + "} }",
			safe + "/U.java":   "class U { static void run(String s) {} void go(String s) {} }",
		}
		projects["AMD modules of one name, the flaw in "+flawed] = sources{
			"app.js":         "define(['u'], (u) => { " + handler + "u.run(s); }); });",
			flawed + "/u.js": "define('u', [], () => ({ run(s) { " + execs + "} }));",
			safe + "/u.js":   "define('u', [], () => ({ run(s) {} }));",
		}
		workspaces := sources{
			flawed + "/app/package.json": `{"name": "app", "dependencies": {"u": "workspace:*"}}`,
			flawed + "/app/index.js":     handler + "require('u').run(s); });",
			flawed + "/u/index.js":       "exports.run = (s) => " + execs,
			safe + "/u/index.js":         "exports.run = (s) => {};",
		}
		for _, folder := range folders {
			workspaces[folder+"/package.json"], workspaces[folder+"/u/package.json"] = `{"workspaces": ["*"]}`, `{"name": "u"}`
		}
		projects["packages of one name, the flaw in "+flawed] = workspaces
	}
	for name, project := range projects {
		t.Run(name, func(t *testing.T) {
			dir, r := project.scan(t)
			mismatches, err := want.Check(dir, r)
			require.NoError(t, err)
			assert.Empty(t, mismatches)
			assert.True(t, r.Complete(), r.Notices)
		})
	}
}

func TestWhatALimitLeavesOutIsALoss(t *testing.T) {
	for message, project := range map[string]sources{
		"in A.get: reflection may choose among too many members of B": reflected(limits.Members),
		"a computed require may name too many modules":                plugins(limits.Modules),
		"in M.find: fragments nest too deeply":                        mapper(1, `<sql id="f#"><include refid="f0"/><include refid="f0"/></sql>`),
		"in A.get: an object comes from too many places": {"A.java": "class A {" + servlet + "java.io.PrintWriter w = null;" +
			repeat(limits.Ancestors, "if (s.isEmpty()) w = new java.io.PrintWriter(\"f\");") + "w.println(s); } }"},
	} {
		t.Run(message, func(t *testing.T) {
			_, r := project.scan(t)
			require.Len(t, r.Notices, 1)
			assert.Contains(t, r.Notices[0].Message, message)
			assert.False(t, r.Complete())
		})
	}
}
