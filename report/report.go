// Package report holds the results of a scan as plain data, writes them in
// each output format, compares them with a baseline, and joins shards.
//
// The JSON format is the encoding of [Report].
package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"time"
)

// Report is the outcome of one scan.
type Report struct {
	// Version is the version of Spoor that made the report.
	Version string `json:"version"`
	// Root is the folder that every file name is relative to: the root of the
	// git repository or, outside one, of the scan.
	Root string `json:"-"`
	// Project is the name that the manifest at the scan root gives, or else that of the folder.
	Project string `json:"project,omitempty"`
	// Findings are those that count. Hidden are the suppressed ones and those
	// that the baseline already had.
	Findings []Finding `json:"findings"`
	Hidden   []Finding `json:"hidden,omitempty"`
	// FailOn is the lowest severity that the configuration says fails a scan.
	FailOn  Severity `json:"failOn"`
	Rules   []Rule   `json:"rules"`
	Notices []Notice `json:"notices"`
	Summary Summary  `json:"summary"`
	// Coverage says what the scan saw of the application. A report of an older release has none.
	Coverage *Coverage `json:"coverage,omitempty"`
	// Shard is set when the report covers one part of a divided scan.
	Shard *Shard `json:"shard,omitempty"`
	// Code holds the lines in and around each location, by file and line number.
	Code map[string]map[int]string `json:"code,omitempty"`
	// Scopes is set by a scan that is a shard, or is compared with an earlier one.
	Scopes Scopes `json:"scopes,omitempty"`
	// Stats says where the time and memory went. No format includes it.
	Stats Stats `json:"-"`
}

// Rule describes one kind of finding.
type Rule struct {
	ID          string   `json:"id"`
	CWE         int      `json:"cwe,omitempty"`
	Severity    Severity `json:"severity"`
	Title       string   `json:"title"`
	Description string   `json:"description"`
	// Help is Markdown.
	Help string `json:"help,omitempty"`
}

// Finding is one sink that untrusted data reaches, under one rule.
type Finding struct {
	// ID is unique in a report, and depends on neither position, layout nor file name.
	ID       string   `json:"id"`
	Rule     string   `json:"rule"`
	CWE      int      `json:"cwe,omitempty"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	Sink     Endpoint `json:"sink"`
	// Language is that of the sink: "java", "javascript" or "mini".
	Language string `json:"language,omitempty"`
	// Sources lists every source that reaches the sink; Traces covers the first few.
	Sources []Endpoint `json:"sources"`
	Traces  []Trace    `json:"traces"`
	// MoreSources says that there were too many sources to list them all.
	MoreSources bool `json:"moreSources,omitempty"`
	// Guesses lists the kinds of step on the best flow that the program does not show:
	// "assumed-call", "guessed-call", "widened" and "merged".
	Guesses []string `json:"guesses,omitempty"`
	// UnknownVersions names the libraries whose versions the repository does not give, and
	// that are taken to be unsafe ones. Message says so too.
	UnknownVersions []string `json:"unknownVersions,omitempty"`
	// Lowered is set if the finding is low although its rule is not.
	Lowered *Lowering `json:"lowered,omitempty"`
	// Placeholders are where a template outside the code, such as a MyBatis mapper file, takes the data in.
	Placeholders []Endpoint `json:"placeholders,omitempty"`
	// Cause is set, by Normalize, on findings that one edit would fix.
	Cause *Cause `json:"cause,omitempty"`
	// LineHash is the hash by which GitHub follows the sink's line between commits.
	LineHash    string       `json:"lineHash,omitempty"`
	Suppression *Suppression `json:"suppression,omitempty"`
	Baseline    State        `json:"baseline,omitempty"`
}

// Lowering says why a finding is low.
type Lowering struct {
	// From is the severity that it would have had.
	From Severity `json:"from"`
	// Kind is a short name for the cause, and Reason says it in words.
	Kind   string `json:"kind"`
	Reason string `json:"reason"`
	// NewSources says that the reason holds only for the sources that the baseline lacks.
	NewSources bool `json:"newSources,omitempty"`
}

// Location is a range of a file. Lines and columns start at 1, columns count
// UTF-16 units, and the end is exclusive. Line is 0 for a file as a whole.
type Location struct {
	File      string `json:"file,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	EndLine   int    `json:"endLine,omitempty"`
	EndColumn int    `json:"endColumn,omitempty"`
}

