package files

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Draft is a file being written under a temporary name beside its destination.
type Draft struct {
	File   *os.File
	path   string
	direct bool // the destination is a device or a pipe, which a rename would replace
}

// Create starts a draft of path, making its folder if need be. The draft keeps path's extension.
func Create(path string) (*Draft, error) {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(path); err == nil {
		if !info.Mode().IsRegular() {
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			return &Draft{File: file, path: path, direct: true}, writeError(path, err)
		}
		mode = info.Mode().Perm()
	}
	folder := filepath.Dir(path)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, writeError(path, err)
	}
	name := filepath.Join(folder, ".vkrun-"+rand.Text()[:10]+filepath.Ext(path))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	draft := &Draft{File: file, path: path}
	if err == nil {
		draft.track(false)
	}
	return draft, writeError(path, err)
}

// Destination returns the file that the draft is to become.
func (d *Draft) Destination() string { return d.path }

// Commit puts the draft in its destination's place.
func (d *Draft) Commit() error {
	defer d.forget()
	err := d.replaceDestination()
	if err != nil {
		d.remove()
	}
	return writeError(d.path, err)
}

func (d *Draft) replaceDestination() error {
	if err := d.File.Close(); err != nil || d.direct {
		return err
	}
	return os.Rename(d.File.Name(), d.path)
}

// Discard removes the draft. After Commit it does nothing.
func (d *Draft) Discard() {
	d.remove()
	d.forget()
}

func (d *Draft) remove() {
	_ = d.File.Close()
	if !d.direct {
		_ = os.Remove(d.File.Name())
	}
}

// Write replaces path with data, or leaves it as it was.
func Write(path string, data []byte) error {
	draft, err := Create(path)
	if err != nil {
		return err
	}
	if _, err := draft.File.Write(data); err != nil {
		draft.Discard()
		return writeError(path, err)
	}
	return draft.Commit()
}

// WriteNew is Write, but fails with fs.ErrExist rather than replace anything.
func WriteNew(path string, data []byte) error {
	if _, err := os.Lstat(path); err == nil {
		return writeError(path, fs.ErrExist)
	}
	draft, err := Create(path)
	if err != nil {
		return err
	}
	defer draft.Discard()
	if _, err := draft.File.Write(data); err != nil {
		return writeError(path, err)
	}
	// Unlike a rename, a link cannot replace a file that has appeared meanwhile. Some file systems have none.
	if err := os.Link(draft.File.Name(), path); err == nil || errors.Is(err, fs.ErrExist) {
		return writeError(path, err)
	}
	return draft.Commit()
}

// ErrWrite marks every failure to write a file.
var ErrWrite = errors.New("cannot write")

func writeError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w %s: %w", ErrWrite, path, Cause(err))
}
