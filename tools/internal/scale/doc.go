// Package scale tests Spoor on generated programs that are large enough to pass
// the limits of the analyses. It has no code but its tests.
package scale
