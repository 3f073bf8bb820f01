package engine

import "github.com/spoor-sast/spoor/engine/internal/lang"

// chooseBags marks those of Options.Bags in which no rule could notice a duplicate. An aggregate would
// count one, and a cycle of bags would pass it round for ever.
func (d *Database) chooseBags(strata [][]*lang.Rule) {
	for _, name := range d.options.Bags {
		if r := d.byName[name]; r != nil {
			r.bag = !r.decl.Closed && r.sieve == nil
		}
	}
	feeds := map[*Relation][]*Relation{}
	for _, rules := range strata {
		for _, rule := range rules {
			head := d.relations[rule.Head.Relation.ID]
			lang.Walk(rule.Body, func(l *lang.Literal, _ bool) {
				if l.Form == lang.Atom && head.bag {
					body := d.relations[l.Relation.ID]
					feeds[body] = append(feeds[body], head)
				}
			})
		}
	}
	for _, r := range d.relations {
		r.bag = r.bag && !leads(feeds, r, r, map[*Relation]bool{})
	}
}

// leads reports whether the rules derive one relation from another through bags alone.
func leads(feeds map[*Relation][]*Relation, from, to *Relation, seen map[*Relation]bool) bool {
	for _, next := range feeds[from] {
		if next.bag && !seen[next] {
			if seen[next] = true; next == to || leads(feeds, next, to, seen) {
				return true
			}
		}
	}
	return false
}
