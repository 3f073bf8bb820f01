package oracle

import (
	"fmt"
	"os/exec"
)

// A Language says how programs are written and run.
type Language struct {
	Name string

	mainName string // of a program's main file, given its number
	frame    string // of a main file
	imports  string
	declare  string // what starts the declaration of a string
	runtime  string // the file in runtime/ that runs the programs
	// commands run in a folder that holds the runtime, the programs in "src" and a list of
	// their files in "sources". The last is also given the number of programs.
	commands [][]string
}

// Java generates programs for a JDK, version 17 or later.
var Java = &Language{
	Name:     "java",
	mainName: "P%d.java",
	frame:    "$imports\npublic class P$number {\npublic static void run() {\n$statements}\n$members\n}\n",
	imports: "import java.io.*; import java.nio.charset.StandardCharsets; import java.util.*; import java.util.concurrent.*;\n" +
		"import java.util.concurrent.atomic.*; import java.util.function.*; import java.util.stream.*;\n" +
		"import static probe.Probe.flip; import static probe.Probe.plain; import static probe.Probe.sink; import static probe.Probe.source;",
	declare: "String",
	runtime: "Probe.java",
	commands: [][]string{
		{"javac", "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-proc:none", "-nowarn", "-XDstringConcat=inline", "-d", "classes", "Probe.java", "@sources"},
		{"java", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-cp", "classes", "probe.Probe"},
	},
}

// JavaScript generates programs for Node, version 20 or later.
var JavaScript = &Language{
	Name:     "javascript",
	mainName: "p%d.js",
	frame:    "async function run() {\n$statements}\n$members\nmodule.exports = run;\n",
	declare:  "const",
	runtime:  "probe.js",
	commands: [][]string{{"node", "probe.js"}},
}

// Available returns an error that names the tool which is missing, if one is.
func (l *Language) Available() error {
	for _, command := range l.commands {
		if _, err := exec.LookPath(command[0]); err != nil {
			return fmt.Errorf("the %s oracle needs %s: %w", l.Name, command[0], err)
		}
	}
	return nil
}
