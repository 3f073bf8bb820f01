package shape

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
)

// Replacement is a call that replaces what a pattern finds.
type Replacement struct {
	Pattern Pattern
	// With is the new text, split where it repeats the match. It is nil if the program computes it.
	With []string
	All  bool // every match, and not only the first
}

// Replacing returns the effect of the last of some replacements, each of which is given the result
// of the one before. Those matter because escapes work together: a quote is safe behind a
// backslash only if backslashes were doubled first.
func Replacing(chain ...Replacement) Effect {
	r := &replacing{Replacement: chain[len(chain)-1], name: fmt.Sprintf("replacing %#v", chain)}
	r.read = sync.OnceFunc(func() { r.result, r.changes = r.outcome(chain) })
	return r
}

type replacing struct {
	Replacement
	name    string
	read    func()
	result  Shape
	changes []Change
	// rewrite is set if the replacement takes one character at a time, or deletes.
	rewrite func(string) string
}

func (r *replacing) String() string { return r.name }

// Leads keeps what the result can meet, of the need and of what the replacement makes of it.
func (r *replacing) Leads(t *Table, need int) (to Set) {
	r.read()
	made := Set(1) << need
	for _, c := range r.changes {
		made |= c.Leads(t, need)
	}
	for i, n := range t.Needs {
		// Turning backslashes into slashes makes one attack of another.
		if example := t.Needs[need].Examples[0]; r.rewrite != nil && n != object && !n.MetBy(example) && n.MetBy(r.rewrite(example)) {
			made |= 1 << i
		}
		if made.Has(i) {
			to |= r.result.Leads(t, i)
		}
	}
	return to
}

func (r *replacing) outcome(chain []Replacement) (result Shape, changes []Change) {
	pieces := survivors("")
	for _, step := range chain {
		pieces, r.rewrite = step.apply(pieces)
	}
	if !slices.Equal(pieces, survivors("")) {
		result = madeOf(pieces)
	}
	deletes := slices.Equal(r.With, []string{""})
	if deletes && r.rewrite == nil {
		r.rewrite = r.Pattern.deleter()
	}
	switch {
	case r.All && r.leavesNoMatch():
		result = result.And(r.Pattern.NotMatching())
	case deletes:
		result = result.And(r.Pattern.afterPrefix())
	}
	if deletes && r.Pattern.singles() != "" {
		changes = append(changes, Deleting)
	}
	if deletes && findsPrefix.MatchString(r.Pattern.Source) {
		changes = append(changes, Cutting)
	}
	return result, changes
}

// deleter returns the function that deletes the pattern's matches, or nil if it cannot be read.
func (p Pattern) deleter() func(string) string {
	parsed, exact, err := p.parse()
	if err != nil || !exact {
		return nil
	}
	re, err := regexp.Compile(parsed.String())
	if err != nil {
		return nil
	}
	return func(text string) string { return re.ReplaceAllString(text, "") }
}

// findsPrefix finds a pattern that is meant for the start of a text or of a path.
var findsPrefix = regexp.MustCompile(`^\^|^(\(\?:)?\\?/(.*[^$])?$`)

// apply returns the pieces of which the result is made, given those of the input.
func (r Replacement) apply(pieces []string) (result []string, rewrite func(string) string) {
	gone := r.Pattern.singles()
	switch {
	case !r.All || gone == "":
	case r.Pattern.within(anyOne), slices.Equal(r.With, []string{""}) && r.Pattern.within(madeOf(strings.Split(gone, ""))):
		rewrite = func(text string) string {
			var out strings.Builder
			for _, c := range text {
				if strings.ContainsRune(gone, c) {
					out.WriteString(strings.Join(r.With, string(c)))
				} else {
					out.WriteRune(c)
				}
			}
			return out.String()
		}
		for _, piece := range pieces {
			result = append(result, rewrite(piece))
		}
		return result, rewrite
	case len(r.With) <= 1:
		return append(survivors(gone), r.With...), nil
	}
	return survivors(""), nil
}

var anyOne = whole(`.`)

