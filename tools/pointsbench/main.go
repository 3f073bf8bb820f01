// Command pointsbench compares the flavours of the points-to analysis: their precision on
// PointerBench, and their cost on real Java programs. It prints Markdown tables.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/usage"
)

var flavours = []string{"1-call", "1-call+H", "1-object", "2-object+H", "2-type+H"}

func main() {
	log.SetFlags(0)
	spoor := flag.String("spoor", "spoor", "the `binary` to measure")
	aliases := flag.String("aliases", "", "the `folder` of a checkout of PointerBench")
	flag.Parse()
	if *aliases == "" && flag.NArg() == 0 {
		log.Fatal("nothing to measure: give -aliases, or folders of Java source")
	}
	if *aliases != "" {
		if err := scoreAliases(*aliases); err != nil {
			log.Fatal(err)
		}
	}
	for _, dir := range flag.Args() {
		if err := compare(*spoor, dir); err != nil {
			log.Fatal(err)
		}
	}
}

type run struct {
	inspect.Pointers
	cpu  time.Duration
	peak int64
}

func measure(spoor, dir, flavour, encoding string) (r run, err error) {
	cmd := exec.Command(spoor, "pointsto", dir, "--include", "*.java", "--stats", "--format", "json", "--jobs", "1",
		"--context", flavour, "--context-encoding", encoding)
	cmd.Stderr = os.Stderr
	output, err := cmd.Output()
	if err == nil {
		err = json.Unmarshal(output, &r.Pointers)
	}
	if err != nil {
		return r, fmt.Errorf("%s under %s: %w", dir, flavour, err)
	}
	r.cpu, r.peak = cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime(), usage.Peak(cmd.ProcessState)
	return r, nil
}

// compare prints a row for each flavour. Its time leaves out parsing and the insensitive run,
// which every flavour starts with.
func compare(spoor, dir string) error {
	base, err := measure(spoor, dir, "insensitive", "explicit")
	if err != nil {
		return err
	}
	fmt.Printf("\n%s: %d pts and %d call edges without contexts, in %.1f s with parsing\n\n", filepath.Base(dir),
		base.Stats.Projected.Pts, base.Stats.Projected.Call, base.cpu.Seconds())
	fmt.Println("| Flavour | pts (e / t) | Call edges (e / t) | Facts (e / t) | Fewer | Seconds (e / t) | MiB (e / t) |\n|---|---|---|---|---|---|---|")
	for _, flavour := range flavours {
		e, err := measure(spoor, dir, flavour, "explicit")
		if err != nil {
			return err
		}
		t, err := measure(spoor, dir, flavour, "transformer")
		if err != nil {
			return err
		}
		if e.Context != flavour || t.Context != flavour {
			fmt.Printf("| %s | stepped down to %s / %s | | | | | |\n", flavour, e.Context, t.Context)
			continue
		}
		fmt.Printf("| %s | %d / %d | %d / %d | %d / %d | %.0f%% | %.2f / %.2f | %d / %d |\n", flavour,
			e.Stats.Projected.Pts, t.Stats.Projected.Pts, e.Stats.Projected.Call, t.Stats.Projected.Call,
			e.Stats.Facts.Total(), t.Stats.Facts.Total(), 100-100*float64(t.Stats.Facts.Total())/float64(e.Stats.Facts.Total()),
			e.Stats.Seconds, t.Stats.Seconds, e.peak>>20, t.peak>>20)
	}
	return nil
}
