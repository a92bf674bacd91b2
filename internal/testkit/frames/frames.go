// Package frames makes resources and passes for the tests of the compiler's stages, with no scene and no shader.
package frames

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// Image returns a transient colour image.
func Image(name string, levels, layers int) *plan.Resource {
	return &plan.Resource{Kind: plan.ImageKind, Name: name, Pos: diag.Start("test"),
		Image: plan.Image{
			Format:  vk.FormatR8G8B8A8Unorm,
			Extent:  vk.Extent2D{Width: 64, Height: 64},
			Levels:  levels,
			Layers:  layers,
			Samples: 1,
		}}
}

// Buffer returns a buffer.
func Buffer(name string) *plan.Resource {
	return &plan.Resource{
		Name:       name,
		Pos:        diag.Start("test"),
		Kind:       plan.BufferKind,
		Persistent: true,
		Image:      plan.Image{Levels: 1, Layers: 1},
	}
}

// Layers returns some layers of an image's first level.
func Layers(image *plan.Resource, first, count int) plan.View {
	return plan.View{Resource: image, Levels: 1, Layer: first, Layers: count}
}

// Render is the use of a colour attachment that is cleared or covered.
func Render(view plan.View) plan.Use {
	return plan.Use{
		View:       view,
		Writes:     true,
		Replaces:   true,
		Defines:    true,
		Attachment: true,
		Layout:     vk.ImageLayoutColorAttachmentOptimal,
		Scope:      plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite},
	}
}

// Blend is the use of a colour attachment whose earlier contents show through.
func Blend(view plan.View) plan.Use {
	use := Render(view)
	use.Replaces = false
	return use
}

// Read is a shader's read at that stage: of an image, through a sampler.
func Read(view plan.View, stage vk.PipelineStageFlags) plan.Use {
	use := plan.Use{View: view, Reads: true, Scope: plan.Scope{Stage: stage, Access: vk.AccessShaderRead}}
	if view.Resource.IsImage() {
		use.Layout = vk.ImageLayoutShaderReadOnlyOptimal
	}
	return use
}

// Store is a compute shader's write to some of a storage image or buffer.
func Store(view plan.View) plan.Use {
	use := plan.Use{View: view, Writes: true, Scope: plan.Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderWrite}}
	if view.Resource.IsImage() {
		use.Layout = vk.ImageLayoutGeneral
	}
	return use
}

// Passes makes a pass of each list of uses. They are named a, b, c and so on, and lie on lines 1, 2, 3.
func Passes(uses ...[]plan.Use) (passes []*plan.Pass) {
	for i := range uses {
		pass := &plan.Pass{
			Pos:    diag.Pos{File: "test", Line: i + 1, Column: 1},
			Number: i,
			Kind:   "pass",
			Name:   string(rune('a' + i)),
			Uses:   uses[i],
			Work:   &plan.Fill{},
		}
		for k := range pass.Uses {
			pass.Uses[k].Pos = pass.Pos
		}
		passes = append(passes, pass)
	}
	return passes
}

// Resources lists what the passes use, in the order of first use.
func Resources(passes []*plan.Pass) (resources []*plan.Resource) {
	for _, pass := range passes {
		for _, use := range pass.Uses {
			if !slices.Contains(resources, use.View.Resource) {
				resources = append(resources, use.View.Resource)
			}
		}
	}
	return resources
}
