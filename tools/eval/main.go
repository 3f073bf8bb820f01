// Command eval scores a built spoor binary on public suites and on generated
// programs, and prints every case that it gets wrong. It only ever scans the
// suites: nothing in them is installed or run. docs/figures.md has the layout
// of the suites folder and the scoring rules.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spoor-sast/spoor/tools/internal/oracle"
	"github.com/spoor-sast/spoor/tools/internal/oracle/checks"
)

// A suite scores one body of labelled code.
type suite struct {
	name string
	// folder is where the suite is checked out, under the suites folder. It is
	// empty for a suite that generates its own programs.
	folder string
	score  scorer
}

type scorer = func(ctx context.Context, e *evaluation, dir string) ([]figure, error)

var suites = []suite{
	{"owasp", "BenchmarkJava", scoreOWASP},
	{"securibench", "securibench-micro", scoreSecuribench},
	{"webgoat", "WebGoat", scoreLines},
	{"java-sec-code", "java-sec-code", scoreLines},
	{"petclinic", "spring-petclinic", scoreQuiet},
	{"nodegoat", "NodeGoat", scoreLines},
	{"dvna", "dvna", scoreLines},
	{"juice-shop", "juice-shop", scoreLines},
	{"jspwiki", "jspwiki", sampleFindings},
	{"nodebb", "NodeBB", sampleFindings},
	{"vulcan", "vulcan-dataset", scoreVulcan},
	{"cves", "cwe-bench-java", scoreCVEs},
	{"applications", ".", eachApplication(tuning, countFindings)},
	{"labels", ".", scoreLabels},
	{"sample", ".", scoreSample},
	{"planting", ".", eachApplication(plantedApplications(), scorePlanting)},
	{"stability", ".", eachApplication(plantedApplications(), scoreStability)},
	{"commits", "NodeBB", scoreCommits},
	{"fixes", ".", scoreFixes},
	{"replay-nodebb", "NodeBB", scoreReplay},
	{"replay-ruoyi", "RuoYi", scoreReplay},
	{"oracle-java", "", scoreOracle(oracle.Java)},
	{"oracle-js", "", scoreOracle(oracle.JavaScript)},
	{"checks-java", "", scoreChecks(checks.Java)},
	{"checks-js", "", scoreChecks(checks.JavaScript)},
}

// An evaluation holds the settings of one run.
type evaluation struct {
	scanner
	out      io.Writer
	cases    *regexp.Regexp
	work     string
	jobs     int
	verbose  bool
	keep     bool
	reuse    bool
	programs int
	seed     uint64
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

// run returns 0 when every target is met, 1 when one is not, and 2 when a
// suite could not be scored.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	e := &evaluation{out: stdout}
	flags := flag.NewFlagSet("eval", flag.ContinueOnError)
	flags.SetOutput(stderr)
	root := flags.String("suites", "", "`folder` that holds the checked-out suites")
	only := flags.String("only", "", "comma-separated `suites` to score, out of "+suiteNames())
	cases := flags.String("cases", "", "score only the applications, commits, fixes, generated checks, and vulcan and cves cases whose name matches this `regexp`")
	extra := flags.String("flags", "", "more `flags` for every scan")
	flags.StringVar(&e.binary, "spoor", "bin/spoor", "the `binary` to score")
	flags.StringVar(&e.work, "work", "", "`folder` to keep unpacked packages in (default: a temporary one)")
	flags.DurationVar(&e.timeout, "timeout", 5*time.Minute, "time limit of one scan")
	flags.Int64Var(&e.memoryMiB, "memory", 4096, "memory limit of one scan in `MiB` (Linux only)")
	flags.IntVar(&e.jobs, "jobs", runtime.NumCPU(), "scans to run at once")
	flags.IntVar(&e.programs, "programs", 5000, "programs that the oracle generates in each language")
	flags.Uint64Var(&e.seed, "seed", 1, "the seed of the oracle and of the sample")
	flags.BoolVar(&e.keep, "keep", false, "leave the changed copies of applications in the -work folder")
	flags.BoolVar(&e.reuse, "reuse", false, "in a replay, compare each commit with its parent's report, and use --diff-base only if that shows something new")
	flags.BoolVar(&e.countLow, "low", false, "count findings that are low as found too")
	flags.BoolVar(&e.verbose, "v", false, "also print right cases and the traces of wrong findings")
	if flags.Parse(args) != nil {
		return 2
	}
	e.flags = strings.Fields(*extra)

	chosen, err := chooseSuites(*only)
	if err == nil {
		e.cases, err = regexp.Compile(*cases)
	}
	if err == nil && e.work == "" {
		if e.work, err = os.MkdirTemp("", "spoor-eval"); err == nil {
			defer func() { _ = os.RemoveAll(e.work) }()
		}
	}
	if err != nil {
		fmt.Fprintln(stderr, "eval:", err)
		return 2
	}
	return e.scoreAll(ctx, chosen, *root, stderr)
}

func (e *evaluation) scoreAll(ctx context.Context, chosen []suite, root string, stderr io.Writer) int {
	status := 0
	var rows []row
	for _, s := range chosen {
		e.printf("== %s", s.name)
		figures, err := e.scoreOne(ctx, s, root)
		if err != nil {
			fmt.Fprintf(stderr, "eval: %s: %v\n", s.name, err)
			figures, status = []figure{{name: "not scored"}}, 2
		}
		for _, f := range figures {
			rows = append(rows, row{s.name, f})
			if f.target != "" && !f.met {
				status = max(status, 1)
			}
		}
	}
	printFigures(e.out, rows)
	return status
}

func (e *evaluation) scoreOne(ctx context.Context, s suite, root string) ([]figure, error) {
	if s.folder == "" {
		return s.score(ctx, e, "")
	}
	if root == "" {
		return nil, errors.New("name the folder of the suites: make eval SUITES=dir")
	}
	dir := filepath.Join(root, s.folder)
	if _, err := os.Stat(dir); err != nil {
		return nil, fmt.Errorf("the suite is not checked out: %w", err)
	}
	return s.score(ctx, e, dir)
}

func chooseSuites(list string) ([]suite, error) {
	if list == "" {
		return suites, nil
	}
	var chosen []suite
	for name := range strings.SplitSeq(list, ",") {
		i := slices.IndexFunc(suites, func(s suite) bool { return s.name == name })
		if i < 0 {
			return nil, fmt.Errorf("unknown suite %q: choose from %s", name, suiteNames())
		}
		chosen = append(chosen, suites[i])
	}
	return chosen, nil
}

func suiteNames() string {
	names := make([]string, len(suites))
	for i, s := range suites {
		names[i] = s.name
	}
	return strings.Join(names, ", ")
}

func (e *evaluation) printf(format string, args ...any) {
	fmt.Fprintf(e.out, format+"\n", args...)
}

// printFinding prints one line for f, and its first trace when verbose.
func (e *evaluation) printFinding(verdict string, f finding) {
	e.printf("%-7s %s %s (%s)", verdict, f.Sink, f.Rule, f.Severity)
	if e.verbose && len(f.Traces) > 0 {
		for _, step := range f.Traces[0].Steps {
			e.printf("            %s %s", step.location, step.Message)
		}
	}
}
