package lang

import "slices"

// Ready reports whether l can run, without searching a relation, once the given variables are bound.
func (l *Literal) Ready(bound []bool) bool {
	switch {
	case l.Form == Pack && bound[l.Out]:
		return true
	case l.Form == Compare && l.Op == "=" && !l.Negated:
		return bound[l.Args[0]] || bound[l.Args[1]]
	}
	for _, t := range l.Args {
		if t != Any && !bound[t] {
			return false
		}
	}
	return true
}

// Bind marks the variables that have values after l has run.
func (l *Literal) Bind(bound []bool) {
	for _, t := range l.Args {
		if t != Any {
			bound[t] = true
		}
	}
	if l.Out != Any {
		bound[l.Out] = true
	}
}

// checkSafety fails unless every variable gets its values from a positive atom or an equation.
func checkSafety(r *Rule) {
	r.checkBody(r.Body, r.Initial(), r.Head.Args)
}

func (r *Rule) checkBody(body []Literal, bound []bool, results []Term) {
	done := make([]bool, len(body))
	for progress := true; progress; {
		progress = false
		for i := range body {
			l := &body[i]
			if done[i] || !l.Positive() && !l.Ready(bound) {
				continue
			}
			if l.Form == Aggregate {
				r.checkBody(l.Body, slices.Clone(bound), []Term{l.Target})
			}
			l.Bind(bound)
			done[i], progress = true, true
		}
	}
	// A temporary is unbound only when a written variable is, and the arguments come before their uses.
	for i := range body {
		if !done[i] {
			r.requireBound(body[i].Args, bound)
		}
	}
	r.requireBound(results, bound)
	if i := slices.Index(done, false); i >= 0 {
		r.fail(body[i].Pos, "nothing gives this literal its values")
	}
}

func (r *Rule) requireBound(terms []Term, bound []bool) {
	for _, t := range terms {
		if t != Any && !bound[t] && r.Vars[t].Name != "" {
			r.fail(r.Vars[t].Pos, "variable %s is unsafe: no positive atom or equation gives it a value", r.Vars[t].Name)
		}
	}
}
