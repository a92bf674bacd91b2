package lower

// What the passes that the compiler adds for a mesh have in common. The scene cannot write their barriers,
// so they make their own under manual sync too.

import (
	"encoding/binary"

	"github.com/vkrun/vkrun/graph/internal/binding"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// builtInDispatch is a run of one of vkrun's own compute shaders, whose bindings are all in set 0, without gaps.
type builtInDispatch struct {
	module      *spirv.Module
	invocations int
	buffers     []*plan.Resource // by binding; nil for the one that takes uniforms
	uniforms    *plan.Block
	push        *plan.Block
}

func (d builtInDispatch) lower(p *pass) {
	at := p.out.Pos
	linked := p.env.linker.Link([]program.Shader{{Module: d.module}}, []diag.Pos{at})
	if linked == nil {
		return
	}
	layout := linked.Layout
	layout.Shaders = []plan.Shader{{Module: linked.Layout.Shaders[0].Module, Pos: at}}
	groups := uint32(d.invocations-1)/d.module.LocalSize[0] + 1
	work := &plan.Dispatch{Program: &layout, Groups: [3]uint32{groups, 1, 1}, Arguments: plan.Arguments{Push: d.push}}
	p.draft.NeedLimit(at, p.out.Name, "maxComputeWorkGroupCount", float64(groups), 1, 1)
	for i, b := range linked.Bindings {
		descriptor := plan.Descriptor{Binding: b.Layout, Block: d.uniforms}
		if d.buffers[i] != nil {
			descriptor = bindWhole(p, b, d.buffers[i])
		}
		work.Arguments.Descriptors = append(work.Arguments.Descriptors, descriptor)
	}
	p.out.Work = work
}

// bindWhole binds a buffer as a storage block, or as texels of four floats, which every device offers.
func bindWhole(p *pass, b *program.Binding, buffer *plan.Resource) plan.Descriptor {
	at := p.out.Pos
	descriptor := plan.Descriptor{Binding: b.Layout, View: buffer.Whole(), Size: buffer.Bytes}
	use := binding.ShaderUse(b, buffer.Whole(), at)
	if b.Layout.Type == vk.DescriptorTypeStorageBuffer {
		p.draft.NeedLimit(at, buffer.Name, "maxStorageBufferRange", float64(buffer.Bytes))
		p.draft.UseBuffer(use, vk.BufferUsageStorageBuffer)
		return descriptor
	}
	descriptor.Format = vk.FormatR32G32B32A32Sfloat
	p.draft.NeedLimit(at, buffer.Name, "maxTexelBufferElements", float64(int(buffer.Bytes)/descriptor.Format.Info().Bytes))
	p.draft.UseBuffer(use, vk.BufferUsageUniformTexelBuffer)
	return descriptor
}

// blockOf returns a block whose members are those uints.
func blockOf(members ...int) *plan.Block {
	block := &plan.Block{}
	for _, member := range members {
		block.Data = binary.LittleEndian.AppendUint32(block.Data, uint32(member))
	}
	return block
}

// addedPasses gathers a row of them.
type addedPasses struct {
	env    *environment
	like   plan.Pass // has their place, their number and their reason, and whether they run once
	passes []*pass
}

func (a *addedPasses) add(kind, name string, lower func(*pass)) {
	out := a.like
	out.Kind = kind
	out.Name = name
	p := newPass(a.env, &out)
	lower(p)
	p.draft.Finish()
	for i := range out.Uses {
		out.Uses[i].AllBarriers = out.Barrier() == nil
	}
	a.passes = append(a.passes, p)
}

// handBack lets a scene under manual sync use the buffers as if no pass had come before its own.
func (a *addedPasses) handBack(buffers ...*plan.Resource) {
	if !a.env.isManual {
		return
	}
	for _, buffer := range buffers {
		a.add("barrier", "hand over "+buffer.Name, func(p *pass) { handBack(p, buffer) })
	}
}

// handBack makes the pass a barrier after which anything may use the resource.
func handBack(p *pass, r *plan.Resource) {
	everything := plan.Scope{Stage: vk.PipelineStageAllCommands, Access: vk.AccessMemoryRead | vk.AccessMemoryWrite}
	p.out.Work = &plan.WrittenBarrier{
		HandsBack: true,
		Dst:       plan.WrittenScope{Scope: everything, StagePos: p.out.Pos, AccessPos: p.out.Pos},
	}
	p.draft.Use(plan.Use{View: r.Whole()})
}