// String returns file:line:column, or as much of that as is known.
func (l Location) String() string {
	switch {
	case l.Line == 0:
		return l.File
	case l.Column == 0:
		return fmt.Sprintf("%s:%d", l.File, l.Line)
	}
	return fmt.Sprintf("%s:%d:%d", l.File, l.Line, l.Column)
}

func (l Location) compare(m Location) int {
	return cmp.Or(strings.Compare(l.File, m.File), l.Line-m.Line, l.Column-m.Column,
		l.EndLine-m.EndLine, l.EndColumn-m.EndColumn)
}

// Endpoint is a source or a sink.
type Endpoint struct {
	Location
	// Function is the simple name of the enclosing function, if it has one.
	Function string `json:"function,omitempty"`
	// Text is the code, on one line and shortened.
	Text string `json:"text"`
	// Digest is a hash of the code without its layout and comments.
	Digest string `json:"digest"`
	// Scope names the functions around the code: each by its name and owner or, if it is
	// written where it is registered, by its route or event.
	Scope string `json:"scope,omitempty"`
	// Route is the method and path of the requests that the function handles, such as "get /users".
	Route string `json:"route,omitempty"`
	// Shape is a hash of what the code computes, whatever its variables are called.
	Shape string `json:"shape,omitempty"`
	// Context is a hash of the code's line and the one before it.
	Context string `json:"context,omitempty"`
	// New marks a source that the baseline did not have for this sink.
	New bool `json:"new,omitempty"`
}

// Trace is a path from a source to the sink.
type Trace struct {
	Steps []Step `json:"steps"`
}

func (t Trace) start() Location {
	if len(t.Steps) == 0 {
		return Location{}
	}
	return t.Steps[0].Location
}

func (t Trace) startsAt(source Endpoint) bool { return t.start() == source.Location }

// Step is one move of the data along a trace.
type Step struct {
	Location
	Message string `json:"message"`
	// Value is where the data is named, in a step whose code is long.
	Value *Location `json:"value,omitempty"`
	// Assumed marks a call with no body and no model, taken to pass its input on.
	Assumed bool `json:"assumed,omitempty"`
	// Guess is set on a step that gives its finding another of the Guesses.
	Guess string   `json:"guess,omitempty"`
	Kind  StepKind `json:"kind,omitempty"`
	// InHelper marks a step in a function that goes on to return the data to its caller.
	InHelper bool `json:"inHelper,omitempty"`
	// Doubted, on the first step, says that its trace alone would make the finding low.
	Doubted bool `json:"doubted,omitempty"`
	// Minor is set, by Normalize, on the steps that a short trace leaves out.
	Minor bool `json:"minor,omitempty"`
}

func (s Step) label() string {
	if s.Assumed && !strings.Contains(s.Message, "assumed") {
		return s.Message + " (assumed)"
	}
	return s.Message
}

// Suppression is the comment or configuration entry that hides a finding.
type Suppression struct {
	Location
	InSource bool   `json:"inSource"`
	Reason   string `json:"reason"`
}

// Notice is something about the scan itself that its reader should know.
type Notice struct {
	// Kind is a short name for the cause, such as "syntax-error".
	Kind string `json:"kind"`
	Location
	Message string `json:"message"`
	// Incomplete says that findings may be missing because of this.
	Incomplete bool `json:"incomplete,omitempty"`
}

// UnusedSuppression is the kind of the notice on a suppression that hides nothing.
const UnusedSuppression = "unused-suppression"

