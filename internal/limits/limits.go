// Package limits is the one table of the limits of the analyses. Each entry gives its reason,
// and what happens past it.
//
// Past a limit an analysis widens: it reports at least what it would have reported without
// the limit. Only a budget makes it give up, and that is recorded as an ir.Loss.
package limits

import "context"

// Set holds the limits that widen. Tests lower them until they bite, and lift them for the
// plain twin. The constants below never vary.
type Set struct {
	// Points-to analysis.

	// Access paths and taint.

	// Plain turns off the pruning and every limit above, which leaves the rules as written.
	Plain bool
}

// Default is what a scan uses.
var Default = Set{
	// Points-to analysis.

	// Access paths and taint.
}

// Frontends.
const (
	// A computed require or import may have SpecifierBytes of source and of text, give Specifiers
	// texts, and name Modules modules. Conditions multiply the texts, and each module costs
	// instructions at each such call. Past one of them the call is a loss.
	SpecifierBytes = 1024
	Specifiers     = 64
	Modules        = 1024
)

// Constants and keys in the IR.

// Points-to analysis.

// Access paths and taint.

// Guards. Past each of these a check goes unseen, so the data stays tainted.
const (
	// GuardHelperDepth is how many calls deep a check may lie inside helper functions, and
	// GuardHelperSize the most instructions in one. Each depth searches a function once more.
	GuardHelperDepth = 2
	GuardHelperSize  = 400
	// GuardCondition is how many operators and merges may lie between a check and its branch.
	// Each merge multiplies the ways to try.
	GuardCondition = 8
	// GuardEnclosing is how many dominators of a use are searched for conditions, at every use.
	GuardEnclosing = 8
	// GuardJoins is how many concatenations deep text is searched for parts that were checked later.
	GuardJoins = 4
	// GuardOrigin is how many instructions back the making of an allow-list, a pattern or a
	// normalised path is followed. It ends cycles.
	GuardOrigin = 8
)

// Traces.

type key struct{}

// With returns a context under which the analyses use other limits.
func With(ctx context.Context, s Set) context.Context { return context.WithValue(ctx, key{}, s) }

// From returns the limits that hold under a context.
func From(ctx context.Context) Set {
	if s, ok := ctx.Value(key{}).(Set); ok {
		return s
	}
	return Default
}
