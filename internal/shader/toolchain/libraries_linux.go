package toolchain

import (
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/vkrun/vkrun/internal/base/files"
)

const (
	librariesKind  = "libraries-1"
	loaderPatience = 5 * time.Second
)

// librariesOf returns the shared libraries that a program loads. Asking the loader takes a process, so its answer is cached
// under all that decides it.
func (c *cache) librariesOf(program string) []string {
	searched := os.Getenv("LD_LIBRARY_PATH")
	key := fmt.Sprintln(stampOf(program), stampOf("/etc/ld.so.cache"), searched, os.Getenv("LD_PRELOAD"))
	for _, folder := range filepath.SplitList(searched) {
		key += stampOf(folder)
	}
	if entry, ok := c.get(librariesKind, key); ok {
		var known libraryList
		if json.Unmarshal(entry, &known) == nil && known.isCurrent() {
			return known.Paths
		}
	}
	found := libraryList{Paths: askLoader(program)}
	found.Stamps = found.currentStamps()
	if entry, err := json.Marshal(found); err == nil {
		c.put(librariesKind, key, entry)
	}
	return found.Paths
}

// libraryList holds only while its libraries are unchanged, since a newer one may load others.
type libraryList struct{ Paths, Stamps []string }

func (l libraryList) currentStamps() (stamps []string) {
	for _, path := range l.Paths {
		stamps = append(stamps, stampOf(path))
	}
	return stamps
}

func (l libraryList) isCurrent() bool { return slices.Equal(l.Stamps, l.currentStamps()) }

// askLoader does what ldd does, which never runs the program itself.
func askLoader(program string) (libraries []string) {
	loader := loaderOf(program)
	if loader == "" {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), loaderPatience)
	defer cancel()
	list, _ := exec.CommandContext(ctx, loader, "--list", files.RealPath(program)).Output()
	for line := range strings.Lines(string(list)) { // as in "libm.so.6 => /lib/libm.so.6 (0x7f00)"
		if _, path, isFound := strings.Cut(line, " => "); isFound {
			line = path
		}
		if path, _, _ := strings.Cut(strings.TrimSpace(line), " (0x"); filepath.IsAbs(path) {
			libraries = append(libraries, path)
		}
	}
	return libraries
}

// loaderOf returns the path of a 64-bit program's dynamic loader, or "". Package debug/elf would work at every start of vkrun.
func loaderOf(program string) string {
	var header struct {
		Identity    [16]byte
		_           [16]byte
		SegmentsAt  int64
		_           [14]byte
		SegmentSize uint16
		Segments    uint16
	}
	var segment struct {
		Type, _      uint32
		Offset, _, _ int64
		Size         int64
	}
	const loaderSegment = 3 // PT_INTERP

	file, err := os.Open(program)
	if err != nil {
		return ""
	}
	defer file.Close()
	if binary.Read(file, binary.NativeEndian, &header) != nil || string(header.Identity[:5]) != "\x7fELF\x02" {
		return ""
	}
	for i := range int64(header.Segments) {
		entry := io.NewSectionReader(file, header.SegmentsAt+i*int64(header.SegmentSize), int64(header.SegmentSize))
		if binary.Read(entry, binary.NativeEndian, &segment) != nil {
			break
		}
		if segment.Type == loaderSegment && segment.Size > 0 {
			path, _ := io.ReadAll(io.NewSectionReader(file, segment.Offset, min(segment.Size, longestPath)))
			return strings.TrimRight(string(path), "\x00")
		}
	}
	return ""
}
