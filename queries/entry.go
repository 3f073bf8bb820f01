package queries

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries/internal/tomlfile"
)

// details is the part of an entry that only the matcher reads.
type details struct {
	models         []*Model
	conditions     []*condition
	everyCondition []*condition // nested ones too
	placeholder    *regexp.Regexp
	own            *pattern // Is, if that names scanned code
	extends        []string
	returns        string
}

var kinds = []Kind{Source, Sink, Sanitizer, Usual, Propagator, Guard, View, Type, Neutral, Header, Route, Render, Admin, Constraint, Validator, Annotation, Binding, Store}

var entryKeys = map[Kind][]string{
	Source:     {"at", "label", "except", "shape", "sender"},
	Sink:       {"at", "rule", "severity", "low", "chosen", "server", "intact", "leading", "placeholder", "response", "untyped", "buffered", "text", "joins", "into"},
	Sanitizer:  {"at", "rules", "shape"},
	Usual:      {"at", "rules", "shape", "low"},
	Propagator: {"from", "to", "kind", "overwrite", "position", "normalizes", "pattern", "restores", "decides", "keyed_by", "joins", "into", "decodes", "replaces", "find", "with", "syntax"},
	Guard:      {"at", "rules", "shape", "when", "check", "other", "index", "anchored"},
	View:       {"at", "as"},
	Type:       {"at", "is", "own", "extends", "returns"},
	Store:      {"writes", "reads", "table", "names", "columns", "placeholder", "named_by", "skips", "saved_by"},
	Binding:    {"token", "class", "gives", "alias", "at"},
	Header:     {"at", "sets", "name", "to", "of"},
	Render:     {"model", "view", "named_by", "template", "annotation", "entry", "entry_by_type"},
	Admin:      {"is", "roles"},
	Route:      {"path", "handlers", "mounts", "schema", "parts", "placeholder", "under"},
	Constraint: {"shape", "pattern", "one_of", "fields", "others", "picks", "omits", "elements", "either", "also", "maps", "satisfies",
		"converts", "negates", "strips", "under", "name", "enforced", "fills", "schema", "parts"},
	Validator:  {"schema", "shape", "strips", "at", "when", "outcome", "awaited", "open", "confirms", "enables"},
	Annotation: {"shape", "pattern", "anchored", "enforced", "enables", "deferred_by", "placeholder", "given", "not_given", "beside"},
}

// The spellings of each enumeration, by value.
var (
	transferNames = []string{"taint", "value", "copy"}
	positionNames = []string{"", "append", "prepend", "insert", "index", "first", "last",
		"remove-index", "remove-first", "remove-last"}
	whenNames   = []string{"true", "false", "returns"}
	checkNames  = []string{"always", "equals", "member", "pattern", "prefix", "no-dotdot", "contains", "starts", "ends", "any", "all", "holds"}
	aspectNames = []string{"same", "folded", "path", "joined", "parent", "relative", "url", "host", "origin", "scheme",
		"characters", "character", "pieces", "elements", "length", "number", "matcher", "separator", "address", "exit", "protocol", "slashed"}
)

func keysOf(kind Kind) []string {
	return append([]string{"language", "match", "if", "unless"}, entryKeys[kind]...)
}

// readEntries returns the entries of a file in the order of their lines.
func (c *Config) readEntries(d *document) []*Entry {
	language := languages[d.Choice("language", languages)]
	d.Strings("libraries")
	named := namedTable{d.Table.Table("conditions"), map[namedUse]namedList{}}
	var entries []*Entry
	for _, kind := range kinds {
		where, keys := "[["+string(kind)+"]]", keysOf(kind)
		for _, t := range d.Tables(string(kind)) {
			if !t.Allow(where, keys) {
				continue
			}
			e := &Entry{Kind: kind, Origin: d.origin(t)}
			if e.Language = ir.Language(cmp.Or(languages[t.Choice("language", languages)], language)); e.Language != "" {
				(&entryReader{c, t, named, e, where}).read()
				entries = append(entries, e)
			} else if !d.Has("language") {
				t.Require(where, "language")
			}
		}
	}
	slices.SortStableFunc(entries, func(a, b *Entry) int { return cmp.Compare(a.Origin.Line, b.Origin.Line) })
	return entries
}

type entryReader struct {
	config *Config
	t      *tomlfile.Table
	named  namedTable
	e      *Entry
	where  string
}

