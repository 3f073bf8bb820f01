package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// A program is a set of files by name.
type program map[string]string

// A dimension is one way in which programs grow. Each program has a flow
// through all that it adds, so none of it can be passed over.
type dimension struct {
	name     string
	size     int
	generate func(n int) program
}

var dimensions = []dimension{
	{"Files", 300, manyFiles},
	{"Statements in one function", 2000, longFunction},
	{"Depth of calls", 500, deepCalls},
	{"Fields of one object", 500, manyFields},
	{"TOML entries", 1000, manyEntries},
	{"Modules behind one export *", 500, barrel},
	{"Chain of super calls, Java", 200, superCalls},
	{"Chain of super calls, JavaScript", 200, scriptSuperCalls},
	{"Handlers behind one wrapper", 200, wrappedHandlers},
	{"Routes with one middleware", 200, sharedMiddleware},
	{"Callers of one sink", 300, sharedSink},
	{"Checks in one function", 200, manyChecks},
	{"Appends to one builder", 400, manyAppends},
	{"Middleware before one route", 100, manyMiddleware},
	{"Properties of one literal", 1000, largeLiteral},
}

// repeat joins n copies of a template, in which # is the copy's number and ^ the next.
func repeat(n int, template string) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.NewReplacer("#", strconv.Itoa(i), "^", strconv.Itoa(i+1)).Replace(template))
	}
	return b.String()
}

// servlet returns a class whose handler has the input in s0, and runs the command in out.
func servlet(name, members, statements string) string {
	return "public class " + name + " extends javax.servlet.http.HttpServlet {\n" + members +
		"protected void doGet(javax.servlet.http.HttpServletRequest request, javax.servlet.http.HttpServletResponse response) throws java.io.IOException {\n" +
		"String s0 = request.getParameter(\"q\");\n" + statements + "Runtime.getRuntime().exec(out);\n}\n}\n"
}

func manyFiles(n int) program {
	p := program{}
	for i := range n {
		name := "Page" + strconv.Itoa(i)
		members := "static class Box { String value; }\n" +
			repeat(10, "String step#(String s) {\nBox box = new Box();\nbox.value = s.trim();\nreturn box.value;\n}\n")
		p[name+".java"] = servlet(name, members, repeat(10, "String s^ = step#(s#);\n")+"String out = s10;\n")
	}
	return p
}

func longFunction(n int) program {
	statements := repeat(n, "String s^ = s#.isEmpty() ? \"#\" : s#.trim();\n")
	return program{"Page.java": servlet("Page", "", fmt.Sprintf("%sString out = s%d;\n", statements, n))}
}

func deepCalls(n int) program {
	members := repeat(n, "String step#(String s) { return step^(s); }\n") + fmt.Sprintf("String step%d(String s) { return s; }\n", n)
	return program{"Page.java": servlet("Page", members, "String out = step0(s0);\n")}
}

func manyFields(n int) program {
	members := "static class Box {\n" + repeat(n, "String field#;\n") + "}\n" +
		"void fill(Box box, String s) {\n" + repeat(n, "box.field# = s;\n") + "}\n" +
		"String join(Box box) {\nString all = \"\";\n" + repeat(n, "all += box.field#;\n") + "return all;\n}\n"
	return program{"Page.java": servlet("Page", members, "Box box = new Box();\nfill(box, s0);\nString out = join(box);\n")}
}

func manyEntries(n int) program {
	const entry = "[[sink]]\nlanguage = \"java\"\nmatch = \"acme.Tool#.run\"\nat = \"arg[0]\"\nrule = \"command-injection\"\n"
	return program{
		"spoor.toml": "version = 1\n" + repeat(n, entry),
		"Page.java":  servlet("Page", "", "acme.Tool0.run(s0);\nString out = s0;\n"),
	}
}

// route returns an Express application that runs some statements on the input s0.
func route(statements string) string {
	return "require('express')().get('/', (req, res) => {\nconst s0 = req.query.q;\n" + statements + "});\n"
}

func barrel(n int) program {
	p := program{"index.js": repeat(n, "export * from './m#.js';\n")}
	for i := range n {
		number := strings.NewReplacer("#", strconv.Itoa(i))
		p[number.Replace("m#.js")] = number.Replace("export function f#(x) { return x; }\n")
		p[number.Replace("u#.js")] = number.Replace("import { f# } from './index.js';\n" + route("eval(f#(s0));\n"))
	}
	return p
}

