// Package confine decides whether untrusted JavaScript that is handed an API can get a
// reference to a critical object. docs/confine.md gives the assumptions.
package confine

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"slices"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/frontends/ses"
	"github.com/spoor-sast/spoor/internal/suggest"
	"github.com/spoor-sast/spoor/ir"
)

//go:embed confine.dl
var rules string

// Verdict is the answer.
type Verdict string

// The verdicts.
const (
	Confined Verdict = "confined"
	Leaks    Verdict = "leaks"
	Unknown  Verdict = "unknown"
)

// Note is a step of a leak, or a reason for not knowing.
type Note struct {
	Span ir.Span
	Text string
}

// Leak is one way for the untrusted code to get a critical object.
type Leak struct {
	Critical string
	// Made is where the object is made, and Exit where it leaves the file's code.
	Made, Exit ir.Span
	Steps      []Note
}

// Result is the outcome of Check. Reasons may accompany leaks.
type Result struct {
	Leaks   []Leak
	Reasons []Note
}

// Verdict sums the result up.
func (r *Result) Verdict() Verdict {
	switch {
	case len(r.Leaks) > 0:
		return Leaks
	case len(r.Reasons) > 0:
		return Unknown
	}
	return Confined
}

// maxTuples bounds the analysis, whose answer is then unknown.
const maxTuples = 20_000_000

// Check hands the values of the variables named api to untrusted code, and looks for a way
// in which that can get an object that a variable named in critical holds.
func Check(ctx context.Context, file *ir.File, api, critical []string) (*Result, error) {
	program, err := ses.Encode(ctx, file)
	if err != nil {
		return nil, err
	}
	c, err := newChecker(file, program)
	if err != nil {
		return nil, err
	}
	r := &Result{}
	for _, gap := range program.Gaps {
		r.Reasons = append(r.Reasons, Note{gap.Span, gap.Reason})
	}
	switch err := c.check(ctx, r, api, critical); {
	case errors.Is(err, engine.ErrBudget):
		r.Reasons = append(r.Reasons, Note{Text: fmt.Sprintf("the analysis outgrew its budget of %d facts", maxTuples)})
	case err != nil:
		return nil, err
	}
	slices.SortStableFunc(r.Reasons, func(a, b Note) int { return int(a.Span.Start) - int(b.Span.Start) })
	r.Reasons = slices.Compact(r.Reasons)
	return r, nil
}

// target is a critical object.
type target struct {
	name   string
	object object
}

// check runs in three stages: the file alone, then with the untrusted code, and then with
// all code that has no model siding with it. Only a leak of the second stage is certain
// enough to be called one.
func (c *checker) check(ctx context.Context, r *Result, api, critical []string) error {
	var handed []ses.Binding
	for _, name := range api {
		bindings, err := c.bindings(name)
		if err != nil {
			return fmt.Errorf("--api: %w", err)
		}
		handed = append(handed, bindings...)
	}
	if err := c.solve(ctx); err != nil {
		return err
	}
	late := c.frozenLate()
	var targets []target
	for _, name := range critical {
		found, err := c.targets(r, name)
		if err != nil {
			return fmt.Errorf("--critical: %w", err)
		}
		targets = append(targets, found...)
	}

	for _, b := range handed {
		c.assign(untrustedVar, variable(b.Var), "hand", c.note(ses.Statement{Name: b.Name, Span: b.Span}))
	}
	if err := c.solve(ctx); err != nil {
		return err
	}
	for _, t := range targets {
		if c.stack.Contains(untrustedVar, t.object) {
			r.Leaks = append(r.Leaks, c.leak(t))
		}
	}
	if len(r.Leaks) > 0 {
		return nil
	}

	c.assign(untrustedVar, libraryInbox, "", nowhere)
	c.assign(libraryOutbox, untrustedVar, "", nowhere)
	c.db.Relation("Thawed").Append(late...)
	if err := c.solve(ctx); err != nil {
		return err
	}
	for _, t := range targets {
		if c.stack.Contains(untrustedVar, t.object) {
			r.Reasons = append(r.Reasons, c.doubt(t))
		}
	}
	return nil
}

