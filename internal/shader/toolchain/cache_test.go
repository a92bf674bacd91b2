package toolchain

import (
	"bytes"
	"os"
	"path/filepath"
	"sync"
	"testing"
)

func TestCacheRoundTrip(t *testing.T) {
	var tools Toolchain
	t.Setenv("VKRUN_CACHE", filepath.Join(t.TempDir(), "new", "folder"))
	for key, data := range map[string]string{"a": "one", "../../b\x00": "two", "": ""} {
		if _, ok := tools.cache.get("kind", key); ok {
			t.Errorf("%q is there before it is put", key)
		}
		tools.cache.put("kind", key, []byte(data))
		if got, ok := tools.cache.get("kind", key); !ok || string(got) != data {
			t.Errorf("get(%q) = %q, %v; want %q", key, got, ok, data)
		}
		if _, ok := tools.cache.get("other", key); ok {
			t.Errorf("%q is found under another kind", key)
		}
	}
}

func TestCacheDamageIsAMissAndIsMended(t *testing.T) {
	var tools Toolchain
	t.Setenv("VKRUN_CACHE", t.TempDir())
	tools.cache.put("kind", "other", []byte("data"))
	other, _ := os.ReadFile(entryPath("kind", "other"))
	for name, damage := range map[string]func([]byte) []byte{
		"empty":   func([]byte) []byte { return nil },
		"cut":     func(b []byte) []byte { return b[:len(b)-1] },
		"flipped": func(b []byte) []byte { b[len(b)-1] ^= 1; return b },
		"swapped": func([]byte) []byte { return other },
	} {
		tools.cache.put("kind", "key", []byte("data"))
		if _, ok := tools.cache.get("kind", "key"); !ok {
			t.Fatal("put did not replace the entry")
		}
		entry, _ := os.ReadFile(entryPath("kind", "key"))
		if err := os.WriteFile(entryPath("kind", "key"), damage(entry), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, ok := tools.cache.get("kind", "key"); ok {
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
	var tools Toolchain
	t.Setenv("VKRUN_CACHE", blocker)
	entries := tools.HandOver(func() { tools.cache.put("kind", "key", []byte("data")) })
	if _, ok := tools.cache.get("kind", "key"); ok {
		t.Error("an entry came from nowhere")
	}
	tools.Adopt(entries)
	if got, _ := tools.cache.get("kind", "key"); string(got) != "data" {
		t.Errorf("the entry that was handed over holds %q", got)
	}
}

func TestACrashOfTheCompilerIsHandedOver(t *testing.T) {
	b := newBench(t)
	b.compilers.Install(glslc, "kill -SEGV $$")
	entries := b.toolchain.HandOver(func() { b.expectFailure("glslc crashed") })
	b.expectFailure("glslc crashed")
	b.compilers.ExpectLaunches(2)
	b.toolchain.Adopt(entries)
	b.expectFailure("glslc crashed")
	b.compilers.ExpectLaunches(2)
}

func TestCacheWritersNeverShowAPart(t *testing.T) {
	var tools Toolchain
	t.Setenv("VKRUN_CACHE", t.TempDir())
	const size = 1 << 16
	var group sync.WaitGroup
	for writer := range byte(4) {
		group.Go(func() {
			for range 20 {
				tools.cache.put("kind", "key", bytes.Repeat([]byte{writer}, size))
				if got, ok := tools.cache.get("kind", "key"); !ok || bytes.Count(got, got[:1]) != size {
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
