package resource

// Acceleration structures. Each is an Object whose buffer holds it and its scratch memory.

import (
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// StructureMeasurer returns a function that tells the graph how much memory an acceleration structure takes on a device.
func StructureMeasurer(d *device.Device) func(*plan.Structure) plan.StructureSizes {
	return func(s *plan.Structure) plan.StructureSizes {
		lacksPositionFetch := s.KeepsPositions() && !d.Wants.Covers(device.Wants{Features: []string{"rayTracingPositionFetch"}})
		if !hasStructures(d) || lacksPositionFetch { // the plan will get a device that has
			return s.Estimate()
		}
		return measureStructure(d, s)
	}
}

func hasStructures(d *device.Device) bool {
	return d.Wants.Covers(device.Wants{Features: []string{"accelerationStructure"}})
}

func measureStructure(d *device.Device, s *plan.Structure) plan.StructureSizes {
	build := vkinfo.Build(s, vk.BuildAccelerationStructureModeBuildKHR, vkinfo.BuildPlaces{})
	sizes := &vk.AccelerationStructureBuildSizesInfoKHR{SType: vk.StructureTypeAccelerationStructureBuildSizesInfoKHR}
	d.VK.Optional().GetAccelerationStructureBuildSizesKHR(d.Handle, vk.AccelerationStructureBuildTypeDeviceKHR,
		&build.Info, vk.First(build.PrimitiveCounts()), sizes)
	return plan.StructureSizes{
		Structure:        sizes.AccelerationStructureSize,
		Scratch:          max(sizes.BuildScratchSize, sizes.UpdateScratchSize, 1), // its address must lie in the buffer
		ScratchAlignment: max(uint64(d.Physical.Caps.Limits["minAccelerationStructureScratchOffsetAlignment"][0]), 1),
	}
}

func newStructure(d *device.Device, made *device.Cleanup, r *plan.Resource) (*Object, error) {
	sizes := measureStructure(d, r.Structure)
	o, err := NewBuffer(d, made, r.Name, sizes.BufferBytes(), r.BufferUsage, device.OnDevice)
	if err != nil {
		return nil, err
	}
	commands := d.VK.Optional()
	info := vkinfo.Structure(r.Structure, o.Buffer, sizes)
	result := commands.CreateAccelerationStructureKHR(d.Handle, info, nil, &o.Structure)
	if err := d.Check("vkCreateAccelerationStructureKHR", result); err != nil {
		return nil, fmt.Errorf("the acceleration structure %s: %w", r.Name, err)
	}
	made.Add(func() { commands.DestroyAccelerationStructureKHR(d.Handle, o.Structure, nil) })
	d.Name(vk.ObjectTypeAccelerationStructureKHR, uint64(o.Structure), r.Name)
	o.Scratch = sizes.ScratchAddress(o.bufferAddress())
	o.structureAddress = commands.GetAccelerationStructureDeviceAddressKHR(d.Handle, &vk.AccelerationStructureDeviceAddressInfoKHR{
		SType:                 vk.StructureTypeAccelerationStructureDeviceAddressInfoKHR,
		AccelerationStructure: o.Structure,
	})
	return o, nil
}

// keepStructure puts the frames of this plan after the builds of an earlier one. A new structure has no contents until it is built.
func (w *uploader) keepStructure(u upload) {
	if u.from != nil {
		w.add(u.to.objects[0].Barrier(plan.Barrier{Src: AnyWrite, Dst: firstUses(u.resource)})) // alone, for the reason that vkinfo.Calls gives
	}
}
