package queries

import "github.com/spoor-sast/spoor/ir"

// binding is the part of an entry that says what a token of a dependency injector stands for.
type binding struct {
	// Token is an operand. A receiver stands for the first argument of the call that made it.
	Token   Place
	Classes []Place // it stands for their instances
	Gives   []Place // it stands for these
	Alias   Place   // it stands for what this token does
}

func (r *entryReader) binding() (shapes []Model) {
	t, e := r.t, r.e
	t.Require(r.where, "token")
	e.Token, e.Classes, e.Alias = r.operand("token"), r.operands("class"), r.operand("alias")
	if t.Has("gives") {
		e.Gives = r.places("gives")
	}
	binds := t.Has("class") || t.Has("gives") || t.Has("alias")
	switch {
	case e.Language != ir.JavaScript:
		t.Errorf("match", "a [[binding]] is for JavaScript")
	case binds == t.Has("at"):
		t.Errorf("match", `a [[binding]] takes either "at", or some of "class", "gives" and "alias"`)
	}
	return []Model{{At: r.operand("at")}}
}
