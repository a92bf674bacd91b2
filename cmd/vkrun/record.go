package main

// The file of run --record.

import (
	"bytes"
	"os"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/spec"
)

// recording is a draft that knows whether it has an entry, so that a run which fails before its first frame replaces nothing.
type recording struct {
	draft    *files.Draft
	hasEntry bool
}

func startRecording(l *loaded, path string) (*recording, error) {
	if err := l.protectInputsFrom("--record", path); err != nil {
		return nil, err
	}
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, usagef("%s is a folder: name a file for --record, such as take.yaml", path)
	} else if err == nil && info.Mode().IsRegular() && info.Size() > 0 && !spec.IsInputFile(path) {
		return nil, usagef("--record %s would replace a file that is no recording: choose another name", path)
	}
	draft, err := files.Create(path)
	return &recording{draft: draft}, err
}

func (r *recording) Write(text []byte) (int, error) {
	r.hasEntry = r.hasEntry || bytes.Contains(text, []byte("\n- "))
	written, err := r.draft.File.Write(text)
	if err != nil { // half an entry would spoil the rest
		r.hasEntry = false
	}
	return written, err
}

func (r *recording) finish() error {
	if !r.hasEntry {
		r.draft.Discard()
		return nil
	}
	return r.draft.Commit()
}
