package pointsto_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/pointsto"
)

// Each copy of again makes a closure, which is the receiver that picks the next copy.
func TestContextsEndWhereClosuresAreReceivers(t *testing.T) {
	p := loadText(t, "F.java", `interface F {
  Object get();
  default Object again() {
    F next = () -> null;
    next.again(); // calls F.again
    return get();
  }
}
class Main { Object run() { F first = () -> null; return first.again(); } }`)
	p.checkCalls(pointsto.Options{})
	assert.Empty(t, p.Losses)
}

func TestLargeSetsHaveABudgetOfTheirOwn(t *testing.T) {
	const instances = 1000
	lost := func(readers int) map[string]bool {
		text := "interface Few { void run(); } interface Many { void walk(); } class A implements Few, Many { public void run() {} public void walk() {} }\n"
		for i := range limits.GuessesPastBudget {
			text += fmt.Sprintf("class B%d implements Many { public void walk() {} }\n", i)
		}
		p := loadText(t, "Main.java", text+`class Main {
  static A all;
  static A get() { return all; }
  void fill() { `+strings.Repeat("all = new A(); ", instances)+`}
  void read() { `+strings.Repeat("get().hashCode(); ", readers)+`}
  void few() { Few one = get(); one.run(); }
  void many(Many any) { any.walk(); }
}`)
		r := p.analyze(pointsto.Options{})
		call := ir.ID(1)
		for c := p.Instr(call).Call(); c == nil || c.Name != "run"; c = p.Instr(call).Call() {
			call++
		}
		assert.Equal(t, []string{"A.run"}, names(r.Targets(call)))
		assert.Equal(t, len(p.Losses) > 0, r.CutShort())
		funcs := map[string]bool{}
		for _, l := range p.Losses {
			funcs[l.Func.String()] = true
		}
		return funcs
	}
	assert.Empty(t, lost(10))
	assert.Equal(t, map[string]bool{"Main.read": true, "Main.few": true, "Main.many": true}, lost(limits.LargeSetsBudget/instances-1))
	// With more callers the result itself is cut short, before they are offered anything.
	assert.Equal(t, map[string]bool{"Main.get": true, "Main.many": true}, lost(2*limits.LargeSetsBudget/instances))
}
