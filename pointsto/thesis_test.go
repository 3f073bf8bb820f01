package pointsto_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/spoor-sast/spoor/pointsto"
)

// The shape of Figure 2.1: one identity method, one that calls it, and a factory.
const relays = `class Relay {
    Object load;
    Object echo(Object given) { return given; }
    Object forward(Object given) { return echo(given); }
    Relay spawn() {
        return new Relay(); // child
    }
    static void run() {
        Object red = new Object(); // red
        Object blue = new Object(); // blue
        Relay only = new Relay();
        Object echoed = only.echo(red);
        only.echo(blue);
        Relay left = new Relay();
        Relay right = new Relay();
        Object forwarded = left.forward(red);
        right.forward(blue);
        Relay elder = left.spawn();
        Relay younger = right.spawn();
        elder.load = red;
        Object inherited = younger.load;
    }
}`

func TestFlavoursDifferAsInFigure21(t *testing.T) {
	p := loadText(t, "Relay.java", relays)
	const both = "blue red"
	for flavour, want := range map[string][3]string{
		"insensitive": {both, both, "red"},
		"1-call":      {"red", both, "red"},
		"1-call+H":    {"red", both, ""},
		"2-call":      {"red", "red", "red"},
		"2-call+H":    {"red", "red", ""},
		"1-object":    {both, "red", "red"},
		"1-object+H":  {both, "red", ""},
		"2-object+H":  {both, "red", ""},
		"3-object+2H": {both, "red", ""},
		"1-type":      {both, both, "red"},
		"2-type+H":    {both, both, "red"},
		"clone":       {"red", "red", "red"},
	} {
		for _, encoding := range encodings {
			r := p.analyze(pointsto.Options{Context: flavour, Encoding: encoding, Whole: true})
			got := [3]string{p.labels(r, "echoed"), p.labels(r, "forwarded"), p.labels(r, "inherited")}
			assert.Equal(t, want, got, "%s, %s", flavour, encoding)
		}
	}
}

// The shape of Figure 4.1: a new object passes through a call before it is returned.
const detour = `def same(given) { return given; }
def make() {
  made = new();
  back = same(made);
  return back;
}
def Main() {
  first = make();
  second = make();
}`

// facts counts the facts about a variable, with their contexts.
func (p *program) facts(r *pointsto.Result, name string) (n int) {
	for range r.Database().Relation("Pts").Index(0).Lookup(uint32(p.values(name)[0])) {
		n++
	}
	return n
}

func TestTransformersAreMorePreciseAsInFigure41(t *testing.T) {
	p := loadText(t, "a.tnt", detour)
	for encoding, want := range map[string][]int{"explicit": {2, 2, 4, 2, 2}, "transformer": {1, 1, 1, 1, 1}} {
		r := p.analyze(pointsto.Options{Context: "1-call+H", Encoding: encoding, Whole: true})
		var got []int
		for _, name := range []string{"made", "given", "back", "first", "second"} {
			got = append(got, p.facts(r, name))
		}
		assert.Equal(t, want, got, encoding)
	}

	// The difference shows without contexts once the two objects are written to.
	p = loadText(t, "a.tnt", strings.Replace(detour, "  second = make();", `  second = make();
  first.f = new(); // one
  second.f = new(); // two
  read = second.f;`, 1))
	for encoding, want := range map[string]string{"explicit": "one two", "transformer": "two"} {
		assert.Equal(t, want, p.labels(p.analyze(pointsto.Options{Context: "1-call+H", Encoding: encoding, Whole: true}), "read"))
	}
}

// The shape of Figure 6.1: an object reaches a variable directly and through the receiver.
const twoPaths = `class Shelf {
    Object item;
    Object stock(boolean keep) {
        Object made = new Object();
        if (keep) item = made;
        Object either = keep ? item : made;
        return either;
    }
    static void run(boolean keep) { new Shelf().stock(keep); }
}`

