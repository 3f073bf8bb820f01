// Package usage measures what the process has used and what it may use.
package usage

import (
	"math"
	"runtime/metrics"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// MemoryLimit returns most of the container's memory limit or, without one, of
// the machine's memory. The rest is left for the parsers, which allocate
// outside Go's heap. It returns 0 if neither is known.
func MemoryLimit() int64 {
	limit := uint64(math.MaxInt64)
	for _, provider := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		if n, err := provider(); err == nil && n > 0 {
			limit = min(limit, n)
		}
	}
	if limit == math.MaxInt64 {
		return 0
	}
	return int64(limit / 10 * 9)
}

// Heap returns the bytes that objects occupy now, garbage included.
func Heap() uint64 { return metric("/memory/classes/heap/objects:bytes") }

// LiveHeap returns the bytes that the last garbage collection found in use.
func LiveHeap() uint64 { return metric("/gc/heap/live:bytes") }

func metric(name string) uint64 {
	samples := []metrics.Sample{{Name: name}}
	metrics.Read(samples)
	return samples[0].Value.Uint64()
}
