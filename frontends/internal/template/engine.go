package template

import (
	"bytes"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/ir"
)

// The values of ir.File.Template.
const (
	engineEJS        = "ejs"
	engineFreeMarker = "freemarker"
	engineHandlebars = "handlebars"
	engineJSP        = "jsp"
	engineNunjucks   = "nunjucks"
	enginePug        = "pug"
	engineSvelte     = "svelte"
	engineThymeleaf  = "thymeleaf"
	engineVue        = "vue"
	// noEngine is for a page that is served as it is. Its text may yet show that it is a template.
	noEngine = "html"
)

var engines = map[string]string{
	".jsp": engineJSP, ".jspf": engineJSP, ".jspx": engineJSP, ".tag": engineJSP, ".tagf": engineJSP, ".tagx": engineJSP,
	".ftl": engineFreeMarker, ".ftlh": engineFreeMarker, ".ftlx": engineFreeMarker,
	".ejs": engineEJS, ".pug": enginePug, ".jade": enginePug,
	".hbs": engineHandlebars, ".handlebars": engineHandlebars, ".mustache": engineHandlebars, ".hjs": engineHandlebars,
	".njk": engineNunjucks, ".nunjucks": engineNunjucks, ".nunj": engineNunjucks, ".swig": engineNunjucks,
	".vue": engineVue, ".svelte": engineSvelte, ".html": noEngine, ".htm": noEngine,
}

func engineNamed(file string) string { return engines[strings.ToLower(path.Ext(file))] }

// Language gives the language that a template of this name is translated to, or "" if it is none.
func Language(name string) ir.Language {
	switch engineNamed(name) {
	case "":
		return ""
	case engineJSP, engineFreeMarker:
		return ir.Java
	}
	return ir.JavaScript
}

// IsComponent reports whether a template of this name runs only in a browser.
func IsComponent(name string) bool {
	return engineNamed(name) == engineVue || engineNamed(name) == engineSvelte
}

var (
	thymeleafMarks  = regexp.MustCompile(`\s(data-th-|th:|layout:)[a-z-]+\s*=|xmlns:th\s*=|\[[\[(][$*]\{`)
	freeMarkerMarks = regexp.MustCompile(`<#(if|list|include|import|assign|macro|ftl|escape)\s`)
)

var generator = regexp.MustCompile(`(?i)<!--\s*(auto-?)?generated (by|with)|<!--[^>]*@generated|<meta\s+name=["']?generator["']?\s+content=["']?(javadoc|doxygen|jsdoc|sphinx|dokka|apache maven)`)

// Generated reports whether a plain page starts by saying that a tool made it, as those of API documentation do.
func Generated(f *ir.File) bool {
	const head = 2048
	text := f.Text[:min(len(f.Text), head)]
	return engineNamed(f.Path) == noEngine && bytes.Contains(text, []byte("enerat")) && generator.Match(text) && !thymeleafMarks.Match(f.Text)
}

// A guesser tells the engine of a file that is named as a plain page, from its text and from the
// engines that the program uses.
type guesser struct {
	opts  batch.Options
	files []*ir.File
	used  sync.Map
}

func (g *guesser) engineOf(f *ir.File) string {
	has := func(mark string) bool { return bytes.Contains(f.Text, []byte(mark)) }
	switch engine := engineNamed(f.Path); {
	case engine != noEngine:
		return engine
	case (has("th:") || has("data-th-") || has("layout:") || has("[${") || has("[(${")) && thymeleafMarks.Match(f.Text):
		return engineThymeleaf
	case has("<#") && freeMarkerMarks.Match(f.Text):
		return engineFreeMarker
	case has("<%") && g.uses(f, "ejs"):
		return engineEJS
	case has("{{") && !has("{%") && g.uses(f, "handlebars", "express-handlebars", "hbs", "express-hbs", "mustache", "mustache-express", "hogan-express"):
		return engineHandlebars
	case (has("{{") || has("{%")) && g.uses(f, "nunjucks", "express-nunjucks", "koa-nunjucks-2", "swig", "swig-templates"):
		return engineNunjucks
	}
	return noEngine
}

// uses reports whether a package.json above a file, or any script, names one of some packages.
func (g *guesser) uses(f *ir.File, packages ...string) bool {
	names := func(text []byte) bool {
		return slices.ContainsFunc(packages, func(name string) bool {
			return bytes.Contains(text, []byte(`"`+name+`"`)) || bytes.Contains(text, []byte("'"+name+"'"))
		})
	}
	once := func(place string, test func() bool) bool {
		known, _ := g.used.LoadOrStore([2]string{place, packages[0]}, sync.OnceValue(test))
		answer, _ := known.(func() bool)
		return answer()
	}
	for dir := path.Dir(f.Path); ; dir = path.Dir(dir) {
		manifest := path.Join(dir, "package.json")
		if once(manifest, func() bool { text, _ := g.opts.Root.Read(manifest); return names(text) }) {
			return true
		} else if dir == "." || dir == "/" {
			break
		}
	}
	return once("", func() bool {
		return slices.ContainsFunc(g.files, func(f *ir.File) bool { return f.Language == ir.JavaScript && names(f.Text) })
	})
}
