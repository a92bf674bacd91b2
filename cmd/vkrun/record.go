package main

// The file of run --record.

import (
	"bytes"
	"os"

	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/tool/crash"
	"github.com/vkrun/vkrun/spec"
)

// recording is a draft that knows whether it has an entry, so that a run which fails before its first frame replaces nothing.
// From its first entry on it is kept, however the run ends.
type recording struct {
	draft    *files.Draft
	bytes    int64 // of the header and of whole frames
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
	outliveReaders()
	draft, err := files.Create(path)
	return &recording{draft: draft}, err
}

// Write takes the header, and then whole frames.
func (r *recording) Write(text []byte) (int, error) {
	written, err := r.draft.File.Write(text)
	if err != nil {
		_ = r.draft.File.Truncate(r.bytes) // half an entry would spoil the rest; a pipe cannot take it back
		return written, err
	}
	r.bytes += int64(written)
	if !r.hasEntry && bytes.HasPrefix(text, []byte("- ")) {
		r.hasEntry = true
		r.draft.KeepIfCutShort()
		crash.RenameAtEnd(r.draft.File.Name(), r.draft.Destination())
	}
	return written, nil
}

func (r *recording) finish() error {
	if !r.hasEntry {
		r.draft.Discard()
		return nil
	}
	return r.draft.Commit()
}
