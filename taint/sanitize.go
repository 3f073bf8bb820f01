package taint

import (
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// cleans reports whether all that a path of the sanitized variable holds is clean.
func (s *sanitizer) cleans(ps *fieldprop.Paths, held fieldprop.Path) bool {
	return s.path == fieldprop.Empty || !ps.Wide(held) && len(ps.Fields(held)) >= len(ps.Fields(s.path)) && ps.Suffix(s.path, held) != fieldprop.NoPath
}

// sanitizedFields records the sanitizers of the fields below a value as checks. A value that is
// tainted whole has no place for one field, which therefore comes clean where it is read.
func (c *checks) sanitizedFields(v ir.Value) {
	for s := c.sanitized[fieldprop.Var(c.f.IDOf(v))]; s != nil; s = s.next {
		if names := c.names(s.path); len(names) > 0 {
			c.addMember(v, v, names, check{when: queries.WhenReturns, kept: c.masks.entry(s.model.Entry), model: s.model})
		}
	}
}

// names returns those of the fields of a path before its star.
func (g *guards) names(path fieldprop.Path) []string {
	ps := g.Graph.Paths
	fields := ps.Fields(path)
	if ps.Starred(path) {
		fields = fields[:len(fields)-1]
	}
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = ps.Name(field)
	}
	return names
}
