//go:build !unix

package usage

import (
	"os"
	"time"
)

// Self returns zeros: CPU time and peak memory are measured on Unix only.
func Self() (cpu time.Duration, peak int64) { return 0, 0 }

// Peak returns zero: peak memory is measured on Unix only.
func Peak(*os.ProcessState) int64 { return 0 }
