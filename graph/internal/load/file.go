package load

// One file that a scene or a model names, and the report of what is wrong with it.

import (
	"errors"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/spec"
)

type file struct {
	source      *files.Source
	path, stamp string
	size        int64
	at          diag.Pos // where the scene names it, or the model that does
}

// file stamps each path once, so all that shares the cache gets one version of it.
func (c *Cache) file(source *files.Source, path string, at diag.Pos) file {
	key := file{source: source, path: path}
	seen, ok := c.files.Load(key)
	if !ok {
		size, stamp := source.Stamp(path)
		seen, _ = c.files.LoadOrStore(key, file{source: source, path: path, stamp: stamp, size: size})
	}
	f := seen.(file)
	f.at = at
	return f
}

func (c *Cache) fileNamed(scene *spec.Scene, name spec.Value[string]) file {
	return c.file(scene.Files(), Path(scene, name.V), name.Pos)
}

func (r *reader) fileNamed(name spec.Value[string]) file { return r.cache.fileNamed(r.scene, name) }

// unreadable is a failure to read a file, as opposed to decoding it.
type unreadable struct{ cause error }

func (u unreadable) Error() string { return u.cause.Error() }

func (f file) read(maxBytes int64) ([]byte, error) {
	data, err := f.source.Read(f.path, maxBytes)
	if err != nil {
		return nil, unreadable{err}
	}
	return data, nil
}

// cost is what a file counts towards the scene's limit. One that is over its own limit is never read.
func (f file) cost(maxBytes int64) int64 {
	if f.size > maxBytes {
		return 0
	}
	return f.size
}

// explain reports why the file cannot serve as that.
func (f file) explain(found *diag.List, role string, err error) {
	if failed, ok := errors.AsType[unreadable](err); ok {
		f.source.Explain(found, f.at, f.path, failed.cause)
		return
	}
	code := diag.Asset
	if errors.Is(err, files.ErrLimit) {
		code = diag.Limit
	}
	fault, ok := errors.AsType[*asset.Error](err)
	if !ok {
		fault = asset.Errorf("export the file again, or name another", "%v", err)
	}
	if fault.Line > 0 {
		found.Errorf(diag.WholeLine(f.path, fault.Line), code, "%s", fault.Message).Hint = fault.Hint
	} else {
		found.Errorf(f.at, code, "cannot use %s as %s: %s", f.path, role, fault.Message).Hint = fault.Hint
	}
}
