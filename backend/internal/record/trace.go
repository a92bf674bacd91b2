package record

// Traces, and their shader binding tables.

import (
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// bindingTable is a trace's table, in a buffer that stays mapped. With an animated record, it has a copy for each swapchain image.
type bindingTable struct {
	pipeline pipeline.Pipeline
	layout   plan.BindingTable
	address  uint64 // of the first copy
	perImage uint64 // 0 if there is only one
}

// placedRecord is a shader record, and the table's bytes from its first copy on.
type placedRecord struct {
	block    *plan.Block
	data     []byte
	perImage uint64
}

// createTables makes the tables with their handles. The records are left to the uniforms.
func (p *Prepared) createTables() error {
	p.tables = map[*plan.Trace]*bindingTable{}
	for _, step := range p.Plan.Frames[0].Steps { // the first frame has every pass
		if trace, ok := step.Pass.Work.(*plan.Trace); ok {
			if err := p.createTable(step.Pass, trace); err != nil {
				return err
			}
		}
	}
	if len(p.uniforms.records) > 0 {
		p.uniforms.gatherMembers()
	}
	return nil
}

func (p *Prepared) createTable(pass *plan.Pass, trace *plan.Trace) error {
	rays, err := p.pipelines.RayTracing(pass, trace)
	if err != nil {
		return err
	}
	sizes := plan.GroupSizesOf(p.device.Physical.Caps)
	handles, err := p.pipelines.GroupHandles(rays, len(trace.Groups), sizes.Handle)
	if err != nil {
		return err
	}
	table := &bindingTable{pipeline: rays, layout: trace.Table(sizes)}
	copies := uint64(1)
	if slices.ContainsFunc(plan.RecordsOf(trace), func(record *plan.Block) bool { return len(record.Animated) > 0 }) {
		copies = uint64(len(p.images))
		table.perImage = table.layout.Bytes
	}
	const usage = vk.BufferUsageShaderBindingTableKHR | vk.BufferUsageShaderDeviceAddress
	bytes := copies*table.layout.Bytes + table.layout.Alignment // the buffer's own address may be less aligned
	buffer, err := resource.NewBuffer(p.device, &p.made, "of the shader groups of "+pass.Label(), bytes, usage, device.ToDevice)
	if err != nil {
		return err
	}
	table.address = plan.AlignUp(buffer.Address(), table.layout.Alignment)
	data := buffer.Mapped[table.address-buffer.Address():]
	for i, group := range trace.Groups {
		entry := data[table.layout.Entries[i]:]
		for image := range copies {
			copy(entry[image*table.perImage:], handles[uint64(i)*sizes.Handle:][:sizes.Handle])
		}
		if group.Record != nil {
			p.uniforms.records = append(p.uniforms.records, placedRecord{group.Record, entry[sizes.Handle:], table.perImage})
		}
	}
	p.tables[trace] = table
	return nil
}

func (u *uniforms) writeRecords(resources *resource.Set) {
	for _, record := range u.records {
		for image := range uint64(u.images) {
			data := record.data[image*record.perImage:]
			copy(data, record.block.Data)
			writeAddresses(data, record.block, resources)
		}
	}
}

func (r *recorder) Trace(work *plan.Trace) {
	table := r.prepared.tables[work]
	r.bindPipeline(vk.PipelineBindPointRayTracingKHR, table.pipeline)
	r.bindArguments(vk.PipelineBindPointRayTracingKHR, work.Program, &work.Arguments)
	regions := vkinfo.TableRegions(table.layout, table.address+uint64(r.image)*table.perImage)
	raygen := &regions[plan.RaygenRegion]
	miss := &regions[plan.MissRegion]
	hit := &regions[plan.HitRegion]
	callable := &regions[plan.CallableRegion]
	commands := r.vk.Optional()
	if work.Indirect != nil {
		size := r.object(work.Indirect.Buffer).Address() + work.Indirect.Offset
		r.add(func(buffer vk.CommandBuffer) {
			commands.CmdTraceRaysIndirectKHR(buffer, raygen, miss, hit, callable, size)
		})
		return
	}
	r.add(func(buffer vk.CommandBuffer) {
		commands.CmdTraceRaysKHR(buffer, raygen, miss, hit, callable, work.Size[0], work.Size[1], work.Size[2])
	})
}
