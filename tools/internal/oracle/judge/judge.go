// Package judge decides from the text that a sink received whether a value broke out of its
// position. Each judge reads the text as the database, browser, shell or file system would.
// It only reads, and it shares nothing with the analysis that it is used to score.
package judge

// A Verdict says how far a value got. A greater one is worse.
type Verdict int

const (
	// Held is a value that stayed in its position.
	Held Verdict = iota
	// Doubtful is a value whose harm depends on what the program does not show, such as the SQL
	// dialect or the operating system, or that spoils the text without taking control of it.
	Doubtful
	// Through is a value that took control.
	Through
)

func (v Verdict) String() string { return [...]string{"held", "doubtful", "through"}[v] }

// A Judge reads a value, with the constant text that the sink received before and after it.
type Judge func(before, value, after string) Verdict

// ByName has the judge of each position.
var ByName = map[string]Judge{
	"sql-quoted":     sqlQuoted,
	"sql-bare":       sqlBare,
	"html-text":      htmlText,
	"html-attribute": htmlAttribute,
	"html-link":      htmlLink,
	"html-script":    htmlScript,
	"shell-line":     shellLine,
	"shell-word":     shellWord,
	"request":        request,
	"redirect":       redirect,
	"path-in-root":   pathIn(root),
	"path-in-cwd":    pathIn(workingFolder),
}

// agreed combines two readings of one text.
func agreed(a, b Verdict) Verdict {
	if a == b {
		return a
	}
	return Doubtful
}
