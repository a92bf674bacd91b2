package lower

// Holds the indices that no pass writes to the vertex buffers that they pick from.

import (
	"math"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
)

// mostCheckedIndices bounds the work on one scene, whose objects may each take another long range of one buffer.
const mostCheckedIndices = 64 << 20

// highestPlainIndex is the highest that a device without fullDrawIndexUint32 is sure to take.
const highestPlainIndex = 1<<24 - 1

// indexRange is some indices in a buffer.
type indexRange struct {
	buffer            *plan.Resource
	from, count, size uint64 // the first and the last count bytes
	restarts          bool
}

// span is the lowest and the highest of some numbers. It is empty if they are unknown, or if there are none.
type span struct{ lowest, highest int64 }

func (s span) isEmpty() bool { return s.lowest > s.highest }

// indicesOf returns the span of the indices that a command takes, without those that restart a primitive.
func (c *constants) indicesOf(draw *plan.Draw, object *plan.Object, found command) span {
	size := object.IndexBytes()
	taken := indexRange{object.Indices, object.IndexOffset + uint64(found.first)*size, uint64(found.count), size, draw.State.PrimitiveRestart}
	if known, isKnown := c.spans[taken]; isKnown {
		return known
	}
	result := span{lowest: math.MaxInt64, highest: -1}
	data, isConstant := c.contents(taken.buffer)
	isMeshsOwn := taken.buffer.IsMeshPart && found.vertexOffset == 0 && feedsOnlyFrom(object, taken.buffer)
	if !isConstant || isMeshsOwn || c.checkedIndices > mostCheckedIndices {
		return result
	}
	c.checkedIndices += taken.count
	restart := int64(1)<<(8*size) - 1
	for i := range taken.count {
		index := numberAt(data, taken.from+i*size, size)
		if index != restart || !taken.restarts {
			result = span{min(result.lowest, index), max(result.highest, index)}
		}
	}
	c.spans[taken] = result
	return result
}

// feedsOnlyFrom reports whether every vertex comes from the mesh that has those indices, which were checked when it was read.
func feedsOnlyFrom(object *plan.Object, indices *plan.Resource) bool {
	for _, input := range object.Inputs {
		if !input.PerInstance && (input.Buffer.Pos != indices.Pos || input.Offset > 0 || !input.Buffer.IsMeshPart) {
			return false
		}
	}
	return true
}

// numberAt reads an unsigned integer of that many bytes. What a buffer's first bytes leave out is zeros.
func numberAt(data []byte, offset, size uint64) (number int64) {
	for i := uint64(0); i < size && offset+i < uint64(len(data)); i++ {
		number |= int64(data[offset+i]) << (8 * i)
	}
	return number
}

// valuesIn returns how many vertices or instances an input's buffer has.
func valuesIn(input plan.VertexInput) int64 {
	size := int64(input.Columns) * int64(input.Format.Info().Bytes)
	return (int64(input.Buffer.Bytes)-int64(input.Offset)-size)/max(int64(input.Stride), 1) + 1
}

// checkIndices is for a call whose counts the scene gives.
func (c *constants) checkIndices(p *pass, draw *plan.Draw, object *plan.Object) {
	if object.Indices == nil || object.Instances == 0 {
		return
	}
	offset := int64(object.VertexOffset)
	indices := c.indicesOf(draw, object, command{first: int64(object.First), count: int64(object.Count), vertexOffset: offset})
	if indices.isEmpty() {
		return
	}
	at := placeOf(p, object.Indices)
	needHighIndices(p, at, indices)
	for _, input := range object.Inputs {
		has := valuesIn(input)
		index := indices.highest
		if indices.lowest+offset < 0 {
			index = indices.lowest
		}
		if vertex := index + offset; !input.PerInstance && (vertex < 0 || vertex >= has) {
			p.log.Errorf(at, diag.OutOfBounds, "the index %d of %s is vertex %d, and %s has %d",
				index, object.Indices.Name, vertex, input.Buffer.Name, has).
				Hintf("%s", indexHint(object, index))
			return
		}
	}
}

func needHighIndices(p *pass, at diag.Pos, indices span) {
	if indices.highest > highestPlainIndex {
		p.draft.Need(at, "an index of more than 24 bits", caps.Need{Feature: "fullDrawIndexUint32"})
	}
}

func indexHint(object *plan.Object, index int64) string {
	switch {
	case index == 1<<(8*object.IndexBytes())-1:
		return "add primitive_restart: true to the draw, if that index starts a new strip"
	case object.VertexOffset != 0:
		return "vertex_offset is added to each index, and vertices count from 0"
	}
	return "indices count from 0"
}
