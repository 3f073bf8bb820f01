package checks

import (
	"context"
	"encoding/hex"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/oracle"
	"github.com/spoor-sast/spoor/tools/internal/oracle/judge"
	"github.com/spoor-sast/spoor/tools/internal/source"
)

// An outcome is the worst that any string did in a program.
type outcome struct {
	reached         bool
	verdict         judge.Verdict
	input, received string
}

// run tries each program on its pool, with the recorder in the place of its sink.
//
// The recorder reads the file "pools", whose lines are "PROGRAM,... STRING,...", and prints
// "PROGRAM INDEX RECEIVED" for each new text that a program's sink receives. Text is in hex. It
// gives a string to both of a request's values, and then, if the program reads the other one, gives
// each string to that beside a first value that passed.
func (c *catalogue) run(ctx context.Context, l *Language, programs []program, poolOf func(program) []string) ([]outcome, error) {
	recorder, err := files.ReadFile("runtime/" + l.recorder)
	if err != nil {
		return nil, err
	}
	var code strings.Builder
	pools, users := map[string][]string{}, map[string][]string{}
	poolAt := make([][]string, len(programs))
	for i, p := range programs {
		code.WriteString(l.render(p, l.record).framed(l.runs, i))
		key := poolKey(p)
		if pools[key] == nil {
			pools[key] = poolOf(p)
		}
		poolAt[i], users[key] = pools[key], append(users[key], strconv.Itoa(i))
	}
	var input []byte
	for key, pool := range pools {
		input = append(input, strings.Join(users[key], ",")+" "...)
		for _, s := range pool {
			input = append(hex.AppendEncode(input, []byte(s)), ',')
		}
		input[len(input)-1] = '\n'
	}

	dir, err := os.MkdirTemp("", "spoor-checks")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	tree := source.Tree{l.recorder: string(recorder), l.runName: l.runHead + code.String(), "pools": string(input)}
	if err := tree.Write(dir); err != nil {
		return nil, err
	}
	output, err := oracle.RunCommands(ctx, dir, l.commands)
	if err != nil {
		return nil, err
	}
	return readOutcomes(output, programs, poolAt)
}

func readOutcomes(output string, programs []program, pools [][]string) ([]outcome, error) {
	outcomes := make([]outcome, len(programs))
	for line := range strings.Lines(output) {
		number, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " ")
		index, text, _ := strings.Cut(rest, " ")
		i, errNumber := strconv.Atoi(number)
		input, errIndex := strconv.Atoi(index)
		received, errText := hex.DecodeString(text)
		if errNumber != nil || errIndex != nil || errText != nil {
			return nil, fmt.Errorf("the recorder printed %q", line)
		}
		o := &outcomes[i]
		if o.verdict == judge.Through {
			continue
		}
		verdict, err := programs[i].judge(string(received))
		if err != nil {
			return nil, err
		}
		if !o.reached || verdict > o.verdict {
			*o = outcome{true, verdict, pools[i][input], string(received)}
		}
	}
	return outcomes, nil
}

func (p program) judge(received string) (judge.Verdict, error) {
	at := p.position
	value, starts := strings.CutPrefix(received, at.Before)
	value, ends := strings.CutSuffix(value, at.After)
	if !starts || !ends {
		return 0, fmt.Errorf("%s: the recorder received %q, without the text of the position", p, received)
	}
	verdict := judge.ByName[at.Judge](at.Before, value, at.After)
	if first := p.steps[0].check; first != nil && first.name == "hash" && p.steps[1].check != nil && p.steps[1].check.Undoes {
		// The bytes of a decoded hash are nobody's choice, even if one of them is a quote.
		verdict = min(verdict, judge.Doubtful)
	}
	for _, s := range p.steps {
		if verdict == judge.Doubtful && s.check != nil && s.check.Native && strings.HasPrefix(at.Judge, "path") {
			verdict = judge.Held
		}
	}
	return verdict, nil
}
