// Package advice finds what AspectJ advice writes into the arguments of a method before it runs.
package advice

import (
	"regexp"
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
	"github.com/spoor-sast/spoor/queries"
)

const (
	annotations = "org.aspectj.lang.annotation."
	before      = annotations + "Before"
	around      = annotations + "Around"
	proceeding  = "org.aspectj.lang.ProceedingJoinPoint"
)

// Write is a write of advice to a place below a parameter of the advised method.
type Write struct {
	Advice *ir.Func
	Param  int
	Fields []string
	Value  ir.ID // what is written; for a removal, its function's None
	// Cleans says that the method never runs without it, and that no advice puts outside data there.
	Cleans bool

	always, foreign bool
}

func (w *Write) samePlace(other *Write) bool {
	return w.Param == other.Param && slices.Equal(w.Fields, other.Fields)
}

// Aspects is the advice of a program.
type Aspects struct {
	program *ir.Program
	points  *pointsto.Result
	advice  []advice
	syntax  syntax
}

type advice struct {
	f        *ir.Func
	pointcut string
	around   bool
}

// Find gathers the advice that runs before methods.
func Find(program *ir.Program, points *pointsto.Result) *Aspects {
	a := &Aspects{program: program, points: points, syntax: syntax{map[string]*expression{}, map[string]*regexp.Regexp{}}}
	for _, c := range program.Classes {
		if !annotated(c.Annotations, annotations+"Aspect") {
			continue
		}
		for _, f := range c.Methods {
			for _, note := range f.Annotations {
				if !f.Abstract && (note.Name == before || note.Name == around) {
					a.advice = append(a.advice, advice{f, note.Args["value"], note.Name == around})
				}
			}
		}
	}
	return a
}

func annotated(notes []ir.Annotation, name string) bool {
	return slices.ContainsFunc(notes, func(note ir.Annotation) bool { return note.Name == name })
}

// Before returns the writes of the advice that applies to a method.
func (a *Aspects) Before(method *ir.Func) (writes []Write) {
	if method.Class == nil || method.Static || method.Name == "new" {
		return nil
	}
	for _, ad := range a.advice {
		cut := pointcut{advice: ad.f, method: method, bound: map[string]int{}, syntax: &a.syntax}
		if !cut.matches(ad.pointcut, 0) {
			continue
		}
		run := &frame{Aspects: a, method: method, f: ad.f, around: ad.around, known: map[ir.Value]value{}}
		for _, p := range ad.f.Params {
			if i, ok := cut.bound[p.Name]; ok {
				run.known[p.Value] = value{kind: argument, param: i}
			} else if p.Type == "org.aspectj.lang.JoinPoint" || p.Type == proceeding {
				run.known[p.Value] = value{kind: joinPoint}
			}
		}
		for _, w := range run.writes() {
			w.Advice = ad.f
			writes = append(writes, w)
		}
	}
	for i := range writes {
		w := &writes[i]
		w.Cleans = w.always && !calledDirectly(method) &&
			!slices.ContainsFunc(writes, func(other Write) bool { return other.foreign && other.samePlace(w) })
	}
	return writes
}

// calledDirectly reports whether a method's own object calls it, which goes round the proxy that runs advice.
func calledDirectly(method *ir.Func) bool {
	var calls func(f *ir.Func) bool
	calls = func(f *ir.Func) bool {
		return slices.ContainsFunc(f.Instrs, func(in ir.Instr) bool {
			if closure := in.Closure(); closure != nil && closure != f {
				return calls(closure)
			}
			call := in.Call()
			return call != nil && call.Target == method &&
				(in.Args[ir.ThisArg] == ir.This || f.Instrs[in.Args[ir.ThisArg]].Op == ir.OpGet)
		})
	}
	return slices.ContainsFunc(method.Class.Methods, calls)
}

// Model returns the sanitizer that a write amounts to if it cleans.
func (w *Write) Model() *queries.Model {
	line, _ := w.Advice.File.Position(w.Advice.Span.Start)
	origin := queries.Origin{File: w.Advice.File.Path, Line: line}
	return &queries.Model{Entry: &queries.Entry{Kind: queries.Sanitizer, Origin: origin}, Match: w.Advice.String()}
}
