package main

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFixesAreOfTuningApplications(t *testing.T) {
	fixes, commits := readFixes(fixList), map[string]bool{}
	for _, f := range fixes {
		assert.True(t, slices.ContainsFunc(tuning, func(a application) bool { return a.folder == f.application }), f.application)
		assert.Contains(t, []string{"java", "javascript"}, f.language)
		commits[f.commit] = true
	}
	assert.Len(t, commits, len(fixes))
}

func TestModulesOfAFix(t *testing.T) {
	some, most := fix{modules: []string{"pom.xml", "core", "!core/db"}}, fix{modules: []string{"!web"}}
	for file, want := range map[string][2]bool{
		"pom.xml": {true, true}, "core/A.java": {true, true}, "core/db/a.sql": {false, true}, "core2/A.java": {false, true}, "web/a.js": {false, false},
	} {
		assert.Equal(t, want, [2]bool{some.scans(file), most.scans(file)}, file)
	}
}

func TestAFindingIsAtAFixIfItPassesNearAChange(t *testing.T) {
	changes := []location{{File: "src/a.js", Line: 50, EndLine: 52}}
	through := func(file string, line int) finding {
		return finding{Sink: location{File: "src/b.js", Line: 50}, Traces: []trace{{Steps: []step{{location: location{File: file, Line: line}}}}}}
	}
	assert.True(t, through("src/a.js", 40).passesNear(changes))
	assert.True(t, through("src/a.js", 62).passesNear(changes))
	assert.False(t, through("src/a.js", 63).passesNear(changes))
	assert.False(t, through("src/c.js", 50).passesNear(changes))
}
