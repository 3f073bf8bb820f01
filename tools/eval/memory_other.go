//go:build !linux

package main

import "os"

// Memory is measured and limited on Linux only.

func residentMiB(int) int64 { return 0 }

func peakMiB(*os.ProcessState) int64 { return 0 }
