package program

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// Binding is one binding of a descriptor set, or the push constants, and what each stage declares there.
type Binding struct {
	Layout    plan.Binding
	Variables []Variable
	Used      bool // by the code of some stage
	// Unsized is set for an array that is as long as the list that is bound. The layout's Count is then the least, or 0.
	Unsized bool
}

// Variable is one stage's declaration.
type Variable struct {
	Declared *spirv.Binding
	Module   *spirv.Module
}

// Address returns "set.binding", by which a scene can name a binding of a stripped module.
func (b *Binding) Address() string { return fmt.Sprintf("%d.%d", b.Layout.Set, b.Layout.Number) }

// Main returns a declaration that the code uses, if any does.
func (b *Binding) Main() Variable {
	return b.Variables[max(slices.IndexFunc(b.Variables, func(v Variable) bool { return v.Declared.Used }), 0)]
}

// Name returns the best name for messages.
func (b *Binding) Name() string {
	return cmp.Or(b.Main().Declared.Name, b.Main().Declared.Block, b.Address())
}

// AnswersTo reports whether a scene may call the binding so.
func (b *Binding) AnswersTo(name string) bool {
	hasName := func(v Variable) bool { return v.Declared.Name == name || v.Declared.Block == name }
	return name == b.Address() || name != "" && slices.ContainsFunc(b.Variables, hasName)
}

// AreTwoVariables reports whether two of the binding's names are those of different declarations.
func (b *Binding) AreTwoVariables(first, second string) bool {
	hasBoth := func(v Variable) bool {
		names := []string{v.Declared.Name, v.Declared.Block, b.Address()}
		return slices.Contains(names, first) && slices.Contains(names, second)
	}
	return !slices.ContainsFunc(b.Variables, hasBoth)
}

// Bytes returns the size of the largest block declared there.
func (b *Binding) Bytes() int {
	size := 0
	for _, v := range b.Variables {
		if v.Declared.Type != nil && (v.Declared.Used || !b.Used) {
			size = max(size, v.Declared.Type.Size())
		}
	}
	return size
}

func (b *Binding) declare(v Variable, at diag.Pos, log *diag.Log) {
	if v.Declared.Used && b.Used {
		first := b.Main().Declared
		bothArrays := first.Array != nil && v.Declared.Array != nil && first.Kind != spirv.InputAttachment
		isAlike := first.Count == v.Declared.Count && first.Image == v.Declared.Image
		b.Layout.PartiallyBound = b.Layout.PartiallyBound || first.Image != v.Declared.Image
		if first.Kind != v.Declared.Kind || !isAlike && !bothArrays {
			log.Errorf(at, diag.Interface, "set %d, binding %d is both %s, %s, and %s, %s", b.Layout.Set, b.Layout.Number,
				b.Name(), diag.Article(first.Kind.String()), cmp.Or(v.Declared.Name, v.Declared.Block), diag.Article(v.Declared.Kind.String())).
				Hintf("give one of them another binding")
		}
	}
	b.Variables = append(b.Variables, v)
	if !v.Declared.Used {
		return
	}
	b.Used = true
	b.Layout.Type = descriptorType(v.Declared.Kind)
	b.Layout.Count = max(b.Layout.Count, uint32(v.Declared.Count))
	b.Unsized = b.Unsized || v.Declared.Array != nil && v.Declared.Array.MayBeUnsized
	b.Layout.Stages |= v.Module.Stage.Flag()
	if why := unbindable(v.Declared); why != "" {
		log.Errorf(at, diag.Interface, "the shader's %s is %s, which a scene cannot bind",
			cmp.Or(v.Declared.Name, v.Declared.Block, b.Address()), why).
			Hintf("use 1D, 2D, 3D and cube images, samplers, input attachments, buffers and acceleration structures")
	}
	isUniformBlock := v.Declared.Kind != spirv.StorageBuffer && v.Declared.Type != nil
	if isUniformBlock && v.Declared.Type.Size() > limit.UniformBytes || v.Declared.Count > limit.Resources {
		log.Errorf(at, diag.Limit, "%s is over the limit of %d bytes a block, or %d elements an array",
			b.Name(), limit.UniformBytes, limit.Resources).
			Hintf("use one storage buffer")
	}
}

func unbindable(b *spirv.Binding) string {
	isImage := b.Kind == spirv.CombinedSampler || b.Kind == spirv.SampledImage || b.Kind == spirv.StorageImage
	hasNoViewType := b.Image.Dim == "Rect" || b.Image.Dim == "Unknown" || b.Image.Dim == "3D" && b.Image.Arrayed
	switch {
	case b.Kind == spirv.Other:
		return diag.Article(b.Kind.String())
	case isImage && hasNoViewType:
		return "a " + b.Image.Dim + " image"
	}
	return ""
}

func descriptorType(kind spirv.Kind) vk.DescriptorType {
	switch kind {
	case spirv.StorageBuffer:
		return vk.DescriptorTypeStorageBuffer
	case spirv.CombinedSampler:
		return vk.DescriptorTypeCombinedImageSampler
	case spirv.SampledImage:
		return vk.DescriptorTypeSampledImage
	case spirv.Sampler:
		return vk.DescriptorTypeSampler
	case spirv.StorageImage:
		return vk.DescriptorTypeStorageImage
	case spirv.UniformTexelBuffer:
		return vk.DescriptorTypeUniformTexelBuffer
	case spirv.StorageTexelBuffer:
		return vk.DescriptorTypeStorageTexelBuffer
	case spirv.AccelerationStructure:
		return vk.DescriptorTypeAccelerationStructureKHR
	case spirv.InputAttachment:
		return vk.DescriptorTypeInputAttachment
	}
	return vk.DescriptorTypeUniformBuffer
}
