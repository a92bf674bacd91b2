package vk

// C's unions, which the generator leaves out. Each has the size and the alignment of its largest member.

import "unsafe"

// The unions of clear values, as their bits.
type (
	ClearValue      = [4]uint32
	ClearColorValue = [4]uint32
)

// The unions of a device's address and the host's. Only the device's is of use here.
type (
	DeviceOrHostAddressKHR      = uint64
	DeviceOrHostAddressConstKHR = uint64
)

// PipelineExecutableStatisticValueKHR is a statistic's bits, which its format says how to read.
type PipelineExecutableStatisticValueKHR = uint64

// AccelerationStructureGeometryDataKHR is triangles, boxes or instances. The collector sees no pointer in it, so leave PNext nil.
type AccelerationStructureGeometryDataKHR [8]uint64

// Triangles returns the union as that member.
func (u *AccelerationStructureGeometryDataKHR) Triangles() *AccelerationStructureGeometryTrianglesDataKHR {
	return (*AccelerationStructureGeometryTrianglesDataKHR)(unsafe.Pointer(u))
}

// Aabbs returns the union as that member.
func (u *AccelerationStructureGeometryDataKHR) Aabbs() *AccelerationStructureGeometryAabbsDataKHR {
	return (*AccelerationStructureGeometryAabbsDataKHR)(unsafe.Pointer(u))
}

// Instances returns the union as that member.
func (u *AccelerationStructureGeometryDataKHR) Instances() *AccelerationStructureGeometryInstancesDataKHR {
	return (*AccelerationStructureGeometryInstancesDataKHR)(unsafe.Pointer(u))
}
