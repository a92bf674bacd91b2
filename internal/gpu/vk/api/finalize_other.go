//go:build cgo || !linux

package api

// finalize has nothing to do where the C library's exit runs the libraries' destructors itself.
func finalize(string) {}
