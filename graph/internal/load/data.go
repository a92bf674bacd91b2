package load

// Reads what images, buffers and meshes start with.

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"sync"

	"github.com/vkrun/vkrun/internal/asset"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/spec"
)

// Data is what a resource starts with. One of Texture, Mesh and Bytes is set.
type Data struct {
	Texture *asset.Texture
	Mesh    *asset.Mesh
	Bytes   []byte
	Digest  string // the same for the same data

	HasRestarts bool // the mesh has the index that restarts a strip

	packed sync.Map // a mesh's buffers by name, since each compile needs them
}

// reader reads the data of one scene.
type reader struct {
	scene *spec.Scene
	cache *fileCache
	into  *Inputs
}

func (r *reader) readData() {
	texture := fileKind{"texture", limit.TextureBytes, func(data []byte, into *Data) (err error) {
		into.Texture, err = asset.DecodeTexture(data)
		return err
	}}
	raw := fileKind{"data", limit.DataFileBytes, func(data []byte, into *Data) error {
		if into.Bytes = data; len(data) == 0 {
			return errors.New("it is empty")
		}
		return nil
	}}
	obj := fileKind{"mesh", limit.MeshBytes, func(data []byte, into *Data) (err error) {
		into.Mesh, err = asset.ParseOBJ(files.Decode(data))
		return err
	}}
	for _, image := range r.scene.Images {
		if image.Value.File.Written() {
			r.into.Data[image.Pos] = r.readFile(image.Value.File, texture)
		}
	}
	for _, buffer := range r.scene.Buffers {
		if buffer.Value.File.Written() {
			r.into.Data[buffer.Pos] = r.readFile(buffer.Value.File, raw)
		} else {
			r.into.Data[buffer.Pos] = r.packElements(buffer.Value)
		}
	}
	for _, mesh := range r.scene.Meshes {
		switch m := mesh.Value; {
		case m.Broken:
		case m.File.Written():
			r.into.Data[mesh.Pos] = r.readFile(m.File, obj)
		case m.Shape.Written():
			r.into.Data[mesh.Pos] = &Data{Mesh: asset.Shape(m.Shape.V), Digest: m.Shape.V}
		case m.Attributes.Written():
			r.into.Data[mesh.Pos] = r.inlineMesh(m)
		}
	}
}

// Pack returns the bytes of one of a mesh's buffers, making them on first use.
func (d *Data) Pack(name string, count int, word func(i int) uint32) []byte {
	if data, ok := d.packed.Load(name); ok {
		return data.([]byte)
	}
	data := make([]byte, 4*count)
	for i := range count {
		binary.LittleEndian.PutUint32(data[4*i:], word(i))
	}
	d.packed.Store(name, data)
	return data
}

// Digest returns a hash of the bytes, as text.
func Digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
