//go:build !unix && !windows

package usage

import (
	"os"
	"time"
)

// Self returns zeros: CPU time and peak memory are measured on Unix and Windows only.
func Self() (cpu time.Duration, peak int64) { return 0, 0 }

// Peak returns zero.
func Peak(*os.ProcessState) int64 { return 0 }
