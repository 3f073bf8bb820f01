package frontends

import (
	"bytes"
	"cmp"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/template"
	"github.com/spoor-sast/spoor/ir"
)

// This file holds the default exclusions. Leaving out code that runs hides its
// flaws, so a name that could also be part of an application, such as "vendor"
// or "build", counts only where its place or the file's text agrees.

// toolFolder gives the cause for a folder that only a tool ever fills.
func toolFolder(name string) string {
	switch name {
	case "node_modules", "bower_components", "jspm_packages", "web_modules", ".yarn", ".pnpm-store", ".mvn", ".venv":
		return causeVendored
	case ".next", ".nuxt", ".output", ".svelte-kit", ".angular", ".turbo", ".parcel-cache", ".gradle", ".nyc_output":
		return causeGenerated
	}
	return ""
}

func isAssetFolder(name string) bool {
	switch name {
	case "static", "public", "assets", "webapp", "WebContent", "www", "wwwroot":
		return true
	}
	return false
}

// folderCause gives the cause for which a folder's name excludes its files.
func folderCause(parent *folder, name string) string {
	if isScaffold(name) {
		return causeScaffold
	}
	cause := ""
	switch name {
	case "test", "tests", "__tests__", "__test__", "__mocks__", "__fixtures__", "testdata":
		cause = causeTest
	case "it", "testFixtures", "androidTest", "integrationTest", "integration-test", "intTest", "functionalTest":
		if path.Base(parent.path) == "src" && parent.parent != nil && parent.parent.project {
			cause = causeTest
		}
	case "spec", "specs", "e2e", "cypress":
		if parent.project {
			cause = causeTest
		}
	case "vendor", "vendors", "vendored", "third_party", "third-party", "thirdparty", "webjars":
		cause = causeVendored
	case "libs":
		if parent.assets {
			cause = causeVendored
		}
	case "generated", "__generated__", "generated-sources", "generated-test-sources":
		cause = causeGenerated
	case "dist", "build", "out", "target", "coverage":
		if parent.project || parent.assets {
			cause = causeGenerated
		}
	}
	if cause == "" || name[0] != '_' && namesFeatures(parent) || parent.manifest.ships(path.Join(parent.path, name)) {
		return ""
	}
	return cause
}

// isCopiedLibrary reports whether a folder in "libs" has a licence of its own, but no manifest as a
// workspace's package would.
func isCopiedLibrary(parent *folder, disk string) bool {
	has := func(name string) bool {
		_, err := os.Lstat(filepath.Join(disk, name))
		return err == nil
	}
	return path.Base(parent.path) == "libs" && slices.ContainsFunc([]string{"LICENSE", "LICENSE.md", "LICENSE.txt"}, has) &&
		!slices.ContainsFunc([]string{"package.json", "pom.xml", "build.gradle", "build.gradle.kts"}, has)
}

// namesFeatures reports whether the folders in dir are named for URLs or
// features, as api/vendors and routes/test are.
func namesFeatures(dir *folder) bool {
	for ; dir != nil && !dir.project; dir = dir.parent {
		switch path.Base(dir.path) {
		case "routes", "controllers", "api", "pages":
			return true
		}
	}
	return false
}

// isResourceXML reports whether a file is one that a Java build packages whatever its folder is
// called, and that may hold SQL.
func isResourceXML(file string) bool {
	_, inner, ok := strings.Cut("/"+file, "/src/main/")
	return ok && strings.EqualFold(path.Ext(inner), ".xml") && !slices.ContainsFunc(strings.Split(inner, "/"), isScaffold)
}

func isScaffold(name string) bool {
	return name == "archetype-resources" || strings.Contains(name, "${") || strings.Contains(name, "{{")
}

// excludedByPlace gives the cause for which a folder around the file excludes it.
func (s source) excludedByPlace() string {
	if !s.judge {
		return ""
	}
	// Vendored code comes compiled, so TypeScript in "vendor" is about vendors.
	typeScript := strings.HasPrefix(path.Ext(s.path), ".ts")
	cause := ""
	for dir := s.folders; dir != nil && !dir.module; dir = dir.parent {
		if name := path.Base(dir.path); !typeScript || name != "vendor" && name != "vendors" {
			cause = cmp.Or(dir.cause, cause)
		}
	}
	return cause
}

// excludedByName decides what can be decided without reading the file. A Java
// file must be read to tell its package from the folders around that.
func (s source) excludedByName() string {
	if !s.judge || s.language == ir.Java {
		return ""
	}
	if cause := s.excludedByPlace(); cause != "" || s.language != ir.JavaScript {
		return cause
	}
	stem := strings.TrimSuffix(path.Base(s.path), path.Ext(s.path))
	cause := ""
	switch path.Ext(stem) {
	case ".test", ".spec", ".e2e-spec", ".cy":
		cause = causeTest
	case ".min", ".bundle":
		cause = causeMinified
	case ".pnp":
		cause = causeGenerated
	}
	if strings.HasSuffix(stem, "-min") && s.folders.assets {
		cause = causeMinified
	}
	if (stem == "test" || stem == "tests") && s.folders.manifest != nil && s.folders.manifest.dir == s.folders.path {
		cause = causeTest
	}
	return s.unlessShipped(cause)
}

// unlessShipped withdraws a cause if the file is what its package publishes.
func (s source) unlessShipped(cause string) string {
	if m := s.folders.manifest; cause != "" && (m.onlyCopy(s.path) || cause != causeMinified && m.ships(s.path)) {
		return ""
	}
	return cause
}

