package analysis

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Stores reports whether code in some languages writes or reads a database. That is the only
// way in which data passes from one language to another.
func (r *Result) Stores(languages []ir.Language) bool {
	isStore := func(m *queries.Model) bool { return m.Kind == queries.Store }
	for _, f := range r.Program.Funcs {
		if !slices.Contains(languages, f.File.Language) {
			continue
		}
		for v := range f.Instrs {
			if f.Instrs[v].Op == ir.OpCall && slices.ContainsFunc(r.Points.Models(f.IDOf(ir.Value(v))), isStore) {
				return true
			}
		}
	}
	return false
}
