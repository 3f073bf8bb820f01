package engine

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

func BenchmarkClosure(b *testing.B) {
	for _, jobs := range []int{1, 2} {
		b.Run(fmt.Sprint("jobs=", jobs), func(b *testing.B) {
			for b.Loop() {
				db := addRandomEdges(open(b, closure, Options{Jobs: jobs}), 1500, 6000)
				require.NoError(b, db.Run(b.Context()))
			}
		})
	}
}

// ring is one stratum of 70 rules, of which one at a time has work.
func ring() string {
	var text strings.Builder
	text.WriteString(".decl Next(a: number, b: number) R0(0).\n")
	for i := range 70 {
		fmt.Fprintf(&text, ".decl R%d(x: number)\nR%[1]d(z) :- R%d(x), Next(x, y), Next(y, z), !Next(z, x).\n", i, (i+1)%70)
	}
	return text.String()
}

func BenchmarkTinyDeltas(b *testing.B) {
	const steps = 100_000
	for b.Loop() {
		db := open(b, ring(), Options{})
		next := db.Relation("Next")
		for i := range Value(2 * steps) {
			next.Append(i, i+1)
		}
		require.NoError(b, db.Run(b.Context()))
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*steps), "ns/iteration")
}

func BenchmarkCompile(b *testing.B) {
	text := ring()
	for b.Loop() {
		open(b, text, Options{})
	}
}
