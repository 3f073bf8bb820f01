package main

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/app/inspect"
	"github.com/spoor-sast/spoor/internal/app/project"
)

var (
	testCall     = regexp.MustCompile(`Benchmark\s*\.test\(\s*"([^"]+)"([^;]*);`)
	aliasList    = regexp.MustCompile(`\b(mayAlias|notMayAlias):\[([^\]]*)\]`)
	methodHeader = regexp.MustCompile(`void\s+(\w+)\s*\(`)
)

// labels reads a test's one query. A place may alias the target if it does so through any allocation.
func labels(source string) (target string, aliased map[string]bool) {
	call := testCall.FindStringSubmatchIndex(source)
	if call == nil {
		return "", nil
	}
	headers := methodHeader.FindAllStringSubmatch(source[:call[0]], -1)
	if headers == nil {
		return "", nil
	}
	method := headers[len(headers)-1][1] + "/"
	aliased = map[string]bool{}
	for _, list := range aliasList.FindAllStringSubmatch(source[call[4]:call[5]], -1) {
		for name := range strings.FieldsSeq(strings.ReplaceAll(list[2], ",", " ")) {
			aliased[method+name] = aliased[method+name] || list[1] == "mayAlias"
		}
	}
	return method + source[call[2]:call[3]], aliased
}

type score struct {
	found  int
	missed []string
	wrong  []string
}

// scoreAliases analyses each test as a program of its own.
func scoreAliases(dir string) error {
	all := slices.Concat([]string{"insensitive"}, flavours, []string{"clone"})
	scores := make([]score, len(all))
	files, _ := filepath.Glob(filepath.Join(dir, "src", "*", "*.java"))
	tests, apart := 0, 0
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			return err
		}
		if target, aliased := labels(string(source)); target != "" {
			if err := scoreTest(file, target, aliased, all, scores); err != nil {
				return fmt.Errorf("%s: %w", file, err)
			}
			tests++
			apart += len(slices.DeleteFunc(slices.Collect(maps.Values(aliased)), func(may bool) bool { return may }))
		}
	}
	if tests == 0 {
		return fmt.Errorf("%s holds no test of PointerBench", dir)
	}
	fmt.Printf("PointerBench: %d tests, with %d pairs that do not alias\n\n", tests, apart)
	fmt.Println("| Flavour | Aliases found | Missed | False | Precision | False pairs |\n|---|---|---|---|---|---|")
	for i, s := range scores {
		fmt.Printf("| %s | %d | %d %s | %d | %.1f%% | %s |\n", all[i], s.found, len(s.missed), strings.Join(s.missed, ", "), len(s.wrong),
			100*float64(s.found)/float64(s.found+len(s.wrong)), strings.Join(s.wrong, ", "))
	}
	return nil
}

func scoreTest(file, target string, aliased map[string]bool, flavours []string, scores []score) error {
	ctx := context.Background()
	p, err := project.Open(project.Options{Paths: []string{file, filepath.Join(filepath.Dir(file), "..", "benchmark")}, NoDefaultExcludes: true})
	if err == nil {
		err = p.Load(ctx)
	}
	if err != nil {
		return err
	}
	var query inspect.PointerQuery
	for _, place := range slices.Sorted(maps.Keys(aliased)) {
		// Some labels name a variable that the method lacks, or one that is only ever a constant.
		if _, err := inspect.AskPointers(ctx, p, inspect.PointerQuery{Of: []string{place}}); err == nil || aliased[place] {
			query.Pairs = append(query.Pairs, [2]string{target, place})
		}
	}
	for i, flavour := range flavours {
		p.Context = flavour
		answer, err := inspect.AskPointers(ctx, p, query)
		if err != nil {
			return err
		}
		for _, a := range answer.Aliases {
			s, name := &scores[i], strings.TrimSuffix(filepath.Base(file), ".java")+" "+filepath.Base(a.Places[1])
			switch may := aliased[a.Places[1]]; {
			case may && a.Answer == "may":
				s.found++
			case may:
				s.missed = append(s.missed, name)
			case a.Answer != "no":
				s.wrong = append(s.wrong, name)
			}
		}
	}
	return nil
}
