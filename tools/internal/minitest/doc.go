// Package minitest holds the tests of the whole analysis that are written in
// the mini-language: the published results that Spoor must reproduce, and random
// programs checked against an interpreter.
package minitest
