// Enginebench times `spoor datalog` beside the compiled programs of an installed Soufflé, on the same
// rules and on facts from a folder of Java sources. It fails if their results differ.
//
// Each time is a whole process that reads the facts and evaluates the rules. Writing is left out: the
// rules copy their result to the output only when Wanted holds, which it does in one untimed run.
package main

import (
	"bufio"
	"embed"
	"errors"
	"flag"
	"fmt"
	"hash/crc32"
	"hash/maphash"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spoor-sast/spoor/internal/app/usage"
)

//go:embed rules
var rules embed.FS

// workloads gives the rule files of each workload.
var workloads = map[string][]string{
	"closure":     {"closure.dl"},
	"insensitive": {"facts.dl", "insensitive.dl"},
	"object":      {"facts.dl", "object.dl"},
}

type bench struct {
	spoor, souffle, work string
	runs                 int
}

func main() {
	var b bench
	flag.StringVar(&b.spoor, "spoor", "bin/spoor", "the Spoor `binary`")
	flag.StringVar(&b.souffle, "souffle", "souffle", "the Soufflé `binary`")
	flag.StringVar(&b.work, "work", "bin/enginebench", "`folder` for the facts and Soufflé's programs, which later runs reuse")
	flag.IntVar(&b.runs, "runs", 3, "runs of each program, of which the best counts")
	only := flag.String("only", "closure,insensitive,object", "the `workloads`")
	factsOnly := flag.Bool("facts-only", false, "write the facts and stop")
	flag.Parse()
	var err error
	if *factsOnly {
		err = writeFacts(flag.Args(), b.work)
	} else {
		err = b.run(flag.Args(), strings.Split(*only, ","))
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "enginebench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(paths, names []string) error {
	if len(paths) == 0 || b.runs < 1 {
		return errors.New("name a folder of Java sources (make bench-engine DIR=path) and at least one run")
	}
	if _, err := exec.LookPath(b.souffle); err != nil {
		return fmt.Errorf("install Soufflé, or name it with -souffle: %w", err)
	}
	// A child inherits its parent's peak memory, so this process must never hold the program.
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if _, err := measure(append([]string{self, "-facts-only", "-work", b.work, "--"}, paths...)...); err != nil {
		return err
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "WORKLOAD\tTUPLES\tTHREADS\tSPOOR (WALL, CPU, MEMORY)\tSOUFFLÉ\tTIMES FASTER (WALL)\t(CPU)")
	for _, name := range names {
		for jobs := 1; jobs <= 2; jobs++ {
			row, err := b.compare(name, strconv.Itoa(jobs))
			if err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			fmt.Fprintln(table, row)
		}
	}
	return table.Flush()
}

// compile writes a workload's rules and has Soufflé compile them for a number of threads, unless it has already.
func (b *bench) compile(name, jobs string) (source, binary string, err error) {
	if workloads[name] == nil {
		return "", "", errors.New("no such workload")
	}
	var text []byte
	for _, file := range workloads[name] {
		part, err := rules.ReadFile("rules/" + file)
		if err != nil {
			return "", "", err
		}
		text = append(text, part...)
	}
	source = filepath.Join(b.work, name+".dl")
	if err := os.WriteFile(source, text, 0o666); err != nil {
		return "", "", err
	}
	version, err := exec.Command(b.souffle, "--version").CombinedOutput()
	if err != nil {
		return "", "", err
	}
	binary, err = filepath.Abs(filepath.Join(b.work, fmt.Sprintf("%s_%s_%x", name, jobs, crc32.ChecksumIEEE(append(text, version...)))))
	if _, missing := os.Stat(binary); err == nil && missing != nil {
		_, err = measure(b.souffle, "--no-preprocessor", "-j", jobs, "-o", binary, source)
	}
	return source, binary, err
}

func (b *bench) compare(name, jobs string) (row string, err error) {
	source, binary, err := b.compile(name, jobs)
	if err != nil {
		return "", err
	}
	common := []string{"-F", b.work, "-D", b.work, "-j", jobs}
	commands := [2][]string{append([]string{b.spoor, "datalog", source, "--max-tuples=0"}, common...), append([]string{binary}, common...)}
	tuples, err := b.verify(commands)
	if err != nil {
		return "", err
	}
	if err := os.WriteFile(filepath.Join(b.work, "Wanted.facts"), nil, 0o666); err != nil {
		return "", err
	}
	var best [2]cost
	for run := range b.runs {
		for i, command := range commands {
			c, err := measure(command...)
			if err != nil {
				return "", err
			}
			if run == 0 || c.wall < best[i].wall {
				best[i] = c
			}
		}
	}
	ours, theirs := best[0], best[1]
	return fmt.Sprintf("%s\t%d\t%s\t%s\t%s\t%.1f\t%.1f", name, tuples, jobs, ours, theirs,
		theirs.wall.Seconds()/ours.wall.Seconds(), theirs.cpu.Seconds()/ours.cpu.Seconds()), nil
}

// verify checks that both commands write the same tuples, in any order, and returns how many.
func (b *bench) verify(commands [2][]string) (int, error) {
	if err := os.WriteFile(filepath.Join(b.work, "Wanted.facts"), []byte("1\n"), 0o666); err != nil {
		return 0, err
	}
	var counts [2]int
	var sums [2]uint64
	seed, result := maphash.MakeSeed(), filepath.Join(b.work, "Result.csv")
	for i, command := range commands {
		if _, err := measure(command...); err != nil {
			return 0, err
		}
		file, err := os.Open(result)
		if err != nil {
			return 0, err
		}
		lines := bufio.NewScanner(file)
		for lines.Scan() {
			counts[i]++
			sums[i] += maphash.Bytes(seed, lines.Bytes())
		}
		if err := errors.Join(lines.Err(), file.Close(), os.Remove(result)); err != nil {
			return 0, err
		}
	}
	if counts[0] != counts[1] || sums[0] != sums[1] {
		return 0, fmt.Errorf("the results differ: Spoor has %d tuples and Soufflé %d", counts[0], counts[1])
	}
	return counts[0], nil
}

type cost struct {
	wall, cpu time.Duration
	memory    int64
}

func (c cost) String() string {
	return fmt.Sprintf("%.2f s, %.2f s, %d MiB", c.wall.Seconds(), c.cpu.Seconds(), c.memory>>20)
}

func measure(command ...string) (cost, error) {
	cmd := exec.Command(command[0], command[1:]...)
	start := time.Now()
	if out, err := cmd.CombinedOutput(); err != nil {
		return cost{}, fmt.Errorf("%s: %w\n%s", command[0], err, out)
	}
	state := cmd.ProcessState
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), usage.Peak(state)}, nil
}
