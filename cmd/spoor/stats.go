package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/spoor-sast/spoor/internal/app/atomicfile"
	"github.com/spoor-sast/spoor/internal/app/usage"
	"github.com/spoor-sast/spoor/internal/plain"
	"github.com/spoor-sast/spoor/report"
)

const costliestRulesShown = 25

// measureFlags ask where a scan's time and memory go.
type measureFlags struct {
	stats                   bool
	cpuProfile, heapProfile string
}

func addMeasureFlags(cmd *cobra.Command) *measureFlags {
	m, flags := &measureFlags{}, cmd.Flags()
	flags.BoolVar(&m.stats, "stats", false, "print time and memory by stage and by Datalog rule")
	flags.StringVar(&m.cpuProfile, "cpu-profile", "", "write a pprof CPU profile to this `file`")
	flags.StringVar(&m.heapProfile, "heap-profile", "", "write a pprof heap profile to this `file`")
	return m
}

// start begins the profiles. finish writes them, also for a scan that was stopped.
func (m *measureFlags) start() (finish func() error, err error) {
	var cpu *os.File
	if m.heapProfile == "" {
		runtime.MemProfileRate = 0
	} else if err := atomicfile.Check(m.heapProfile); err != nil {
		return nil, err
	}
	if m.cpuProfile != "" {
		if cpu, err = os.Create(m.cpuProfile); err != nil {
			return nil, err
		}
		if err := pprof.StartCPUProfile(cpu); err != nil {
			return nil, errors.Join(err, cpu.Close())
		}
	}
	return func() error {
		var err error
		if cpu != nil {
			pprof.StopCPUProfile()
			err = cpu.Close()
		}
		return errors.Join(err, m.writeHeapProfile())
	}, nil
}

// writeHeapProfile does not collect garbage first, so the profile shows the
// heap at the last collection, when the scan still held its data.
func (m *measureFlags) writeHeapProfile() error {
	if m.heapProfile == "" {
		return nil
	}
	file, err := atomicfile.Prepare(m.heapProfile, pprof.WriteHeapProfile)
	if err != nil {
		return err
	}
	defer file.Discard()
	return file.Commit()
}

func printStats(w io.Writer, stats report.Stats) {
	const row = "%-24s %9s %9s %10s\n"
	fmt.Fprintf(w, "\n"+row, "Stage", "Wall", "CPU", "Heap")
	var wall time.Duration
	for _, s := range stats.Stages {
		wall += s.Wall
		fmt.Fprintf(w, row, s.Name, seconds(s.Wall), seconds(s.CPU), mebibytes(int64(s.Heap)))
	}
	cpu, peak := usage.Self()
	fmt.Fprintf(w, row, "total, and peak resident", seconds(wall), seconds(cpu), mebibytes(peak))

	fmt.Fprintf(w, "\n%-24s %9s\n", "Part of the analysis", "Wall")
	for _, part := range stats.Parts {
		fmt.Fprintf(w, "%-24s %9s\n", part.Name, seconds(part.Time))
	}

	rules := slices.SortedStableFunc(slices.Values(stats.Rules), func(a, b report.Cost) int { return cmp.Compare(b.Time, a.Time) })
	rules = rules[:min(len(rules), costliestRulesShown)]
	if len(rules) > 0 {
		fmt.Fprintf(w, "\n%9s %12s  The costliest %d of %d rules\n", "Time", "Tuples", len(rules), len(stats.Rules))
	}
	for _, r := range rules {
		fmt.Fprintf(w, "%9s %12d  %s\n", seconds(r.Time), r.Tuples, plain.Line(r.Name))
	}
}

func seconds(d time.Duration) string {
	return fmt.Sprintf("%.3f s", d.Seconds())
}
