package toolchain

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func age(t *testing.T, path string, by time.Duration) {
	t.Helper()
	if err := os.Chtimes(path, time.Time{}, time.Now().Add(-by)); err != nil {
		t.Fatal(err)
	}
}

func TestPruningKeepsWhatWasUsedLast(t *testing.T) {
	const size = 8 * blockBytes
	b := newBench(t)
	stored := func() (keys string) {
		for i := range 10 {
			if _, err := os.Stat(entryPath(cacheKind, fmt.Sprint(i))); err == nil {
				keys += fmt.Sprint(i)
			}
		}
		return keys
	}
	for i, want := range []string{"0", "01", "012", "0123", "01234", "012345", "0123456", "01234567", "045678", "0456789"} {
		b.toolchain.cache.put(cacheKind, fmt.Sprint(i), []byte("data"))
		age(t, entryPath(cacheKind, fmt.Sprint(i)), time.Duration(20-i)*usedPrecision)
		b.toolchain.cache.get(cacheKind, "0")
		b.toolchain.cache.tend(size)
		if stored() != want {
			t.Errorf("after entry %d the cache has %s, want %s", i, stored(), want)
		}
	}
}

func TestPruningRemovesOnlyWhatVkrunWrote(t *testing.T) {
	b := newBench(t)
	hash := strings.Repeat("ab", 32)
	stays := map[string]bool{
		"glsl-1/" + hash: false, "validity-1/" + hash: false, "shaders-2/.draft-1": false, "vkrun-scratch-1/0.frag": false,
		"notes.txt": true, hash: true, "objects/" + hash: true, "shaders-2/notes.txt": true, "shaders-old/" + hash: true,
		"vkrun-scratch-notes/0.frag": true, "vkrun-scratch-2/new": true, "shaders-2/.draft-new": true,
	}
	for name := range stays {
		path := b.compilers.Write(filepath.Join(b.compilers.Cache, name), "data")
		if !strings.HasSuffix(name, "new") {
			age(t, path, 2*abandonedAfter)
			age(t, filepath.Dir(path), 2*abandonedAfter)
		}
	}
	if err := os.Symlink("notes.txt", filepath.Join(b.compilers.Cache, tallyName)); err != nil {
		t.Fatal(err)
	}
	b.toolchain.cache.put(cacheKind, "key", []byte("data"))
	b.toolchain.cache.tend(0)
	for name, want := range stays {
		if data, _ := os.ReadFile(filepath.Join(b.compilers.Cache, name)); (string(data) == "data") != want {
			t.Errorf("%s holds %q; it should stay: %v", name, data, want)
		}
	}
}

func TestCompilingPrunesAFullCache(t *testing.T) {
	b := newBench(t, glslc)
	old := b.compilers.Write(entryPath("glsl-1", "of an earlier release"), "")
	if err := os.Truncate(old, cacheBytes); err != nil { // it takes no room
		t.Fatal(err)
	}
	age(t, old, time.Minute)
	for range 2 {
		b.expectCode(goodRequest())
	}
	b.compilers.ExpectLaunches(1)
	if _, err := os.Stat(old); err == nil {
		t.Error("the old entry is still there")
	}
}
