package oracle

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// batchSize is how many programs share one process and one scan.
const batchSize = 500

// A verdict compares the runs of one program with its scan. Sinks that no run reached
// are left out.
type verdict struct {
	flows, missed      int
	clean, falseAlarms int
}

type sinkKey struct{ program, id int }

// judge runs and scans the programs.
func (o Options) judge(ctx context.Context, programs []program) ([]verdict, error) {
	var verdicts []verdict
	for batch := range slices.Chunk(programs, batchSize) {
		judged, err := o.judgeBatch(ctx, batch)
		if err != nil {
			return nil, err
		}
		verdicts = append(verdicts, judged...)
	}
	return verdicts, nil
}

func (o Options) judgeBatch(ctx context.Context, programs []program) ([]verdict, error) {
	dir, err := os.MkdirTemp("", "spoor-oracle")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	sources, owners := map[string]string{}, map[string]int{}
	for i, p := range programs {
		for name, source := range o.Language.render(p, i) {
			sources[name], owners[name] = source, i
		}
	}
	if err := o.Language.write(dir, sources); err != nil {
		return nil, err
	}
	truth, err := o.Language.run(ctx, dir, len(programs))
	if err != nil {
		return nil, err
	}
	sinks, err := o.Scan(ctx, filepath.Join(dir, "src"), filepath.Join(dir, "probe.toml"))
	if err != nil {
		return nil, fmt.Errorf("scanning: %w", err)
	}
	reported := map[sinkKey]bool{}
	for _, sink := range sinks {
		reported[sinkKey{owners[sink.File], sinkAt(sources[sink.File], sink.Line)}] = true
	}

	verdicts := make([]verdict, len(programs))
	for key, flow := range truth {
		verdicts[key.program].add(flow, reported[key])
	}
	return verdicts, nil
}

func (v *verdict) add(flow, reported bool) {
	if flow {
		v.flows++
	} else {
		v.clean++
	}
	switch {
	case flow && !reported:
		v.missed++
	case !flow && reported:
		v.falseAlarms++
	}
}

// write puts the programs in dir/src and the runtime beside them, where no scan sees it.
func (l *Language) write(dir string, sources map[string]string) error {
	contents := map[string]string{}
	var list strings.Builder
	for name, source := range sources {
		contents["src/"+name] = source
		fmt.Fprintln(&list, "src/"+name)
	}
	contents["sources"] = list.String()
	for _, name := range []string{l.runtime, "probe.toml"} {
		data, err := files.ReadFile("runtime/" + name)
		if err != nil {
			return err
		}
		contents[name] = string(data)
	}
	for name, text := range contents {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// run returns, for each sink that a run reached, whether the mark ever did.
func (l *Language) run(ctx context.Context, dir string, count int) (map[sinkKey]bool, error) {
	commands := slices.Clone(l.commands)
	last := &commands[len(commands)-1]
	*last = append(slices.Clone(*last), fmt.Sprint(count))
	output, err := RunCommands(ctx, dir, commands)
	if err != nil {
		return nil, err
	}
	truth := map[sinkKey]bool{}
	for line := range strings.Lines(output) {
		var key sinkKey
		var flow bool
		if _, err := fmt.Sscan(line, &key.program, &key.id, &flow); err != nil {
			return nil, fmt.Errorf("reading the recorder's line %q: %w", line, err)
		}
		truth[key] = flow
	}
	return truth, nil
}

// RunCommands builds and runs the generated programs in dir, and returns what the last command printed.
func RunCommands(ctx context.Context, dir string, commands [][]string) (string, error) {
	var stdout bytes.Buffer
	for _, command := range commands {
		var stderr bytes.Buffer
		stdout.Reset()
		cmd := exec.CommandContext(ctx, command[0], command[1:]...)
		cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
		if err := cmd.Run(); err != nil {
			return "", fmt.Errorf("%s rejects a generated program: %w\n%.3000s", command[0], err, stderr.String())
		}
	}
	return stdout.String(), nil
}
