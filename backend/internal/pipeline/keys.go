package pipeline

// The keys of the cache. Two objects with one key are taken for the same, and that mistake would still be valid Vulkan.

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// Key spells out plain data. Unlike %v it calls no String method, which may give two values one name.
func Key(parts ...any) string { return fmt.Sprintf("%#v", parts) }

func programKey(program *plan.Program, layout *Layout) string {
	key := layout.key + Key(program.SubgroupSize, program.SubgroupStages)
	for _, shader := range program.Shaders {
		key += string(shader.Module.Hash[:]) + Key(shader.Module.Stage, shader.Module.Entry)
	}
	return key
}

func graphicsKey(graphics vkinfo.Graphics, pass *RenderPass) string {
	return Key(graphics) + pass.compatibilityKey
}

// compatibilityKey has what makes two render passes compatible, which is all that a pipeline depends on:
// everything but their layouts and their load and store operations.
func compatibilityKey(pass *plan.RenderPass, viewMask uint32) string {
	parts := []any{viewMask, pass.Dependencies}
	for _, attachment := range pass.Attachments {
		parts = append(parts, attachment.Description.Format, attachment.Description.Samples)
	}
	for _, subpass := range pass.Subpasses {
		for _, role := range roles(subpass) {
			indexes := make([]uint32, len(role))
			for i, reference := range role {
				indexes[i] = reference.Attachment
			}
			parts = append(parts, indexes)
		}
		parts = append(parts, subpass.Preserve)
	}
	return Key(parts...)
}

// operationsKey has the rest of a render pass.
func operationsKey(pass *plan.RenderPass) string {
	var parts []any
	for _, attachment := range pass.Attachments {
		parts = append(parts, attachment.Description)
	}
	for _, subpass := range pass.Subpasses {
		parts = append(parts, roles(subpass))
	}
	return Key(parts...)
}

func roles(s plan.Subpass) [][]vk.AttachmentReference {
	return [][]vk.AttachmentReference{s.Colors, s.Resolves, s.Inputs, optional(s.Depth), optional(s.DepthResolve)}
}

func optional(reference *vk.AttachmentReference) []vk.AttachmentReference {
	if reference == nil {
		return nil
	}
	return []vk.AttachmentReference{*reference}
}
