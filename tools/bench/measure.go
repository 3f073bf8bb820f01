package main

import (
	"bytes"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"time"

	"github.com/spoor-sast/spoor/internal/app/usage"
)

// A cost is what one process used.
type cost struct {
	wall, cpu time.Duration
	peak      int64
}

// measure runs the commands in turn, again and again, so that a busy moment
// falls on all of them. It returns the least that each used.
func measure(runs int, commands ...[]string) ([]cost, error) {
	costs := make([]cost, len(commands))
	for run := range runs {
		for i, command := range commands {
			c, err := measureOnce(command)
			if err != nil {
				return nil, err
			}
			if best := costs[i]; run > 0 {
				c = cost{min(c.wall, best.wall), min(c.cpu, best.cpu), min(c.peak, best.peak)}
			}
			costs[i] = c
		}
	}
	return costs, nil
}

func measureOnce(command []string) (cost, error) {
	var complaints bytes.Buffer
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stderr = &complaints
	start := time.Now()
	if err := cmd.Run(); err != nil {
		name := strings.Join(command[:min(len(command), 8)], " ")
		return cost{}, errors.Join(fmt.Errorf("%s: %w", name, err), errors.New(complaints.String()))
	}
	state := cmd.ProcessState
	return cost{time.Since(start), state.UserTime() + state.SystemTime(), usage.Peak(state)}, nil
}

// scan returns the command that scans a folder and writes SARIF, as CI would.
func (b *bench) scan(dir string, flags ...string) []string {
	return slices.Concat([]string{b.spoor, "scan", "--fail-on", "none", "--format", "sarif"}, flags, []string{dir})
}

func ratio[T ~int64](a, b T) string {
	return fmt.Sprintf("%.3g×", float64(a)/float64(b))
}

func seconds(d time.Duration) string {
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// heading and row print a Markdown table.
func heading(cells ...string) {
	fmt.Println()
	row(cells...)
	row(slices.Repeat([]string{"---"}, len(cells))...)
}

func row(cells ...string) {
	fmt.Println("| " + strings.Join(cells, " | ") + " |")
}
