package load

import (
	"fmt"
	"runtime"
	"sync"
)

// Cache decodes a file once, however many resources and scenes name it. Given to the next load, it spares that
// the files that have not changed. Its keys hold the stamps of the files that a value was made from.
type Cache struct {
	values  sync.Map // of this load, as *result
	files   sync.Map // by source and path, as this load first saw them
	shaders sync.Map // by source, those of every expansion of the load's scenes: see Again
	earlier *Cache
	cores   chan struct{} // one for each job that is running
}

type result struct {
	once  sync.Once
	value any
	err   error
}

func newCache(earlier *Cache) *Cache {
	return &Cache{earlier: earlier, cores: make(chan struct{}, runtime.GOMAXPROCS(0))}
}

// remember returns the value of that key, and makes it only if neither this load nor the one before has.
func remember[T any](c *Cache, key string, create func() (T, error)) (T, error) {
	key = fmt.Sprintf("%T %s", *new(T), key)
	stored, _ := c.values.LoadOrStore(key, &result{})
	r := stored.(*result)
	r.once.Do(func() {
		if c.earlier != nil {
			if old, ok := c.earlier.values.Load(key); ok && old.(*result).err == nil {
				r.value = old.(*result).value
				return
			}
		}
		r.value, r.err = create()
	})
	return r.value.(T), r.err
}

// inParallel calls work for each item, and waits. All the scenes of a load share the cores.
func inParallel[T any](c *Cache, items []T, work func(T)) {
	var working sync.WaitGroup
	for _, item := range items {
		c.cores <- struct{}{}
		working.Go(func() {
			defer func() { <-c.cores }()
			work(item)
		})
	}
	working.Wait()
}