// Summary counts files, by cause where there is one. Those partly parsed are among those scanned.
type Summary struct {
	Scanned int            `json:"scanned"`
	Lines   int            `json:"lines"`
	Partial map[string]int `json:"partlyParsed,omitempty"`
	Skipped map[string]int `json:"skipped,omitempty"`
	// SkippedFolders were not entered, so their files are not counted.
	SkippedFolders map[string]int `json:"skippedFolders,omitempty"`
	// SkippedPaths names the files and folders that the two above count.
	SkippedPaths []SkippedPath `json:"skippedPaths,omitempty"`
	// Fixed counts the findings of the baseline that the scan no longer has.
	Fixed int `json:"fixed,omitempty"`
}

// SkippedPath is a file or a folder that was left out.
type SkippedPath struct {
	Path   string `json:"path"`
	Cause  string `json:"cause"`
	Folder bool   `json:"folder,omitempty"`
}

// Stats gives the cost of each stage of a scan and of each Datalog rule.
type Stats struct {
	Stages []StageCost
	// Parts divides the stage of analysis.
	Parts []Cost
	Rules []Cost
}

// StageCost is the cost of a stage. CPU and Heap are those of the whole
// process: the time that it used during the stage, and its heap at the end.
type StageCost struct {
	Name      string
	Wall, CPU time.Duration
	Heap      uint64
}

// Cost is the time that something took and, for a rule, the tuples that it derived.
type Cost struct {
	Name   string
	Time   time.Duration
	Tuples int
}

// Reaches reports whether a finding that counts is at or above a severity.
func (r *Report) Reaches(threshold Severity) bool {
	return slices.ContainsFunc(r.Findings, func(f Finding) bool { return f.Severity >= threshold })
}

// Complete reports whether everything chosen for the scan was analysed in full.
func (r *Report) Complete() bool {
	return !slices.ContainsFunc(r.Notices, func(n Notice) bool { return n.Incomplete })
}

// Normalize sorts the report, gives each finding its ID and its cause, and moves each to
// Findings or Hidden, where it belongs. Call it after changing a report.
func (r *Report) Normalize() {
	all := r.all()
	r.Findings, r.Hidden = []Finding{}, nil
	seen := map[string]int{}
	for _, f := range all {
		id := fmt.Sprintf("%.8x", sha256.Sum256([]byte(f.Rule+"\x00"+f.Sink.Function+"\x00"+f.Sink.Digest)))
		f.sort()
		f.Cause = nil
		seen[id]++
		f.ID = fmt.Sprintf("%s:%d", id, seen[id])
		if f.Suppression != nil || f.Baseline == Unchanged {
			r.Hidden = append(r.Hidden, f)
		} else {
			r.Findings = append(r.Findings, f)
		}
	}
	findCauses(r.Findings)
	for _, f := range slices.Concat(r.Findings, r.Hidden) {
		f.markMinor()
	}
	r.Coverage.normalize()
	slices.SortStableFunc(r.Summary.SkippedPaths, func(a, b SkippedPath) int { return strings.Compare(a.Path, b.Path) })
	slices.SortFunc(r.Rules, func(a, b Rule) int { return strings.Compare(a.ID, b.ID) })
	slices.SortFunc(r.Notices, func(a, b Notice) int {
		return cmp.Or(a.compare(b.Location), strings.Compare(a.Kind, b.Kind), strings.Compare(a.Message, b.Message))
	})
	r.Notices = append([]Notice{}, slices.Compact(r.Notices)...)
}

// all returns a sorted copy of the findings, hidden ones included.
func (r *Report) all() []Finding {
	all := slices.Concat(r.Findings, r.Hidden)
	slices.SortStableFunc(all, compareFindings)
	return all
}

// compareFindings passes over where a sink ends, which depends on the arguments that are tainted.
func compareFindings(a, b Finding) int {
	return cmp.Or(strings.Compare(a.Sink.File, b.Sink.File), a.Sink.Line-b.Sink.Line, a.Sink.Column-b.Sink.Column, strings.Compare(a.Rule, b.Rule))
}

// status says why a finding is hidden, and is empty for one that counts.
func (f *Finding) status() string {
	switch {
	case f.Suppression != nil:
		return strings.TrimSuffix("suppressed: "+f.Suppression.Reason, ": ")
	case f.Baseline == Unchanged:
		return "in the baseline"
	}
	return ""
}
