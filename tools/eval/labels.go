package main

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

//go:embed labels.txt
var findingLabels string

// A labelGroup is a section of labels.txt. A hash does not say which repository its row is from,
// so hashed rows can be scored only when the whole group is scanned.
type labelGroup struct {
	name         string
	repositories []string
	// draws is how many findings the sample suite takes from each. Without it, the labels suite scores the rows.
	draws int
}

var labelGroups = []labelGroup{
	{"tuning", []string{
		"yangzongzhuan/RuoYi", "apache/roller", "jeecgboot/JeecgBoot", "apache/dolphinscheduler", "halo-dev/halo",
		"jenkinsci/jenkins", "openmrs/openmrs-core", "Mintplex-Labs/anything-llm", "outline/outline", "FlowiseAI/Flowise",
		"documenso/documenso", "umami-software/umami", "louislam/uptime-kuma", "marktext/marktext",
	}, 0},
	{"flawed", []string{
		"SasanLabs/VulnerableApp", "veracode/verademo", "CSPF-Founder/JavaVulnerableLab", "NeuraLegion/brokencrystals",
		"snyk-labs/nodejs-goof",
	}, 0},
	{"sampled", []string{
		"yangzongzhuan/RuoYi", "apache/roller", "jeecgboot/JeecgBoot", "apache/dolphinscheduler", "halo-dev/halo",
		"jenkinsci/jenkins", "openmrs/openmrs-core", "apache/jspwiki", "Mintplex-Labs/anything-llm", "outline/outline",
		"FlowiseAI/Flowise", "documenso/documenso", "umami-software/umami", "louislam/uptime-kuma", "marktext/marktext",
		"NodeBB/NodeBB", "huggingface/chat-ui", "cyanheads/git-mcp-server",
	}, 5},
	{"round-a", []string{
		"elunez/eladmin", "apache/hertzbeat", "OpenRefine/OpenRefine", "igniterealtime/Openfire", "advplyr/audiobookshelf",
		"thedevs-network/kutt", "linkwarden/linkwarden",
	}, 10},
	{"round-b", []string{
		"traccar/traccar", "alfio-event/alf.io", "shopizer-ecommerce/shopizer", "hedgedoc/hedgedoc", "requarks/wiki",
		"karakeep-app/karakeep", "Dokploy/dokploy",
	}, 10},
}

// checkCauses are those that reading the program's checks should remove.
var checkCauses = []string{"guard", "check", "sanitizer", "fixed-host", "content-type"}

var causes = slices.Concat(checkCauses, []string{
	"aspect", "by-design", "callback", "existence", "harmless", "infeasible", "lookup", "merged", "source", "version",
})

// A labelledRow is a verdict on one finding.
type labelledRow struct {
	group, label, cause, hash string
	// repository and place are empty in a row that is stored as a hash.
	repository, place string
}

func rowHash(repository, rule, file string, line int) string {
	return fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%s\t%s\t%s\t%d", repository, rule, file, line)))
}

func parseLabels(text string) ([]labelledRow, error) {
	var rows []labelledRow
	group := ""
	for i, line := range strings.Split(text, "\n") {
		switch {
		case line == "" || line[0] == '#':
		case line[0] == '[':
			group = strings.Trim(line, "[]")
		default:
			r, err := parseRow(group, strings.Fields(line))
			if err != nil {
				return nil, fmt.Errorf("labels.txt:%d: %w", i+1, err)
			}
			rows = append(rows, r)
		}
	}
	return rows, nil
}

func parseRow(group string, fields []string) (labelledRow, error) {
	if len(fields) != 3 && len(fields) != 6 {
		return labelledRow{}, errors.New("a row has three fields or six")
	}
	r := labelledRow{group: group, label: fields[0], cause: fields[1], hash: fields[2]}
	g := slices.IndexFunc(labelGroups, func(g labelGroup) bool { return g.name == group })
	switch {
	case g < 0:
		return r, fmt.Errorf("unknown group %q", group)
	case r.label == "TRUE" && (len(fields) != 3 || r.cause != "-"):
		return r, errors.New("a TRUE row is stored only as a hash")
	case !slices.Contains([]string{"TRUE", "NOISE", "FALSE"}, r.label):
		return r, fmt.Errorf("unknown label %q", r.label)
	case r.label != "TRUE" && !slices.Contains(causes, r.cause):
		return r, fmt.Errorf("unknown cause %q", r.cause)
	case len(fields) == 3 && len(r.hash) != 2*sha256.Size:
		return r, errors.New("the hash is not a SHA-256")
	case len(fields) == 3:
		return r, nil
	case !slices.Contains(labelGroups[g].repositories, fields[2]):
		return r, fmt.Errorf("%s is not in the group %s", fields[2], group)
	}
	line, err := strconv.Atoi(fields[5])
	r.repository, r.hash = fields[2], rowHash(fields[2], fields[3], fields[4], line)
	r.place = fmt.Sprintf("%s %s:%d %s", path.Base(r.repository), fields[4], line, fields[3])
	return r, err
}

