package lower

// The indices of a draw call: its mesh's, or those in a buffer.

import (
	"cmp"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/spec"
)

// lowerIndices finds what the call counts in, and how much of that it takes.
func (o *object) lowerIndices() bool {
	log := o.pass.log
	written := o.source.Indices
	switch {
	case written == nil && o.mesh == nil:
	case written == nil || o.namesOwnIndices(written):
		if !o.lowerMeshIndices() {
			return false
		}
	case o.vertexShader == nil:
		log.Errorf(written.Buffer.Pos, diag.MissingKey, "indices need a vertex shader: without one, the draw is a full-screen triangle").
			Hintf("add vertex:, or remove indices")
		return false
	case !o.lowerIndexBuffer(written):
		return false
	}
	if o.out.Indices == nil {
		log.Inapplicable("a draw without indices, which starts from first_vertex", diag.KeyAt("vertex_offset", o.source.VertexOffset.Pos))
	}
	o.out.VertexOffset = int32(o.source.VertexOffset.V)
	return true
}

// namesOwnIndices reports whether the key says only what the mesh's would be anyway.
func (o *object) namesOwnIndices(written *spec.IndexBuffer) bool {
	if o.mesh == nil || written.Offset.V > 0 {
		return false
	}
	_, part := o.meshList()
	own := o.pass.resources.MeshPart(o.mesh, part)
	return own != nil && own == o.pass.resources.Named(written.Buffer.V)
}

// meshList returns the points or the lines of a model for a draw of those, if it has any, and else the triangles.
// It also returns the name of their buffer.
func (o *object) meshList() (list mesh.List, part string) {
	data := o.mesh.Data.Mesh
	switch {
	case o.topology == vk.PrimitiveTopologyPointList && len(data.Points.Indices) > 0:
		return data.Points, resource.PointsPart
	case o.topology == vk.PrimitiveTopologyLineList && len(data.Lines.Indices) > 0:
		return data.Lines, resource.LinesPart
	}
	return mesh.List{Indices: data.Indices, Parts: data.Parts}, resource.IndicesPart
}

func (o *object) lowerMeshIndices() bool {
	log := o.pass.log
	data := o.mesh.Data.Mesh
	list, part := o.meshList()
	if len(list.Indices) == 0 && data.HasMaterials() {
		has, topology := "points", "point_list"
		if len(data.Lines.Indices) > 0 {
			has, topology = "lines", "line_list"
		}
		log.Errorf(o.source.Mesh.Pos, diag.Conflict, "%s has %s, and no triangles", o.mesh.Name, has).
			Hintf("give the draw topology: %s", topology)
		return false
	}
	o.takeRange(o.mesh.Name, "vertices", cmp.Or(len(list.Indices), data.Vertices))
	if o.mesh.Data.HasRestarts && !o.restarts {
		log.Errorf(o.source.Mesh.Pos, diag.OutOfBounds,
			"%s has the index 0xffffffff, which is past its vertices unless it restarts a strip", o.mesh.Name).
			Hintf("add primitive_restart: true to the draw")
	}
	if len(list.Indices) > 0 {
		o.out.IndexType = vk.IndexTypeUINT32
		o.out.Indices = o.useIndices(o.pass.resources.MeshPart(o.mesh, part), o.source.Mesh.Pos)
	}
	return true
}

// takeRange counts what the call draws, of a list that has that many.
func (o *object) takeRange(name, items string, has int) {
	first := o.source.FirstVertex.V
	o.out.Count = uint32(o.source.Vertices.Or(max(has-first, 0)))
	if end := first + int(o.out.Count); end > has {
		at := cmp.Or(o.source.Vertices.Pos, o.source.FirstVertex.Pos)
		o.pass.log.Errorf(at, diag.OutOfBounds, "%s has %d %s to draw, not %d", name, has, items, end).
			Hintf("leave vertices and first_vertex out to draw them all")
	}
}

func (o *object) lowerIndexBuffer(written *spec.IndexBuffer) bool {
	name := written.Buffer
	if !name.Written() { // it could not be read
		return false
	}
	buffer := o.pass.resources.LookUp(name, resource.Buffer)
	if buffer == nil {
		return false
	}
	index, ok := o.indexTypeOf(buffer, name.Pos)
	if !ok {
		return false
	}
	size := index.Bytes()
	offset := written.Offset.V
	if offset%size != 0 || uint64(offset+size) > buffer.Bytes {
		o.pass.log.Errorf(cmp.Or(written.Offset.Pos, name.Pos), diag.OutOfBounds, "%s, of %d bytes, has no %s at byte %d",
			buffer.Name, buffer.Bytes, index, offset).
			Hintf("offset counts bytes, and is a multiple of %d", size)
		return false
	}
	switch size {
	case 1:
		o.out.IndexType = vk.IndexTypeUINT8
		o.pass.draft.Need(name.Pos, "indices of 8 bits", caps.Need{Feature: "indexTypeUint8"})
	case 2:
		o.out.IndexType = vk.IndexTypeUINT16
	default:
		o.out.IndexType = vk.IndexTypeUINT32
	}
	o.hasOtherIndices = true
	o.takeRange(buffer.Name, "indices", (int(buffer.Bytes)-offset)/size)
	o.out.IndexOffset = uint64(offset)
	o.out.Indices = o.useIndices(buffer, name.Pos)
	return true
}

// indexTypeOf goes by the scene's type, or else by the block of a shader. Listed numbers without either are stored as uints.
func (o *object) indexTypeOf(buffer *plan.Resource, at diag.Pos) (element.Type, bool) {
	const hint = "declare it with type: uint, uint16 or uint8"
	details := o.pass.resources.Details(buffer)
	index := buffer.Elements.Type
	seen, isUniform := buffer.Elements.Layout.OnlyType()
	switch {
	case details.Typed:
	case isUniform && !seen.IsFloat():
		index = seen
	case details.FromFile:
		o.pass.log.Errorf(at, diag.Format, "%s comes from a file, and nothing says how many bits each of its indices has", buffer.Name).
			Hintf(hint)
		return index, false
	case details.Typing != nil:
		index = element.Named("uint")
	}
	if index.IsFloat() || index.Bits > 32 {
		o.pass.log.Errorf(at, diag.Format, "%s holds numbers of type %s, and an index is an integer of 8, 16 or 32 bits", buffer.Name, index).
			Hintf(hint)
		return index, false
	}
	return index, true
}

func (o *object) useIndices(buffer *plan.Resource, at diag.Pos) *plan.Resource {
	use := vertexRead(buffer, at, "index buffer", vk.AccessIndexRead)
	size := o.out.IndexBytes()
	from := o.out.IndexOffset
	to := buffer.Bytes
	if !indirectOf(o.source.Indirect, o.source.Commands).Buffer.Written() && o.out.Count > 0 {
		from += uint64(o.out.First) * size
		to = from + uint64(o.out.Count)*size
	}
	use.ReadsPart = to-from < buffer.Bytes || o.out.Count == 0
	o.pass.draft.UseBufferRange(use, vk.BufferUsageIndexBuffer, from, to)
	return buffer
}

// indicesOf returns the key, whose Buffer is not written if it is absent.
func indicesOf(source spec.Object) spec.IndexBuffer {
	return *cmp.Or(source.Indices, &spec.IndexBuffer{})
}

// hasIndices reports whether some call of a draw may have indices.
func hasIndices(source *spec.Draw) bool {
	for _, o := range append([]spec.Object{source.Object}, source.Objects...) {
		if o.Mesh.Written() || o.Indices != nil {
			return true
		}
	}
	return false
}
