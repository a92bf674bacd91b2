package vkinfo

import (
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Structure returns the create-info of an acceleration structure at the start of a buffer.
func Structure(s *plan.Structure, buffer vk.Buffer, sizes plan.StructureSizes) *vk.AccelerationStructureCreateInfoKHR {
	return &vk.AccelerationStructureCreateInfoKHR{
		SType:  vk.StructureTypeAccelerationStructureCreateInfoKHR,
		Buffer: buffer,
		Size:   sizes.Structure,
		Type:   s.Type,
	}
}

// BuildPlaces is where a build finds things on the device. The zero value serves to ask for sizes.
type BuildPlaces struct {
	Structure          vk.AccelerationStructureKHR
	Scratch, Instances uint64
	Buffers            map[*plan.Resource]uint64
}

// StructureBuild is the arguments of one vkCmdBuildAccelerationStructuresKHR.
type StructureBuild struct {
	Info   vk.AccelerationStructureBuildGeometryInfoKHR
	Ranges []vk.AccelerationStructureBuildRangeInfoKHR // one for each geometry
}

// PrimitiveCounts returns what vkGetAccelerationStructureBuildSizesKHR takes in place of the ranges.
func (b *StructureBuild) PrimitiveCounts() []uint32 {
	counts := make([]uint32, len(b.Ranges))
	for i, r := range b.Ranges {
		counts[i] = r.PrimitiveCount
	}
	return counts
}

// Build returns the build of a structure, or its update in place.
func Build(s *plan.Structure, mode vk.BuildAccelerationStructureModeKHR, places BuildPlaces) *StructureBuild {
	build := &StructureBuild{}
	var geometries []vk.AccelerationStructureGeometryKHR
	if s.IsTop() {
		geometries = append(geometries, instancesGeometry(places.Instances))
		build.Ranges = append(build.Ranges, vk.AccelerationStructureBuildRangeInfoKHR{PrimitiveCount: vk.Count(s.Instances)})
	}
	for _, g := range s.Geometries {
		geometries = append(geometries, meshGeometry(g, places.Buffers))
		build.Ranges = append(build.Ranges, vk.AccelerationStructureBuildRangeInfoKHR{PrimitiveCount: g.Primitives})
	}
	build.Info = vk.AccelerationStructureBuildGeometryInfoKHR{
		SType:                    vk.StructureTypeAccelerationStructureBuildGeometryInfoKHR,
		Type:                     s.Type,
		Flags:                    s.Flags,
		Mode:                     mode,
		DstAccelerationStructure: places.Structure,
		GeometryCount:            vk.Count(geometries),
		PGeometries:              vk.First(geometries),
		ScratchData:              places.Scratch,
	}
	if mode == vk.BuildAccelerationStructureModeUpdateKHR {
		build.Info.SrcAccelerationStructure = places.Structure
	}
	return build
}

func instancesGeometry(address uint64) vk.AccelerationStructureGeometryKHR {
	info := vk.AccelerationStructureGeometryKHR{
		SType:        vk.StructureTypeAccelerationStructureGeometryKHR,
		GeometryType: vk.GeometryTypeInstancesKHR,
	}
	instances := info.Geometry.Instances()
	instances.SType = vk.StructureTypeAccelerationStructureGeometryInstancesDataKHR
	instances.Data = address
	return info
}

func meshGeometry(g plan.Geometry, addresses map[*plan.Resource]uint64) vk.AccelerationStructureGeometryKHR {
	info := vk.AccelerationStructureGeometryKHR{SType: vk.StructureTypeAccelerationStructureGeometryKHR, GeometryType: g.Type, Flags: g.Flags}
	if g.Type == vk.GeometryTypeAabbsKHR {
		boxes := info.Geometry.Aabbs()
		boxes.SType = vk.StructureTypeAccelerationStructureGeometryAabbsDataKHR
		boxes.Data = addresses[g.Data]
		boxes.Stride = g.Stride
		return info
	}
	triangles := info.Geometry.Triangles()
	triangles.SType = vk.StructureTypeAccelerationStructureGeometryTrianglesDataKHR
	triangles.VertexFormat = g.Format
	triangles.VertexData = addresses[g.Data]
	triangles.VertexStride = g.Stride
	triangles.MaxVertex = g.Vertices - 1
	triangles.IndexType = vk.IndexTypeNoneKHR
	if g.Indices != nil {
		triangles.IndexType = vk.IndexTypeUINT32
		triangles.IndexData = addresses[g.Indices]
	}
	return info
}

// StructureDescriptor returns the pNext of the write of one acceleration structure to a descriptor set.
func StructureDescriptor(handle vk.AccelerationStructureKHR) unsafe.Pointer {
	return unsafe.Pointer(&vk.WriteDescriptorSetAccelerationStructureKHR{
		SType:                      vk.StructureTypeWriteDescriptorSetAccelerationStructureKHR,
		AccelerationStructureCount: 1,
		PAccelerationStructures:    &handle,
	})
}
