package frontends

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/plural"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
)

// foreignLanguages are those in which applications are written and that Spoor does not read.
var foreignLanguages = map[string]string{
	".kt": "Kotlin", ".kts": "Kotlin", ".scala": "Scala", ".sc": "Scala", ".sbt": "Scala", ".groovy": "Groovy",
	".clj": "Clojure", ".cljs": "Clojure", ".cljc": "Clojure", ".coffee": "CoffeeScript", ".elm": "Elm", ".dart": "Dart",
	".py": "Python", ".rb": "Ruby", ".php": "PHP", ".go": "Go", ".rs": "Rust", ".cs": "C#", ".ex": "Elixir",
}

// visitForeign records a file in a language that Spoor does not read. cause is why it is unwanted anyway, or "".
func (w *walker) visitForeign(s source, cause string) {
	language := foreignLanguages[path.Ext(s.path)]
	// Gradle's scripts are read, as manifests.
	if language == "" || strings.HasSuffix(s.path, ".gradle.kts") {
		return
	}
	w.seen[s.disk] = true
	if cause = cmp.Or(cause, s.foreignCause()); cause == causeLanguage {
		w.foreign[language] = append(w.foreign[language], s.path)
	}
	w.skip(s.path, cause, false)
}

// foreignCause tells the application's own code from its tests and from what builds or deploys it.
func (s source) foreignCause() string {
	name, ext := path.Base(s.path), path.Ext(s.path)
	stem := strings.TrimSuffix(name, ext)
	// The folders of a source set spell packages, which may have any name.
	outer, inner, inSet := strings.Cut("/"+s.path, "/src/main/")
	for inSet && s.folders.parent != nil && len(s.folders.path) > len(outer)+len("/src/main") {
		s.folders = s.folders.parent
	}
	if cause := s.excludedByPlace(); cause != "" {
		return cause
	}
	switch {
	case s.judge && (strings.HasSuffix(stem, "_test") || strings.HasPrefix(stem, "test_") || strings.HasSuffix(stem, "_spec")):
		return causeTest
	case slices.ContainsFunc(strings.Split(strings.TrimSuffix(outer, name), "/"), isToolsFolder),
		ext == ".kts" || ext == ".sbt" || ext == ".sc" || ext == ".scala" && path.Base(path.Dir(s.path)) == "project",
		inSet && strings.HasPrefix(inner, "resources/") && ext != ".groovy",
		!inSet && namesAChore(stem),
		bytes.HasPrefix(text.Head(s.disk), []byte("#!")):
		return causeScript
	}
	return causeLanguage
}

func isToolsFolder(name string) bool {
	switch name = strings.ToLower(name); name {
	case "buildsrc", "build-logic", "build-tools", "gradle", "script", "scripts", "tools", "bin", "hack", "ci", "deploy", "docker",
		"doc", "docs", "extra", "extras", "contrib", "testing", "benchmarks":
		return true
	}
	return len(name) > 1 && name[0] == '.' || strings.HasSuffix(name, "examples") || strings.HasSuffix(name, "samples")
}

// namesAChore reports whether a file is named for a step of building or releasing, as check_links.py is.
func namesAChore(stem string) bool {
	verb, _, _ := strings.Cut(strings.ReplaceAll(strings.ToLower(stem), "-", "_"), "_")
	return slices.Contains([]string{
		"build", "setup", "conf", "check", "gen", "generate", "release", "deploy", "bump", "noxfile", "fabfile", "magefile", "gruntfile", "gulpfile", "jenkinsfile",
	}, verb)
}

// reportForeign gives one diagnostic for each language, at its first file.
func (w *walker) reportForeign() {
	for _, language := range slices.Sorted(maps.Keys(w.foreign)) {
		files := w.foreign[language]
		w.prog.Report(ir.Diagnostic{Cause: causeLanguage, Path: slices.Min(files), Message: fmt.Sprintf(
			"not scanned: Spoor does not read %s (%s); to scan without it, add --exclude '*%s'", language, plural.Count(len(files), "file"), path.Ext(slices.Min(files)))})
	}
}

// isOtherFormat reports whether a file named .ts is a key store, a video or Qt's translations.
func isOtherFormat(name string, data []byte) bool {
	const packet = 188 // of an MPEG transport stream
	starts := func(magic string) bool { return bytes.HasPrefix(data, []byte(magic)) }
	return strings.EqualFold(path.Ext(name), ".ts") && (starts("\xfe\xed\xfe\xed") || starts("\xce\xce\xce\xce") ||
		starts("\x30") && bytes.Contains(data[:min(len(data), 9)], []byte("\x02\x01\x03")) ||
		starts("<?xml") || starts("<!DOCTYPE TS>") ||
		starts("G") && len(data) > packet && data[packet] == 'G' && bytes.IndexByte(data[:packet], 0) >= 0)
}
