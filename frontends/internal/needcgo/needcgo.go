//go:build !cgo

// Package needcgo stops a build without cgo, with an error that says why.
package needcgo

var _ int = "Spoor needs cgo: install a C compiler and set CGO_ENABLED=1"
