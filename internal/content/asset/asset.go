// Package asset holds what the readers of textures and models share: their errors, and the recognition of formats.
// The readers are its subpackages. They take bytes and open no file, and they check a size before they take memory for it.
package asset

import (
	"bytes"
	"fmt"

	"github.com/vkrun/vkrun/internal/base/files"
)

// WhereKTXIs ends a hint that names the ktx tool.
const WhereKTXIs = "The ktx tool is in KTX-Software, at https://github.com/KhronosGroup/KTX-Software/releases; Debian's ktx is a game"

// Error is a fault in a file. It does not name the file.
type Error struct {
	Line          int // 0 if the fault is at no line
	Message, Hint string

	cause error
}

func (e *Error) Error() string { return e.Message + "; " + e.Hint }
func (e *Error) Unwrap() error { return e.cause }

// At places the fault at a line.
func (e *Error) At(line int) *Error {
	e.Line = line
	return e
}

// Errorf returns a fault, with the hint that says how to mend it.
func Errorf(hint, format string, args ...any) *Error {
	return &Error{Message: fmt.Sprintf(format, args...), Hint: hint}
}

// Limitf returns a refusal for size, which wraps files.ErrLimit.
func Limitf(hint, format string, args ...any) *Error {
	err := Errorf(hint, format, args...)
	err.cause = files.ErrLimit
	return err
}

// FailedDownload returns the fault of a file that holds something in place of what was downloaded, or nil.
func FailedDownload(data []byte) *Error {
	start := bytes.ToLower(bytes.TrimSpace(data[:min(len(data), 256)]))
	switch {
	case bytes.HasPrefix(start, []byte("version https://git-lfs")):
		return Errorf(`run "git lfs pull"`, "it is a Git LFS pointer, not the file itself")
	case bytes.HasPrefix(start, []byte("<")) && (bytes.Contains(start, []byte("<!doctype html")) || bytes.Contains(start, []byte("<html"))):
		return Errorf("download the file itself, not the page that shows it", "it is a web page")
	}
	return nil
}
