package template

import (
	"context"
	"regexp"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
)

// The functions that make a function of a template in a string, and those that also call it, by how
// they are reached from their modules.
var (
	compilers = map[string]string{
		"ejs:compile": engineEJS, "pug:compile": enginePug, "jade:compile": enginePug,
		"handlebars:compile": engineHandlebars, "global:Handlebars.compile": engineHandlebars,
	}
	renderers = map[string]string{
		"ejs:render": engineEJS, "pug:render": enginePug, "jade:render": enginePug, "nunjucks:renderString": engineNunjucks,
		"mustache:render": engineHandlebars, "global:Mustache.render": engineHandlebars,
	}
	noEscape = regexp.MustCompile(`\bnoEscape\s*:\s*true`)
)

// Compiles reports whether a library's function makes a function of the template that it is given first.
func Compiles(origin string) bool { return compilers[origin] != "" }

// Renders reports whether a library's function fills the template that it is given first with the model after it.
func Renders(origin string) bool { return renderers[origin] != "" }

// Inline returns a function expression that takes a model and returns the text of a template, or no
// node if the template is broken. options is the code of the argument after the template.
func Inline(origin, text, options string) syntax.Node {
	s := &emit.Source{Text: text, Inline: true, Unescaped: Compiles(origin) && noEscape.MatchString(options)}
	var u *emit.Unit
	if deep := withinDepth(func() { u = server(compilers[origin]+renderers[origin], nil)(s) }); deep >= 0 || len(s.Errors) > 0 {
		return syntax.Node{}
	}
	code, _ := u.Code.Render()
	tree, err := syntax.Parse(context.Background(), syntax.JavaScript, code)
	if err != nil || tree.Root().HasError() {
		return syntax.Node{}
	}
	return tree.Root().NamedChild(0).NamedChild(0).NamedChild(0)
}
