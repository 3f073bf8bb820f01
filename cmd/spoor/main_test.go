package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"golang.org/x/text/encoding/unicode"
)

var update = flag.Bool("update", false, "rewrite the golden output in the scripts")

// commandVariable may name another spoor for the scripts to run, as in "qemu-aarch64 /path/to/spoor".
const commandVariable = "SPOOR_COMMAND"

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"spoor": func() {
		command := strings.Fields(os.Getenv(commandVariable))
		if len(command) == 0 {
			main()
		}
		path, err := exec.LookPath(command[0])
		if err == nil {
			err = syscall.Exec(path, append(command, os.Args[1:]...), os.Environ())
		}
		panic(err)
	}})
}

// TestScripts runs each script in testdata/script in a folder of its own.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv(commandVariable, os.Getenv(commandVariable))
			env.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
			for _, role := range []string{"AUTHOR", "COMMITTER"} {
				env.Setenv("GIT_"+role+"_NAME", "test")
				env.Setenv("GIT_"+role+"_EMAIL", "test@example.com")
			}
			repository, err := filepath.Abs("../..")
			env.Setenv("REPOSITORY", repository)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"join": join, "status": status, "utf16": toUTF16},
	})
}

// status is "status N COMMAND ARG...": it runs a command that must exit with N.
func status(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: status N COMMAND ARG...")
	}
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("the exit status is %d, not %s", code, args[0])
	}
}

// join is "join TARGET FILE...": it writes the files, one after another, to the target.
func join(ts *testscript.TestScript, _ bool, args []string) {
	var content []byte
	for _, file := range args[1:] {
		content = append(content, ts.ReadFile(file)...)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), content, 0o600))
}

// toUTF16 is "utf16 FILE...": it saves each file again as Windows PowerShell would.
func toUTF16(ts *testscript.TestScript, _ bool, files []string) {
	for _, file := range files {
		encoder := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder()
		content, err := encoder.String(strings.ReplaceAll(ts.ReadFile(file), "\n", "\r\n"))
		ts.Check(err)
		ts.Check(os.WriteFile(ts.MkAbs(file), []byte(content), 0o600))
	}
}
