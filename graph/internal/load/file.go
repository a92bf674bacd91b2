package load

import (
	"errors"
	"sync"

	"github.com/vkrun/vkrun/internal/asset"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/spec"
)

// fileCache decodes a file once, however many resources and scenes name it.
type fileCache struct{ loads sync.Map }

type fileKind struct {
	name     string
	maxBytes int64
	decode   func(data []byte, into *Data) error
}

func (c *fileCache) load(path string, kind fileKind) (*Data, error) {
	load, _ := c.loads.LoadOrStore(kind.name+path, sync.OnceValues(func() (*Data, error) {
		data, err := files.Read(path, kind.maxBytes)
		if err != nil {
			return nil, unreadable{cause: err}
		}
		loaded := &Data{}
		if err := kind.decode(data, loaded); err != nil {
			return nil, err
		}
		loaded.Digest = Digest(data)
		return loaded, nil
	}))
	return load.(func() (*Data, error))()
}

func (r *reader) readFile(file spec.Value[string], kind fileKind) *Data {
	path := Path(r.scene, file.V)
	r.into.Files = append(r.into.Files, path)
	loaded, err := r.cache.load(path, kind)
	code := diag.Asset
	if errors.Is(err, files.ErrLimit) {
		code = diag.Limit
	}
	if failed, ok := errors.AsType[unreadable](err); ok {
		files.Explain(&r.into.Found, file.Pos, path, failed.cause)
	} else if line, ok := errors.AsType[*asset.LineError](err); ok {
		r.into.Found.Errorf(diag.Pos{File: path, Line: max(line.Line, 1), Column: 1}, code, "%s", line.Message).Hint = line.Hint
	} else if err != nil {
		r.into.Found.Errorf(file.Pos, code, "cannot use %s as a %s file: %v", path, kind.name, err).Hintf("export the file again, or name another")
	}
	return loaded
}

// unreadable is a failure to read a file, as opposed to decoding it.
type unreadable struct{ cause error }

func (u unreadable) Error() string { return u.cause.Error() }
