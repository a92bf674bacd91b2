package toolchain

// Keeps the cache within its size.
//
// Measuring a full cache takes longer than compiling, so it is done seldom. Each process that stores entries adds
// a byte to a tally file for each block that they take. When the tally passes the size, the entries are measured,
// those used longest ago are removed, and the tally is set to what is left.
//
// $VKRUN_CACHE may name a folder that has other things in it, so only names that vkrun gives are ever removed.

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	cacheBytes = 256 << 20
	blockBytes = 4 << 10 // what most file systems give even the smallest file

	tallyName     = "vkrun-tally"
	scratchPrefix = "vkrun-scratch-"
	draftPrefix   = ".draft-"

	// abandonedAfter is the age at which a scratch folder or a draft is taken for that of a killed process.
	abandonedAfter = 24 * time.Hour
	// usedPrecision spares most reads of an entry a write of its time.
	usedPrecision = time.Hour
)

func blocksOf(bytes int64) int64 { return (bytes + blockBytes - 1) / blockBytes }

// markUsed makes an entry's time of modification that of its last use.
func markUsed(path string) {
	if info, err := os.Lstat(path); err == nil && info.Mode().IsRegular() && time.Since(info.ModTime()) > usedPrecision {
		_ = os.Chtimes(path, time.Time{}, time.Now()) // the cache may be read-only
	}
}

// tend tallies the new entries, and prunes the cache if it may have more than that many bytes.
func (c *cache) tend(mostBytes int64) {
	added := c.untallied.Swap(0)
	if added == 0 {
		return
	}
	folder := cacheFolder()
	removeAbandonedScratch(folder)
	path := filepath.Join(folder, tallyName)
	info, err := os.Lstat(path)
	switch {
	case err == nil && !info.Mode().IsRegular(): // never write through a link, or to a pipe
		prune(folder, blocksOf(mostBytes))
	case err == nil && info.Size()+added <= blocksOf(mostBytes):
		writeTally(path, os.O_APPEND, added)
	default: // with no tally, the cache is new, or is an earlier release's
		writeTally(path, os.O_CREATE|os.O_TRUNC|os.O_APPEND, prune(folder, blocksOf(mostBytes)))
	}
}

func writeTally(path string, flags int, blocks int64) {
	if file, err := os.OpenFile(path, os.O_WRONLY|flags, 0o600); err == nil {
		_, _ = file.Write(make([]byte, blocks)) // a short tally only puts off the next pruning
		_ = file.Close()
	}
}

// prune returns the blocks that are left. It leaves a quarter of the size free, so that it need not run again soon.
func prune(folder string, mostBlocks int64) (blocks int64) {
	entries := listEntries(folder)
	for _, e := range entries {
		blocks += e.blocks
	}
	slices.SortFunc(entries, func(a, b storedEntry) int { return a.used.Compare(b.used) })
	for i := 0; i < len(entries) && blocks > mostBlocks*3/4; i++ {
		_ = os.Remove(entries[i].path) // another process may be pruning too
		blocks -= entries[i].blocks
	}
	return blocks
}

type storedEntry struct {
	path   string
	blocks int64
	used   time.Time
}

// listEntries includes those of earlier releases, and abandoned drafts.
func listEntries(folder string) (entries []storedEntry) {
	kinds, _ := os.ReadDir(folder)
	for _, kind := range kinds {
		if !kind.IsDir() || !isKindName(kind.Name()) {
			continue
		}
		items, _ := os.ReadDir(filepath.Join(folder, kind.Name()))
		for _, item := range items {
			isEntry := isEntryName(item.Name()) || strings.HasPrefix(item.Name(), draftPrefix) && isAbandoned(item)
			if info, err := item.Info(); isEntry && err == nil && info.Mode().IsRegular() {
				entries = append(entries, storedEntry{filepath.Join(folder, kind.Name(), item.Name()), blocksOf(info.Size()), info.ModTime()})
			}
		}
	}
	return entries
}

func isKindName(name string) bool {
	stem, number, _ := strings.Cut(name, "-")
	return slices.Contains([]string{"glsl", "shaders", "validity", "libraries"}, stem) && isNumber(number)
}

func isEntryName(name string) bool {
	return len(name) == 64 && strings.Trim(name, "0123456789abcdef") == ""
}

func isNumber(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func isAbandoned(item fs.DirEntry) bool {
	info, err := item.Info()
	return err == nil && time.Since(info.ModTime()) > abandonedAfter
}

func removeAbandonedScratch(folder string) {
	items, _ := os.ReadDir(folder)
	for _, item := range items {
		if number, isScratch := strings.CutPrefix(item.Name(), scratchPrefix); isScratch && isNumber(number) && isAbandoned(item) {
			_ = os.RemoveAll(filepath.Join(folder, item.Name()))
		}
	}
}
