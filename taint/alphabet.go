package taint

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/spoor-sast/spoor/internal/limits"
	"github.com/spoor-sast/spoor/ir"
	"github.com/spoor-sast/spoor/queries"
)

// Hand-written encoders and filters copy text one character at a time:
//
//	if (c == '<') out.append("&lt;"); else out.append(c);
//
// Where a character is used, it keeps a rule only if one of the characters that an attack
// on that rule needs can get there past the function's tests.

// tested is the characters of every list in dangerous.
const tested = "'\"`\\;|&$<>(){}[]#%/*+.:@_\r\n"

// alphabets holds, for each character variable that data reaches, what it keeps in each block.
type alphabets map[ir.ID][]kept

// keepsCharacter returns what a value keeps in a block of its function.
func (a *Analysis) keepsCharacter(id ir.ID, block int32) kept {
	f, v := a.program.At(id)
	if in := &f.Instrs[v]; in.Type != "char" && in.Type != "byte" || in.Block == block {
		return keepsAll
	}
	byBlock, ok := a.alphabets[id]
	if !ok {
		byBlock = a.alphabet(f, v)
		a.alphabets[id] = byBlock
	}
	return byBlock[block]
}

func (a *Analysis) alphabet(f *ir.Func, v ir.Value) []kept {
	arrive := make([]string, len(f.Blocks))
	for _, r := range tested {
		for _, b := range (character{f, v, r}).blocks() {
			arrive[b] += string(r)
		}
	}
	byBlock, known := make([]kept, len(f.Blocks)), map[string]kept{tested: keepsAll}
	for b, chars := range arrive {
		k, ok := known[chars]
		if !ok {
			// A rule that follows numbers too is about secrets, not about syntax.
			k = a.masks.where(func(r *queries.Rule) bool { return r.Scalars || strings.ContainsAny(chars, dangerous(r.CWE)) })
			known[chars] = k
		}
		byBlock[b] = k
	}
	return byBlock
}

// character is the supposition that the value v is r.
type character struct {
	f *ir.Func
	v ir.Value
	r rune
}

// blocks returns those that can run after v is defined and before it is defined anew.
func (c character) blocks() []int32 {
	found, seen := []int32{c.f.Instrs[c.v].Block}, make([]bool, len(c.f.Blocks))
	seen[found[0]] = true
	for i := 0; i < len(found); i++ {
		block := &c.f.Blocks[found[i]]
		skipped := int32(-1)
		if block.First < block.End && c.f.Instrs[block.End-1].Op == ir.OpBranch && block.Succs[0] != block.Succs[1] {
			if holds, known := c.value(c.f.Instrs[block.End-1].Args[0], limits.GuardCondition); known {
				skipped = block.Succs[holds]
			}
		}
		for _, next := range block.Succs {
			if next != skipped && !seen[next] {
				found, seen[next] = append(found, next), true
			}
		}
	}
	return found
}

// value returns a number, the code of a character, or 1 and 0 for a truth.
func (c character) value(v ir.Value, depth int) (n int, known bool) {
	in := &c.f.Instrs[v]
	switch text, kind := c.f.Constant(v); {
	case v == c.v:
		return int(c.r), true
	case kind == ir.Int:
		n, err := strconv.Atoi(text)
		return n, err == nil
	case kind != ir.NotConst && in.Type == "char" && text != "":
		return int([]rune(text)[0]), true
	case depth == 0:
	case in.Op == ir.OpCopy && len(in.Args) == 1:
		return c.value(in.Args[0], depth-1)
	case in.Op == ir.OpUnary && in.Name == "!":
		n, known = c.value(in.Args[0], depth-1)
		return truth(n == 0), known
	case in.Op == ir.OpBinary:
		x, left := c.value(in.Args[0], depth-1)
		y, right := c.value(in.Args[1], depth-1)
		outcomes, compares := comparisons[in.Name]
		return truth(slices.Contains(outcomes, cmp.Compare(x, y))), left && right && compares
	case in.Op == ir.OpCall && len(in.Args) == ir.FirstArg+1:
		if n, known = c.value(in.Args[ir.FirstArg], depth-1); known {
			return c.call(in, rune(n))
		}
	}
	return 0, false
}

var comparisons = map[string][]int{"<": {-1}, "<=": {-1, 0}, "==": {0}, "!=": {-1, 1}, ">=": {0, 1}, ">": {1}}

// call returns the result of one of the JDK's tests of a character.
func (c character) call(in *ir.Instr, r rune) (n int, known bool) {
	switch call := in.Call(); call.Owner + "." + call.Name {
	case "java.lang.String.indexOf":
		text, kind := c.f.Constant(in.Args[ir.ThisArg])
		return strings.IndexRune(text, r), kind == ir.String
	case "java.lang.Character.isLetter", "java.lang.Character.isDigit", "java.lang.Character.isLetterOrDigit",
		"java.lang.Character.isAlphabetic", "java.lang.Character.isLowerCase", "java.lang.Character.isUpperCase":
		return 0, !unicode.IsLetter(r) && !unicode.IsDigit(r)
	case "java.lang.Character.isJavaIdentifierPart", "java.lang.Character.isJavaIdentifierStart":
		return truth(r == '_' || r == '$'), r == c.r
	case "java.lang.Character.isISOControl", "java.lang.Character.isWhitespace":
		return truth(r == '\r' || r == '\n'), r == c.r
	}
	return 0, false
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}
