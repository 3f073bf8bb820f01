//go:build unix

package usage

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
	"time"
)

// Self returns the CPU time and the peak resident memory of this process.
func Self() (cpu time.Duration, peak int64) {
	var u syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &u) != nil {
		return 0, 0
	}
	peak = peakOf(&u)
	// Linux starts that figure from the parent's memory, and this one from nothing.
	if status, err := os.ReadFile("/proc/self/status"); err == nil {
		_, rest, _ := strings.Cut(string(status), "VmHWM:")
		var kibibytes int64
		if _, err := fmt.Sscan(rest, &kibibytes); err == nil {
			peak = kibibytes << 10
		}
	}
	return time.Duration(u.Utime.Nano() + u.Stime.Nano()), peak
}

// Peak returns the peak resident memory of a process that has ended.
func Peak(state *os.ProcessState) int64 {
	return peakOf(state.SysUsage().(*syscall.Rusage))
}

func peakOf(u *syscall.Rusage) int64 {
	unit := int64(1024)
	if runtime.GOOS == "darwin" {
		unit = 1
	}
	return unit * int64(u.Maxrss) //nolint:unconvert // The field has 32 bits on some platforms.
}
