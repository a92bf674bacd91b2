package shader

// One process compiles a suite's shaders for its workers. They get most of them from the cache, and the rest from here:
// what the cache could not store, and the failures, which it never stores and each of which can take seconds to repeat.

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"sync"

	"github.com/vkrun/vkrun/internal/base/diag"
)

const failureKind = "failure"

// Handover has entries that are not in the cache, from their names to their data.
type Handover map[string][]byte

// Only what is adopted is recalled, so a process that compiles for itself tries a failure again.
var unsaved, adopted sync.Map

func handoverName(kind, key string) string {
	return fmt.Sprintf("%x", sha256.Sum256([]byte(kind+"\x00"+key)))
}

// HandOver returns what this process has compiled since the last call, and the cache has not taken.
func HandOver() Handover {
	entries := Handover{}
	for name, data := range unsaved.Range {
		entries[name.(string)] = data.([]byte)
		unsaved.Delete(name)
	}
	return entries
}

// Adopt takes what another process has compiled, as if the cache held it.
func Adopt(entries Handover) {
	for name, data := range entries {
		adopted.Store(name, data)
	}
}

func adoptedEntry(kind, key string) ([]byte, bool) {
	data, ok := adopted.Load(handoverName(kind, key))
	if !ok {
		return nil, false
	}
	return data.([]byte), true
}

func noteFailure(key string, f *failure) {
	if data, err := json.Marshal([]string{string(f.code), f.message, f.hint}); err == nil {
		unsaved.Store(handoverName(failureKind, key), data)
	}
}

func adoptedFailure(key string) *failure {
	var parts [3]string
	if data, ok := adoptedEntry(failureKind, key); !ok || json.Unmarshal(data, &parts) != nil {
		return nil
	}
	return &failure{code: diag.Code(parts[0]), message: parts[1], hint: parts[2]}
}
