// Package files reads files as people save them, and writes files whole or not at all.
package files

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// ErrLimit marks a refusal for size. Errors that wrap it say "limit".
var ErrLimit = errors.New("limit")

// Read returns a regular file's bytes, at most maxBytes of them. Its errors do not repeat the path.
func Read(path string, maxBytes int64) ([]byte, error) {
	// Stat comes first because opening a named pipe blocks.
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, Cause(err)
	case info.IsDir():
		return nil, errors.New("it is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	case info.Size() > maxBytes:
		return nil, fmt.Errorf("it has %d bytes, over the %w of %d MiB", info.Size(), ErrLimit, maxBytes>>20)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer file.Close()
	data := make([]byte, info.Size())
	n, err := io.ReadFull(file, data)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF) {
		return nil, Cause(err)
	}
	return data[:n], nil
}

// ReadText is Read followed by Decode.
func ReadText(path string, maxBytes int64) (string, error) {
	data, err := Read(path, maxBytes)
	return Decode(data), err
}

// Cause strips the operation and the path from a file system error.
func Cause(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	if linkError, ok := errors.AsType[*os.LinkError](err); ok {
		return linkError.Err
	}
	return err
}

// Resolve finds a path that a file in folder names. It takes backslashes for separators,
// and accents in either Unicode form, since macOS and Windows store them differently.
func Resolve(folder, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	join := func(p string) string {
		if filepath.IsAbs(p) {
			return p
		}
		return filepath.Join(folder, p)
	}
	if composed, decomposed := norm.NFC.String(path), norm.NFD.String(path); composed != decomposed {
		for _, form := range []string{path, composed, decomposed} {
			if _, err := os.Stat(join(form)); err == nil {
				return join(form)
			}
		}
	}
	return join(path)
}

// Explain reports a failed Read of a file that the scene names at that place.
func Explain(list *diag.List, at diag.Pos, path string, err error) {
	if errors.Is(err, ErrLimit) {
		list.Errorf(at, diag.Limit, "cannot read %s: %v", path, err).Hintf("make the file smaller, or split it")
		return
	}
	list.Errorf(at, diag.Unreadable, "cannot read %s: %v", path, err).Hint = hintFor(path, err)
}

func hintFor(path string, err error) string {
	if !errors.Is(err, fs.ErrNotExist) {
		return "name a file that you may read"
	}
	entries, _ := os.ReadDir(filepath.Dir(path))
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	if hint := diag.SuggestVisible(filepath.Base(path), names); hint != "" {
		return hint
	}
	if near := diag.Nearest(filepath.Base(path), names); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "check the path; inside a file, paths are relative to that file"
}

// Start returns the first bytes of a regular file, by which its format may be known, or nil.
func Start(path string) []byte {
	if size, _ := Stamp(path); size == 0 {
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, 512))
	return start
}
