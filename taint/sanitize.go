package taint

import (
	"github.com/spoor-sast/spoor/fieldprop"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/taint/internal/checks"
)

// cleans reports whether all that a path of the sanitized variable holds is clean.
func (s *sanitizer) cleans(ps *fieldprop.Paths, held fieldprop.Path) bool {
	return s.path == fieldprop.Empty || !ps.Wide(held) && len(ps.Fields(held)) >= len(ps.Fields(s.path)) && ps.Suffix(s.path, held) != fieldprop.NoPath
}

// cleanedMembers returns the sanitizers of the fields below a value, which count as checks. A value
// that is tainted whole has no place for one field, which therefore comes clean where it is read.
func (a *Analysis) cleanedMembers(v ir.ID) (found []checks.Cleaned) {
	for s := a.sanitized[fieldprop.Var(v)]; s != nil; s = s.next {
		if names := a.names(s.path); len(names) > 0 {
			found = append(found, checks.Cleaned{Names: names, Model: s.model})
		}
	}
	return found
}

// names returns those of the fields of a path before its star.
func (a *Analysis) names(path fieldprop.Path) []string {
	ps := a.Graph.Paths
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
