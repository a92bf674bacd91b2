package shader

// Keeps results between runs. It never fails: a cache that is missing, damaged or read-only costs only time.

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"os"
	"path/filepath"

	"github.com/vkrun/vkrun/internal/base/files"
)

const largestEntry = 256 << 20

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

// cacheGet returns what cachePut stored under that kind and key, if it is still whole.
func cacheGet(kind, key string) ([]byte, bool) {
	if data, ok := adoptedEntry(kind, key); ok {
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

// cachePut stores data if it can, and else keeps it for HandOver. The kind names a subfolder, and the key may be any bytes.
func cachePut(kind, key string, data []byte) {
	if !writeEntry(entryPath(kind, key), data) {
		unsaved.Store(handoverName(kind, key), data)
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
	untallied.Add(blocksOf(int64(sha256.Size + len(data))))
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
