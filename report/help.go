package report

import (
	"html"
	"slices"
	"strconv"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	tables "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// A markup is an element of the page, or without a tag a run of text. No tag comes from the Markdown's own words.
type markup struct {
	Tag      string   `json:"tag,omitempty"`
	Text     string   `json:"text,omitempty"`
	Link     string   `json:"link,omitempty"`
	Start    int      `json:"start,omitempty"` // of a numbered list
	Children []markup `json:"children,omitempty"`
}

var markupTags = map[ast.NodeKind]string{
	ast.KindParagraph: "p", ast.KindBlockquote: "blockquote", ast.KindListItem: "li", ast.KindCodeSpan: "code", ast.KindThematicBreak: "hr",
	tables.KindTable: "table", tables.KindTableHeader: "tr", tables.KindTableRow: "tr", tables.KindTableCell: "td", tables.KindStrikethrough: "del",
}

// exampleLanguages are the headings under which a rule's help has an example for one language.
var exampleLanguages = []string{"java", "javascript"}

// helpIn returns a rule's help for a finding in a language, without the sections on another.
func (rule Rule) helpIn(language string) (nodes []markup) {
	if rule.Help == rule.Description {
		return nil
	}
	source := []byte(rule.Help)
	document := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough)).Parser().Parse(text.NewReader(source))
	skipped := 0 // the level of the heading whose section is being left out
	for n := document.FirstChild(); n != nil; n = n.NextSibling() {
		if heading, ok := n.(*ast.Heading); ok && (skipped == 0 || heading.Level <= skipped) {
			name := strings.ToLower(string(heading.Lines().Value(source)))
			if skipped = 0; name != language && slices.Contains(exampleLanguages, name) && slices.Contains(exampleLanguages, language) {
				skipped = heading.Level
			}
		}
		if skipped == 0 {
			nodes = append(nodes, newMarkup(n, source))
		}
	}
	return nodes
}

func newMarkup(node ast.Node, source []byte) markup {
	m := markup{Tag: markupTags[node.Kind()]}
	switch n := node.(type) {
	case *ast.Text:
		return textMarkup(n, source)
	case *ast.FencedCodeBlock, *ast.CodeBlock:
		return markup{Tag: "pre", Text: string(n.Lines().Value(source))}
	case *ast.HTMLBlock:
		if m = (markup{Tag: "p", Text: string(n.Lines().Value(source))}); n.HasClosure() {
			m.Text += string(n.ClosureLine.Value(source))
		}
	case *ast.RawHTML:
		m.Text = string(n.Segments.Value(source))
	case *ast.Heading:
		m.Tag = "h" + strconv.Itoa(min(n.Level+3, 6)) // below the page's own
	case *ast.List:
		if m.Tag = "ul"; n.IsOrdered() {
			m.Tag, m.Start = "ol", n.Start
		}
	case *ast.Emphasis:
		if m.Tag = "em"; n.Level > 1 {
			m.Tag = "strong"
		}
	case *ast.Link:
		m = linkMarkup(string(util.UnescapePunctuations(n.Destination)))
	case *ast.AutoLink:
		m = linkMarkup(string(n.URL(source)))
		m.Text = string(n.Label(source))
	case *tables.TableCell:
		if n.Parent().Kind() == tables.KindTableHeader {
			m.Tag = "th"
		}
	}
	for child := node.FirstChild(); child != nil; child = child.NextSibling() {
		m.Children = append(m.Children, newMarkup(child, source))
	}
	return m
}

func textMarkup(n *ast.Text, source []byte) markup {
	m := markup{Text: string(n.Value(source))}
	if !n.IsRaw() {
		m.Text = html.UnescapeString(string(util.UnescapePunctuations([]byte(m.Text))))
	}
	if n.HardLineBreak() {
		m.Children = []markup{{Tag: "br"}}
	} else if n.SoftLineBreak() {
		m.Text += " "
	}
	return m
}

// linkMarkup keeps only links to the web.
func linkMarkup(address string) markup {
	if strings.HasPrefix(address, "https://") || strings.HasPrefix(address, "http://") {
		return markup{Tag: "a", Link: address}
	}
	return markup{}
}
