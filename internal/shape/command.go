package shape

import (
	"regexp"
	"slices"
)

var (
	posixShell   = regexp.MustCompile(`(^|/)(ba|da|z|k|a)?sh$`)
	scriptOption = regexp.MustCompile(`^-[a-z]*c$`)
	// runsWords finds a script that may run its arguments: it calls something that runs words, starts
	// a command with a variable, or has a part that is not known.
	runsWords = regexp.MustCompile(`\x00|\b(eval|exec|source|xargs|env|sudo|su|ssh|nohup|nice|time|timeout|command|find|awk|sed|perl|python\d*|ruby|node|php|[a-z]{0,2}sh)\b` +
		"|(^|[;&|(`{\n!]|\\b(if|then|else|do|while|until)\\s)\\s*(\\w+=\\S*\\s+)*(\\.\\s+)?\"?\\$[^(]")
)

// StartsScript reports whether the word that follows some others is a script for a shell.
func StartsScript(words []string) bool {
	return len(words) == 2 && posixShell.MatchString(words[0]) && scriptOption.MatchString(words[1])
}

// Inert reports whether the word that follows some others in a program's list of arguments is
// only data: it is a parameter of a shell script that does not run it, or it comes after the "--"
// that ends the options of a program that runs nothing.
func Inert(words []string) bool {
	if len(words) > 2 && StartsScript(words[:2]) {
		return words[2] != "--" && !runsWords.MatchString(words[2])
	}
	return slices.Contains(words, "--") && !runsWords.MatchString(words[0])
}
