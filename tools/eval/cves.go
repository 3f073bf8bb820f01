package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// cveProjects are the repositories of CWE-Bench-Java that are scored.
var cveProjects = []string{
	"spark", "vertx-web", "jspwiki", "spring-cloud-config", "plexus-archiver", "plexus-utils",
	"zt-zip", "xxl-job", "jolokia", "cron-utils", "ff4j",
}

// Columns of project_info.csv and fix_info.csv.
const (
	projectSlug, projectCWE, projectRepository = 1, 3, 6
	fixSlug, fixFile, fixMethod, fixLine       = 0, 5, 9, 10
)

// childCWEs lists, for a CWE of the data set, the narrower ones that Spoor
// reports in its place: expression, template and reflection injection are all
// filed there under code injection.
var childCWEs = map[int][]int{94: {917, 1336, 470}}

type cve struct {
	slug    string
	project string
	cwe     int
	fixed   []fixedMethod
}

type fixedMethod struct {
	file, name string
	line       int
}

// scoreCVEs counts a CVE as found when a finding of its weakness passes
// through a method that the fix changed. The data set's line numbers are often
// those of a later commit, so methods are looked up in the vulnerable source.
func scoreCVEs(ctx context.Context, e *evaluation, dir string) ([]figure, error) {
	cves, err := readCVEs(filepath.Join(dir, "data"))
	if err != nil {
		return nil, err
	}
	cves = slices.DeleteFunc(cves, func(c cve) bool { return !e.cases.MatchString(c.slug) })
	source := func(c cve) string { return filepath.Join(dir, "project-sources", c.slug) }
	// A pack for a project would tell Spoor where that project's own sources and sinks are.
	withoutOwnPack, err := filepath.Abs(filepath.Join(e.work, "without-vertx-web.toml"))
	if err == nil {
		err = os.MkdirAll(e.work, 0o755)
	}
	if err == nil {
		err = os.WriteFile(withoutOwnPack, []byte("version = 1\n[scan]\nskip_packs = [\"java/vertx-web\"]\n"), 0o644)
	}
	if err != nil {
		return nil, err
	}
	outcomes, cost := e.scanEach(len(cves), func(i int) (result, error) {
		flags := []string{"--threat-model", "remote,library"}
		if cves[i].project == "vertx-web" {
			flags = append(flags, "--config", withoutOwnPack)
		}
		return e.scan(ctx, source(cves[i]), flags...)
	})

	var exact, all tally
	var counts []int
	for i, c := range cves {
		methods := locateMethods(source(c), c.fixed)
		inFix := func(l location) bool {
			return slices.ContainsFunc(methods, func(m location) bool { return m.covers(l.Line) && l.in(m.File) })
		}
		findings := outcomes[i].where(func(f finding) bool {
			return aboveLow(f) && (f.CWE == c.cwe || slices.Contains(childCWEs[c.cwe], f.CWE))
		})
		counts = append(counts, len(findings))
		hits := slices.DeleteFunc(slices.Clone(findings), func(f finding) bool { return !f.touches(inFix) })
		all.add(len(hits) > 0)
		exact.add(slices.ContainsFunc(hits, func(f finding) bool { return f.CWE == c.cwe }))
		e.printCase(len(hits) > 0, outcomes[i], fmt.Sprintf("%s CWE-%d, %d of the weakness, fix in %v", c.slug, c.cwe, len(findings), baseNames(methods)))
	}
	return append([]figure{
		{"CVEs found, by the same CWE", exact.String(), ">= 13", exact.reported >= 13},
		{name: "CVEs found, with related CWEs", value: all.String()},
		ceiling("median findings of the weakness", median(counts), 20),
	}, cost...), ctx.Err()
}

func baseNames(methods []location) []string {
	var names []string
	for _, m := range methods {
		names = append(names, filepath.Base(m.String()))
	}
	return names
}

func readCVEs(data string) ([]cve, error) {
	projects, err := readTable(filepath.Join(data, "project_info.csv"), projectRepository+1)
	if err != nil {
		return nil, err
	}
	fixes, err := readTable(filepath.Join(data, "fix_info.csv"), fixLine+1)
	if err != nil {
		return nil, err
	}
	var cves []cve
	for _, project := range projects {
		if !slices.Contains(cveProjects, project[projectRepository]) {
			continue
		}
		c := cve{slug: project[projectSlug], project: project[projectRepository]}
		if c.cwe, err = strconv.Atoi(strings.TrimPrefix(project[projectCWE], "CWE-")); err != nil {
			return nil, fmt.Errorf("the CWE of %s: %w", c.slug, err)
		}
		for _, fix := range fixes {
			line, _ := strconv.Atoi(fix[fixLine]) // some rows have none
			m := fixedMethod{fix[fixFile], fix[fixMethod], line}
			if strings.HasPrefix(fix[fixSlug], c.slug) && !strings.Contains(m.file, "src/test/") && !slices.Contains(c.fixed, m) {
				c.fixed = append(c.fixed, m)
			}
		}
		cves = append(cves, c)
	}
	return cves, nil
}
