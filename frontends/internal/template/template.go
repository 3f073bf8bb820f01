// Package template makes templates, components and pages part of a program. Each is translated to
// Java or JavaScript, which those frontends lower; then its functions get their places in the
// template back. The packages below this one each read one engine.
package template

import (
	"context"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/spoor-sast/spoor/frontends/internal/batch"
	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/internal/template/component"
	"github.com/spoor-sast/spoor/frontends/internal/template/ejs"
	"github.com/spoor-sast/spoor/frontends/internal/template/emit"
	"github.com/spoor-sast/spoor/frontends/internal/template/freemarker"
	"github.com/spoor-sast/spoor/frontends/internal/template/handlebars"
	"github.com/spoor-sast/spoor/frontends/internal/template/jsp"
	"github.com/spoor-sast/spoor/frontends/internal/template/markup"
	"github.com/spoor-sast/spoor/frontends/internal/template/nunjucks"
	"github.com/spoor-sast/spoor/frontends/internal/template/pug"
	"github.com/spoor-sast/spoor/frontends/internal/template/thymeleaf"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// Set is the templates of a scan, between their translation and their restoring.
type Set struct {
	prog         *ir.Program
	translations []*translation
}

// A translation is a file that has the path and the text of some code in place of its own.
type translation struct {
	*emit.Unit
	file  *ir.File
	path  string
	text  []byte
	spans emit.Map
}

// Translate returns the files to lower: those that are no templates, and the translations of the rest.
// wanted reports whether a script in a page is to be read. The only error is that of ctx.
func Translate(ctx context.Context, prog *ir.Program, files []*ir.File, opts batch.Options, wanted func(script []byte) bool) (*Set, []*ir.File, error) {
	var code, templates []*ir.File
	for _, f := range files {
		if engineNamed(f.Path) == "" {
			code = append(code, f)
		} else {
			templates = append(templates, f)
		}
	}
	site, guess := newSite(templates, code, opts), &guesser{opts: opts, files: code}
	units := make([][]*emit.Unit, len(templates))
	err := opts.Each(ctx, prog, templates, func(i int, f *ir.File) {
		f.Template = guess.engineOf(f)
		s := &emit.Source{Path: f.Path, Text: string(f.Text)}
		var deep int
		if units[i], deep = translate(ctx, s, f.Template, site, wanted); deep >= 0 {
			batch.Report(prog, f, deep, batch.CauseTooDeep, fmt.Sprintf("not scanned: the template is nested more than %d levels deep", limits.TemplateDepth))
		}
		var errs []syntax.Error
		for _, e := range s.Errors {
			errs = append(errs, syntax.Error{Start: e.Offset, End: e.Offset, Message: e.Message})
		}
		slices.SortStableFunc(errs, func(a, b syntax.Error) int { return a.Start - b.Start })
		if batch.ReportErrors(prog, f, errs); len(units[i]) == 0 && opts.Parsed != nil {
			opts.Parsed(f)
		}
	})
	set := &Set{prog: prog}
	for i, f := range templates {
		set.add(f, units[i], code)
	}
	for _, t := range set.translations {
		code = append(code, t.file)
	}
	slices.SortStableFunc(code, func(a, b *ir.File) int { return strings.Compare(a.Path, b.Path) })
	return set, code, err
}

func newSite(templates, code []*ir.File, opts batch.Options) *jsp.Site {
	pages, descriptors := map[string]string{}, map[string][]byte{}
	for _, f := range templates {
		if engineNamed(f.Path) == engineJSP {
			pages[f.Path] = string(f.Text)
		}
	}
	if len(pages) == 0 {
		return nil
	}
	for _, file := range opts.Others {
		if path.Ext(file) == ".tld" {
			descriptors[file], _ = opts.Root.Read(file) // without it, its tags are those of an unknown library
		}
	}
	classes := map[string][]byte{}
	for _, f := range slices.Concat(code, templates) {
		if f.Language == ir.Java {
			classes[f.Path] = f.Text
		}
	}
	return jsp.NewSite(pages, descriptors, classes)
}

// translate returns the code that a server runs for a template, and then that which a browser runs. If
// the template is too deep it has none, and deep is the offset; otherwise deep is -1.
func translate(ctx context.Context, s *emit.Source, engine string, site *jsp.Site, wanted func([]byte) bool) (units []*emit.Unit, deep int) {
	if deep = withinDepth(func() { units = unitsOf(ctx, s, engine, site, wanted) }); deep >= 0 || len(units) > 0 && units[0].Partial {
		s.Errors = nil
	}
	return units, deep
}

// withinDepth runs a translator, and returns the offset at which its template is too deep, or -1.
func withinDepth(translator func()) (deep int) {
	defer func() {
		if r := recover(); r != nil {
			offset, ok := r.(emit.TooDeep)
			if !ok {
				panic(r)
			}
			deep = int(offset)
		}
	}()
	translator()
	return -1
}

// server returns the translator of an engine that runs on a server.
func server(engine string, site *jsp.Site) func(*emit.Source) *emit.Unit {
	return map[string]func(*emit.Source) *emit.Unit{
		engineEJS: ejs.Translate, engineFreeMarker: freemarker.Translate, engineHandlebars: handlebars.Translate, engineJSP: site.Translate,
		engineNunjucks: nunjucks.Translate, enginePug: pug.Translate, engineThymeleaf: thymeleaf.Translate,
	}[engine]
}

func unitsOf(ctx context.Context, s *emit.Source, engine string, site *jsp.Site, wanted func([]byte) bool) (units []*emit.Unit) {
	switch engine {
	case engineVue:
		return []*emit.Unit{component.Vue(ctx, s)}
	case engineSvelte:
		return []*emit.Unit{component.Svelte(s)}
	case noEngine:
	default:
		u := server(engine, site)(s)
		// Marks like these are also those of libraries that fill in a page in the browser.
		u.Partial = u.Partial || engineNamed(s.Path) == noEngine && u.Language == ir.JavaScript
		units = append(units, u)
	}
	valid := func(code string) bool {
		tree, err := syntax.Parse(ctx, syntax.JavaScript, []byte(code))
		return err == nil && !tree.Root().HasError()
	}
	if u := markup.Scripts(s, valid, func(code string) bool { return wanted([]byte(code)) }); u != nil {
		units = append(units, u)
	}
	return units
}

// add makes a file the first of its translations, and makes files for the others. code is sorted by path.
func (s *Set) add(f *ir.File, units []*emit.Unit, code []*ir.File) {
	original, text := f.Path, f.Text
	for i, u := range units {
		if i > 0 {
			f = &ir.File{Template: f.Template, Part: true}
		}
		t := &translation{Unit: u, file: f, path: original, text: text}
		// An import of a component finds it by the extension that is added here.
		name := original + strings.Repeat("~", i) + extension(u)
		if _, taken := slices.BinarySearchFunc(code, name, func(f *ir.File, name string) int { return strings.Compare(f.Path, name) }); taken {
			name = original + "~~" + extension(u)
		}
		var translated []byte
		translated, t.spans = u.Code.Render()
		f.Language, u.Code = u.Language, nil
		f.Replace(name, translated, nil)
		s.translations = append(s.translations, t)
	}
}

func extension(u *emit.Unit) string {
	switch {
	case u.Language == ir.Java:
		return ".java"
	case u.Typed && u.JSX:
		return ".tsx"
	case u.Typed:
		return ".ts"
	}
	return ".js"
}

// Restore gives the lowered translations the paths, the texts and the places of their templates. It
// returns the files that are further parts of those.
func (s *Set) Restore() (parts []*ir.File) {
	byFile, byPath := map[*ir.File]*translation{}, map[string]*translation{}
	for _, t := range s.translations {
		byFile[t.file], byPath[t.file.Path] = t, t
	}
	kept := s.prog.Diagnostics[:0]
	for _, d := range s.prog.Diagnostics {
		if t := byPath[d.Path]; t == nil || t.restoreDiagnostic(&d) {
			kept = append(kept, d)
		}
	}
	s.prog.Diagnostics = kept
	for _, c := range s.prog.Classes {
		if t := byFile[c.File]; t != nil {
			c.Span = t.spans.Original(c.Span)
			for _, field := range c.Fields {
				field.Span = t.spans.Original(field.Span)
			}
		}
	}
	for _, t := range s.translations {
		t.file.Replace(t.path, t.text, t.spans.Original)
		for _, f := range t.file.Funcs {
			t.markView(f)
			RestoreNames(f)
		}
		if t.file.Part {
			parts = append(parts, t.file)
		}
	}
	return parts
}

// restoreDiagnostic reports whether the template is at fault.
func (t *translation) restoreDiagnostic(d *ir.Diagnostic) bool {
	if d.Path = t.path; d.Line > 0 {
		offset := t.file.Line(d.Line).Start
		for column := 1; column < d.Column && int(offset) < len(t.file.Text); {
			r, size := utf8.DecodeRune(t.file.Text[offset:])
			column, offset = column+utf16.RuneLen(r), offset+uint32(size)
		}
		if d.Cause == batch.CauseSyntax && (!t.spans.Copied(int(offset)) || strings.Contains(d.Message, emit.Mark)) {
			d.Message = "syntax error: the code here is not whole"
		}
		d.Line, d.Column = (&ir.File{Text: t.text}).Position(t.spans.Original(ir.Span{Start: offset, End: offset}).Start)
	}
	return !t.Partial || d.Cause != batch.CauseSyntax
}

// markView says which view a function renders, if any.
func (t *translation) markView(f *ir.Func) {
	if number, ok := strings.CutPrefix(f.Name, emit.ViewPrefix); ok {
		if i, err := strconv.Atoi(number); err == nil && i >= 0 && i < len(t.Views) {
			if f.View, f.Name = t.path, path.Base(t.path); t.Views[i] != "" {
				f.View += "#" + t.Views[i]
			}
			if i > 0 {
				f.Name = t.Views[i]
			}
		}
	} else if strings.HasPrefix(f.Name, emit.Mark) {
		f.Name = path.Base(t.path)
	}
}

// RestoreNames leaves a function of a translation only the names that a reader of the template knows.
func RestoreNames(f *ir.Func) {
	for i := range f.Params {
		f.Params[i].Name = ownName(f.Params[i].Name)
	}
	for i := range f.Instrs {
		if in := &f.Instrs[i]; in.Op == ir.OpParam {
			in.Name = ownName(in.Name)
		} else if v := in.Var(); v != nil && v.Owner != nil {
			v.Name = ownName(v.Name)
		}
	}
	for i := range f.Names {
		f.Names[i].Name = ownName(f.Names[i].Name)
	}
	f.Names = slices.DeleteFunc(f.Names, func(n ir.Named) bool { return n.Name == "" })
}

func ownName(name string) string {
	rest, ok := strings.CutPrefix(name, emit.Mark)
	if !ok || rest == "" {
		return name
	} else if rest[0] > '9' {
		return rest
	}
	_, rest, _ = strings.Cut(rest, "$")
	return rest
}
