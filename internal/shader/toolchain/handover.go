package toolchain

// One process compiles a suite's shaders for its workers. They get most of them from the cache, and the rest from here:
// what the cache could not store, and the failures, which it never stores and each of which can take seconds to repeat.

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"sync"
)

const failureKind = "failure"

// Handover has entries that are not in the cache, from their names to their data.
type Handover map[string][]byte

func handoverName(kind, key string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(kind+"\x00"+key)))
}

// HandOver calls compile, and returns what the toolchain has made meanwhile and the cache has not taken.
func (t *Toolchain) HandOver(compile func()) Handover {
	unsaved := &sync.Map{}
	t.cache.unsaved.Store(unsaved)
	compile()
	t.cache.unsaved.Store(nil)
	entries := Handover{}
	for name, data := range unsaved.Range {
		entries[name.(string)] = data.([]byte)
	}
	return entries
}

// Adopt takes what another process has compiled, as if the cache held it.
// Only what is adopted is recalled, so a process that compiles for itself tries a failure again.
func (t *Toolchain) Adopt(entries Handover) {
	for name, data := range entries {
		t.cache.adopted.Store(name, data)
	}
}

func (c *cache) keepForHandover(kind, key string, data []byte) {
	if unsaved := c.unsaved.Load(); unsaved != nil {
		unsaved.Store(handoverName(kind, key), data)
	}
}

func (c *cache) adoptedEntry(kind, key string) ([]byte, bool) {
	data, ok := c.adopted.Load(handoverName(kind, key))
	if !ok {
		return nil, false
	}
	return data.([]byte), true
}

func (c *cache) noteFailure(key string, f *Failure) {
	if data, err := json.Marshal(f); err == nil {
		c.keepForHandover(failureKind, key, data)
	}
}

func (c *cache) adoptedFailure(key string) *Failure {
	f := &Failure{}
	if data, ok := c.adoptedEntry(failureKind, key); !ok || json.Unmarshal(data, f) != nil {
		return nil
	}
	return f
}
