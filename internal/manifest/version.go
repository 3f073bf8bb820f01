package manifest

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/Masterminds/semver/v3"
)

// Range is a set of versions. A nil Range stands for a version that is not known.
type Range struct {
	constraints *semver.Constraints
	// edges holds the least member of every run of versions in the range, and of every gap.
	edges []*semver.Version
}

var (
	numbers   = regexp.MustCompile(`\d+(\.\d+){0,2}(-[\w.]+)?`)
	fourParts = regexp.MustCompile(`(\d+\.\d+)\.(\d+)\.(\d+)`)
	// A Maven version is numbers and a qualifier. Only some qualifiers come before the release.
	mavenVersion = regexp.MustCompile(`(?i)^v?(\d+)(?:\.(\d+))?(?:\.(\d+))?(\.\d+)?(?:[._-]?(alpha|beta|milestone|rc|cr|snapshot|[abm]\d))?[\w.-]*$`)
	mavenRange   = regexp.MustCompile(`([\[(\]])\s*([^,\[\]()\s]*)\s*(,?)\s*([^,\[\]()\s]*)\s*([\])\[])`)
)

// ParseRange reads a range as npm writes it, such as ">=1.2, <2 || ^3.1". A version may have
// a fourth number.
func ParseRange(text string) (*Range, error) {
	// 2.0.6.1 lies between 2.0.6 and 2.0.7, as a pre-release of 2.0.7 does.
	text = fourParts.ReplaceAllStringFunc(text, func(version string) string {
		m := fourParts.FindStringSubmatch(version)
		patch, _ := strconv.Atoi(m[2])
		if fourth, _ := strconv.Atoi(m[3]); fourth > 0 {
			return fmt.Sprintf("%s.%d-0.%d", m[1], patch+1, fourth)
		}
		return m[1] + "." + m[2]
	})
	constraints, err := semver.NewConstraint(text)
	if err != nil {
		return nil, errors.New(`write it as in "<2", ">=1.4.18, <1.5" or "^3.1 || >=4.2"`)
	}
	constraints.IncludePrerelease = true
	r := &Range{constraints, []*semver.Version{semver.New(0, 0, 0, "", "")}}
	for _, number := range numbers.FindAllString(text, -1) {
		if v, err := semver.NewVersion(number); err == nil {
			patch, minor, major := v.IncPatch(), v.IncMinor(), v.IncMajor()
			r.edges = append(r.edges, v, &patch, &minor, &major)
		}
	}
	if !slices.ContainsFunc(r.edges, constraints.Check) {
		return nil, errors.New("no version lies in it")
	}
	return r, nil
}

// npmRange reads what a package.json or a lock file gives. A tag or an address gives nil.
func npmRange(text string) *Range {
	r, _ := ParseRange(text)
	return r
}

// jvmRange reads a version or a range of Maven or Gradle, or gives nil.
func jvmRange(text string) *Range {
	text, _, _ = strings.Cut(strings.TrimSpace(text), "!!")
	if prefix, ok := strings.CutSuffix(text, ".+"); ok {
		return npmRange(prefix + ".x")
	}
	var alternatives []string
	for _, m := range mavenRange.FindAllStringSubmatch(text, -1) {
		low, high := ">="+jvmVersion(m[2]), "<="+jvmVersion(m[4])
		if m[1] != "[" {
			low = ">" + jvmVersion(m[2])
		}
		if m[5] != "]" {
			high = "<" + jvmVersion(m[4])
		}
		switch {
		case m[3] == "":
			alternatives = append(alternatives, "="+jvmVersion(m[2]))
		case m[2] == "":
			alternatives = append(alternatives, high)
		case m[4] == "":
			alternatives = append(alternatives, low)
		default:
			alternatives = append(alternatives, low+", "+high)
		}
	}
	if alternatives == nil {
		return npmRange("=" + jvmVersion(text))
	}
	return npmRange(strings.Join(alternatives, " || "))
}

// jvmVersion spells a version for ParseRange, which rejects what it gives for any other text.
func jvmVersion(text string) string {
	m := mavenVersion.FindStringSubmatch(text)
	if m == nil {
		return "?"
	}
	var parts [3]int
	for i := range parts {
		parts[i], _ = strconv.Atoi(m[i+1])
	}
	version := fmt.Sprintf("%d.%d.%d", parts[0], parts[1], parts[2])
	if m[4] == "" && m[5] != "" {
		return version + "-" + strings.ToLower(m[5])
	}
	return version + m[4]
}

// least returns the lowest version of a range.
func (r *Range) least() *semver.Version {
	members := slices.DeleteFunc(slices.Clone(r.edges), func(v *semver.Version) bool { return !r.constraints.Check(v) })
	return slices.MinFunc(members, (*semver.Version).Compare)
}

// Versions is the ranges in which a module may get a library. It is empty if the module is not
// known to have the library.
type Versions []*Range

// Answer is the outcome of a test that may lack its facts.
type Answer uint8

// The answers, ordered so that min is "and" and max is "or".
const (
	No Answer = iota
	Unknown
	Yes
)

// Within tells whether all of the versions lie in a range, or none.
func (vs Versions) Within(r *Range) Answer {
	var in, out bool
	for _, declared := range vs {
		if declared == nil {
			return Unknown
		}
		for _, v := range slices.Concat(declared.edges, r.edges) {
			if declared.constraints.Check(v) {
				in, out = in || r.constraints.Check(v), out || !r.constraints.Check(v)
			}
		}
	}
	switch {
	case in == out:
		return Unknown
	case in:
		return Yes
	}
	return No
}
