package values

import (
	"slices"

	"github.com/spoor-sast/spoor/ir"
)

// IsRecord reports whether a value's own function reads a field of it that no text has.
func (p *Program) IsRecord(v Value) bool {
	records, ok := p.records[v.F]
	if !ok {
		records = map[ir.Value]bool{}
		methods := map[ir.Value]bool{}
		for i := range slices.Backward(v.F.Instrs) {
			if in := &v.F.Instrs[i]; in.Op == ir.OpCall {
				methods[in.Args[ir.CalleeArg]] = true
			} else if in.Op == ir.OpLoad && !methods[ir.Value(i)] && ReadsField(in) {
				records[in.Args[0]] = true
			}
		}
		p.records[v.F] = records
	}
	return records[v.V]
}

// ReadsField reports whether a load is of a named member that no text has.
func ReadsField(load *ir.Instr) bool {
	name := load.Name
	return name != "length" && name != "" && name[0] != '[' && (name[0] < '0' || name[0] > '9')
}
