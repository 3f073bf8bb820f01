package shape

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var weaknesses = []int{0, 22, 74, 78, 79, 89, 90, 113, 470, 601, 611, 643, 918, 943, 1321, 1333}

func TestEveryExampleMeetsItsNeed(t *testing.T) {
	for _, cwe := range weaknesses {
		table := For(Rule{CWE: cwe})
		assert.LessOrEqual(t, len(table.Needs), MaxNeeds)
		for _, n := range table.Needs {
			require.NotEmpty(t, n.Examples)
			for _, example := range n.Examples {
				assert.True(t, n.MetBy(example), "%q", example)
			}
			assert.Equal(t, n == object, n.MetBy(""), "%q", n.Examples)
		}
	}
}

// attacks reports whether data is still an attack after some effects.
func attacks(cwe int, effects ...Effect) bool {
	table := For(Rule{CWE: cwe})
	needs := table.All()
	for _, e := range effects {
		var next Set
		for i := range table.Needs {
			if needs.Has(i) {
				next |= e.Leads(table, i)
			}
		}
		needs = next
	}
	return needs&table.Direct != 0
}

func TestAShapeIsJudgedByItsPosition(t *testing.T) {
	words, escaped := Chars(`\w =`), Chars(`^<>"'`)
	for i, c := range []struct {
		cwe     int
		effects []Effect
		want    bool
	}{
		{89, []Effect{words}, true},
		{89, []Effect{words, SQLSingleQuoted}, false},
		{89, []Effect{Pattern{Source: `([^']|'')*`, Whole: true}.Matching(), SQLSingleQuoted}, false},
		{79, []Effect{escaped}, false},
		{79, []Effect{escaped, HTMLURL}, true},
		{79, []Effect{escaped, HTMLURL, escaped}, false},
		{79, []Effect{escaped, EntityDecoding}, true},
		{22, []Effect{Without("..")}, true},
		{22, []Effect{Without(".."), PathJoined}, false},
		{22, []Effect{Without(".."), PercentDecoding, PathJoined}, true},
		{22, []Effect{PathJoined, Normalizing, Without("..")}, true},
		{22, []Effect{Normalized, NotStarting(".."), PathJoined}, false},
		{22, []Effect{UnderFolder}, false},
		{918, []Effect{Starting("https://shop.example.org")}, true},
		{918, []Effect{Starting("https://shop.example.org/")}, false},
		{918, []Effect{Chars("0-9.")}, false},
		{918, []Effect{Chars("0-9."), URLHost}, true},
		{918, []Effect{Ending("example.org"), Chars(`\w.`), URLHost}, true},
		{918, []Effect{Ending(".example.org"), Chars(`\w.`), URLHost}, false},
		{918, []Effect{Ending(".example.org").And(Chars(`\w.`)), URLHost}, false},
		{601, []Effect{Starting("/"), NotStarting("//")}, true},
		{601, []Effect{Starting("/"), NotStarting("//", `/\`)}, false},
		{78, []Effect{Without(";", "|", "&")}, true},
		{78, []Effect{Number.Or(Chars("a-z"))}, false},
		{78, []Effect{Pattern{Source: `(`}.NotMatching()}, true},
	} {
		assert.Equal(t, c.want, attacks(c.cwe, c.effects...), "case %d: %v", i, c.effects)
	}
}

func TestAutomataAgreeWithARegexpEngine(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "b", `\.`, "/", "[^a]", ".", "^", "$", `\b`, "(a|/)", "(b.)*", "a+", `\w?`, "|", `\n`}
	for range 300 {
		source := ""
		for range 1 + random.IntN(5) {
			source += pieces[random.IntN(len(pieces))]
		}
		p := Pattern{Source: source, Whole: random.IntN(2) == 0}
		if p.Whole {
			source = "^(?:" + source + ")$"
		}
		engine, found, missed := regexp.MustCompile(source), p.Matching(), p.NotMatching()
		for range 30 {
			text := ""
			for range random.IntN(6) {
				text += string("ab./\n"[random.IntN(5)])
			}
			require.Equal(t, engine.MatchString(text), found.Admits(text), "%q in %q", source, text)
			require.NotEqual(t, engine.MatchString(text), missed.Admits(text), "%q in %q", source, text)
		}
	}
}

func TestPatternsOfBothLanguagesAreRead(t *testing.T) {
	for _, c := range []struct {
		Pattern
		yes, no string
		exact   bool
	}{
		{Pattern{Source: `^(?!.*\.\.)[\w./]+$`}, "a/b.c", "a/../b", true},
		{Pattern{Source: `^/(?![/\\])`}, "/a", "//a", true},
		{Pattern{Source: `(?=.*\d)\p{Alnum}+`, Whole: true}, "a1", "ab", true},
		{Pattern{Source: `[a-z[0-9]]++`, Whole: true, Nested: true}, "a1", "a]", false},
		{Pattern{Source: `^[[\]]\u0041[^]$`}, "[A\n", "aA\n", true},
		{Pattern{Source: `^\w{1,2000}$`}, "abc", "a c", false},
		{Pattern{Source: `^(a)\1$`}, "aa", "ba", false},
		{Pattern{Source: `^\Q.\E.$`}, ".a", ".\r", true},
		{Pattern{Source: `^(?!a)b|c$`}, "ac", "a", false},
	} {
		assert.True(t, c.Matching().Admits(c.yes), c.Source)
		assert.False(t, c.Matching().Admits(c.no), c.Source)
		assert.True(t, c.NotMatching().Admits(c.no), c.Source)
		assert.Equal(t, c.exact, !c.NotMatching().Admits(c.yes), c.Source)
	}
	parts := Pattern{Source: `^/go/(\w+)$`}.Parts()
	assert.True(t, parts.Admits("a") && parts.Admits("/go/a"))
	assert.False(t, parts.Admits("/a"))
}

func TestBranchesThatJoinAgainDoNotDoubleAName(t *testing.T) {
	s := Chars("a-z")
	for i := range 64 {
		s = s.And(Starting(strconv.Itoa(i))).Or(s.And(Ending("z")))
	}
	assert.Less(t, len(s.String()), 2*longestSpelling)
	assert.True(t, s.Admits("az"))
	assert.False(t, s.Admits("za"))
}
