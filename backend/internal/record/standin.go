package record

// Draws the offscreen image of a plan, its stand-in, to the images of a real swapchain.

import (
	"encoding/binary"
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
)

// StandInWaitStage is where the commands of RecordStandIn must wait for their swapchain image.
const StandInWaitStage = vk.PipelineStageColorAttachmentOutput

var (
	colorWrite   = plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite}
	fragmentRead = plan.Scope{Stage: vk.PipelineStageFragmentShader, Access: vk.AccessShaderRead}
)

// RecordStandIn returns, for each of a swapchain's images, the commands that show the stand-in of its window there.
// They leave the stand-in as they find it, so they can run again without a new frame.
func (p *Prepared) RecordStandIn(window *plan.Resource, images []*resource.Object) ([]vk.CommandBuffer, error) {
	standIn := window.Whole().Flat(0, 1)
	description := images[0].Description
	description.Layers = 1 // the picture goes to the first
	surface := (&plan.Resource{Kind: plan.ImageKind, Name: "surface", Image: description}).Whole()
	allLayers := window.Whole()
	const general, target = vk.ImageLayoutGeneral, vk.ImageLayoutColorAttachmentOptimal
	steps := []plan.Step{{
		Pass: &plan.Pass{Name: "show the stand-in", Work: standInDraw(standIn, surface)},
		Uses: []plan.Use{
			{View: standIn, Layout: general},
			{View: surface, Layout: target, Writes: true, Replaces: true, Store: true},
		},
		Barriers: []plan.Barrier{
			{View: allLayers, From: general, To: general, Src: resource.AnyWrite, Dst: fragmentRead},
			{View: surface, To: target, Src: plan.Scope{Stage: colorWrite.Stage}, Dst: colorWrite},
		},
	}, {
		Pass: &plan.Pass{Name: "present the stand-in", Work: plan.NoCommands{}},
		Barriers: []plan.Barrier{
			{View: allLayers, From: general, To: general, Src: plan.Scope{Stage: fragmentRead.Stage}, Dst: p.nextFrame(window)},
			{View: surface, From: target, To: vk.ImageLayoutPresentSrcKHR, Src: colorWrite},
		},
	}}
	buffers := make([]vk.CommandBuffer, len(images))
	for i, image := range images {
		r := p.newRecorder(0, 0)
		r.substitutes[surface.Resource] = image
		r.recordOwn(steps...)
		if r.err == nil {
			buffers[i], r.err = p.pool.NewBuffer(fmt.Sprintf("stand-in of %s, image %d", window.Name, i), r.commands...)
		}
		if r.err != nil {
			return nil, r.err
		}
	}
	return buffers, nil
}

// RecordStandInsUnshown returns commands that order every stand-in's frame before its next one, as showing it does.
// They follow a frame in which some window gives no image.
func (p *Prepared) RecordStandInsUnshown() (vk.CommandBuffer, error) {
	const general = vk.ImageLayoutGeneral
	r := p.newRecorder(0, 0)
	step := plan.Step{Pass: &plan.Pass{Name: "skip a window", Work: plan.NoCommands{}}}
	for _, window := range p.Plan.Resources {
		if window.IsSwapchain {
			step.Barriers = append(step.Barriers, plan.Barrier{
				View: window.Whole(),
				From: general,
				To:   general,
				Src:  resource.AnyWrite,
				Dst:  p.nextFrame(window),
			})
		}
	}
	r.record(step)
	if r.err != nil {
		return 0, r.err
	}
	return p.pool.NewBuffer("stand-ins unshown", r.commands...)
}

// nextFrame is where a stand-in's last barrier must end. The next frame's first barrier is made to chain
// with the acquire semaphore's wait stage, and a stand-in has no such semaphore.
func (p *Prepared) nextFrame(window *plan.Resource) (scope plan.Scope) {
	for _, frame := range p.Plan.Frames {
		scope.Stage |= frame.WaitStages[window]
	}
	return scope
}

func standInDraw(standIn, surface plan.View) *plan.Draw {
	var curve int32 // makes the shader apply the sRGB curve, or undo it, so that the stored values stay the same
	if from, to := standIn.Resource.Image.Format.IsSRGB(), surface.Resource.Image.Format.IsSRGB(); from && !to {
		curve = 1
	} else if to && !from {
		curve = -1
	}
	binding := plan.Binding{Type: vk.DescriptorTypeCombinedImageSampler, Count: 1, Stages: vk.ShaderStageFragment}
	const clamp = vk.SamplerAddressModeClampToEdge
	descriptor := plan.Descriptor{
		Binding:  binding,
		View:     standIn,
		ViewType: vk.ImageViewType2D,
		Aspect:   vk.ImageAspectColor,
		Sampler:  plan.Sampler{Wrap: [3]vk.SamplerAddressMode{clamp, clamp}},
	}
	extent := surface.Extent()
	return &plan.Draw{
		Program: &plan.Program{
			Shaders:    []plan.Shader{{Module: shader.FullScreen()}, {Module: shader.StandIn()}},
			Bindings:   []plan.Binding{binding},
			PushBytes:  4,
			PushStages: vk.ShaderStageFragment,
		},
		Colors:    []plan.Attachment{{View: surface, Blend: vk.PipelineColorBlendAttachmentState{ColorWriteMask: 0xf}}},
		Extent:    extent,
		Samples:   1,
		Layers:    1,
		Scissors:  []vk.Rect2D{{Extent: extent}},
		Viewports: []vk.Viewport{{Width: float32(extent.Width), Height: float32(extent.Height), MaxDepth: 1}},
		State:     plan.DrawState{Topology: vk.PrimitiveTopologyTriangleList},
		Objects: []plan.Object{{Count: 3, Instances: 1, Arguments: plan.Arguments{
			Descriptors: []plan.Descriptor{descriptor},
			Push:        &plan.Block{Data: binary.LittleEndian.AppendUint32(nil, uint32(curve))},
		}}},
	}
}

// ReadStandIn returns the last frame's picture of a window.
func (p *Prepared) ReadStandIn(window *plan.Resource) (*pixel.Image, error) {
	standIn := window.Whole()
	return p.newRecorder(0, 0).readPixels(standIn, plan.States{{View: standIn, Layout: vk.ImageLayoutGeneral, Pending: resource.AnyWrite}}, false)
}
