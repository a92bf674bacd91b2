// Package pipeline makes pipelines and what they are built from: shader modules, layouts, render passes and samplers.
//
// Every object is kept in a Cache, under a key that describes all that it was created with. A Cache outlives
// the plans that use it, and the viewport and the scissor are dynamic state, so a resize makes no pipeline again.
// After a reload, Sweep destroys what the new plan did not ask for.
//
// Making pipelines is the slow part of a reload, so Warm does it on another goroutine while the old plan still runs.
package pipeline

import (
	"slices"
	"sync"

	"github.com/vkrun/vkrun/backend/internal/device"
)

// Cache keeps Vulkan objects by their descriptions. It is not a VkPipelineCache. It is safe for concurrent use.
type Cache struct {
	Device *device.Device

	mutex   sync.Mutex
	entries map[string]*entry
	order   []*entry // as they were made
}

type entry struct {
	key   string
	value any
	made  device.Cleanup
	used  bool // since the last sweep
}

// NewCache returns an empty cache. Releasing made destroys all that is in it.
func NewCache(d *device.Device, made *device.Cleanup) *Cache {
	c := &Cache{Device: d, entries: map[string]*entry{}}
	made.Add(func() { c.drop(func(*entry) bool { return true }) })
	return c
}

// LookUp returns the object that the key describes, and creates it if there is none.
func LookUp[T any](c *Cache, key string, create func(made *device.Cleanup) (T, error)) (T, error) {
	if value, ok := c.find(key); ok {
		return value.(T), nil
	}
	e := &entry{key: key, used: true}
	value, err := create(&e.made) // without the lock, since it is slow and looks up other objects
	if err != nil {
		e.made.Release()
		return value, err
	}
	e.value = value
	return c.add(e).(T), nil
}

func (c *Cache) find(key string) (any, bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	e := c.entries[key]
	if e == nil {
		return nil, false
	}
	e.used = true
	return e.value, true
}

// add adds an entry and returns its value. If another goroutine has made the same object meanwhile, that one is kept instead.
func (c *Cache) add(e *entry) any {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if earlier := c.entries[e.key]; earlier != nil {
		e.made.Release()
		return earlier.value
	}
	c.entries[e.key], c.order = e, append(c.order, e)
	return e.value
}

// Sweep destroys what nothing has looked up since the sweep before. No other goroutine may be using the cache.
func (c *Cache) Sweep() {
	c.drop(func(e *entry) bool { return !e.used })
	for _, e := range c.order {
		e.used = false
	}
}

func (c *Cache) drop(unwanted func(*entry) bool) {
	for _, e := range slices.Backward(c.order) {
		if unwanted(e) {
			e.made.Release()
			delete(c.entries, e.key)
		}
	}
	c.order = slices.DeleteFunc(c.order, unwanted)
}