func TestSubsumedFactOfFigure61IsDropped(t *testing.T) {
	p := loadText(t, "Shelf.java", twoPaths)
	o := pointsto.Options{Context: "1-call+H", Whole: true, KeepSubsumed: true}
	assert.Equal(t, 2, p.facts(p.analyze(o), "either"))
	o.KeepSubsumed = false
	assert.Equal(t, 1, p.facts(p.analyze(o), "either"))
	o.Encoding = "explicit"
	assert.Equal(t, 1, p.facts(p.analyze(o), "either"))
}

// doubling is n functions, each of which calls the next twice.
func doubling(n int) string {
	var b strings.Builder
	for i := 1; i < n; i++ {
		fmt.Fprintf(&b, "def f%d(p) { a = f%d(p); b = f%[2]d(a); return b; }\n", i, i+1)
	}
	fmt.Fprintf(&b, "def f%d(p) { return p; }\n", n)
	b.WriteString("def Main() {\n red = new(); // red\n blue = new(); // blue\n x = f1(red);\n y = f1(blue);\n}\n")
	return b.String()
}

func TestCloningSharesTheContextsOfDoublingCalls(t *testing.T) {
	p := loadText(t, "a.tnt", doubling(40))
	r := p.analyze(pointsto.Options{Context: "clone", Whole: true})
	assert.Equal(t, "red", p.labels(r, "x"))
	assert.Equal(t, "blue", p.labels(r, "y"))
	s := r.Stats()
	assert.Equal(t, big.NewInt(1<<41-1), s.Clones)
	assert.Less(t, s.Facts.Total(), 50_000)
	assert.Equal(t, "blue red", p.labels(p.analyze(pointsto.Options{Context: "3-call", Encoding: "explicit"}), "x"))
}

func TestCloningCollapsesRecursion(t *testing.T) {
	p := loadText(t, "a.tnt", `def even(p) { if (*) { return p; } r = odd(p); return r; }
def odd(p) { r = even(p); return r; }
def Main() {
  red = new(); // red
  blue = new(); // blue
  x = even(red);
  y = odd(blue);
}`)
	r := p.analyze(pointsto.Options{Context: "clone", Whole: true})
	assert.Equal(t, "red", p.labels(r, "x"))
	assert.Equal(t, "blue", p.labels(r, "y"))
	assert.Equal(t, big.NewInt(5), r.Stats().Clones)
}

func TestAFlavourOverItsBudgetStepsDownAndSaysSo(t *testing.T) {
	p := loadText(t, "a.tnt", doubling(14))
	r := p.analyze(pointsto.Options{Context: "12-call", Encoding: "explicit", Whole: true, MaxTuples: 5000})
	assert.Equal(t, "2-call", r.Stats().Context)
	require.Len(t, p.Diagnostics, 1)
	assert.Contains(t, p.Diagnostics[0].Message, "under 12-call outgrew its budget of 5000 facts, and stepped down to 2-call")
}

func TestAFlavourStepsDownForMemoryAndForTime(t *testing.T) {
	p := loadText(t, "a.tnt", doubling(14))
	r := p.analyze(pointsto.Options{Context: "12-call", Encoding: "explicit", Whole: true, MaxMemory: 600_000})
	assert.Equal(t, "2-call", r.Stats().Context)

	p = loadText(t, "a.tnt", doubling(14))
	r = p.analyze(pointsto.Options{Context: "1-call", Deadline: time.Unix(1, 0)})
	assert.Equal(t, "insensitive", r.Stats().Context)
	require.Len(t, p.Diagnostics, 1)
	assert.Contains(t, p.Diagnostics[0].Message, "outgrew its share of the time limit")
}

func TestValidate(t *testing.T) {
	for flavour, want := range map[string]string{
		"2-obj": "unknown context", "object": "unknown context", "0-call": "from 1 to 16", "99999999999999999999-call": "from 1 to 16",
		"1-call+2H": "cannot exceed", "2-type": "write 2-type+H",
	} {
		assert.ErrorContains(t, pointsto.Options{Context: flavour}.Validate(), want, flavour)
	}
	assert.ErrorContains(t, pointsto.Options{Encoding: "bdd"}.Validate(), "transformer or explicit")
}

func BenchmarkLadder(b *testing.B) {
	p := loadText(b, "a.tnt", doubling(40))
	for b.Loop() {
		p.analyze(pointsto.Options{Context: "clone", Whole: true})
	}
}
