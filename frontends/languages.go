package frontends

import (
	"bytes"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/frontends/internal/syntax"
	"github.com/spoor-sast/spoor/frontends/internal/template"
	"github.com/spoor-sast/spoor/frontends/java"
	"github.com/spoor-sast/spoor/frontends/javascript"
	"github.com/spoor-sast/spoor/frontends/mini"
	"github.com/spoor-sast/spoor/ir"
)

// Languages lists those that a load lowers.
func Languages() []ir.Language { return []ir.Language{ir.Java, ir.JavaScript, ir.Mini} }

// LanguagesIn returns those whose code may depend on a file's text.
func LanguagesIn(f *ir.File) []ir.Language {
	if IsTemplate(f.Path) && !template.IsComponent(f.Path) {
		return []ir.Language{ir.Java, ir.JavaScript}
	}
	return []ir.Language{f.Language}
}

func (l *loader) lower(ctx context.Context, language ir.Language, files []*ir.File) error {
	switch language {
	case ir.Java:
		return java.Lower(ctx, l.prog, files, l.batch, l.opts.JavaFacts)
	case ir.JavaScript:
		return javascript.Lower(ctx, l.prog, files, l.batch)
	}
	return mini.Lower(ctx, l.prog, files, l.batch)
}

// translate gives the files to lower, among which are the translations of the templates.
func (l *loader) translate(ctx context.Context) (*template.Set, []*ir.File, error) {
	files := slices.DeleteFunc(slices.Clone(l.files), func(f *ir.File) bool {
		// A page's translation may read the code of either language, so that stays.
		return IsTemplate(f.Path) && !slices.ContainsFunc(LanguagesIn(f), func(in ir.Language) bool { return slices.Contains(l.languages, in) })
	})
	return template.Translate(ctx, l.prog, files, l.batch, func(script []byte) bool {
		return l.opts.NoDefaultExcludes || !isMinified(script) && !isBundle(script)
	})
}

// languageOf gives the language that a file's name stands for, or "".
// TypeScript's declaration files hold no code, so they have none.
func languageOf(name string) ir.Language {
	ext := path.Ext(name)
	switch strings.ToLower(ext) {
	case ".java":
		return ir.Java
	case ".js", ".mjs", ".cjs", ".jsx", ".tsx":
		return ir.JavaScript
	case ".ts", ".mts", ".cts":
		if !strings.HasSuffix(strings.TrimSuffix(name, ext), ".d") {
			return ir.JavaScript
		}
	case ".tnt":
		return ir.Mini
	}
	return template.Language(name)
}

// IsTemplate reports whether a file's name is that of a template, a component or a page.
func IsTemplate(name string) bool { return template.Language(name) != "" }

// scriptLanguage gives the language that a shebang line names, or "".
func scriptLanguage(src []byte) ir.Language {
	line, _, _ := bytes.Cut(src, []byte{'\n'})
	if !bytes.HasPrefix(line, []byte("#!")) {
		return ""
	}
	for word := range strings.FieldsSeq(string(line[2:])) {
		switch path.Base(word) {
		case "node", "nodejs", "bun", "deno", "zx", "tsx", "ts-node":
			return ir.JavaScript
		case "java", "jbang":
			return ir.Java
		}
	}
	return ""
}

func grammarOf(f *ir.File) *syntax.Language {
	switch f.Language {
	case ir.Java:
		return syntax.Java
	case ir.JavaScript:
		return syntax.ForScript(f.Path)
	}
	return mini.Grammar
}

// Comments gives the place of every comment in a file. It parses the file
// again, so ask only of files whose text holds what is being looked for.
func Comments(ctx context.Context, f *ir.File) ([]ir.Span, error) {
	if f.Template != "" {
		return template.Comments(ctx, f)
	}
	tree, err := syntax.Parse(ctx, grammarOf(f), f.Text)
	if err != nil {
		return nil, err
	}
	spans := make([]ir.Span, len(tree.Comments()))
	for i, c := range tree.Comments() {
		spans[i] = ir.Span(c)
	}
	return spans, nil
}
