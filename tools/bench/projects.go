package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/frontends"
)

// projects measures the scan of each folder against parsing it, against one
// thread, and against Semgrep.
func (b *bench) projects(dirs []string) error {
	if len(dirs) == 0 {
		fmt.Println("\nNo project was measured: give SUITES=dir or DIRS=\"dir ...\".")
		return nil
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	semgrep, err := exec.LookPath("semgrep")
	if err != nil || b.semgrepRules == "" {
		semgrep = ""
		fmt.Println("\nSemgrep was not measured: it needs semgrep on PATH and SEMGREP_RULES=dir.")
	}

	heading("Project", "Lines", "Parse CPU", "Scan CPU", "÷ parse", "Peak", "Scan wall", "One thread ÷ all", "Semgrep wall", "÷ scan", "CPU ÷ scan")
	var overParsing, overOneThread []float64
	for _, dir := range dirs {
		costs, err := measure(b.runs, []string{self, "-parse", dir}, b.scan(dir, b.flags...), b.scan(dir, slices.Concat(b.flags, []string{"--jobs", "1"})...))
		if err != nil {
			return err
		}
		parse, scan, serial := costs[0], costs[1], costs[2]
		parsed, err := list(self, dir)
		if err != nil {
			return err
		}
		theirs, faster, cheaper := "", "", ""
		if semgrep != "" {
			c, err := b.semgrep(semgrep, parsed.Files)
			if err != nil {
				return err
			}
			theirs, faster, cheaper = seconds(c.wall), ratio(c.wall, scan.wall), ratio(c.cpu, scan.cpu)
		}
		row(dir, strconv.Itoa(parsed.Lines), seconds(parse.cpu), seconds(scan.cpu), ratio(scan.cpu, parse.cpu),
			fmt.Sprintf("%d MiB", scan.peak>>20), seconds(scan.wall), ratio(serial.wall, scan.wall), theirs, faster, cheaper)
		overParsing = append(overParsing, float64(scan.cpu)/float64(parse.cpu))
		overOneThread = append(overOneThread, float64(serial.wall)/float64(scan.wall))
	}
	fmt.Printf("\nScan CPU over parsing: median %.3g×, worst %.3g×. One thread over all: median %.3g×.\n",
		median(overParsing), slices.Max(overParsing), median(overOneThread))
	return nil
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// A listing is the files that a scan of a folder reads, and their lines.
type listing struct {
	Files []string
	Lines int
}

// list asks another process, because a child's peak memory starts from its parent's.
func list(self, dir string) (listing, error) {
	var l listing
	out, err := exec.Command(self, "-parse", dir).Output()
	if err == nil {
		err = json.Unmarshal(out, &l)
	}
	return l, err
}

// parseOnly is the reference. It prints a listing of what it parsed.
func parseOnly(dir string) error {
	var selected []string
	summary, err := frontends.ParseOnly(context.Background(), frontends.Options{
		Paths: []string{dir},
		Select: func(sources, _ []string) ([]string, error) {
			selected = slices.Clone(sources)
			return sources, nil
		},
	})
	if err != nil {
		return err
	}
	l := listing{Lines: summary.Lines}
	for _, file := range selected {
		if summary.Dropped[file] == "" {
			l.Files = append(l.Files, filepath.Join(summary.Root, file))
		}
	}
	return json.NewEncoder(os.Stdout).Encode(l)
}

// semgrepFolders names the folders of Semgrep's rules for each kind of file.
var semgrepFolders = map[string][]string{
	".java": {"java"},
	".js":   {"javascript"},
	".ts":   {"javascript", "typescript"},
}

// semgrep runs the free engine once, as it takes minutes, on the same files
// and threads. It gets the security rules of the files' languages.
func (b *bench) semgrep(binary string, files []string) (cost, error) {
	var languages []string
	for _, file := range files {
		languages = append(languages, semgrepFolders[strings.TrimSuffix(filepath.Ext(file), "x")]...)
	}
	slices.Sort(languages)
	command := []string{
		binary, "scan", "--oss-only", "--metrics=off", "--disable-version-check", "--no-git-ignore",
		"--quiet", "--sarif", "--jobs", strconv.Itoa(runtime.GOMAXPROCS(0)),
	}
	bare := len(command)
	for _, language := range slices.Compact(languages) {
		err := filepath.WalkDir(filepath.Join(b.semgrepRules, language), func(path string, entry fs.DirEntry, err error) error {
			if err == nil && entry.IsDir() && entry.Name() == "security" {
				command = append(command, "--config", path)
				return fs.SkipDir
			}
			return err
		})
		if err != nil {
			return cost{}, err
		}
	}
	// Without rules of its own, Semgrep would ask its registry for some.
	if len(command) == bare {
		return cost{}, fmt.Errorf("%s has no security rules for these files", b.semgrepRules)
	}
	return measureOnce(append(command, files...))
}
