package backend

// Reads images and buffers back to the host, and leaves them as the plan expects to find them.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
)

func (s *stage) reserveReadBuffer(bytes uint64) (err error) {
	if s.readBuffer != nil && s.readBuffer.bytes >= bytes {
		return nil
	}
	s.readMemory.release()
	s.readBuffer, err = s.newBuffer(&s.readMemory, "for reading back", bytes, vk.BufferUsageTransferDst|vk.BufferUsageStorageBuffer, toHost)
	return err
}

// finishRead runs the commands that fill the read buffer, and returns a copy of its first bytes.
func (r *recorder) finishRead(written plan.Scope, bytes uint64) ([]byte, error) {
	r.add(r.barrier(r.readBuffer, plan.Barrier{Src: written, Dst: hostRead}))
	if r.err != nil {
		return nil, r.err
	}
	if err := r.run(r.commands); err != nil {
		return nil, err
	}
	return slices.Clone(r.readBuffer.mapped[:bytes]), nil
}

func (r *recorder) readBytes(buffer *plan.Resource, state plan.State) ([]byte, error) {
	if err := r.reserveReadBuffer(buffer.Bytes); err != nil {
		return nil, err
	}
	o := r.objectOf(buffer)
	r.add(r.barrier(o, plan.Barrier{Src: state.Pending, Dst: transferRead}))
	r.add(r.copyBuffer(o, r.readBuffer, vk.BufferCopy{Size: buffer.Bytes}))
	return r.finishRead(transferWrite, buffer.Bytes)
}

// readPixels reads one level. Of several samples it gives the average, or for depth the first.
func (r *recorder) readPixels(view plan.View, state plan.State, stencil bool) (*pixel.Image, error) {
	o, extent := r.objectOf(view.Resource), view.Extent()
	image := &pixel.Image{Format: o.Format, Width: int(extent.Width), Height: int(extent.Height), Opaque: view.Resource.Opaque}
	aspect, layout, read, written := mainAspect(o.Format), vk.ImageLayoutTransferSrcOptimal, transferRead, transferWrite
	byShader := o.Samples > 1 && !o.Format.IsColor()
	switch {
	case byShader && !o.Format.HasDepth():
		return nil, unsupported("%s is multisampled stencil, which cannot be read back", view)
	case byShader:
		image.Format, layout = vk.FormatD32Sfloat, vk.ImageLayoutShaderReadOnlyOptimal
		read = plan.Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderRead}
		written = plan.Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderWrite}
	case stencil:
		image.Format, aspect = vk.FormatS8Uint, vk.ImageAspectStencil
	}
	bytes := uint64(image.Width * image.Height * pixel.TexelBytes(image.Format))
	if err := r.reserveReadBuffer(bytes); err != nil {
		return nil, err
	}
	var made cleanup
	defer func() { r.takeApart(made.release) }()
	r.add(r.barrier(o, change(view.Level, state.Layout, layout, state.Pending, read)))
	switch {
	case byShader:
		r.copyFirstSamples(view, layout, bytes)
	case o.Samples > 1:
		r.copyResolved(&made, o)
	default:
		r.add(r.copyPixels(r.readBuffer, 0, o, layout, wholeLevel(o, view.Level), aspect, false))
	}
	r.add(r.barrier(o, change(view.Level, layout, state.Layout, plan.Scope{Stage: read.Stage}, view.Resource.Scope)))
	var err error
	image.Data, err = r.finishRead(written, bytes)
	return image, err
}

func (r *recorder) copyResolved(made *cleanup, o *object) {
	const source, destination = vk.ImageLayoutTransferSrcOptimal, vk.ImageLayoutTransferDstOptimal
	resolved, err := r.newOwnImage(made, o.name+", resolved", plan.Image{Format: o.Format, Extent: o.Extent, Levels: 1, Layers: 1, Samples: 1, Usage: vk.ImageUsageTransferSrc | vk.ImageUsageTransferDst})
	if must(r, resolved, err); err != nil {
		return
	}
	layer := layerOf(vk.ImageAspectColor, plan.Region{})
	region := &vk.ImageResolve{SrcSubresource: layer, DstSubresource: layer, Extent: extent3D(o.Extent)}
	r.add(r.barrier(resolved, change(0, vk.ImageLayoutUndefined, destination, plan.Scope{}, transferWrite)))
	r.add(func(buffer vk.CommandBuffer) {
		r.CmdResolveImage(buffer, o.image, source, resolved.image, destination, 1, region)
	})
	r.add(r.barrier(resolved, change(0, destination, source, transferWrite, transferRead)))
	r.add(r.copyPixels(r.readBuffer, 0, resolved, source, wholeLevel(resolved, 0), vk.ImageAspectColor, false))
}

func (r *recorder) copyFirstSamples(view plan.View, layout vk.ImageLayout, bytes uint64) {
	pixels := plan.View{Resource: &plan.Resource{IsBuffer: true, Bytes: bytes}}
	depthOf := r.objectOf
	r.objectOf = func(resource *plan.Resource) *object {
		if resource == pixels.Resource {
			return r.readBuffer
		}
		return depthOf(resource)
	}
	slots := []plan.Binding{
		{Number: 0, Type: vk.DescriptorTypeCombinedImageSampler, Count: 1, Stages: vk.ShaderStageCompute},
		{Number: 1, Type: vk.DescriptorTypeStorageBuffer, Count: 1, Stages: vk.ShaderStageCompute},
	}
	module, extent := shader.FirstSample(), view.Extent()
	r.step(&plan.Step{Uses: []plan.Use{{View: view, Layout: layout}}, Pass: &plan.Pass{Name: "read " + view.String(), Work: &plan.Dispatch{
		Program:   &plan.Program{Modules: []*spirv.Module{module}, Bindings: slots},
		Arguments: plan.Arguments{Descriptors: []plan.Descriptor{{Binding: slots[0], View: view, Aspect: vk.ImageAspectDepth}, {Binding: slots[1], View: pixels}}},
		Groups:    [3]uint32{(extent.Width-1)/module.LocalSize[0] + 1, (extent.Height-1)/module.LocalSize[1] + 1, 1},
	}}})
}
