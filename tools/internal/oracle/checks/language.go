package checks

import (
	"fmt"
	"strconv"

	"github.com/spoor-sast/spoor/tools/internal/oracle"
)

// The ways to put constant text around a value, other than "+".
const (
	formatted = "formatted"
	assembled = "assembled"
)

// A Language says how programs are written and run.
type Language struct {
	*oracle.Language

	spelling func(*feature) spelling
	// read is the expression that reads the request's parameter %s.
	read    string
	declare string
	joins   map[string]func(before, value, after string) string
	record  string

	// A program is scanned in a file of its own, and runs in one file with the rest of its batch.
	scannedName, scanned   string
	runName, runHead, runs string
	recorder               string
	commands               [][]string
}

const javaImports = `import java.io.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.security.MessageDigest;
import java.util.*;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
`

const javaBody = `static final String ROOT = "/srv/files";
public void doGet(HttpServletRequest request, HttpServletResponse response) {
try {
$statements
} catch (Exception refused) { response.setStatus(400); }
}
$members
}
`

// Java generates servlets.
var Java = &Language{
	Language: oracle.Java,
	spelling: func(f *feature) spelling { return f.Java },
	read:     `request.getParameter("%s")`,
	declare:  "$T",
	joins: map[string]func(before, value, after string) string{
		formatted: func(before, value, after string) string {
			return fmt.Sprintf("String.format(%q, %s)", before+"%s"+after, value)
		},
		assembled: func(before, value, after string) string {
			return fmt.Sprintf("new StringBuilder(%q).append(%s).append(%q).toString()", before, value, after)
		},
	},
	record:      "Recorder.record($a);",
	scannedName: "P%d.java",
	scanned:     javaImports + "import javax.servlet.http.*;\npublic class P$number extends HttpServlet {\nstatic java.sql.Statement db;\n" + javaBody,
	runName:     "Programs.java",
	runHead:     javaImports,
	runs:        "class P$number implements Handler {\n" + javaBody,
	recorder:    "Recorder.java",
	commands: [][]string{
		{"javac", "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-proc:none", "-nowarn", "-XDstringConcat=inline", "-d", "classes", "Recorder.java", "Programs.java"},
		{"java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-StackTraceInThrowable", "-cp", "classes", "Recorder"},
	},
}

const jsImports = `const crypto = require('crypto');
const path = require('path');
const querystring = require('querystring');
const ROOT = '/srv/files';
`

// JavaScript generates Express handlers.
var JavaScript = &Language{
	Language: oracle.JavaScript,
	spelling: func(f *feature) spelling { return f.JS },
	// A parameter can also be an array, which no string in the pool stands for.
	read:    "String(req.query.%s)",
	declare: "const",
	joins: map[string]func(before, value, after string) string{
		formatted: func(before, value, after string) string { return "`" + before + "${" + value + "}" + after + "`" },
		assembled: func(before, value, after string) string {
			return fmt.Sprintf("[%q, %s, %q].join('')", before, value, after)
		},
	},
	record:      "record($a);",
	scannedName: "p%d.js",
	scanned: jsImports + `const cp = require('child_process');
const fs = require('fs');
const db = require('mysql').createConnection({});
const app = require('express')();
$members
app.get('/p$number', (req, res) => {
$statements
});
`,
	runName:  "programs.js",
	runHead:  "'use strict';\n" + jsImports,
	runs:     "{\n$members\nexports[$number] = (req, res) => {\n$statements\n};\n}\n",
	recorder: "recorder.js",
	commands: [][]string{{"node", "recorder.js"}},
}

// join writes the expression that puts a position's text around a value.
func (l *Language) join(p program, value string) string {
	before, after := p.position.Before, p.position.After
	if p.join != "" {
		return l.joins[p.join](before, value, after)
	}
	if before != "" {
		value = strconv.Quote(before) + " + " + value
	}
	if after != "" {
		value += " + " + strconv.Quote(after)
	}
	return value
}
