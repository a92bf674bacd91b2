package spirvenv

// The features that follow from a module's blocks and descriptors.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// block is a struct with an explicit layout.
type block struct {
	name        string
	kind        spirv.Kind // a block behind a buffer reference counts as a storage buffer
	shared      bool
	bufferBlock bool // a storage buffer in the Uniform storage class
	t           *spirv.Type
}

// blocksOf returns every block that the module declares. The rules hold for those that it never uses too.
func blocksOf(m *spirv.Module) (blocks []block) {
	for i, b := range m.Bindings {
		if b.Type != nil {
			name := cmp.Or(b.Block, bindingName(&m.Bindings[i]))
			blocks = append(blocks, block{name: name, kind: b.Kind, bufferBlock: b.BufferBlock, t: b.Type})
		}
	}
	if m.Push != nil {
		blocks = append(blocks, block{name: cmp.Or(m.Push.Block, "of push constants"), kind: spirv.PushConstant, t: m.Push.Type})
	}
	if record := m.Rays.Record; record != nil {
		blocks = append(blocks, block{name: cmp.Or(record.Block, "of its record"), kind: spirv.ShaderRecord, t: record.Type})
	}
	for _, t := range m.Referents {
		blocks = append(blocks, block{name: t.String(), kind: spirv.StorageBuffer, t: t})
	}
	for _, t := range m.SharedBlocks {
		blocks = append(blocks, block{name: t.String(), kind: spirv.Other, shared: true, t: t})
	}
	return blocks
}

// layouts finds the strictest rules that each block keeps. No capability declares them: only the offsets tell.
func (d deriver) layouts() {
	for _, b := range blocksOf(d.module) {
		packed := spirv.BaseAlignment.Misfit(b.t) != ""
		part := "block " + b.name
		switch {
		case packed && b.shared:
			d.feature("workgroupMemoryExplicitLayoutScalarBlockLayout", part)
		case packed:
			d.feature("scalarBlockLayout", part)
		case b.kind == spirv.UniformBuffer:
			d.featureIf(spirv.ExtendedAlignment.Misfit(b.t) != "", "uniformBufferStandardLayout", part)
		}
	}
}

const (
	uniform8Bit  = "uniformAndStorageBuffer8BitAccess"
	uniform16Bit = "uniformAndStorageBuffer16BitAccess"
)

// narrowStorage goes by the types, since a module may declare Int16 alone and still keep such numbers in a block.
func (d deriver) narrowStorage() {
	for _, b := range blocksOf(d.module) {
		var of8, of16 string
		switch b.kind {
		case spirv.StorageBuffer, spirv.ShaderRecord:
			of8, of16 = "storageBuffer8BitAccess", "storageBuffer16BitAccess"
		case spirv.UniformBuffer:
			of8, of16 = uniform8Bit, uniform16Bit
		case spirv.PushConstant:
			of8, of16 = "storagePushConstant8", "storagePushConstant16"
		default:
			continue
		}
		widths := b.t.Widths()
		d.featureIf(widths&8 != 0, of8, "block "+b.name)
		d.featureIf(widths&16 != 0, of16, "block "+b.name)
		// The layers go by the storage class alone. SPIR-V's capability for storage buffers covers a BufferBlock only at 16 bits.
		d.featureIf(b.bufferBlock && widths&8 != 0, uniform8Bit, "BufferBlock "+b.name)
		if b.bufferBlock && widths&16 != 0 {
			d.add(caps.Need{Feature: uniform16Bit}, Optional, "BufferBlock "+b.name)
		}
	}
	variables := slices.Concat(d.module.Inputs, d.module.Outputs)
	if i := slices.IndexFunc(variables, func(v spirv.Variable) bool { return v.Type.Widths()&16 != 0 }); i >= 0 {
		d.feature("storageInputOutput16", VariableName(variables[i]))
	}
}

func (d deriver) descriptors() {
	if d.module.Operations.WritesThroughAddress {
		d.stores(Required, "write through an address")
	}
	for i := range d.module.Bindings {
		b := &d.module.Bindings[i]
		name := bindingName(b)
		switch {
		case !b.Kind.IsStorage():
		case b.Writes:
			d.stores(Required, "")
		case !b.NonWritable && b.Used:
			d.stores(Required, name+", which is not declared readonly")
		case !b.NonWritable:
			d.stores(Optional, "")
		}
		if b.Kind == spirv.StorageImage && b.Image.Format == "" {
			d.withoutFormat(b)
		}
		if b.DynamicIndex {
			d.dynamicIndexing(b)
		}
	}
}

func (d deriver) stores(strictness Strictness, part string) {
	if d.module.Stage.TracesRays() {
		return
	}
	switch d.module.Stage {
	case spirv.Compute:
	case spirv.Fragment:
		d.add(caps.Need{Feature: "fragmentStoresAndAtomics"}, strictness, part)
	default:
		d.add(caps.Need{Feature: "vertexPipelineStoresAndAtomics"}, strictness, part)
	}
}

// withoutFormat goes by the declaration, as Vulkan does. It asks for the capability, whose ways to be had are those of the rule.
func (d deriver) withoutFormat(b *spirv.Binding) {
	part := bindingName(b) + ", which has no format and is not declared "
	if !b.NonWritable {
		d.add(caps.Need{Capability: "StorageImageWriteWithoutFormat"}, Required, part+"readonly")
	}
	if !b.NonReadable {
		d.add(caps.Need{Capability: "StorageImageReadWithoutFormat"}, Required, part+"writeonly")
	}
}

// FormatFeatures returns what the code's use of a binding asks of the format that is bound there, of caps.ShaderFormatFeatures.
func FormatFeatures(b *spirv.Binding) (features vk.FormatFeatureFlags2) {
	if b.Image.Shadow {
		features |= vk.FormatFeature2SampledImageDepthComparison
	}
	storesTexels := b.Kind == spirv.StorageImage || b.Kind == spirv.StorageTexelBuffer
	if !storesTexels || b.Image.Format != "" {
		return features
	}
	if b.Reads {
		features |= vk.FormatFeature2StorageReadWithoutFormat
	}
	if b.Writes {
		features |= vk.FormatFeature2StorageWriteWithoutFormat
	}
	return features
}

// dynamicIndexing goes by the code, since glslang declares no capability for the first four kinds.
func (d deriver) dynamicIndexing(b *spirv.Binding) {
	kind := "SampledImage"
	strictness := Advised
	switch b.Kind {
	case spirv.UniformBuffer:
		kind = "UniformBuffer"
	case spirv.StorageBuffer:
		kind = "StorageBuffer"
	case spirv.StorageImage:
		kind = "StorageImage"
	case spirv.UniformTexelBuffer:
		kind = "UniformTexelBuffer"
		strictness = Required
	case spirv.StorageTexelBuffer:
		kind = "StorageTexelBuffer"
		strictness = Required
	case spirv.InputAttachment:
		kind = "InputAttachment"
		strictness = Required
	}
	d.add(caps.Need{Feature: "shader" + kind + "ArrayDynamicIndexing"}, strictness, "index into "+bindingName(b)+", which is no constant")
}
