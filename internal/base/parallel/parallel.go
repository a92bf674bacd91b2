// Package parallel spreads work over the cores.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls work for every item, on as many goroutines as there are cores, and waits.
func Each[T any](items []T, work func(T)) {
	if len(items) == 1 { // waking another thread takes as long as checking a small scene
		work(items[0])
		return
	}
	var taken atomic.Int64
	var group sync.WaitGroup
	for range min(len(items), runtime.GOMAXPROCS(0)) {
		group.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(items)); i = taken.Add(1) - 1 {
				work(items[i])
			}
		})
	}
	group.Wait()
}
