// Package plant puts command injections into the request handlers of a real
// application. It adds no line, so a flaw's line is also one of the original.
package plant

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/tools/internal/source"
)

// A Place is a line of a file.
type Place struct {
	File string
	Line int
}

func (p Place) String() string { return fmt.Sprintf("%s:%d", p.File, p.Line) }

// A Flaw is one planted flow.
type Flaw struct {
	// Handler is the handler's opening line, and Source the line that reads the request.
	Handler, Source, Sink Place
	// Function names the function that holds the sink.
	Function string
	// Doubt is what the text says against the handler ever running, or "".
	Doubt string
}

// An Application is the outline of a program.
type Application struct {
	tree     source.Tree
	files    []*source.File
	handlers []handler
	words    map[string]int // how often each identifier occurs
}

var identifier = regexp.MustCompile(`[\w$]+`)

// Survey finds the handlers in the files whose paths start with within.
func Survey(tree source.Tree, within string) *Application {
	a := &Application{tree: tree, words: map[string]int{}}
	for _, name := range tree.Names() {
		if !source.Runs(name) {
			continue
		}
		file := source.Outline(name, tree[name])
		a.files = append(a.files, file)
		for _, word := range identifier.FindAllString(file.Text, -1) {
			a.words[word]++
		}
		if strings.HasPrefix(name, within) {
			a.handlers = append(a.handlers, handlersOf(file)...)
		}
	}
	return a
}

// InHandlers returns the program with a source and its sink at the start of every handler.
func (a *Application) InHandlers() (source.Tree, []Flaw) {
	var flaws []Flaw
	changes := edits{}
	for _, h := range a.handlers {
		h.declare(changes)
		at := changes.sink(h.Function, h.input)
		flaws = append(flaws, Flaw{at, at, at, h.Name, a.doubt(h)})
	}
	return changes.apply(a.tree), flaws
}

func (a *Application) doubt(h handler) string {
	switch {
	case h.registered || h.Name == "" || holds(h.Head, `\breturn\b`):
		return ""
	case a.words[h.Name] == 1:
		return "its name occurs nowhere else"
	case !a.mentioned(h.Name):
		return "its name is only ever defined, or in comments and strings"
	}
	return ""
}

func (a *Application) mentioned(name string) bool {
	word := regexp.MustCompile(`\b` + regexp.QuoteMeta(name) + `\b`)
	for _, file := range a.files {
		if !strings.Contains(file.Code, name) {
			continue
		}
		uses := len(word.FindAllStringIndex(file.Code, -1))
		for _, fn := range file.Functions {
			if fn.Name == name {
				uses--
			}
		}
		if uses > 0 {
			return true
		}
	}
	return false
}

// edits holds the text to insert at each offset of each file.
type edits map[*source.File]map[int]string

func (e edits) insert(file *source.File, at int, text string) Place {
	if e[file] == nil {
		e[file] = map[int]string{}
	}
	e[file][at] += text
	return Place{file.Name, file.Line(at)}
}

// sink makes the function run a command before all else.
func (e edits) sink(fn *source.Function, command string) Place {
	switch {
	case source.IsJava(fn.File.Name):
		return e.insert(fn.File, fn.Body+1, " Runtime.getRuntime().exec("+command+");")
	case fn.Braced():
		return e.insert(fn.File, fn.Body+1, " require('child_process').exec("+command+");")
	}
	return e.insert(fn.File, fn.Body, "!require('child_process').exec("+command+") ? null : ")
}

// extend adds a last item to a list.
func (e edits) extend(file *source.File, list source.List, item string) Place {
	code := strings.TrimRight(file.Code[:list.Close], " \t\r\n")
	if len(list.Items) > 0 && !strings.HasSuffix(code, ",") {
		item = ", " + item
	}
	return e.insert(file, len(code), item)
}

func (e edits) apply(tree source.Tree) source.Tree {
	changed := maps.Clone(tree)
	for file, insertions := range e {
		var text strings.Builder
		done := 0
		for _, at := range slices.Sorted(maps.Keys(insertions)) {
			text.WriteString(file.Text[done:at] + insertions[at])
			done = at
		}
		changed[file.Name] = text.String() + file.Text[done:]
	}
	return changed
}
