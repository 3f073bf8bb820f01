//go:build !windows

package main

import "os"

// takesEscapes reports whether a terminal obeys the escape sequences for colour and progress.
func takesEscapes(*os.File) bool { return true }
