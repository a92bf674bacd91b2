package vk

import (
	"bytes"
	"unsafe"
)

// CString returns a NUL-terminated copy of text, in Go's memory.
func CString(text string) *byte {
	terminated := make([]byte, len(text)+1)
	copy(terminated, text)
	return &terminated[0]
}

// CStrings returns an array of C strings, or nil for none.
func CStrings(texts []string) **byte {
	if len(texts) == 0 {
		return nil
	}
	array := make([]*byte, len(texts))
	for i, text := range texts {
		array[i] = CString(text)
	}
	return &array[0]
}

// GoString copies a NUL-terminated string. It returns "" for nil.
func GoString(text *byte) string {
	if text == nil {
		return ""
	}
	length := 0
	for *(*byte)(unsafe.Add(unsafe.Pointer(text), length)) != 0 {
		length++
	}
	return string(unsafe.Slice(text, length))
}

// Text returns what a char array holds before its first NUL.
func Text(array []byte) string {
	text, _, _ := bytes.Cut(array, []byte{0})
	return string(text)
}
