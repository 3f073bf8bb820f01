package identity

import (
	"bytes"
	"maps"
	"slices"
	"sort"
	"strings"

	"github.com/spoor-sast/spoor/report"
)

// A Diff says what has become of the lines of one version of a program in another.
type Diff struct {
	before, after map[string][]byte
	renamed       map[string]string
	lines         map[string][]int
}

// NewDiff compares the texts of two versions, by path.
func NewDiff(before, after map[string][]byte) *Diff {
	d := &Diff{before: before, after: after, renamed: map[string]string{}, lines: map[string][]int{}}
	d.findRenames()
	return d
}

// Later returns the file and line that a line has become. The line is 0 if it was changed or removed.
func (d *Diff) Later(l report.Location) report.Location {
	later := report.Location{File: l.File}
	if name, ok := d.renamed[l.File]; ok {
		later.File = name
	}
	if l.Line == 0 || bytes.Equal(d.before[l.File], d.after[later.File]) {
		later.Line = l.Line
		return later
	}
	if d.lines[l.File] == nil {
		a, b := linesOf(d.before[l.File]), linesOf(d.after[later.File])
		d.lines[l.File] = make([]int, len(a))
		align(a, b, 1, d.lines[l.File])
	}
	if lines := d.lines[l.File]; l.Line <= len(lines) {
		later.Line = lines[l.Line-1]
	}
	return later
}

func linesOf(text []byte) []string {
	lines := strings.Split(string(text), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return lines
}

// findRenames takes a file that is gone for the new one that shares most of its lines, if that is over half of each.
func (d *Diff) findRenames() {
	// A line that many new files have says nothing of any one of them.
	const common = 20
	distinct := func(text []byte) []string { return slices.Compact(slices.Sorted(slices.Values(linesOf(text)))) }
	holders, sizes := map[string][]string{}, map[string]int{}
	for name, text := range d.after {
		if _, old := d.before[name]; !old {
			lines := distinct(text)
			sizes[name] = len(lines)
			for _, line := range lines {
				holders[line] = append(holders[line], name)
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.before)) {
		if _, remains := d.after[name]; remains || len(sizes) == 0 {
			continue
		}
		lines, shared := distinct(d.before[name]), map[string]int{}
		for _, line := range lines {
			if line != "" && len(holders[line]) <= common {
				for _, holder := range holders[line] {
					shared[holder]++
				}
			}
		}
		best := ""
		for _, holder := range slices.Sorted(maps.Keys(shared)) {
			if size, free := sizes[holder]; free && 2*shared[holder] > max(size, len(lines)) && shared[holder] > shared[best] {
				best = holder
			}
		}
		if best != "" {
			d.renamed[name] = best
			delete(sizes, best)
		}
	}
}

// align sets into[i] to the number of the line of b that a[i] has become, where b starts at line first.
// It is a patience diff: lines that occur once on each side anchor it, so that like lines stay with their neighbours.
func align(a, b []string, first int, into []int) {
	anchors := anchorsOf(a, b)
	if len(anchors) == 0 {
		i, n := 0, min(len(a), len(b))
		for ; i < n && a[i] == b[i]; i++ {
			into[i] = first + i
		}
		for k := 1; k <= n-i && a[len(a)-k] == b[len(b)-k]; k++ {
			into[len(a)-k] = first + len(b) - k
		}
		return
	}
	i, j := 0, 0
	for _, anchor := range anchors {
		align(a[i:anchor[0]], b[j:anchor[1]], first+j, into[i:])
		into[anchor[0]] = first + anchor[1]
		i, j = anchor[0]+1, anchor[1]+1
	}
	align(a[i:], b[j:], first+j, into[i:])
}

// anchorsOf returns the indexes of the most lines that occur once in each list, and in the same order.
func anchorsOf(a, b []string) [][2]int {
	type count struct{ inA, inB, at int }
	counts := make(map[string]count, len(a))
	for _, line := range a {
		counts[line] = count{inA: counts[line].inA + 1}
	}
	for j, line := range b {
		c := counts[line]
		counts[line] = count{c.inA, c.inB + 1, j}
	}
	var ends []int // ends[n] is the line of a that ends the best run of n+1 anchors
	previous := make([]int, len(a))
	for i, line := range a {
		if c := counts[line]; c.inA == 1 && c.inB == 1 {
			n := sort.Search(len(ends), func(n int) bool { return counts[a[ends[n]]].at > c.at })
			if n > 0 {
				previous[i] = ends[n-1]
			}
			if n == len(ends) {
				ends = append(ends, i)
			}
			ends[n] = i
		}
	}
	anchors := make([][2]int, len(ends))
	for n := len(ends) - 1; n >= 0; n-- {
		if n < len(ends)-1 {
			ends[n] = previous[ends[n+1]]
		}
		anchors[n] = [2]int{ends[n], counts[a[ends[n]]].at}
	}
	return anchors
}
