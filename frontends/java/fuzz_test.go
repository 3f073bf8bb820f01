package java

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// These do not compile, and each could send resolution round in circles.
var cyclic = []string{
	"class A extends B {} class B extends A { void f() { f(); super.g(); new A().x = y; } }",
	"class A extends A.B { static class B extends C {} }",
	"class A<T extends U, U extends T> { void f(T t) { t.g(); for (U u : t) {} } }",
	"interface I<T> extends I<I<T>> { void f(I<T> i); I<String> X = i -> i.f(X); }",
	"package java.lang; class Object extends String {} class String { String f() { return this + f(); } }",
	"class A { A() { this(); } static { this.f(); super.x = 1; break; yield 1; } }",
}

func FuzzLower(f *testing.F) {
	for _, file := range corpus(f) {
		f.Add(string(file.Text))
	}
	for _, source := range cyclic {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) { lower(t, nil, source) })
}

// Changing whole tokens keeps most of a program intact, so it reaches deeper than
// changing bytes does.
func TestMutatedProgramsLower(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, file := range corpus(t) {
		var words []string
		for _, token := range tokenize(string(file.Text)) {
			words = append(words, token.text)
		}
		for range mutants {
			changed := slices.Clone(words)
			for range 1 + random.IntN(6) {
				changed[random.IntN(len(changed))] = [...]string{"", "\n", words[random.IntN(len(words))]}[random.IntN(3)]
			}
			lower(t, nil, operators.Replace(strings.Join(changed, " ")))
		}
	}
}

const mutants = 20

// operators joins again what tokenize takes apart.
var operators = strings.NewReplacer("- >", "->", ": :", "::", "= =", "==", "! =", "!=", "+ +", "++", "+ =", "+=", "& &", "&&", "< <", "<<")