func superCalls(n int) program {
	classes := "class C0 { String m(String s) { return s; } }\n" + repeat(n, "class C^ extends C# { String m(String s) { return super.m(s); } }\n")
	return program{"Page.java": classes + servlet("Page", "", fmt.Sprintf("String out = new C%d().m(s0);\n", n))}
}

func scriptSuperCalls(n int) program {
	classes := "class C0 { m(s) { eval(s); } }\n" + repeat(n, "class C^ extends C# { m(s) { super.m(s); } }\n")
	return program{"app.js": classes + route(fmt.Sprintf("new C%d().m(s0);\n", n))}
}

const expressApp = "const app = require('express')();\n"

func wrappedHandlers(n int) program {
	const wrapper = "const safely = (handler) => (req, res, next) => handler(req, res).catch(next);\n"
	return program{"app.js": expressApp + wrapper + repeat(n, "app.get('/#', safely(async (req, res) => eval(req.query.q#)));\n")}
}

func sharedMiddleware(n int) program {
	const middleware = "function load(req, res, next) { req.name = req.query.name; next(); }\n"
	return program{"app.js": expressApp + middleware + repeat(n, "app.get('/#', load, (req, res) => eval(req.name));\n")}
}

func sharedSink(n int) program {
	const helper = "function run(job) { eval(job.code); }\n"
	return program{"app.js": expressApp + helper + repeat(n, "app.get('/#', (req, res) => run({ code: req.query.q# }));\n")}
}

func manyChecks(n int) program {
	return program{"app.js": route(repeat(n, "const s^ = s#.trim();\nif (s^.includes('#')) return;\n") + fmt.Sprintf("eval(s%d);\n", n))}
}

func manyAppends(n int) program {
	statements := "StringBuilder b = new StringBuilder();\n" + repeat(n, "b.append(\"x#\").append(s0);\n") + "String out = b.toString();\n"
	return program{"Page.java": servlet("Page", "", statements)}
}

func manyMiddleware(n int) program {
	uses := repeat(n, "app.use((req, res, next) => { req.key# = req.query.q; next(); });\n")
	return program{"app.js": expressApp + uses + "app.get('/', (req) => eval(req.key0));\n"}
}

func largeLiteral(n int) program {
	return program{"app.js": route("const o = {\n" + repeat(n, "key#: s0,\n") + "};\neval(o.key0);\n")}
}

func (b *bench) write(p program) (string, error) {
	dir, err := os.MkdirTemp(b.scratch, "")
	for name, text := range p {
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600)
		}
	}
	return dir, err
}

// startUp measures the scan of one small file against spoor version.
func (b *bench) startUp() error {
	heading("One file", "Scan wall", "spoor version", "Ratio")
	for _, p := range []struct{ language, file, text string }{
		{"Java", "Page.java", servlet("Page", "", "String out = s0;\n")},
		{"JavaScript", "app.js", "require('express')().get('/', (req, res) => res.send(req.query.q));\n"},
	} {
		dir, err := b.write(program{p.file: p.text})
		if err != nil {
			return err
		}
		costs, err := measure(10*b.runs, b.scan(dir), []string{b.spoor, "version"})
		if err != nil {
			return err
		}
		milliseconds := func(c cost) string { return fmt.Sprintf("%.1f ms", 1000*c.wall.Seconds()) }
		row(p.language, milliseconds(costs[0]), milliseconds(costs[1]), ratio(costs[0].wall, costs[1].wall))
	}
	return nil
}

// growth measures what ten times as much of each dimension costs.
func (b *bench) growth() error {
	heading("Ten times the", "From", "CPU", "CPU ratio", "Memory ratio")
	var failures []error
	for _, d := range dimensions {
		var commands [][]string
		for _, n := range []int{d.size, 10 * d.size} {
			dir, err := b.write(d.generate(n))
			if err != nil {
				return err
			}
			// A scan that gave up on part of the program would be quick for the wrong reason.
			commands = append(commands, b.scan(dir, "--strict", "--timeout", "2m"))
		}
		costs, err := measure(b.runs, commands...)
		if err != nil {
			// One dimension that gives way should not hide the figures of the rest.
			row(d.name, strconv.Itoa(d.size), "failed", "", "")
			failures = append(failures, err)
			continue
		}
		small, large := costs[0], costs[1]
		row(d.name, strconv.Itoa(d.size), seconds(small.cpu)+" to "+seconds(large.cpu), ratio(large.cpu, small.cpu), ratio(large.peak, small.peak))
	}
	return errors.Join(failures...)
}
