package binding

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/graph/internal/uniform"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// What a call does through addresses: those that its uniforms give it, and those that it finds in buffers.

// Addressing is what a call does with addresses in memory. Where those lead is known only once every pass is lowered.
type Addressing struct {
	Given     []*plan.Resource // the buffers whose addresses its uniforms have
	Receivers []*plan.Resource // those that it writes as a block with room for an address
	Numbers   []plan.Region    // what it writes as a block without

	// Followed is the use, but for its view, of each buffer that it finds the address of. It has no stage if there is none.
	Followed     plan.Use
	FollowedCode diag.Code // of the finding that such an address leads nowhere
	StoresThere  bool      // those of the buffers that have room for an address are receivers too
}

// Follows reports whether the call goes through an address that it finds in a buffer.
func (a *Addressing) Follows() bool { return a.Followed.Scope.Stage != 0 }

func (a *Addressing) follow(module *spirv.Module, reads, writes bool, at diag.Pos, code diag.Code) {
	if !reads && !writes {
		return
	}
	use := &a.Followed
	if !a.Follows() {
		*use = plan.Use{Pos: at, Role: spirv.StorageBuffer.String(), ReadsPart: true}
		a.FollowedCode = code
	}
	use.Reads = use.Reads || reads
	use.Writes = use.Writes || writes
	use.Scope = plan.Scope{Stage: use.Scope.Stage | module.Stage.PipelineStage(), Access: shaderAccess(*use)}
	a.StoresThere = a.StoresThere || writes && slices.ContainsFunc(module.Referents, HasRoomForAddress)
}

// followStored notes the addresses that the shaders load from storage.
func (c *Call) followStored() {
	for _, s := range c.layout.Shaders {
		does := &s.Module.Operations
		c.Addressing.follow(s.Module, does.ReadsThroughStored, does.WritesThroughStored, c.at, diag.SPIRV)
	}
}

// noteAddresses notes what the shaders do with addresses in a block that is bound to a buffer.
func (c *Call) noteAddresses(b *program.Binding, region plan.Region, at diag.Pos) {
	for _, v := range b.Variables {
		for _, traced := range v.Declared.Addresses {
			c.Addressing.follow(v.Module, traced.Reads, traced.Writes, at, diag.Interface)
		}
		switch block := v.Declared.Type; {
		case !v.Declared.Writes:
		case block != nil && HasRoomForAddress(block):
			c.Addressing.Receivers = append(c.Addressing.Receivers, region.View.Resource)
		case v.Declared.Array == nil: // else this element may be another
			c.Addressing.Numbers = append(c.Addressing.Numbers, coveredBy(block, region))
		}
	}
}

// coveredBy returns the part of a range that a block covers. Texels, whose block is nil, cover all of it.
func coveredBy(block *spirv.Type, region plan.Region) plan.Region {
	isUnsized := func(m spirv.Member) bool { return m.Type.Elem != nil && m.Type.Length == 0 }
	if block != nil && !slices.ContainsFunc(block.Members, isUnsized) {
		region.Size = min(region.Size, uint64(block.Size()))
	}
	return region
}

// HasRoomForAddress reports whether some part of a type can be an address.
func HasRoomForAddress(t *spirv.Type) bool {
	t = t.Innermost()
	return uniform.CanBeAddress(t) || slices.ContainsFunc(t.Members, func(m spirv.Member) bool { return HasRoomForAddress(m.Type) })
}

// useAddress tracks what the shaders do through an address that a uniform gives them.
func (c *Call) useAddress(address uniform.Address) {
	buffer := c.pass.Resources.LookUp(address.Buffer, resource.Buffer)
	if buffer == nil {
		c.Failed = true
		return
	}
	c.pass.Resources.CheckReference(buffer, resource.Reference{Buffer: address.Buffer, Bytes: address.Bytes})
	address.Block.Addresses = append(address.Block.Addresses, plan.Address{Offset: address.Offset, Buffer: buffer})
	c.Addressing.Given = append(c.Addressing.Given, buffer)

	use := plan.Use{View: buffer.Whole(), Pos: address.Buffer.Pos, Role: spirv.StorageBuffer.String(), ReadsPart: true}
	for _, v := range address.Binding.Variables {
		for _, traced := range v.Declared.Addresses {
			if v.Declared.Type.Members[traced.Member].Offset != address.MemberOffset {
				continue
			}
			use.Scope.Stage |= v.Module.Stage.PipelineStage()
			use.Reads = use.Reads || traced.Reads
			use.Writes = use.Writes || traced.Writes
			if traced.Writes && slices.ContainsFunc(v.Module.Referents, HasRoomForAddress) {
				c.Addressing.Receivers = append(c.Addressing.Receivers, buffer)
			} else if traced.Writes {
				c.Addressing.Numbers = append(c.Addressing.Numbers, plan.Region{View: use.View, Size: uint64(address.Bytes)})
			}
		}
	}
	use.Scope.Stage = cmp.Or(use.Scope.Stage, address.Binding.Main().Module.Stage.PipelineStage())
	use.Scope.Access = shaderAccess(use)
	c.pass.UseBuffer(use, vk.BufferUsageShaderDeviceAddress)
	c.pass.Need(use.Pos, "the address of "+buffer.Name, caps.Need{Feature: "bufferDeviceAddress"})
	c.Accesses = append(c.Accesses, draft.Access{Use: use})
}