// bindings returns the top-level variable of a name or, failing that, all others.
func (c *checker) bindings(name string) ([]ses.Binding, error) {
	var found []ses.Binding
	var names []string
	for _, b := range c.program.Bindings {
		if names = append(names, b.Name); b.Name == name && b.Top {
			return []ses.Binding{b}, nil
		} else if b.Name == name {
			found = append(found, b)
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("%s declares no variable %q%s", c.file.Path, name, suggest.Hint(name, names))
	}
	return found, nil
}

// targets returns the objects that the variables of a name hold before any untrusted code runs.
func (c *checker) targets(r *Result, name string) (targets []target, err error) {
	bindings, err := c.bindings(name)
	for _, b := range bindings {
		foreign := false
		for t := range c.stack.Index(0).Lookup(variable(b.Var)) {
			if o := c.objects[t[1]]; !o.builtin && !slices.Contains(targets, target{name, t[1]}) {
				targets = append(targets, target{name, t[1]})
			}
			foreign = foreign || t[1] == libraryObject
		}
		if foreign {
			// A token goes wherever the variable's value goes, which shows leaks but cannot rule them out.
			token := c.newObject(objectInfo{span: b.Span, label: "the value of " + name})
			c.stack.Insert(variable(b.Var), token)
			targets = append(targets, target{name, token})
			r.Reasons = append(r.Reasons, Note{b.Span, name + " comes from code outside the file, which may give it out in other ways"})
		}
	}
	if err == nil && len(targets) == 0 && len(r.Reasons) == 0 {
		err = fmt.Errorf("%s holds no object in %s; only references can be confined, not text or numbers", name, c.file.Path)
	}
	return targets, err
}

// solve runs the rules, and gives a body to each built-in function that they find called.
func (c *checker) solve(ctx context.Context) error {
	callees := c.db.Relation("Callee")
	for {
		if err := c.db.Run(ctx); err != nil || c.resolved == callees.Len() {
			return err
		}
		for end := callees.Len(); c.resolved < end; c.resolved++ {
			t := slices.Clone(callees.At(c.resolved))
			if c.objects[t[1]].native != nil {
				c.insert("Instance", t[0], t[1], c.instance(t[1], t[2]))
			}
		}
	}
}

func newChecker(file *ir.File, program *ses.Program) (*checker, error) {
	compiled, err := engine.Compile(engine.Source{Name: "confine.dl", Text: rules})
	if err != nil {
		return nil, err
	}
	c := &checker{
		file: file, program: program, symbols: engine.NewSymbols(), vars: variable(ses.Var(program.Vars)), fieldIDs: map[string]field{},
		slots: map[[2]engine.Value]engine.Value{}, instances: map[[2]engine.Value]object{}, globals: map[string]object{}, made: map[ses.Var]object{},
		frozenBy: map[object]ses.Statement{},
	}
	c.db, err = compiled.New(engine.Options{Symbols: c.symbols, Jobs: 1, MaxTuples: maxTuples, Functors: map[string]engine.Functor{
		"slot":     func(x []engine.Value) engine.Value { return c.slot(x[0], x[1]) },
		"overlaps": func(x []engine.Value) engine.Value { return bit(c.overlaps(x[0], x[1]) || c.overlaps(x[1], x[0])) },
		"public":   func(x []engine.Value) engine.Value { return engine.Value(visibilityOf(c.fields[x[0]])) },
	}})
	if err != nil {
		return nil, err
	}
	c.stack = c.db.Relation("Stack")
	c.startHeap()
	for _, s := range program.Statements {
		at := c.note(s)
		c.add(s, at)
		if s.Key.Name == linkName && (s.Op == ses.Load || s.Op == ses.Store) {
			s.Key.Name = ownLinkName
			c.add(s, at)
		}
	}
	c.freeze()
	return c, nil
}

func bit(b bool) engine.Value {
	if b {
		return 1
	}
	return 0
}