// scoreLabels rescans the labelled applications and counts the rows that are still above low.
func scoreLabels(ctx context.Context, e *evaluation, root string) ([]figure, error) {
	rows, err := parseLabels(findingLabels)
	if err != nil {
		return nil, err
	}
	var figures []figure
	for _, g := range labelGroups {
		if g.draws > 0 {
			continue
		}
		scanned, findings, err := e.scanGroup(ctx, g, root)
		if err != nil {
			return nil, err
		}
		if len(scanned) > 0 {
			figures = append(figures, e.scoreRows(g, rows, scanned, coveredLines(scanned, findings))...)
		}
	}
	if len(figures) == 0 {
		return nil, errors.New("no chosen application is checked out")
	}
	return figures, nil
}

// scanGroup returns the repositories that it scanned, and the findings above low in each.
func (e *evaluation) scanGroup(ctx context.Context, g labelGroup, root string) (scanned []string, findings [][]finding, err error) {
	for _, repository := range g.repositories {
		folder := path.Base(repository)
		if !e.cases.MatchString(folder) {
			continue
		}
		if _, err := os.Stat(filepath.Join(root, folder)); err != nil {
			e.printf("skipped %s: not checked out", folder)
			continue
		}
		scanned = append(scanned, repository)
	}
	outcomes, _ := e.scanEach(len(scanned), func(i int) (result, error) {
		return e.scan(ctx, filepath.Join(root, path.Base(scanned[i])))
	})
	for i, o := range outcomes {
		if o.err != nil {
			return nil, nil, fmt.Errorf("%s: %w", scanned[i], o.err)
		}
		findings = append(findings, o.where(aboveLow))
	}
	return scanned, findings, nil
}

// coveredLines returns the hash of each line that the sink of a finding covers.
func coveredLines(scanned []string, findings [][]finding) map[string]bool {
	reported := map[string]bool{}
	for i := range scanned {
		for _, f := range findings[i] {
			for line := f.Sink.Line; f.Sink.covers(line); line++ {
				reported[rowHash(scanned[i], f.Rule, f.Sink.File, line)] = true
			}
		}
	}
	return reported
}

func (e *evaluation) scoreRows(g labelGroup, rows []labelledRow, scanned []string, reported map[string]bool) []figure {
	whole := len(scanned) == len(g.repositories)
	var kept, others, gone tally
	for _, r := range rows {
		stays := reported[r.hash]
		switch {
		case r.group != g.name:
		case r.label == "TRUE":
			if kept.add(stays); whole && !stays {
				e.printf("lost    TRUE %s", r.hash)
			}
		case whole || slices.Contains(scanned, r.repository):
			others.add(stays)
			if slices.Contains(checkCauses, r.cause) {
				gone.add(!stays)
			}
			e.printRow(r, stays)
		}
	}
	figures := []figure{
		{name: g.name + ": TRUE rows above low", value: kept.String()},
		{name: g.name + ": other rows above low", value: others.String()},
	}
	if !whole {
		figures[0].value = fmt.Sprintf("%d, in %d of %d applications", kept.reported, len(scanned), len(g.repositories))
	}
	if gone.all > 0 {
		figures = append(figures, gone.atLeast(g.name+": rows of unread checks gone", 85))
	}
	return figures
}

func (e *evaluation) printRow(r labelledRow, stays bool) {
	place := r.place
	if place == "" {
		place = r.hash
	}
	if stays {
		e.printf("remains %-5s %-12s %s", r.label, r.cause, place)
	} else if e.verbose {
		e.printf("gone    %-5s %-12s %s", r.label, r.cause, place)
	}
}
