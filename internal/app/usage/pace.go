package usage

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// leastHeadroom spares a small scan most of its collections.
	leastHeadroom = 32 << 20
	// roomyHeap is the size up to which time counts for more than memory.
	roomyHeap = 400 << 20
)

// Pace sets, after each garbage collection, how far the heap may grow before the next. It lasts as
// long as the process, and does nothing if GOGC is set.
func Pace() {
	if os.Getenv("GOGC") == "" {
		pace(struct{}{})
	}
}

func pace(struct{}) {
	// Go applies the percentage to its minimum of 4 MiB too.
	live := max(LiveHeap(), 4<<20)
	debug.SetGCPercent(int(100 * headroom(live, metric("/gc/scan/heap:bytes")) / live))
	runtime.AddCleanup(new(*int), pace, struct{}{})
}

// headroom returns how much may be allocated between two collections. One costs what is scanned,
// which tuples are not, so Go's own rule of doubling would waste the most where there are the most.
func headroom(live, scanned uint64) uint64 {
	spare := roomyHeap - min(live, roomyHeap)
	return max(min(2*scanned, spare), scanned/3, live/8, leastHeadroom)
}
