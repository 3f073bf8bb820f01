package pointsto

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"time"

	"github.com/spoor-sast/spoor/engine"
	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
)

// budget is how many objects all the sets may hold together.
type budget struct {
	total   int
	whole   int // the part of it within which Options.Whole widens no set
	lowered bool
	spent   bool
	spentAt int // the tuples derived by then
	large   int // the instances of classes that have been offered to large sets
	lost    map[*ir.Func]bool
	derived int       // tuples, as of the last round
	stopAt  time.Time // when it counts as spent; zero for never
}

func (a *analysis) setBudget() {
	a.total = limits.PointsToBudget + limits.PointsToBudgetPerValue*a.prog.Size()
	if a.options.Whole || a.limits.Plain {
		a.total, a.dataLimit, a.holdersLimit, a.basesLimit = limits.WholeBudget, math.MaxInt32, math.MaxInt32, math.MaxInt32
	}
	if a.options.MaxTuples > 0 {
		a.total = a.options.MaxTuples
	}
	if deadline := a.options.Deadline; !deadline.IsZero() {
		a.stopAt = time.Now().Add(time.Until(deadline) / limits.PointsToTimeShare)
	}
	a.whole = a.total / 2
	// Generic code over properties makes exact sets slow long before they fill the budget.
	if !a.limits.Plain && slices.ContainsFunc(a.prog.Files, func(f *ir.File) bool { return f.Language.Traits().Properties }) {
		a.whole = min(a.whole, a.prog.Size()+limits.WholePropertiesBudget)
	}
}

// checkBudget judges the sets as they are, so the round that passes the budget is still taken whole. A
// thousand callers of one large table do that once, whereas generic code goes on growing.
func (a *analysis) checkBudget() {
	if a.sets.total > a.whole && a.dataLimit > a.limits.DataObjects {
		a.dataLimit, a.holdersLimit, a.basesLimit, a.lowered = a.limits.DataObjects, a.limits.Holders, a.limits.Bases, true
	}
	late := !a.stopAt.IsZero() && time.Now().After(a.stopAt)
	if !a.spent {
		a.spent, a.spentAt = a.sets.total > a.total || late || a.derived/limits.PointsToTuples > a.total, a.derived
	}
}

// chargeLarge counts the instances that a round offers to large sets, before any set takes them. The offers
// are sorted by set.
func (a *analysis) chargeLarge(offers []offer) {
	if a.options.Whole || a.limits.Plain || a.pastLargeBudget() {
		return
	}
	gains := map[node]int{}
	for at, group := range bySet(offers) {
		list, before := a.sets.of(at), a.large
		if len(list)+len(group) <= limits.ObjectsPastBudget {
			continue
		}
		for _, o := range group {
			a.large += int(engine.Bool(a.objects[o.h].typ != nil && !a.objects[o.h].data && !has(list, o.h)))
		}
		if gain := a.large - before; gain >= limits.LargeGain && at.field == 0 && a.shared(at) {
			gains[at.of] = gain
		}
	}
	a.chargeCallers(gains)
}

// chargeCallers spends the budget now if the callers of one result would spend it all in the next round,
// which could derive many times the budget before it ends.
func (a *analysis) chargeCallers(gains map[node]int) {
	if len(gains) == 0 {
		return
	}
	costs := map[node]int{}
	fresh(a.db.Relation("Pass"), new(int), func(t []engine.Value) {
		if gain := gains[t[0]]; gain > 0 {
			if costs[t[0]] += gain; costs[t[0]] > limits.LargeSetsBudget {
				a.large = max(a.large, costs[t[0]])
			}
		}
	})
}

func (a *analysis) pastLargeBudget() bool { return a.large > limits.LargeSetsBudget }

// CutShort reports whether the large sets spent their budget, so that calls all over the program lack targets.
func (r *Result) CutShort() bool { return r.a.pastLargeBudget() }

// mostObjects returns the size up to which a set may grow.
func (a *analysis) mostObjects() int {
	most := math.MaxInt
	if a.spent {
		most = max(limits.ObjectsPastBudget>>((a.derived-a.spentAt)/limits.TuplesPastBudget), 1)
	}
	if a.pastLargeBudget() {
		most = min(most, limits.ObjectsPastLargeBudget)
	}
	return most
}

// overBudget reports whether a set cannot grow to a size. It then takes the unknown object,
// on which calls resolve by the class hierarchy or by name, and the rest is a loss.
func (a *analysis) overBudget(at slot, size int) bool {
	if size <= a.mostObjects() {
		return false
	}
	a.put(at, anyData)
	a.widenings++
	a.lose(at)
	return true
}

func (a *analysis) lose(at slot) {
	if f := a.ownerOf(at); !a.lost[f] {
		a.lost[f] = true
		a.prog.Lose(ir.Loss{Func: f, Cause: "budget", What: "points-to analysis outgrew its budget, so calls on a value that may be many objects may lack targets"})
	}
}

// ownerOf returns the function to name for a set: the one that has the value or makes the
// object, or else the first.
func (a *analysis) ownerOf(at slot) *ir.Func {
	id := ir.ID(at.of)
	if at.field != 0 {
		id = a.objects[at.of].site
	}
	if id != 0 && int(id) < a.prog.Size() {
		f, _ := a.prog.At(id)
		return f
	}
	if i := int(id) - a.prog.Size(); i >= 0 && i < len(a.prog.Vars) && a.prog.Vars[i].Owner != nil {
		return a.prog.Vars[i].Owner
	}
	copies := a.bodies[len(a.prog.Funcs):]
	if i := sort.Search(len(copies), func(i int) bool { return copies[i].base > node(id) }); i > 0 {
		return copies[i-1].Func
	}
	return a.bodies[a.anyFunc].Func
}

// report tells the user where the analysis settled for less than was asked.
func (a *analysis) report() {
	fresh(a.db.Relation("Unopened"), new(int), func(t []engine.Value) { a.lose(slot{t[0], 0}) })
	a.reportUnguessed()
	a.reportUnrecovered()
	if a.lowered {
		a.prog.Report(ir.Diagnostic{Cause: "budget", Message: fmt.Sprintf(
			"points-to analysis outgrew its budget, and widened the sets of more than %d literals and containers", a.dataLimit)})
	}
}