// excludedByText decides the rest.
func (s source) excludedByText(f *ir.File) string {
	if !s.judge {
		return ""
	}
	head := leadingComments(f.Text)
	cause := ""
	switch {
	case template.Language(f.Path) != "":
		if template.Generated(f) {
			return causeGenerated
		}
		return s.excludedByPlace()
	case f.Language == ir.Java:
		if cause = s.excludedJava(f.Text); cause == "" && isGenerated(head) && !isInterface(f) {
			return causeGenerated
		}
		return cause
	case f.Language != ir.JavaScript:
		return ""
	case isMinified(f.Text):
		cause = causeMinified
	case isGenerated(head), isBundle(f.Text):
		cause = causeGenerated
	case s.folders.assets && (isReleaseBanner(head) || isUniversalModule(f.Text[len(head):])), releasedName().MatchString(s.path) && releaseBanner()[1].Match(head):
		cause = causeVendored
	}
	return s.unlessShipped(cause)
}

// releasedName matches the name under which a library is downloaded, such as widget-1.2.3.js.
var releasedName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[^/]-v?\d+(\.\d+)+\.js$`) })

var javaPackage = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^package\s+([^\s;]+)\s*;`) })

// isInterface reports whether a Java file declares the interface that it is named for. A generated one
// is scanned, since calls go through it, as they do to the SQL of a MyBatis mapper.
func isInterface(f *ir.File) bool {
	_, rest, found := bytes.Cut(f.Text, []byte("interface "+strings.TrimSuffix(path.Base(f.Path), path.Ext(f.Path))))
	return found && len(rest) > 0 && bytes.IndexByte([]byte(" \t\n<{"), rest[0]) >= 0
}

func (s source) excludedJava(src []byte) string {
	if s.excludedByPlace() != "" {
		// The folders that spell the package, as in com/acme/build, say nothing.
		if m := javaPackage().FindSubmatch(src[len(leadingComments(src)):]); m != nil {
			names := strings.Split(string(m[1]), ".")
			for i := len(names) - 1; i >= 0 && s.folders != nil && path.Base(s.folders.path) == names[i]; i-- {
				s.folders = s.folders.parent
			}
		}
		if cause := s.excludedByPlace(); cause != "" {
			return cause
		}
	}
	if strings.Contains(path.Base(s.path), "Test") || strings.HasSuffix(s.path, "IT.java") {
		for _, framework := range []string{"\nimport org.junit.", "\nimport junit.framework.", "\nimport org.testng."} {
			if bytes.Contains(src, []byte(framework)) {
				return causeTest
			}
		}
	}
	return ""
}

// leadingComments returns the comments and white space that src starts with.
func leadingComments(src []byte) []byte {
	rest := src
	for {
		rest = bytes.TrimLeft(rest, " \t\n\f")
		switch {
		case bytes.HasPrefix(rest, []byte("//")), bytes.HasPrefix(rest, []byte("#!")):
			_, rest, _ = bytes.Cut(rest, []byte("\n"))
		case bytes.HasPrefix(rest, []byte("/*")):
			_, rest, _ = bytes.Cut(rest[2:], []byte("*/"))
		default:
			return src[:len(src)-len(rest)]
		}
	}
}

func isGenerated(head []byte) bool {
	return bytes.Contains(head, []byte("@generated")) ||
		bytes.Contains(head, []byte("DO NOT EDIT")) && bytes.Contains(bytes.ToLower(head), []byte("generated"))
}

var moduleLoader = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`// webpackBootstrap|\["webpack(Jsonp|Chunk)\w*"\] *=|(typeof require *== *"function"|"function" *== *typeof require) *&& *require *[;,]`)
})

// prelude is how many bytes of code a module's wrapper or loader starts within.
const prelude = 2048

// isUniversalModule reports whether code offers itself to an AMD loader. Those who publish a library
// for any page do that; a page's own scripts know how they are loaded.
func isUniversalModule(code []byte) bool {
	return bytes.Contains(code[:min(len(code), prelude)], []byte("define.amd"))
}

// isBundle reports whether src starts with the module loader of webpack or Browserify.
func isBundle(src []byte) bool {
	src = src[len(leadingComments(src)):]
	src = src[:min(len(src), prelude)]
	return (bytes.Contains(src, []byte("webpack")) || bytes.Contains(src, []byte("typeof require"))) && moduleLoader().Match(src)
}

// isMinified reports whether most of src is long lines of code. Long lines of
// data, such as an inline image or source map, have few statements.
func isMinified(src []byte) bool {
	const longLine, bytesPerStatement = 1000, 250
	dense := 0
	for line := range bytes.Lines(src) {
		if len(line) >= longLine && bytes.Count(line, []byte(";"))+bytes.Count(line, []byte("{")) > len(line)/bytesPerStatement {
			dense += len(line)
		}
	}
	return dense > 4*longLine && dense > len(src)/2
}

var releaseBanner = sync.OnceValue(func() [2]*regexp.Regexp {
	return [2]*regexp.Regexp{
		regexp.MustCompile(`(\bv|\s)\d+\.\d+\.\d+`),
		regexp.MustCompile(`(?i)licen[sc]e|copyright|\(c\)`),
	}
})

// isReleaseBanner reports whether a header gives a release number and a
// licence, as those of copied libraries do.
func isReleaseBanner(head []byte) bool {
	return releaseBanner()[0].Match(head) && releaseBanner()[1].Match(head)
}
