package binding

// Binds buffers: as blocks, as texel buffers, and by their addresses.

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

func (c *Call) bindBuffer(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor) {
	p := c.pass
	buffer, at := c.boundResource(b, source, resource.Buffer)
	if buffer == nil {
		return
	}
	p.Log.Inapplicable("a buffer",
		append(samplerKeys(source), diag.KeyAt("mip", source.Mip.Pos), diag.KeyAt("layer", source.Layer.Pos))...,
	)
	region, ok := p.Resources.ByteRange(buffer, spec.Region{
		Pos:    p.Place(source.Offset.Pos, source.Size.Pos),
		Offset: source.Offset,
		Size:   source.Size,
	})
	if !ok {
		return
	}
	descriptor.View = region.View
	descriptor.Offset = region.Offset
	descriptor.Size = region.Size
	use := ShaderUse(b, region.View, at)
	use.ReadsPart = region.Size < buffer.Bytes
	var usage vk.BufferUsageFlags
	var alignment string
	switch b.Layout.Type {
	case vk.DescriptorTypeUniformBuffer:
		usage = vk.BufferUsageUniformBuffer
		alignment = "minUniformBufferOffsetAlignment"
		use.Scope.Access = vk.AccessUniformRead
		use.Reads = true
		c.fitBlock(b, source, descriptor, at, "maxUniformBufferRange")
	case vk.DescriptorTypeStorageBuffer:
		usage = vk.BufferUsageStorageBuffer
		alignment = "minStorageBufferOffsetAlignment"
		c.fitBlock(b, source, descriptor, at, "maxStorageBufferRange")
	case vk.DescriptorTypeUniformTexelBuffer:
		usage = vk.BufferUsageUniformTexelBuffer
		alignment = "minTexelBufferOffsetAlignment"
		c.fitTexels(b, source, descriptor, at)
	default:
		usage = vk.BufferUsageStorageTexelBuffer
		alignment = "minTexelBufferOffsetAlignment"
		c.fitTexels(b, source, descriptor, at)
	}
	if lowestBit := region.Offset & -region.Offset; lowestBit != 0 {
		p.NeedLimit(source.Offset.Pos, "the offset", alignment, float64(lowestBit))
	}
	c.noteAddresses(b, region, at)
	p.UseBufferRange(use, usage, region.Offset, region.Offset+region.Size)
	c.Accesses = append(c.Accesses, draft.Access{Use: use, From: region.Offset, To: region.Offset + region.Size})
}

func (c *Call) fitBlock(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor, at diag.Pos, rangeLimit string) {
	buffer := descriptor.View.Resource
	size := uint64(blockBytes(b, descriptor.Element))
	c.pass.Log.Inapplicable("a block, whose members have their own types", diag.KeyAt("format", source.Format.Pos))
	if buffer.Bytes < size {
		c.pass.Log.Errorf(at, diag.OutOfBounds, "%s has %d bytes, and the shader's block %s needs %d",
			buffer.Name, buffer.Bytes, b.Name(), size).
			Hintf("declare it with size: %d", size)
	} else if descriptor.Size < size {
		c.pass.Log.Errorf(at, diag.OutOfBounds, "that range of %s has %d bytes, and the shader's block %s needs %d",
			buffer.Name, descriptor.Size, b.Name(), size).
			Hintf("offset and size count bytes")
	}
	c.pass.NeedLimit(at, buffer.Name, rangeLimit, float64(descriptor.Size))
}

// fitTexels gives a texel buffer its format, and cuts its range to whole texels.
func (c *Call) fitTexels(b *program.Binding, source spec.Binding, descriptor *plan.Descriptor, at diag.Pos) {
	p := c.pass
	buffer := descriptor.View.Resource
	b = c.typeOf(b, source, descriptor.Element, buffer)
	if b == nil {
		return
	}
	if resource.ViewFormat(source.Format.V).IsCurve() || vk.ValueOf[vk.Format](source.Format.V).Info().Compressed {
		p.Log.Errorf(source.Format.Pos, diag.Format, "%s is a buffer, and only an image can be read as %s", buffer.Name, source.Format.V).
			Hintf("name the format of one texel, such as r8g8b8a8_unorm")
		return
	}
	declared := b.Main().Declared
	format := vk.ValueOf[vk.Format](source.Format.Or(glslFormat(cmp.Or(declared.Image.Format, "none"))))
	if format == vk.FormatUndefined {
		format = elementFormat(buffer.Elements.Type)
	}
	descriptor.Format = format
	at = p.Place(source.Format.Pos, at)
	usage := vk.ImageUsageSampled
	features := vk.FormatFeatureUniformTexelBuffer
	if declared.Kind == spirv.StorageTexelBuffer {
		usage = vk.ImageUsageStorage
		features = vk.FormatFeatureStorageTexelBuffer
	}
	demand := imageDemand(b, usage)
	if objection := cmp.Or(resource.IsColor(format), demand.Fits(format)); objection != "" {
		p.Log.Errorf(at, diag.Format, "%s cannot be bound to %s with the format %s: %s", buffer.Name, b.Name(), format, objection).
			Hintf("bind it as {buffer: %s, format: FORMAT}", buffer.Name)
		return
	}
	texel := uint64(format.Info().Bytes)
	if descriptor.Size < texel || source.Size.Written() && descriptor.Size%texel != 0 {
		p.Log.Errorf(p.Place(source.Size.Pos, at), diag.BadValue, "%d bytes of %s are no whole number of %s texels, which have %d each",
			descriptor.Size, buffer.Name, format, texel).
			Hintf("make the size a multiple of %d", texel)
	}
	descriptor.Size -= descriptor.Size % texel
	if declared.Atomic {
		features |= vk.FormatFeatureStorageTexelBufferAtomic
	}
	p.Need(at, buffer.Name+", as a texel buffer", caps.Need{
		Format:         format,
		BufferFeatures: features,
		ShaderFeatures: demand.ShaderFeatures,
	})
	p.NeedLimit(at, buffer.Name, "maxTexelBufferElements", float64(descriptor.Size/texel))
}

// elementFormat returns the format whose one channel is a buffer's element.
func elementFormat(t element.Type) vk.Format {
	suffix := map[spirv.Scalar]string{spirv.Uint: "uint", spirv.Int: "sint", spirv.Float: "sfloat"}[t.Scalar]
	return vk.ValueOf[vk.Format](fmt.Sprintf("r%d_%s", t.Bits, suffix))
}
