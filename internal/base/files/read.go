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
// It knows only the disk: what a scene refers to is read through the scene's Source.
func Read(path string, maxBytes int64) ([]byte, error) {
	size, err := regularSize(path)
	if err != nil {
		return nil, err
	}
	if size > maxBytes {
		return nil, tooLarge(size, maxBytes)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, Cause(err)
	}
	defer file.Close()
	data := make([]byte, size)
	n, err := io.ReadFull(file, data)
	if err != nil && !errors.Is(err, io.ErrUnexpectedEOF) && !errors.Is(err, io.EOF) {
		return nil, Cause(err)
	}
	return data[:n], nil
}

// regularSize comes before any opening, which would block on a named pipe.
func regularSize(path string) (int64, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return 0, Cause(err)
	case info.IsDir():
		return 0, errors.New("it is a folder, not a file")
	case !info.Mode().IsRegular():
		return 0, errors.New("it is not a regular file")
	}
	return info.Size(), nil
}

func tooLarge(size, maxBytes int64) error {
	return fmt.Errorf("it has %d bytes, over the %w of %d MiB", size, ErrLimit, maxBytes>>20)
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
func (s *Source) Resolve(folder, path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	join := func(p string) string {
		if filepath.IsAbs(p) {
			return p
		}
		return filepath.Join(folder, p)
	}
	if composed, decomposed := norm.NFC.String(path), norm.NFD.String(path); composed != decomposed {
		for _, form := range []string{path, composed, decomposed} {
			if s.exists(join(form)) {
				return join(form)
			}
		}
	}
	return join(path)
}

// Explain reports a failed Read of a file that is named at that place.
func Explain(list *diag.List, at diag.Pos, path string, err error) {
	var disk *Source
	disk.Explain(list, at, path, err)
}

// Explain is the function of that name, whose hint may be the name of an overlay.
func (s *Source) Explain(list *diag.List, at diag.Pos, path string, err error) {
	if errors.Is(err, ErrLimit) {
		list.Errorf(at, diag.Limit, "cannot read %s: %v", path, err).Hintf("make the file smaller, or split it")
		return
	}
	list.Errorf(at, diag.Unreadable, "cannot read %s: %v", path, err).Hint = s.hintFor(path, err)
}

func (s *Source) hintFor(path string, err error) string {
	if !errors.Is(err, fs.ErrNotExist) {
		return "name a file that you may read"
	}
	names := s.Names(filepath.Dir(path))
	if hint := diag.SuggestVisible(filepath.Base(path), names); hint != "" {
		return hint
	}
	if near := diag.Nearest(filepath.Base(path), names); near != "" {
		return fmt.Sprintf("did you mean %q?", near)
	}
	return "check the path; inside a file, paths are relative to that file"
}
