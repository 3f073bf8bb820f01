package main

import (
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// owaspCategories are the Benchmark's categories that are about data flow.
var owaspCategories = []string{"cmdi", "sqli", "pathtraver", "xss", "ldapi", "xpathi", lowCategory}

// lowCategory is counted apart, since its rule is never above low.
const lowCategory = "trustbound"

// scoreOWASP counts a case as reported when a finding with its CWE has its
// sink in the case's file. For a real case it must be above low.
func scoreOWASP(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	cases, err := readTable(filepath.Join(dir, "expectedresults-1.2.csv"), 4)
	if err != nil {
		return nil, err
	}
	r, err := e.scan(ctx, filepath.Join(dir, "src", "main", "java"))
	if err != nil {
		return nil, err
	}
	type key struct{ name, cwe string }
	reported := map[key]finding{}
	for _, f := range r.Findings {
		if k := (key{strings.TrimSuffix(path.Base(f.Sink.File), ".java"), fmt.Sprint(f.CWE)}); aboveLow(f) || reported[k].Sink.File == "" {
			reported[k] = f
		}
	}

	var flawed, low, safe tally
	for _, c := range cases {
		name, category, isFlawed, cwe := c[0], c[1], c[2] == "true", c[3]
		if !slices.Contains(owaspCategories, category) {
			continue
		}
		f, found := reported[key{name, cwe}]
		switch {
		case !isFlawed:
			safe.add(found)
		case category == lowCategory:
			low.add(found)
		default:
			found = found && aboveLow(f)
			flawed.add(found)
		}
		switch {
		case isFlawed && !found:
			e.printf("missed  %s %s", name, category)
		case !isFlawed && found:
			e.printFinding("false", f)
		}
	}
	return []figure{
		flawed.atLeast("real cases reported", 100), {name: "real cases of " + lowCategory + ", a low rule", value: low.String()},
		safe.atMost("safe cases reported", 1), r.cost(),
	}, nil
}

// readTable returns the rows of a CSV file after its heading, each with at
// least the given number of columns.
func readTable(name string, columns int) ([][]string, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	reader := csv.NewReader(strings.NewReader(string(data)))
	reader.FieldsPerRecord = -1
	rows, err := reader.ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s is empty", name)
	}
	for i, row := range rows {
		if len(row) < columns {
			return nil, fmt.Errorf("%s: row %d has %d columns, not %d", name, i+1, len(row), columns)
		}
	}
	return rows[1:], nil
}
