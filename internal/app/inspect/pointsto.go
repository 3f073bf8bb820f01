package inspect

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spoor-sast/spoor/internal/app/analysis"
	"github.com/spoor-sast/spoor/internal/app/facts"
	"github.com/spoor-sast/spoor/internal/app/project"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
)

// A PointerQuery says what to ask of the points-to analysis.
type PointerQuery struct {
	Of           []string
	Pairs        [][2]string
	Calls, Stats bool
}

// Pointers is the answer to a PointerQuery. The JSON format is its encoding.
type Pointers struct {
	// Context is the flavour that gave the answer, after any stepping down.
	Context  string        `json:"context"`
	PointsTo []PointsTo    `json:"pointsTo,omitempty"`
	Aliases  []Aliasing    `json:"aliases,omitempty"`
	Calls    []CallEdge    `json:"calls,omitempty"`
	Stats    *PointerStats `json:"stats,omitempty"`
}

// Located is an object or a function, with its position if it has one.
type Located struct {
	Name   string `json:"name"`
	File   string `json:"file,omitempty"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
}

// PointsTo is what one place may point to.
type PointsTo struct {
	Place   string    `json:"place"`
	Objects []Located `json:"objects"`
	// Unknown says that it may also hold a value from code without source.
	Unknown bool `json:"unknown"`
}

// Aliasing says whether two places may hold one object.
type Aliasing struct {
	Places [2]string `json:"places"`
	// Answer is "may", "no", or "unknown" if only code without source could make them alias.
	Answer  string    `json:"answer"`
	Objects []Located `json:"objects"`
}

// CallEdge is one target of one call.
type CallEdge struct {
	Caller Located `json:"caller"`
	Line   int     `json:"line"`
	Column int     `json:"column"`
	Callee Located `json:"callee"`
	// Callback says that the call is to a library, which in turn runs the callee.
	Callback bool `json:"callback,omitempty"`
}

// PointerStats is the size and the cost of the analysis.
type PointerStats struct {
	Projected pointsto.Sizes `json:"withoutContexts"`
	Facts     pointsto.Sizes `json:"withContexts"`
	// Clones is a decimal number, since it may be too large for a JSON reader.
	Clones  string  `json:"clones,omitempty"`
	Seconds float64 `json:"seconds"`
}

// AskPointers analyses a project whole and answers a query.
func AskPointers(ctx context.Context, p *project.Project, q PointerQuery) (*Pointers, error) {
	if err := analysis.Fold(ctx, p.Program, p.Config, p.Jobs); err != nil {
		return nil, err
	}
	matcher, err := p.Config.Bind(p.Program)
	if err != nil {
		return nil, err
	}
	deadline, _ := ctx.Deadline()
	r, err := pointsto.Analyze(ctx, p.Program, matcher,
		pointsto.Options{Context: p.Context, Encoding: p.ContextEncoding, Jobs: p.Jobs, Whole: true, MaxMemory: p.MaxMemory, Deadline: deadline})
	if err != nil {
		return nil, err
	}
	stats := r.Stats()
	answer, a := &Pointers{Context: stats.Context}, pointerAsker{p, r, facts.NewNames(p.Program)}
	for _, place := range q.Of {
		objects, unknown, err := a.objects(place)
		if err != nil {
			return nil, err
		}
		answer.PointsTo = append(answer.PointsTo, PointsTo{place, a.describe(objects), unknown})
	}
	for _, pair := range q.Pairs {
		aliasing, err := a.alias(pair)
		if err != nil {
			return nil, err
		}
		answer.Aliases = append(answer.Aliases, aliasing)
	}
	if q.Calls {
		answer.Calls = a.calls()
	}
	if q.Stats {
		answer.Stats = &PointerStats{Projected: stats.Projected, Facts: stats.Facts, Seconds: stats.Time.Seconds()}
		if stats.Clones != nil {
			answer.Stats.Clones = stats.Clones.String()
		}
	}
	return answer, nil
}

type pointerAsker struct {
	project *project.Project
	result  *pointsto.Result
	names   *facts.Names
}

func (a pointerAsker) objects(place string) (objects []pointsto.Object, unknown bool, err error) {
	probes, err := findPlaces(a.project, a.names, place, false)
	seen := map[pointsto.Object]bool{}
	for _, probe := range probes {
		if slices.Contains(probe.Fields, ir.Star) {
			return nil, false, fmt.Errorf("%s: name each field, since .* stands for no one object", place)
		}
		unknown = unknown || a.result.Unknown(probe.Value, probe.Fields...)
		for _, o := range a.result.Objects(probe.Value, probe.Fields...) {
			if !seen[o] {
				seen[o], objects = true, append(objects, o)
			}
		}
	}
	slices.SortStableFunc(objects, func(x, y pointsto.Object) int { return int(x.Site) - int(y.Site) })
	return objects, unknown, err
}

func (a pointerAsker) alias(pair [2]string) (Aliasing, error) {
	x, xUnknown, err := a.objects(pair[0])
	if err != nil {
		return Aliasing{}, err
	}
	y, yUnknown, err := a.objects(pair[1])
	if err != nil {
		return Aliasing{}, err
	}
	answer := "no"
	if xUnknown && (yUnknown || len(y) > 0) || yUnknown && len(x) > 0 {
		answer = "unknown"
	}
	if x = slices.DeleteFunc(x, func(o pointsto.Object) bool { return !slices.Contains(y, o) }); len(x) > 0 {
		answer = "may"
	}
	return Aliasing{pair, answer, a.describe(x)}, nil
}

func (a pointerAsker) describe(objects []pointsto.Object) []Located {
	list := make([]Located, len(objects))
	for i, o := range objects {
		if list[i].Name = a.result.Describe(o); o.Site != 0 {
			f, v := a.project.Program.At(o.Site)
			list[i] = locate(list[i].Name, f.File, f.Instrs[v].Span)
		}
	}
	return list
}

func locate(name string, file *ir.File, at ir.Span) Located {
	line, column := file.Position(at.Start)
	return Located{name, file.Path, line, column}
}

// locateFunction names a function as a place does, so that the answer can be asked about in turn.
func locateFunction(f *ir.Func) Located { return locate(facts.FunctionName(f), f.File, f.Span) }

func (a pointerAsker) calls() (edges []CallEdge) {
	for _, f := range a.project.Program.Funcs {
		for v := range f.Instrs {
			id, in := f.IDOf(ir.Value(v)), &f.Instrs[v]
			if in.Op != ir.OpCall {
				continue
			}
			targets := a.result.Targets(id)
			for i, q := range slices.Concat(targets, a.result.Callbacks(id)) {
				line, column := f.File.Position(facts.Start(in))
				edges = append(edges, CallEdge{locateFunction(f), line, column, locateFunction(q), i >= len(targets)})
			}
		}
	}
	return edges
}

func (l Located) String() string {
	if l.File == "" {
		return l.Name
	}
	return fmt.Sprintf("%s (%s:%d:%d)", l.Name, l.File, l.Line, l.Column)
}

const unknownValue = "a value from code without source"

// Write prints the answer for a person to read.
func (p *Pointers) Write(out io.Writer) error {
	w := bufio.NewWriter(out)
	list := func(objects []Located) {
		for _, o := range objects {
			fmt.Fprintf(w, "  %s\n", o)
		}
	}
	for _, to := range p.PointsTo {
		if len(to.Objects) == 0 && !to.Unknown {
			fmt.Fprintf(w, "%s points to no object\n", to.Place)
			continue
		}
		fmt.Fprintf(w, "%s may point to\n", to.Place)
		if list(to.Objects); to.Unknown {
			fmt.Fprintf(w, "  %s\n", unknownValue)
		}
	}
	verdicts := map[string]string{"may": "may alias, through", "no": "do not alias", "unknown": "alias only if code without source makes them"}
	for _, a := range p.Aliases {
		fmt.Fprintf(w, "%s and %s %s\n", a.Places[0], a.Places[1], verdicts[a.Answer])
		list(a.Objects)
	}
	for _, e := range p.Calls {
		verb := "calls"
		if e.Callback {
			verb = "calls a library that runs"
		}
		fmt.Fprintf(w, "%s:%d:%d: %s %s %s\n", e.Caller.File, e.Line, e.Column, e.Caller.Name, verb, e.Callee)
	}
	if s := p.Stats; s != nil {
		table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
		fmt.Fprintf(table, "%s\treach\tpts\thpts\tcall\ttotal\n", p.Context)
		for i, n := range []pointsto.Sizes{s.Projected, s.Facts} {
			fmt.Fprintf(table, "%s contexts\t%d\t%d\t%d\t%d\t%d\n", []string{"without", "with"}[i], n.Reach, n.Pts, n.Hpts, n.Call, n.Total())
		}
		if err := table.Flush(); err != nil {
			return err
		}
		if s.Clones != "" {
			fmt.Fprintf(w, "clones: %s\n", s.Clones)
		}
		fmt.Fprintf(w, "time: %.3f s\n", s.Seconds)
	}
	return w.Flush()
}

// WriteJSON prints the answer's encoding.
func (p *Pointers) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(p)
}

// WriteDot prints the calls and the points-to pairs as a Graphviz graph.
func (p *Pointers) WriteDot(out io.Writer) error {
	w := bufio.NewWriter(out)
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", " ")
	seen := map[string]bool{}
	edge := func(from, to, style string) {
		if line := fmt.Sprintf("  \"%s\" -> \"%s\"%s;\n", quote.Replace(from), quote.Replace(to), style); !seen[line] {
			seen[line] = true
			w.WriteString(line)
		}
	}
	w.WriteString("digraph pointsto {\n  rankdir=LR;\n  node [shape=box];\n")
	for _, to := range p.PointsTo {
		for _, o := range to.Objects {
			edge(to.Place, o.String(), "")
		}
		if to.Unknown {
			edge(to.Place, unknownValue, " [style=dashed]")
		}
	}
	for _, a := range p.Aliases {
		for _, o := range a.Objects {
			edge(a.Places[0], o.String(), "")
			edge(a.Places[1], o.String(), "")
		}
	}
	for _, e := range p.Calls {
		edge(e.Caller.String(), e.Callee.String(), map[bool]string{true: " [style=dashed]"}[e.Callback])
	}
	w.WriteString("}\n")
	return w.Flush()
}
