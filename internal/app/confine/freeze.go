package confine

import (
	"slices"

	"github.com/spoor-sast/spoor/frontends/ses"
)

// freeze marks the objects that are surely frozen by the time that untrusted code gets them.
func (c *checker) freeze() {
	statements := c.program.Statements
	for _, s := range statements {
		l := c.made[s.Y]
		if s.Op != ses.Freeze || l == 0 {
			continue
		}
		assignments := 0
		for _, t := range statements {
			assignments += int(bit(t.Op == ses.Assign && t.X == s.X))
		}
		if s.Name != "" {
			l = c.objects[l].prototype
			if slices.ContainsFunc(statements, func(t ses.Statement) bool {
				return t.Op == ses.Store && (t.Key.Name == s.Name || t.Key.Name == "" && t.X == s.X)
			}) {
				continue
			}
		}
		if s.X == 0 || assignments == 1 {
			c.insert("Frozen", l)
		}
		if _, earlier := c.frozenBy[l]; s.X != 0 && !earlier {
			c.frozenBy[l] = s
		}
	}
}

// frozenLate returns the objects that a library may have changed before they were frozen. Ask
// before the untrusted code joins in, as that comes after every freeze.
func (c *checker) frozenLate() (late []object) {
	for l := range object(len(c.objects)) {
		if freeze, ok := c.frozenBy[l]; ok && c.libraryMayPrecede(freeze) {
			late = append(late, l)
		}
	}
	return late
}

// libraryMayPrecede reports whether a library gets one of the file's objects anywhere but in
// a top-level statement after the given one.
func (c *checker) libraryMayPrecede(freeze ses.Statement) bool {
	for _, relation := range []string{"Assign", "Sift"} {
		for t := range c.db.Relation(relation).Index(0).Lookup(libraryInbox) {
			if s := c.notes[t[3]]; s.Catcher == freeze.Catcher && s.Span.Start >= freeze.Span.End {
				continue
			}
			for held := range c.stack.Index(0).Lookup(t[1]) {
				if !c.objects[held[1]].builtin {
					return true
				}
			}
		}
	}
	return false
}
