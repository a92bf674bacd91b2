package plan

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Trace runs a ray-tracing pipeline.
type Trace struct {
	Program   *Program
	Arguments Arguments
	Groups    []ShaderGroup // in the order of their regions
	Recursion uint32
	Size      [3]uint32
	Indirect  *Indirect
}

func (w *Trace) Record(r Recorder)               { r.Trace(w) }
func (w *Trace) Calls() (*Program, []*Arguments) { return w.Program, []*Arguments{&w.Arguments} }
func (*Trace) isWork()                           {}

// TableRegion is a part of a shader binding table.
type TableRegion int

// The regions, in the order of vkCmdTraceRaysKHR's parameters.
const (
	RaygenRegion TableRegion = iota
	MissRegion
	HitRegion
	CallableRegion
	TableRegions = iota // how many there are
)

func (r TableRegion) String() string {
	return [TableRegions]string{"raygen", "miss", "hit", "callable"}[r]
}

// ShaderGroup is a VkRayTracingShaderGroupCreateInfoKHR, and its one entry in the shader binding table.
type ShaderGroup struct {
	Pos    diag.Pos
	Region TableRegion
	// Each of these is an index in the program's shaders, or vk.ShaderUnusedKHR.
	General, ClosestHit, AnyHit, Intersection uint32
	Record                                    *Block // what follows its handle; nil if none of its shaders reads a record
}

// Type returns the group's kind.
func (g *ShaderGroup) Type() vk.RayTracingShaderGroupTypeKHR {
	switch {
	case g.Region != HitRegion:
		return vk.RayTracingShaderGroupTypeGeneralKHR
	case g.Intersection != vk.ShaderUnusedKHR:
		return vk.RayTracingShaderGroupTypeProceduralHitGroupKHR
	}
	return vk.RayTracingShaderGroupTypeTrianglesHitGroupKHR
}

// Shaders returns the indexes of the group's shaders, in the order in which they run.
func (g *ShaderGroup) Shaders() (indexes []uint32) {
	for _, index := range [...]uint32{g.General, g.Intersection, g.AnyHit, g.ClosestHit} {
		if index != vk.ShaderUnusedKHR {
			indexes = append(indexes, index)
		}
	}
	return indexes
}

// GroupsIn returns the groups of one region.
func (w *Trace) GroupsIn(region TableRegion) (groups []*ShaderGroup) {
	for i := range w.Groups {
		if w.Groups[i].Region == region {
			groups = append(groups, &w.Groups[i])
		}
	}
	return groups
}

// RecordsOf returns the blocks in the work's shader binding table, if it has one.
func RecordsOf(work Work) (records []*Block) {
	if trace, ok := work.(*Trace); ok {
		for _, group := range trace.Groups {
			if group.Record != nil {
				records = append(records, group.Record)
			}
		}
	}
	return records
}

// GroupSizes is what a device asks of a shader binding table, in bytes.
type GroupSizes struct {
	Handle          uint64 // shaderGroupHandleSize
	HandleAlignment uint64 // of a stride
	BaseAlignment   uint64 // of a region's address
}

// GroupSizesOf returns a device's sizes. For those that it does not state, or if it is nil, they are the largest that Vulkan allows.
func GroupSizesOf(device *caps.Device) GroupSizes {
	limit := func(name string, largest uint64) uint64 {
		if device == nil || len(device.Limits[name]) == 0 || device.Limits[name][0] < 1 {
			return largest
		}
		return uint64(device.Limits[name][0])
	}
	return GroupSizes{
		Handle:          limit("shaderGroupHandleSize", 32),
		HandleAlignment: limit("shaderGroupHandleAlignment", 32),
		BaseAlignment:   limit("shaderGroupBaseAlignment", 64),
	}
}

// BindingTable says where each thing is in a shader binding table, whose address is a multiple of Alignment.
type BindingTable struct {
	Regions   [TableRegions]TableSpan
	Entries   []uint64 // the offset of each group's handle, which its record follows
	Bytes     uint64   // a multiple of Alignment, so that one copy can follow another
	Alignment uint64
}

// TableSpan is a region of a table. All three are 0 for one without groups.
type TableSpan struct{ Offset, Stride, Size uint64 }

// Table lays out the shader binding table for a device. A region's stride has room for its largest record.
func (w *Trace) Table(sizes GroupSizes) BindingTable {
	table := BindingTable{Alignment: max(sizes.BaseAlignment, sizes.HandleAlignment)}
	for region := range TableRegion(TableRegions) {
		groups := w.GroupsIn(region)
		if groups == nil {
			continue
		}
		record := 0
		for _, group := range groups {
			if group.Record != nil {
				record = max(record, len(group.Record.Data))
			}
		}
		span := TableSpan{Offset: table.Bytes, Stride: AlignUp(sizes.Handle+uint64(record), sizes.HandleAlignment)}
		for range groups {
			table.Entries = append(table.Entries, span.Offset+span.Size)
			span.Size += span.Stride
		}
		table.Regions[region] = span
		table.Bytes = AlignUp(span.Offset+span.Size, table.Alignment)
	}
	return table
}
