// Package grow appends to arrays that get long.
package grow

import "slices"

// Append is the built-in append, but doubles the array. The built-in adds a quarter to a long one, and so
// leaves four times its size as garbage.
func Append[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = append(slices.Grow([]T(nil), 2*len(s)+1), s...)
	}
	return append(s, v)
}
