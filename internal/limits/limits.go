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

// Constants and keys in the IR.

// Points-to analysis.

// Access paths and taint.

// Guards.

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
