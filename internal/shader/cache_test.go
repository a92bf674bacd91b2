package shader

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

func TestCacheRoundTrip(t *testing.T) {
	t.Setenv("VKRUN_CACHE", filepath.Join(t.TempDir(), "new", "folder"))
	for key, data := range map[string]string{"a": "one", "../../b\x00": "two", "": ""} {
		if _, ok := cacheGet("kind", key); ok {
			t.Errorf("%q is there before it is put", key)
		}
		cachePut("kind", key, []byte(data))
		if got, ok := cacheGet("kind", key); !ok || string(got) != data {
			t.Errorf("cacheGet(%q) = %q, %v; want %q", key, got, ok, data)
		}
		if _, ok := cacheGet("other", key); ok {
			t.Errorf("%q is found under another kind", key)
		}
	}
}

func TestCacheDamageIsAMissAndIsMended(t *testing.T) {
	t.Setenv("VKRUN_CACHE", t.TempDir())
	cachePut("kind", "other", []byte("data"))
	other, _ := os.ReadFile(entryPath("kind", "other"))
	for name, damage := range map[string]func([]byte) []byte{
		"empty":   func([]byte) []byte { return nil },
		"cut":     func(b []byte) []byte { return b[:len(b)-1] },
		"flipped": func(b []byte) []byte { b[len(b)-1] ^= 1; return b },
		"swapped": func([]byte) []byte { return other },
	} {
		cachePut("kind", "key", []byte("data"))
		if _, ok := cacheGet("kind", "key"); !ok {
			t.Fatal("cachePut did not replace the entry")
		}
		entry, _ := os.ReadFile(entryPath("kind", "key"))
		if err := os.WriteFile(entryPath("kind", "key"), damage(entry), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, ok := cacheGet("kind", "key"); ok {
			t.Errorf("a %s entry gave %q", name, got)
		}
	}
}

func TestCacheUnwritable(t *testing.T) {
	// A file in the folder's place stops even the superuser.
	blocker := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(blocker, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Setenv("VKRUN_CACHE", blocker)
	cachePut("kind", "key", []byte("data"))
	if _, ok := cacheGet("kind", "key"); ok {
		t.Error("an entry came from nowhere")
	}
	t.Cleanup(adopted.Clear)
	Adopt(HandOver())
	if got, _ := cacheGet("kind", "key"); string(got) != "data" {
		t.Errorf("the entry that was handed over holds %q", got)
	}
}

func TestACrashOfTheCompilerIsHandedOver(t *testing.T) {
	b := newBench(t, glslc)
	b.install(glslc, "kill -SEGV $$")
	crashes := outcome{numbered(1)[0], "scene.yaml:3:5: error[limit]: glslc crashed"}
	b.expect(crashes)
	b.expect(crashes)
	b.expectLaunches(2)
	t.Cleanup(adopted.Clear)
	Adopt(HandOver())
	b.expect(crashes)
	b.expectLaunches(2)
}

func TestCacheWritersNeverShowAPart(t *testing.T) {
	t.Setenv("VKRUN_CACHE", t.TempDir())
	const size = 1 << 16
	var group sync.WaitGroup
	for writer := range byte(4) {
		group.Go(func() {
			for range 20 {
				cachePut("kind", "key", bytes.Repeat([]byte{writer}, size))
				if got, ok := cacheGet("kind", "key"); !ok || bytes.Count(got, got[:1]) != size {
					t.Error("a reader saw no entry, or a mixed one")
				}
			}
		})
	}
	group.Wait()
	if entries, _ := os.ReadDir(filepath.Join(cacheFolder(), "kind")); len(entries) != 1 {
		t.Errorf("the folder has %d files, want 1", len(entries))
	}
}