func (r *entryReader) read() {
	t, e := r.t, r.e
	t.Require(r.where, "match")
	var shapes []Model
	switch {
	case e.Kind == Propagator:
		shapes = r.propagator()
		r.text()
	case e.Kind == Header:
		shapes = r.header()
	case e.Kind == Route:
		shapes = r.route()
	case e.Kind == Binding:
		shapes = r.binding()
	case e.Kind == Render:
		shapes = r.render()
	case e.Kind == Store:
		shapes = r.store()
	case e.Kind == Admin:
		shapes = r.admin()
	case e.Kind == Constraint:
		shapes = r.constraint()
	case e.Kind == Validator:
		shapes = r.validator()
	case e.Kind == Annotation:
		r.annotation()
		return
	case e.Kind == Neutral:
		shapes = []Model{{}}
	case e.Kind == Type && e.Language != ir.JavaScript:
		shapes = r.javaType()
	default:
		for _, at := range r.places("at") {
			shapes = append(shapes, Model{At: at})
		}
	}
	e.conditions = r.conditions(t, nesting{})
	switch e.Kind {
	case Source:
		e.Label, e.Except = cmp.Or(t.String("label"), "remote"), r.config.ruleIDs(t, "except")
		e.Sender = t.Strings("sender")
		r.shape()
	case Sink:
		r.sink()
		r.response()
		r.text()
	case Sanitizer:
		r.cleanedRules()
	case Usual:
		r.usual(shapes)
	case Guard:
		r.guard()
	case View:
		t.Require(r.where, "as")
		e.As = Aspect(t.Choice("as", aspectNames))
	case Type:
		r.alias()
	}
	r.models(shapes)
}

// models makes a model of each shape for each match.
func (r *entryReader) models(shapes []Model) {
	e := r.e
	for _, item := range r.t.Strings("match") {
		matches, err := expand(item)
		if (len(e.Matches)+len(matches))*len(shapes) > limits.EntryModels {
			r.t.ItemErrorf("match", item, "the entry has more than %d pairs of a match and a place", limits.EntryModels)
			return
		}
		block := make([]Model, 0, len(matches)*len(shapes))
		for _, match := range matches {
			var p *pattern
			if e.extends != nil {
				p = &pattern{form: javaMember, owner: match, name: "*"}
			} else if p, err = parsePattern(match, e.Language); err != nil {
				break
			}
			if e.Kind == Type && e.Language == ir.Java && (p.form != javaMember || !isClassName(p.owner)) {
				r.t.ItemErrorf("match", item, "match %q: a Java type fact needs a qualified name without *", match)
			}
			e.Matches = append(e.Matches, match)
			for _, m := range shapes {
				m.Entry, m.Match, m.pattern = e, match, p
				block = append(block, m)
				e.models = append(e.models, &block[len(block)-1])
			}
		}
		if err != nil {
			r.t.ItemErrorf("match", item, "%v", err)
		}
	}
}

func isClassName(s string) bool { return isDotted(s) && !strings.Contains(s, "*") }

func (r *entryReader) places(key string) []Place {
	r.t.Require(r.where, key)
	var places []Place
	for _, item := range expanded(r.t, key) {
		p, err := parsePlace(item, r.e.Language)
		switch {
		case err != nil:
			r.t.ItemErrorf(key, item, "%v", err)
		case p.Root == RootValue && r.e.Kind == Propagator && key == "from" && r.e.Language == ir.JavaScript,
			r.e.Kind == Propagator && (p.Root == RootParam && key == "to" || p.Root == RootResult && key == "from"):
			places = append(places, p)
		case (p.inside() || p.Root == RootValue) && (r.e.Kind == Propagator || r.e.Kind == Guard):
			r.t.ItemErrorf(key, item, "%s works at a call, so its places start with return, this or arg[…], not %q", r.where, item)
		case p.Root == RootShared && (r.e.Kind != Propagator && r.e.Kind != Render || len(p.Steps) == 0):
			r.t.ItemErrorf(key, item, "only a [[propagator]] or a [[render]] may use shared, and then a field of it, such as shared.cache[]")
		default:
			places = append(places, p)
		}
	}
	return places
}

// expanded returns the strings under a key with their braces expanded.
func expanded(t *tomlfile.Table, key string) []string {
	var all []string
	for _, item := range t.Strings(key) {
		texts, err := expand(item)
		if err != nil {
			t.ItemErrorf(key, item, "%v", err)
		}
		if all = append(all, texts...); len(all) > limits.EntryModels {
			t.ItemErrorf(key, item, "%q has more than %d alternatives", key, limits.EntryModels)
			return nil
		}
	}
	return all
}

func (r *entryReader) sink() {
	t, e := r.t, r.e
	t.Require(r.where, "rule")
	if e.Rule = t.String("rule"); e.Rule != "" {
		r.config.checkRule(t, "rule", e.Rule)
	}
	e.Severity, e.Intact, e.Leading = severity(t, "severity"), t.Bool("intact"), t.Bool("leading")
	e.Low, e.Chosen, e.Server = t.String("low"), t.Bool("chosen"), t.Bool("server")
	if !t.Has("placeholder") {
		return
	}
	e.placeholder = compile(t, "placeholder", t.String("placeholder"), "%s")
	annotated := slices.ContainsFunc(e.conditions, func(c *condition) bool { return c.functionAnnotation != nil && !c.negated })
	if e.placeholder != nil && (e.placeholder.NumSubexp() == 0 || !annotated) {
		t.Errorf("placeholder", `"placeholder" needs a group for the name, and an "if" with a function_annotation to search`)
	}
}

