package graph

// Reads what images, buffers and meshes start with.

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/vkrun/vkrun/internal/asset"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/spec"
)

// contents is a resource's data. A resource whose data had an error has none.
type contents struct {
	texture *asset.Texture
	mesh    *asset.Mesh
	bytes   []byte
	digest  string

	packed sync.Map // a mesh's buffers by name, since each compile needs them
}

// fileCache decodes a file once, however many resources and scenes name it.
type fileCache struct{ loads sync.Map }

type fileKind struct {
	name     string
	maxBytes int64
	decode   func(data []byte, into *contents) error
}

func (c *fileCache) load(path string, kind fileKind) (*contents, error) {
	load, _ := c.loads.LoadOrStore(kind.name+path, sync.OnceValues(func() (*contents, error) {
		data, err := files.Read(path, kind.maxBytes)
		if err != nil {
			return nil, unreadable{err}
		}
		loaded := &contents{}
		if err := kind.decode(data, loaded); err != nil {
			return nil, err
		}
		loaded.digest = digest(data)
		return loaded, nil
	}))
	return load.(func() (*contents, error))()
}

type unreadable struct{ error }

func digest(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

func (g *Graph) loadContents(cache *fileCache) {
	texture := fileKind{"texture", limit.TextureBytes, func(data []byte, into *contents) (err error) {
		into.texture, err = asset.DecodeTexture(data)
		return err
	}}
	raw := fileKind{"data", limit.DataFileBytes, func(data []byte, into *contents) error {
		if into.bytes = data; len(data) == 0 {
			return errors.New("it is empty")
		}
		return nil
	}}
	obj := fileKind{"mesh", limit.MeshBytes, func(data []byte, into *contents) (err error) {
		into.mesh, err = asset.ParseOBJ(files.Decode(data))
		return err
	}}
	for _, image := range g.scene.Images {
		if image.Value.File.Written() {
			g.contents[image.Pos] = g.loadFile(cache, image.Value.File, texture)
		}
	}
	for _, buffer := range g.scene.Buffers {
		if buffer.Value.File.Written() {
			g.contents[buffer.Pos] = g.loadFile(cache, buffer.Value.File, raw)
		} else {
			g.contents[buffer.Pos] = g.packElements(buffer.Value)
		}
	}
	for _, mesh := range g.scene.Meshes {
		switch m := mesh.Value; {
		case m.Broken:
		case m.File.Written():
			g.contents[mesh.Pos] = g.loadFile(cache, m.File, obj)
		case m.Shape.Written():
			g.contents[mesh.Pos] = &contents{mesh: asset.Shape(m.Shape.V), digest: m.Shape.V}
		case m.Attributes.Written():
			g.contents[mesh.Pos] = g.inlineMesh(m)
		}
	}
}

func (g *Graph) loadFile(cache *fileCache, file spec.Value[string], kind fileKind) *contents {
	path := g.resolve(file.V)
	g.files = append(g.files, path)
	loaded, err := cache.load(path, kind)
	code := diag.Asset
	if errors.Is(err, files.ErrLimit) {
		code = diag.Limit
	}
	if failed, ok := errors.AsType[unreadable](err); ok {
		files.Explain(&g.found, file.Pos, path, failed.error)
	} else if line, ok := errors.AsType[*asset.LineError](err); ok {
		g.found.Errorf(diag.Pos{File: path, Line: max(line.Line, 1), Column: 1}, code, "%s", line.Message).Hint = line.Hint
	} else if err != nil {
		g.found.Errorf(file.Pos, code, "cannot use %s as a %s file: %v", path, kind.name, err).Hintf("export the file again, or name another")
	}
	return loaded
}

func (g *Graph) packElements(buffer spec.Buffer) *contents {
	var data []byte
	for _, value := range buffer.Data.V {
		bits, ok := elementBits(buffer.Type.Or("float"), value)
		if !ok {
			g.found.Errorf(buffer.Data.Pos, diag.BadValue, "%v does not fit a buffer of type %s", value, buffer.Type.Or("float")).
				Hintf("change the value, or the type: float, int or uint")
			return nil
		}
		data = binary.LittleEndian.AppendUint32(data, bits)
	}
	return &contents{bytes: data, digest: digest(data)}
}

// elementBits encodes a value as a float, int or uint, and says whether it is one.
func elementBits(element string, value float64) (uint32, bool) {
	whole := value == math.Trunc(value)
	switch element {
	case "int":
		return uint32(int64(value)), whole && value >= math.MinInt32 && value <= math.MaxInt32
	case "uint":
		return uint32(int64(value)), whole && value >= 0 && value <= math.MaxUint32
	}
	return math.Float32bits(float32(value)), math.Abs(value) <= math.MaxFloat32
}

func (g *Graph) inlineMesh(source spec.Mesh) *contents {
	mesh, before := &asset.Mesh{}, len(g.found)
	for i, entry := range source.Attributes.V {
		if i == 0 {
			mesh.Vertices = len(entry.Value)
		}
		if len(entry.Value) != mesh.Vertices {
			g.found.Errorf(entry.Pos, diag.Conflict, "%s has %d values, but %s has %d", entry.Name, len(entry.Value), source.Attributes.V[0].Name, mesh.Vertices).
				Hintf("give each attribute one value for each vertex")
		}
		mesh.Attributes = append(mesh.Attributes, g.inlineAttribute(entry))
	}
	if mesh.Vertices == 0 {
		g.found.Errorf(source.Attributes.Pos, diag.MissingKey, "the mesh has no attributes").Hintf("add one, such as position: [[-1, -1], [1, -1], [-1, 1]]")
	}
	for _, index := range source.Indices.V {
		if mesh.Indices = append(mesh.Indices, uint32(index)); int(index) >= mesh.Vertices && len(g.found) == before {
			g.found.Errorf(source.Indices.Pos, diag.OutOfBounds, "index %.0f is past the mesh's %d vertices", index, mesh.Vertices).Hintf("indices count from 0")
		}
	}
	if len(g.found) > before {
		return nil
	}
	return &contents{mesh: mesh, digest: digest(fmt.Append(nil, *mesh))}
}

func (g *Graph) inlineAttribute(entry spec.Entry[[]spec.Value[[]float64]]) asset.Attribute {
	attribute := asset.Attribute{Name: entry.Name, Components: len(entry.Value[0].V)}
	for _, vertex := range entry.Value {
		if len(vertex.V) != attribute.Components {
			g.found.Errorf(vertex.Pos, diag.Conflict, "this %s has %d numbers, but the first has %d", entry.Name, len(vertex.V), attribute.Components).
				Hintf("give every vertex as many numbers, each with a decimal point, not a comma")
			break
		}
		for _, number := range vertex.V {
			attribute.Data = append(attribute.Data, float32(number))
		}
	}
	return attribute
}

// pack returns the bytes of one of a mesh's buffers, making them on first use.
func (c *contents) pack(name string, count int, word func(i int) uint32) []byte {
	if data, ok := c.packed.Load(name); ok {
		return data.([]byte)
	}
	data := make([]byte, 4*count)
	for i := range count {
		binary.LittleEndian.PutUint32(data[4*i:], word(i))
	}
	c.packed.Store(name, data)
	return data
}
