// A junction is then a link like any other: it is followed, but never out of the scan root.
//go:debug winsymlink=0

package main

import (
	"os"

	"golang.org/x/sys/windows"
)

// takesEscapes asks a console to obey the escape sequences for colour and progress, and reports whether it will.
func takesEscapes(f *os.File) bool {
	var mode uint32
	console := windows.Handle(f.Fd())
	return windows.GetConsoleMode(console, &mode) == nil &&
		windows.SetConsoleMode(console, mode|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) == nil
}
