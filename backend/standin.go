package backend

// Where the plan cannot run on the swapchain's images, it runs on a stand-in, which is then drawn to them.
// A pause and a screenshot use one too, since a presented image cannot be read or shown again.

import (
	"encoding/binary"
	"fmt"

	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
)

var (
	colorWrite   = plan.Scope{Stage: vk.PipelineStageColorAttachmentOutput, Access: vk.AccessColorAttachmentWrite}
	fragmentRead = plan.Scope{Stage: vk.PipelineStageFragmentShader, Access: vk.AccessShaderRead}
)

// recordStandIn returns, for each of the swapchain's images, the commands that show the stand-in there.
// They leave the stand-in as they find it, so they can run again without a new frame.
func (s *stage) recordStandIn(chain *swapchain) ([]vk.CommandBuffer, error) {
	standIn := s.plan.Swapchain.Level(0)
	surface := plan.View{Resource: &plan.Resource{Name: "surface", Image: chain.images[0].Image}, Levels: 1, Layers: 1}
	// To the next frame's first barrier, the last one here is what the acquire would be.
	var nextFrame plan.Scope
	for _, frame := range s.plan.Frames {
		nextFrame.Stage |= frame.WaitStage
	}
	const general, target = vk.ImageLayoutGeneral, vk.ImageLayoutColorAttachmentOptimal
	steps := []plan.Step{{
		Pass: &plan.Pass{Name: "show the stand-in", Work: standInDraw(standIn, surface)},
		Uses: []plan.Use{{View: standIn, Layout: general}, {View: surface, Layout: target, Replaces: true, Store: true}},
		Barriers: []plan.Barrier{
			{View: standIn, From: general, To: general, Src: anyWrite, Dst: fragmentRead},
			{View: surface, To: target, Src: plan.Scope{Stage: colorWrite.Stage}, Dst: colorWrite},
		},
	}, {
		Pass: &plan.Pass{Name: "present the stand-in"},
		Barriers: []plan.Barrier{
			{View: standIn, From: general, To: general, Src: plan.Scope{Stage: fragmentRead.Stage}, Dst: nextFrame},
			{View: surface, From: target, To: vk.ImageLayoutPresentSrcKHR, Src: colorWrite},
		},
	}}
	buffers := make([]vk.CommandBuffer, len(chain.images))
	for i, image := range chain.images {
		r := &recorder{stage: s, objectOf: func(resource *plan.Resource) *object {
			if resource == surface.Resource {
				return image.object
			}
			return s.images[0]
		}}
		r.step(&steps[0])
		if r.step(&steps[1]); r.err == nil {
			buffers[i], r.err = s.recorded(fmt.Sprintf("stand-in, image %d", i), r.commands)
		}
		if r.err != nil {
			return nil, r.err
		}
	}
	return buffers, nil
}

func standInDraw(standIn, surface plan.View) *plan.Draw {
	var curve int32
	if from, to := standIn.Resource.Image.Format.IsSRGB(), surface.Resource.Image.Format.IsSRGB(); from && !to {
		curve = 1
	} else if to && !from {
		curve = -1
	}
	slot, extent := plan.Binding{Type: vk.DescriptorTypeCombinedImageSampler, Count: 1, Stages: vk.ShaderStageFragment}, surface.Extent()
	return &plan.Draw{
		Program: &plan.Program{Modules: []*spirv.Module{shader.FullScreen(), shader.StandIn()}, Bindings: []plan.Binding{slot}, PushBytes: 4, PushStages: vk.ShaderStageFragment},
		Colors:  []plan.Attachment{{View: surface, Blend: vk.PipelineColorBlendAttachmentState{ColorWriteMask: 0xf}}},
		Extent:  extent, Scissor: vk.Rect2D{Extent: extent}, Viewport: vk.Viewport{Width: float32(extent.Width), Height: float32(extent.Height), MaxDepth: 1},
		State: plan.DrawState{Topology: vk.PrimitiveTopologyTriangleList},
		Objects: []plan.Object{{Count: 3, Instances: 1, Arguments: plan.Arguments{
			Descriptors: []plan.Descriptor{{Binding: slot, View: standIn, Aspect: vk.ImageAspectColor, Sampler: plan.Sampler{Wrap: vk.SamplerAddressModeClampToEdge}}},
			Push:        &plan.Block{Data: binary.LittleEndian.AppendUint32(nil, uint32(curve))},
		}}},
	}
}

// readStandIn returns the last frame's picture.
func (s *stage) readStandIn() (*pixel.Image, error) {
	return s.recorder(0, 0).readPixels(s.plan.Swapchain.Level(0), plan.State{Layout: vk.ImageLayoutGeneral, Pending: anyWrite}, false)
}