// survivors returns each character but some.
func survivors(gone string) (chars []string) {
	for s := range symbols {
		if !strings.ContainsRune(gone, runeOf(s)) {
			chars = append(chars, string(runeOf(s)))
		}
	}
	return chars
}

// madeOf returns the texts that are a sequence of some pieces.
func madeOf(pieces []string) Shape {
	return whole(alternatives(slices.Compact(slices.Sorted(slices.Values(pieces)))) + "*")
}

// leavesNoMatch reports whether the text on the two sides of a replaced match cannot make a new one.
func (r Replacement) leavesNoMatch() bool {
	re, exact, err := r.Pattern.parse()
	if err != nil || !exact || len(r.With) != 1 || silenceAnchors(re) {
		return false
	}
	if with := r.With[0]; with != "" {
		return r.Pattern.within(Without(strings.Split(with, "")...))
	}
	// Taking ".." out of a run of dots joins it to no other run.
	match, _ := common(r.Pattern.matches(), everything)
	return match != "" && r.Pattern.within(madeOf([]string{match[:1]}))
}

// silenceAnchors makes the parts of an expression that depend on their surroundings match nothing,
// and reports whether it had any.
func silenceAnchors(re *syntax.Regexp) (had bool) {
	visit(re, func(sub *syntax.Regexp) {
		if syntax.OpBeginLine <= sub.Op && sub.Op <= syntax.OpNoWordBoundary {
			sub.Op, had = syntax.OpNoMatch, true
		}
	})
	return had
}

// matches returns at least the texts that a match can be.
func (p Pattern) matches() *automaton {
	re, _, err := p.parse()
	if err != nil || silenceAnchors(re) {
		return everything
	}
	p.Whole = true
	return p.texts().automaton()
}

// within reports whether every match has a shape.
func (p Pattern) within(s Shape) bool {
	_, outside := common(p.matches(), s.not().automaton())
	return !outside
}

// Fixed returns the one text that the pattern matches, or "" if there are others.
func (p Pattern) Fixed() string {
	if re, _, err := p.parse(); err == nil && re.Op == syntax.OpLiteral {
		return string(re.Rune)
	}
	return ""
}

// branches returns the alternatives of the pattern.
func (p Pattern) branches() (list []Pattern) {
	for rest := p.Source; ; rest = rest[len(p.Source)+1:] {
		p.Source = rest[:groupEnd(rest, "|")]
		if list = append(list, p); p.Source == rest {
			return list
		}
	}
}

var lazyRepeat = regexp.MustCompile(`[*?}]\?`)

// singles returns the characters that the pattern finds wherever they stand.
func (p Pattern) singles() string {
	var found []rune
	for _, branch := range p.branches() {
		re, exact, err := branch.parse()
		if err != nil || !exact {
			continue
		}
		silenceAnchors(re)
		a := determinize(re, false)
		if a == nil || a.admits("") && lazyRepeat.MatchString(branch.Source) {
			break
		}
		for s := range symbols {
			if a.admits(string(runeOf(s))) {
				found = append(found, runeOf(s))
			}
		}
		// An empty match is found before the later branches are tried.
		if a.admits("") {
			break
		}
	}
	return string(found)
}

// afterPrefix returns what is left when a pattern is deleted that takes all it can from the start,
// as ^(\.\./)+ and ^.*[/\\] do.
func (p Pattern) afterPrefix() Shape {
	branches := p.branches()
	if slices.ContainsFunc(branches[1:], func(b Pattern) bool { return !strings.HasSuffix(b.Source, "$") }) {
		return Any
	}
	p = branches[0]
	if last, ok := strings.CutPrefix(strings.TrimPrefix(p.Source, "^"), ".*"); ok {
		if p.Source = last; p.within(anyOne) {
			return p.NotMatching()
		}
		return Any
	}
	re, _, err := p.parse()
	if err != nil || re.Op != syntax.OpConcat || len(re.Sub) != 2 || re.Sub[0].Op != syntax.OpBeginText ||
		re.Sub[1].Op != syntax.OpPlus && re.Sub[1].Op != syntax.OpStar || re.Sub[1].Flags&syntax.NonGreedy != 0 {
		return Any
	}
	p.Source = p.Source[:len(p.Source)-1]
	return p.NotMatching()
}
