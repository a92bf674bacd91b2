package plan

import (
	"encoding/binary"
	"math"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Structure is an acceleration structure: a top level, which has instances, or the bottom level of a mesh, which has geometries.
// It shares one buffer with its scratch memory, so a barrier on that buffer orders both, and two builds never wait for each other.
type Structure struct {
	Type  vk.AccelerationStructureTypeKHR
	Flags vk.BuildAccelerationStructureFlagsKHR
	Sizes StructureSizes // Place fills it

	Instances []Instance
	Bottoms   []*Resource // those of the instances, each once

	Geometries []Geometry
}

// IsTop reports whether it is a top level.
func (s *Structure) IsTop() bool { return s.Type == vk.AccelerationStructureTypeTopLevelKHR }

// KeepsPositions reports whether shaders may fetch the corners of its triangles.
func (s *Structure) KeepsPositions() bool {
	return s.Flags&vk.BuildAccelerationStructureAllowDataAccessKHR != 0
}

// HasBoxes reports whether it is a bottom level of boxes, and not of triangles.
func (s *Structure) HasBoxes() bool {
	return len(s.Geometries) > 0 && s.Geometries[0].Type == vk.GeometryTypeAabbsKHR
}

// Primitives counts its instances, triangles or boxes.
func (s *Structure) Primitives() uint64 {
	count := uint64(len(s.Instances))
	for _, g := range s.Geometries {
		count += uint64(g.Primitives)
	}
	return count
}

// Estimate stands in for vkGetAccelerationStructureBuildSizesKHR. Drivers differ by a factor of two or so.
func (s *Structure) Estimate() StructureSizes {
	const header, perPrimitive = 256, 128
	bytes := header + perPrimitive*s.Primitives()
	return StructureSizes{Structure: bytes, Scratch: bytes / 2, ScratchAlignment: 256}
}

// StructureSizes is what an acceleration structure takes of a device, in bytes.
type StructureSizes struct {
	Structure        uint64
	Scratch          uint64 // for a build or an update
	ScratchAlignment uint64
}

// BufferBytes returns the size of a buffer that holds the structure, and then the scratch memory at an aligned address.
func (s StructureSizes) BufferBytes() uint64 {
	return AlignUp(s.Structure+s.ScratchAlignment+s.Scratch, 4)
}

// ScratchAddress returns where the scratch memory is in such a buffer.
func (s StructureSizes) ScratchAddress(buffer uint64) uint64 {
	return AlignUp(buffer+s.Structure, s.ScratchAlignment)
}

// Geometry is the triangles or the boxes of a bottom level.
type Geometry struct {
	Type       vk.GeometryTypeKHR
	Flags      vk.GeometryFlagsKHR
	Primitives uint32
	Data       *Resource // the positions, or the boxes
	Stride     uint64

	// Of triangles.
	Format   vk.Format
	Vertices uint32
	Indices  *Resource // of 32 bits, or nil
}

// BoxBytes is the size of a VkAabbPositionsKHR.
const BoxBytes = 24

// Instance is a VkAccelerationStructureInstanceKHR but for its transform, and its place in the scene.
type Instance struct {
	Pos, HitGroupPos diag.Pos // the second is the first if the scene leaves hit_group out
	Mesh             string
	Bottom           *Resource
	Index, HitGroup  uint32
	Mask             uint8
	Flags            vk.GeometryInstanceFlagsKHR
}

// The layout of a VkAccelerationStructureInstanceKHR.
const (
	InstanceBytes     = 64
	InstanceAlignment = 16

	transformBytes = 48
	maskOffset     = 51
	bottomOffset   = 56
)

// IsOpaque reports whether no part of the instance runs an any-hit shader, unless a ray's flags say otherwise.
func (i *Instance) IsOpaque() bool {
	if i.Flags&(vk.GeometryInstanceForceOpaqueKHR|vk.GeometryInstanceForceNoOpaqueKHR) != 0 {
		return i.Flags&vk.GeometryInstanceForceOpaqueKHR != 0
	}
	for _, g := range i.Bottom.Structure.Geometries {
		if g.Flags&vk.GeometryOpaqueKHR == 0 {
			return false
		}
	}
	return true
}

// Store writes the instance at an offset of a block, untransformed. It returns the field that takes its transform.
func (i *Instance) Store(block *Block, offset int) Field {
	data := block.Data[offset:]
	binary.LittleEndian.PutUint32(data[transformBytes:], i.Index)
	binary.LittleEndian.PutUint32(data[transformBytes+4:], i.HitGroup|uint32(i.Flags)<<24)
	block.Addresses = append(block.Addresses, Address{Offset: offset + bottomOffset, Buffer: i.Bottom})
	field := Field{Offset: offset, IsTransform: true, Mask: i.Mask}
	field.Store(block.Data, identityMatrix())
	return field
}

func identityMatrix() *expression.Value { return &expression.Value{0: 1, 5: 1, 10: 1, 15: 1} }

// IsInvertible reports whether a mat4 is finite as floats, and leaves some volume. Vulkan asks that of an instance's transform.
func IsInvertible(m *expression.Value) bool {
	at := func(i int) float64 { return float64(float32(m[i])) }
	determinant := at(0)*(at(5)*at(10)-at(6)*at(9)) - at(4)*(at(1)*at(10)-at(2)*at(9)) + at(8)*(at(1)*at(6)-at(2)*at(5))
	sum := determinant + at(12) + at(13) + at(14)
	return determinant != 0 && !math.IsNaN(sum) && !math.IsInf(sum, 0)
}

// storeTransform writes a mat4 as a VkTransformMatrixKHR, and the mask after it. An instance with no volume is hidden.
func storeTransform(data []byte, matrix *expression.Value, mask uint8) {
	data[maskOffset] = mask
	if !IsInvertible(matrix) {
		data[maskOffset] = 0
		matrix = identityMatrix()
	}
	for row := range 3 {
		for column := range 4 {
			binary.LittleEndian.PutUint32(data[16*row+4*column:], math.Float32bits(float32(matrix[4*column+row])))
		}
	}
}

// Build is one vkCmdBuildAccelerationStructuresKHR, of one structure.
type Build struct {
	Structure *Resource
	Mode      vk.BuildAccelerationStructureModeKHR
	Instances *Block // of a top level, which the host writes as it does uniforms
}

func (w *Build) Record(r Recorder)             { r.Build(w) }
func (*Build) Calls() (*Program, []*Arguments) { return nil, nil }
func (*Build) isWork()                         {}

// InstancesOf returns the block of instances if the work builds a top level, and else nil.
func InstancesOf(work Work) *Block {
	if build, ok := work.(*Build); ok {
		return build.Instances
	}
	return nil
}
