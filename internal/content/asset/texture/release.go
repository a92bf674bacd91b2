package texture

// Once a texture is on the device, its texels only take memory. A releasable texture drops them, and decodes them again if it must.

import "sync"

type held struct {
	lock    sync.Mutex
	file    []byte
	decoded *Texture // nil once released
}

// Releasable returns a texture whose Levels are empty, and whose texels Whole gives. The file is what t was decoded from.
// It returns t itself where releasing would gain little.
func Releasable(t *Texture, file []byte) *Texture {
	const worthwhile = 1 << 20
	if t.Bytes()-int64(len(file)) < worthwhile {
		return t
	}
	header := *t
	header.Levels = make([][]byte, len(t.Levels))
	header.held = &held{file: file, decoded: t}
	return &header
}

// Whole returns the texture with its texels.
func (t *Texture) Whole() *Texture {
	if t.held == nil {
		return t
	}
	t.held.lock.Lock()
	defer t.held.lock.Unlock()
	if t.held.decoded == nil {
		t.held.decoded, _ = Decode(t.held.file) // it has been decoded before
	}
	return t.held.decoded
}

// Release lets go of the texels if the texture is releasable, and returns how many bytes that frees.
func (t *Texture) Release() int64 {
	if t.held == nil {
		return 0
	}
	t.held.lock.Lock()
	defer t.held.lock.Unlock()
	t.held.decoded = nil
	return t.Bytes()
}
