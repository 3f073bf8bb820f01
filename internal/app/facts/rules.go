package facts

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/internal/text"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Additions lists the relations through which users' rules add to the analysis.
func Additions() []Relation {
	return []Relation{
		{Name: "AddFlow", Columns: []string{"from", "to"}, Doc: "what the variable from holds also flows to the variable to"},
		{Name: "AddSource", Columns: []string{"x", "label"}, Doc: "x is data with this label"},
		{Name: "AddSink", Columns: []string{"l", "x", "rule"}, Doc: "data in x breaks the rule at l"},
		{Name: "AddAlarm", Columns: []string{"l", "rule"}, Doc: "l breaks the rule, whatever flows there"},
	}
}

// Bounds on users' rules, which arithmetic can keep from ever ending.
const (
	maxRulesSize = 16 << 20
	maxTuples    = 50_000_000
	maxRounds    = 100
)

// Rules is users' Datalog. It is a program of its own, so that its names cannot
// clash with those inside the analyses. A nil *Rules adds nothing.
type Rules struct {
	program *engine.Program
	reads   []Relation
}

// ReadRules reads and checks files of rules. It returns nil if there are none.
func ReadRules(files []string) (*Rules, error) {
	if len(files) == 0 {
		return nil, nil
	}
	var prelude, all strings.Builder
	for _, r := range Relations() {
		fmt.Fprintf(&prelude, "%s\n.input %s\n", r.Declaration(), r.Name)
	}
	for _, r := range Additions() {
		fmt.Fprintf(&prelude, "%s\n.output %s\n", r.Declaration(), r.Name)
	}
	sources := []engine.Source{{Name: "Spoor's relations", Text: prelude.String()}}
	for _, file := range files {
		src, err := text.ReadFile(file, maxRulesSize)
		if err != nil {
			return nil, fmt.Errorf("rules: %w", err)
		}
		sources = append(sources, engine.Source{Name: file, Text: string(src)})
		all.Write(append(src, '\n'))
	}
	program, err := engine.Compile(sources...)
	if err != nil {
		return nil, err
	}
	// Only the relations that the text names are worth computing.
	named := map[string]bool{}
	for _, m := range regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|//.*|(?s:/\*.*?\*/)|(\w+)`).FindAllStringSubmatch(all.String(), -1) {
		named[m[1]] = true
	}
	return &Rules{program, slices.DeleteFunc(Relations(), func(r Relation) bool { return !named[r.Name] })}, nil
}

// Own lists the relations that the rules declare or add to. View.Rows reads them
// from the view that Run returns.
func (u *Rules) Own() []Relation {
	if u == nil {
		return nil
	}
	var own []Relation
	for _, info := range u.program.Relations()[len(Relations()):] {
		r := Relation{Name: info.Name, Doc: "from --rules", Stage: Scanned, rows: func(v *View, add func(...string)) {
			var facts strings.Builder
			v.err = v.own.Relation(info.Name).WriteFacts(&facts)
			for line := range strings.Lines(facts.String()) {
				add(strings.Split(strings.TrimSuffix(line, "\n"), "\t")...)
			}
		}}
		for _, c := range info.Columns {
			if c.Kind == engine.Number {
				c.Name += ":number"
			}
			r.Columns = append(r.Columns, c.Name)
		}
		own = append(own, r)
	}
	return own
}

// Analyze is analysis.Run with what the rules add.
func (u *Rules) Analyze(ctx context.Context, prog *ir.Program, config *queries.Config, o analysis.Options) (*analysis.Result, error) {
	if u == nil {
		return analysis.Run(ctx, prog, config, o)
	}
	v, err := u.Run(ctx, prog, config, o, Scanned)
	if err != nil {
		return nil, err
	}
	return v.Result, nil
}

// Run analyses a program as far as the relations of a stage need, with what the
// rules add.
func (u *Rules) Run(ctx context.Context, prog *ir.Program, config *queries.Config, o analysis.Options, stage Stage) (*View, error) {
	if stage == Lowered {
		if err := analysis.Fold(ctx, prog, config, o.Jobs); err != nil {
			return nil, err
		}
		return NewView(ctx, &analysis.Result{Program: prog}), nil
	}
	o.Exhaustive = stage == Exhaustive || u != nil && slices.ContainsFunc(u.reads, func(r Relation) bool { return r.Stage == Exhaustive })
	// With any extra source the analysis declares the relations that take the
	// additions, and follows the data of rules that have no sink yet.
	o.Extra = append(slices.Clone(o.Extra), engine.Source{})
	var e *extension
	o.Prepare = func(r *analysis.Result, db *engine.Database, symbols *engine.Symbols) error {
		e = &extension{Rules: u, View: NewView(ctx, r), config: config, jobs: o.Jobs, symbols: symbols}
		if u == nil {
			return nil
		}
		return e.settle(db)
	}
	r, err := analysis.Run(ctx, prog, config, o)
	if err != nil {
		return nil, err
	}
	return e.View, e.addAlarms(r)
}

// An extension is one application of the rules to a program.
type extension struct {
	Rules *Rules
	*View
	config  *queries.Config
	jobs    int
	symbols *engine.Symbols // of the taint analysis
	mine    *engine.Symbols // of the rules
}