func (r *entryReader) cleanedRules() {
	r.shape()
	if r.t.Has("rules") {
		r.t.Require(r.where, "rules")
		r.e.Rules = r.config.ruleIDs(r.t, "rules")
	}
}

func (r *entryReader) propagator() (shapes []Model) {
	t, e := r.t, r.e
	e.Transfer = Transfer(t.Choice("kind", transferNames))
	e.Position = Position(t.Choice("position", positionNames))
	e.KeyedBy = Keying(t.Choice("keyed_by", keyingNames))
	e.Overwrite, e.Normalizes, e.Pattern = t.Bool("overwrite"), t.Bool("normalizes"), t.Bool("pattern")
	e.Restores, e.Decides = r.config.ruleIDs(t, "restores"), r.config.ruleIDs(t, "decides")
	froms, tos := []Place{{}}, r.places("to")
	if t.Has("from") || !e.Overwrite {
		froms = r.places("from")
	}
	if len(froms)*len(tos) > limits.EntryModels {
		t.Errorf("from", "the entry has more than %d pairs of places", limits.EntryModels)
		return nil
	}
	for _, from := range froms {
		for _, to := range tos {
			if need := positionNeeds(e.Position, from, to); need != "" {
				t.Errorf("position", "position %q needs %s", positionNames[e.Position], need)
			}
			if from.Root == RootValue && to.Root != RootThis && (len(from.Steps) > 0 || to.Root != RootShared || len(to.Steps) > 1 || e.Transfer != Same) {
				t.Errorf("from", `a [[propagator]] from "value" shares a whole object, so it needs kind = "value" and a "to" such as shared.request`)
			}
			shapes = append(shapes, r.move(from, to))
		}
	}
	return shapes
}

// positionNeeds says what a propagator's places lack for its position.
func positionNeeds(position Position, from, to Place) string {
	has := func(p Place, kind StepKind) bool {
		return slices.ContainsFunc(p.Steps, func(s Step) bool { return s.Kind == kind })
	}
	switch position {
	case Append, Prepend:
		if !has(to, StepElement) {
			return `a "to" such as this[]`
		}
	case First, Last, RemoveFirst, RemoveLast:
		if !has(from, StepElement) {
			return `a "from" such as this[]`
		}
	case Insert, AtIndex, RemoveIndex:
		if !has(from, StepKeyed) && !has(to, StepKeyed) {
			return "a place such as this[arg[0]]"
		}
	}
	return ""
}

func (r *entryReader) guard() {
	t, e := r.t, r.e
	r.cleanedRules()
	e.When, e.Check = When(t.Choice("when", whenNames)), Check(t.Choice("check", checkNames))
	e.Index, e.Anchored = t.Bool("index"), t.Bool("anchored")
	if e.Check == Always || e.Check == Holds {
		if t.Has("other") && !t.Has("check") {
			t.Errorf("other", `"other" needs a "check" that says what it must be`)
		}
	} else if others := r.places("other"); len(others) > 1 {
		t.Errorf("other", `"other" takes one place`)
	} else if others != nil {
		e.Other = others[0]
	}
}

func (r *entryReader) javaType() []Model {
	t, e := r.t, r.e
	e.extends, e.returns = t.Strings("extends"), t.String("returns")
	if e.Language != ir.Java {
		t.Errorf("language", "the mini-language has no types")
	} else if t.Has("at") || t.Has("is") || t.Has("extends") == t.Has("returns") {
		t.Errorf("match", `a Java [[type]] takes either "extends", on a class, or "returns", on a method`)
	}
	for _, name := range e.extends {
		if !isClassName(name) {
			t.ItemErrorf("extends", name, "%q is not a qualified class name", name)
		}
	}
	if t.Has("returns") && !isClassName(strings.TrimRight(e.returns, "[]")) {
		t.Errorf("returns", "%q is not a qualified type name", e.returns)
	}
	return []Model{{}}
}

func (r *entryReader) alias() {
	t, e := r.t, r.e
	if e.Language != ir.JavaScript {
		return
	}
	if t.Has("extends") || t.Has("returns") {
		t.Errorf("match", `"extends" and "returns" are for Java; a JavaScript [[type]] takes "at" and "is"`)
		return
	}
	t.Require(r.where, "is")
	if e.Is, e.Names = t.String("is"), t.Bool("own"); e.Is == "" {
		return
	}
	if p, err := parsePath(e.Is); !strings.Contains(e.Is, ":") {
		t.Errorf("is", "path %q must start at a module or a file, as in express:Request() or ./lib/db.js:Pool()", e.Is)
	} else if err != nil {
		t.Errorf("is", "path %q: %v", e.Is, err)
	} else if p.form == filePath && e.Names {
		t.Errorf("is", `with "own", "is" takes a path from a module`)
	} else if p.form == filePath {
		e.own = p
	}
}
