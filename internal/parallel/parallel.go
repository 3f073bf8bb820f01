// Package parallel spreads a loop over goroutines.
package parallel

import (
	"cmp"
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Ranges calls work on ranges of at most size numbers that together make up those below n,
// on up to jobs goroutines, or one for each processor if jobs is 0. It stops early only
// when ctx ends. A panic in work is raised again in the caller.
func Ranges(ctx context.Context, jobs, n, size int, work func(lo, hi int)) error {
	var next atomic.Int64
	var fault atomic.Pointer[any]
	run := func() {
		for ctx.Err() == nil && fault.Load() == nil {
			lo := int(next.Add(int64(size))) - size
			if lo >= n {
				return
			}
			work(lo, min(lo+size, n))
		}
	}
	var others sync.WaitGroup
	for range min(cmp.Or(jobs, runtime.GOMAXPROCS(0)), (n+size-1)/size) - 1 {
		others.Go(func() {
			defer func() {
				if r := recover(); r != nil {
					fault.Store(&r)
				}
			}()
			run()
		})
	}
	run()
	others.Wait()
	if r := fault.Load(); r != nil {
		panic(*r)
	}
	return ctx.Err()
}
