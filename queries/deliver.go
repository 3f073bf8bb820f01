package queries

// Keying says which entry of shared state a propagator writes or delivers.
type Keying uint8

// The values of a propagator's "keyed_by".
const (
	Unkeyed Keying = iota
	ByName         // the value of the parameter's annotation, or else its name
	ByType         // the static type of the operand or the parameter
	ByFile         // the file of the call or the function
)

var keyingNames = []string{"nothing", "name", "type", "file"}

// move returns the model of one pair of a propagator's places. One with a parameter or a result applies there.
func (r *entryReader) move(from, to Place) Model {
	m, by := Model{From: from, To: to}, r.e.KeyedBy
	switch delivers := to.Root == RootParam; {
	case delivers && (from.Root != RootShared || len(to.Steps) > 0):
		r.t.Errorf("to", `a [[propagator]] to %q takes no steps there, and a "from" such as shared.events`, to)
	case by == ByName && !delivers:
		r.t.Errorf("keyed_by", `keyed_by = "name" needs a "to" such as param[*]`)
	case by == ByType && !delivers && (to.Root != RootShared || from.Root != RootArg || len(from.Steps) > 0):
		r.t.Errorf("keyed_by", `keyed_by = "type" goes from an argument to shared state, or from that to a parameter`)
	case from.Root == RootResult && (by != ByFile || to.Root != RootShared):
		r.t.Errorf("from", `a [[propagator]] from "result" needs keyed_by = "file" and a "to" such as shared.props`)
	case delivers:
		m.At = to
	case from.Root == RootResult:
		m.At = from
	}
	return m
}
