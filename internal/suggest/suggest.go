// Package suggest finds the valid spelling that a mistaken word is nearest to.
package suggest

import (
	"fmt"
	"strings"
)

// longest is the length above which a word is not taken for a slip.
const longest = 200

// Nearest returns the candidate that word most likely misspells, or "" if none is close.
// Of equally close ones it returns the first.
func Nearest(word string, candidates []string) string {
	if word == "" || len(word) > longest {
		return ""
	}
	word = strings.ToLower(word)
	best, least := "", len(word)/3+2
	for _, c := range candidates {
		if d := Distance(word, strings.ToLower(c)); d < least && d < len(word) {
			best, least = c, d
		}
	}
	if best != "" || len(word) < 2 {
		return best
	}
	for _, c := range candidates {
		if lower := strings.ToLower(c); strings.HasPrefix(lower, word) || len(c) > 2 && strings.HasPrefix(word, lower) {
			return c
		}
	}
	return ""
}

// Hint returns the end of an error message about word: the nearest candidate, or failing
// that all of them if they are few.
func Hint(word string, candidates []string) string {
	if c := Nearest(word, candidates); c != "" {
		return fmt.Sprintf("; did you mean %q?", c)
	}
	if len(candidates) == 0 || len(candidates) > 30 {
		return ""
	}
	return "; expected one of " + strings.Join(candidates, ", ")
}

// Distance counts the insertions, deletions, replacements and swaps of neighbouring bytes
// that turn a into b.
func Distance(a, b string) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range len(b) {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(old[j]+cost, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
