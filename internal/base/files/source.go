package files

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// Source is where a scene and all that it refers to are read from: the disk, under overlays. An overlay is a file's
// contents in memory, such as an editor's unsaved text or what a front end has written, and need not be on the disk at all.
//
// A nil *Source is the disk alone. A Source does not change, so goroutines may share it, and work that is under way
// sees one version of each overlay.
type Source struct {
	overlays map[string]overlay // by real path
}

type overlay struct {
	data []byte
	hash [sha256.Size]byte
}

// With returns a source in which the file at path holds data, by whichever links it is reached.
func (s *Source) With(path string, data []byte) *Source {
	next := s.clone()
	next.overlays[RealPath(path)] = overlay{data: bytes.Clone(data), hash: sha256.Sum256(data)}
	return next
}

// Without returns a source in which the file at path is the disk's again.
func (s *Source) Without(path string) *Source {
	next := s.clone()
	delete(next.overlays, RealPath(path))
	return next
}

func (s *Source) clone() *Source {
	next := &Source{overlays: map[string]overlay{}}
	if s != nil {
		maps.Copy(next.overlays, s.overlays)
	}
	return next
}

func (s *Source) isDisk() bool { return s == nil || len(s.overlays) == 0 }

func (s *Source) overlayAt(path string) (overlay, bool) {
	if s.isDisk() {
		return overlay{}, false
	}
	found, ok := s.overlays[RealPath(path)]
	return found, ok
}

// RealPath returns an absolute path with its links followed, as far as it exists. Two names of one file have the same.
func RealPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	folder := filepath.Dir(path)
	if folder == path {
		return path
	}
	return filepath.Join(RealPath(folder), filepath.Base(path))
}

// Read is the function of that name, with the overlays. The caller may change the bytes.
func (s *Source) Read(path string, maxBytes int64) ([]byte, error) {
	found, ok := s.overlayAt(path)
	switch size := int64(len(found.data)); {
	case !ok:
		return Read(path, maxBytes)
	case size > maxBytes:
		return nil, tooLarge(size, maxBytes)
	}
	return bytes.Clone(found.data), nil
}

// Opened is a file of which only parts are wanted.
type Opened interface {
	io.ReaderAt
	io.Closer
}

type openedOverlay struct{ *bytes.Reader }

func (openedOverlay) Close() error { return nil }

// Open opens a regular file. Its errors do not repeat the path.
func (s *Source) Open(path string) (Opened, error) {
	if found, ok := s.overlayAt(path); ok {
		return openedOverlay{bytes.NewReader(found.data)}, nil
	}
	if _, err := regularSize(path); err != nil {
		return nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	return file, nil
}

// Start returns the first bytes of a regular file, by which its format may be known, or nil.
func (s *Source) Start(path string) []byte {
	file, err := s.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.NewSectionReader(file, 0, 512))
	if len(start) == 0 {
		return nil
	}
	return start
}

// Stamp returns the size of a regular file, and a text that changes whenever the file does. The size of any other is 0.
// An overlay's text is the hash of its contents. On the disk it is made of the file's times, which spares reading it.
func (s *Source) Stamp(path string) (size int64, stamp string) {
	if found, ok := s.overlayAt(path); ok {
		return int64(len(found.data)), fmt.Sprintf("%s %x", path, found.hash)
	}
	return stampOnDisk(path)
}

// Names lists a folder in order, with the overlays that are in it. One that cannot be listed has only those.
func (s *Source) Names(folder string) (names []string) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	if s.isDisk() {
		return names
	}
	folder = RealPath(folder)
	for path := range s.overlays {
		if filepath.Dir(path) == folder {
			names = append(names, filepath.Base(path))
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (s *Source) exists(path string) bool {
	if _, ok := s.overlayAt(path); ok {
		return true
	}
	_, err := os.Stat(path)
	return err == nil
}
