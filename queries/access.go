package queries

import "regexp"

// AdminForm says how the function of an [[admin]] entry keeps others out.
type AdminForm uint8

// The values of "is".
const (
	// AdminFunction is a handler or middleware that runs to its end only for an administrator.
	AdminFunction AdminForm = iota
	// AdminCall throws for anyone else.
	AdminCall
	// AdminMaker returns middleware that lets only an administrator go on.
	AdminMaker
	// AdminTest returns true only for an administrator.
	AdminTest
)

var adminForms = []string{"function", "check", "maker", "test"}

// access is the part of an entry that says who or what a finding concerns.
type access struct {
	Except []string // Source: the rules that its data cannot break
	Sender []string // Source: the members of a message that say who sent it
	Low    string   // Sink and Usual: why its findings are low, if they are
	Chosen bool     // Sink: a library's caller who gives the whole value has chosen it
	Server bool     // Sink: it does no harm in a page

	Form  AdminForm      // Admin
	Roles *regexp.Regexp // Admin: the call names some roles, and this is found in each; nil for any call
}

func (r *entryReader) admin() []Model {
	t, e := r.t, r.e
	if e.Form = AdminForm(t.Choice("is", adminForms)); e.Form == AdminFunction {
		if t.Has("roles") {
			t.Errorf("roles", `"roles" is about a call's arguments, so it needs is = "check", "maker" or "test"`)
		}
		return []Model{{At: Place{Root: RootResult}}}
	}
	if t.Has("roles") {
		e.Roles = compile(t, "roles", t.String("roles"), "%s")
	}
	return []Model{{}}
}

func (r *entryReader) usual(shapes []Model) {
	r.cleanedRules()
	r.t.Require(r.where, "low")
	r.e.Low = r.t.String("low")
	for _, m := range shapes {
		if m.At.Root != RootReturn && m.At.Root != RootValue {
			r.t.Errorf("at", "%s is about what a call or a property gives, so its places start with return or value", r.where)
		}
	}
}
