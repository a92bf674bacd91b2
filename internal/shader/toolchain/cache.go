package toolchain

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/vkrun/vkrun/internal/base/files"
)

const largestEntry = 256 << 20

// cache keeps results between runs. It never fails: one that is missing, damaged or read-only costs only time.
type cache struct {
	unsaved   atomic.Pointer[sync.Map] // takes what the folder could not; nil outside HandOver
	adopted   sync.Map
	untallied atomic.Int64 // the blocks that have been stored since tend last ran
}

// cacheFolder returns the cache's folder: $VKRUN_CACHE, else vkrun in the user's cache folder.
// It may not exist yet, and is "" when the user has no such folder.
func cacheFolder() string {
	if folder := os.Getenv("VKRUN_CACHE"); folder != "" {
		return folder
	}
	base, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(base, "vkrun")
}

// get returns what put stored under that kind and key, if it is still whole.
func (c *cache) get(kind, key string) ([]byte, bool) {
	if data, ok := c.adoptedEntry(kind, key); ok {
		return data, true
	}
	path := entryPath(kind, key)
	if path == "" {
		return nil, false
	}
	entry, err := files.Read(path, largestEntry)
	if err != nil || len(entry) < sha256.Size {
		return nil, false
	}
	sum := entry[:sha256.Size]
	data := entry[sha256.Size:]
	if !bytes.Equal(sum, checksum(path, data)) {
		return nil, false
	}
	markUsed(path)
	return data, true
}

// put stores data if it can. The kind names a subfolder, and the key may be any bytes.
func (c *cache) put(kind, key string, data []byte) {
	if writeEntry(entryPath(kind, key), data) {
		c.untallied.Add(blocksOf(int64(sha256.Size + len(data))))
	} else {
		c.keepForHandover(kind, key, data)
	}
}

// writeEntry reports whether it could write an entry. Other processes see the old one or the new one, never a part.
func writeEntry(path string, data []byte) bool {
	if path == "" || len(data) > largestEntry-sha256.Size || os.MkdirAll(filepath.Dir(path), 0o700) != nil {
		return false
	}
	// files.Write would follow a link or open a pipe that lay in the entry's place; a rename replaces it.
	draft, err := os.CreateTemp(filepath.Dir(path), draftPrefix)
	if err != nil {
		return false
	}
	_, err = draft.Write(append(checksum(path, data), data...))
	if draft.Close() != nil || err != nil || os.Rename(draft.Name(), path) != nil {
		_ = os.Remove(draft.Name())
		return false
	}
	return true
}

func entryPath(kind, key string) string {
	folder := cacheFolder()
	if folder == "" {
		return ""
	}
	name := sha256.Sum256([]byte(key))
	return filepath.Join(folder, kind, hex.EncodeToString(name[:]))
}

// checksum covers the entry's name too, so that one entry cannot pass for another.
func checksum(path string, data []byte) []byte {
	hash := sha256.New()
	hash.Write([]byte(filepath.Base(path)))
	hash.Write(data)
	return hash.Sum(nil)
}