// settle runs the analysis and the rules in turn until the rules add nothing.
func (e *extension) settle(db *engine.Database) error {
	fixed := !slices.ContainsFunc(e.Rules.reads, func(r Relation) bool { return r.Stage != Lowered })
	for range maxRounds {
		if err := db.Run(e.ctx); err != nil {
			return err
		}
		if err := e.evaluate(); err != nil {
			return err
		}
		if grew, err := e.feed(db); err != nil || !grew || fixed {
			return err
		}
	}
	return fmt.Errorf("rules: they still add to the analysis after %d rounds", maxRounds)
}

// evaluate runs the rules afresh, since they may negate what has grown.
func (e *extension) evaluate() (err error) {
	e.mine = engine.NewSymbols()
	if e.own, err = e.Rules.program.New(engine.Options{Symbols: e.mine, Jobs: e.jobs, MaxTuples: maxTuples}); err != nil {
		return fmt.Errorf("rules: %w", err)
	}
	for _, r := range e.Rules.reads {
		relation, tuple := e.own.Relation(r.Name), make([]engine.Value, len(r.Columns))
		r.rows(e.View, func(row ...string) {
			for i, field := range row {
				if strings.HasSuffix(r.Columns[i], ":number") {
					number, _ := strconv.Atoi(field)
					tuple[i] = engine.Value(number)
				} else {
					tuple[i] = e.mine.Intern(escapes.Replace(field))
				}
			}
			relation.Insert(tuple...)
		})
	}
	if e.err != nil {
		return e.err
	}
	// The analysis would take ErrBudget for its own.
	if err = e.own.Run(e.ctx); errors.Is(err, engine.ErrBudget) {
		return fmt.Errorf("rules: they derive more than %d tuples; does a recursive rule count without a bound?", maxTuples)
	}
	return err
}

// feed hands the additions to the taint analysis, and reports whether any was new.
func (e *extension) feed(db *engine.Database) (grew bool, err error) {
	for _, r := range Additions()[:3] {
		tuples, err := e.resolve(r)
		if err != nil {
			return false, err
		}
		for _, tuple := range tuples {
			grew = db.Relation(strings.Replace(r.Name, "Add", "Extra", 1)).Insert(tuple...) || grew
		}
	}
	return grew, nil
}

// resolve turns the names in an addition into instructions, and into symbols of
// the taint analysis. It leaves out the tuples of rules that are not selected.
func (e *extension) resolve(r Relation) ([][]engine.Value, error) {
	var tuples [][]engine.Value
	relation := e.own.Relation(r.Name)
	for i := range relation.Len() {
		tuple, selected := slices.Clone(relation.At(i)), true
		for j, column := range r.Columns {
			name := e.mine.Name(tuple[j])
			if column != "rule" && column != "label" {
				id, ok := e.Lookup(name)
				if !ok {
					return nil, fmt.Errorf("rules: column %s of %s holds %q, which is no instruction, nor a variable of a function", column, r.Name, name)
				}
				tuple[j] = engine.Value(id)
				continue
			}
			tuple[j] = e.symbols.Intern(name)
			if column == "rule" && e.rule(name) == nil {
				if selected = false; e.config.Rule(name) == nil {
					return nil, e.unknownRule(r, name)
				}
			}
		}
		if selected {
			tuples = append(tuples, tuple)
		}
	}
	return tuples, nil
}

func (e *extension) rule(id string) *queries.Rule {
	if i := slices.IndexFunc(e.Result.Rules, func(r *queries.Rule) bool { return r.ID == id }); i >= 0 {
		return e.Result.Rules[i]
	}
	return nil
}

func (e *extension) unknownRule(r Relation, id string) error {
	var ids []string
	for _, rule := range e.Result.Rules {
		ids = append(ids, rule.ID)
	}
	if nearest := suggest.Nearest(id, ids); nearest != "" {
		return fmt.Errorf("rules: %s names the unknown rule %q; did you mean %q?", r.Name, id, nearest)
	}
	return fmt.Errorf("rules: %s names the unknown rule %q; declare it with [[rule]] in a TOML file", r.Name, id)
}

// addAlarms adds a finding, which is its own source, for each tuple of AddAlarm.
func (e *extension) addAlarms(r *analysis.Result) error {
	if e.own == nil {
		return nil
	}
	tuples, err := e.resolve(Additions()[3])
	for _, tuple := range tuples {
		at, rule := ir.ID(tuple[0]), e.rule(e.symbols.Name(tuple[1]))
		f, v := r.Program.At(at)
		here := analysis.Location{Func: f, Span: ir.Span{Start: Start(&f.Instrs[v]), End: max(Start(&f.Instrs[v]), f.Instrs[v].Span.End)}}
		known := func(other analysis.Finding) bool {
			return other.Rule == rule && other.Sink.Func.File == f.File && other.Sink.Span.Start == here.Span.Start
		}
		if !slices.ContainsFunc(r.Findings, known) {
			source := analysis.Source{Location: here, Trace: []analysis.Step{{Location: here, Text: "is reported by a Datalog rule"}}}
			r.Findings = append(r.Findings, analysis.Finding{Rule: rule, Severity: rule.Severity, At: at, Sink: here, Sources: []analysis.Source{source}})
		}
	}
	return err
}
