package record

// Reads images and buffers back to the host, and leaves them as the plan expects to find them.

import (
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
)

const transferSrc, transferDst = vk.ImageLayoutTransferSrcOptimal, vk.ImageLayoutTransferDstOptimal

var hostRead = plan.Scope{Stage: vk.PipelineStageHost, Access: vk.AccessHostRead}

// firstPicture narrows a view to its first level, and to its first layer or slice, with every aspect.
func firstPicture(view plan.View) plan.View {
	view.Aspects = 0
	return view.Flat(0, 1)
}

// readBuffer is a mapped buffer that grows to hold whatever is read.
type readBuffer struct {
	object *resource.Object
	made   device.Cleanup
}

func (b *readBuffer) reserve(d *device.Device, bytes uint64) (err error) {
	if b.object != nil && b.object.Bytes >= bytes {
		return nil
	}
	b.made.Release()
	b.object, err = resource.NewBuffer(d, &b.made, "for reading back", bytes, vk.BufferUsageTransferDst|vk.BufferUsageStorageBuffer, device.ToHost)
	return err
}

// finishRead runs the commands that fill a read buffer, and returns its first bytes, which the next read overwrites.
func (r *recorder) finishRead(into *resource.Object, written plan.Scope, bytes uint64) ([]byte, error) {
	if r.err != nil {
		return nil, r.err
	}
	if err := r.prepared.pool.Run(append(r.commands, into.Barrier(plan.Barrier{Src: written, Dst: hostRead}))); err != nil {
		return nil, err
	}
	return into.Read(bytes)
}

// readPixels reads the first level and layer of a view, from an image in those states.
// Of several samples it gives the average, or for depth the first. Compressed blocks are decoded.
func (r *recorder) readPixels(view plan.View, states plan.States, stencil bool) (*pixel.Image, error) {
	image, err := r.readInto(&r.prepared.readBuffer, view, states, stencil)
	if err == nil {
		image.Data = slices.Clone(image.Data)
	}
	return image, err
}

// readInto is readPixels with an image whose data is the buffer's own.
func (r *recorder) readInto(into *readBuffer, view plan.View, states plan.States, stencil bool) (*pixel.Image, error) {
	view = firstPicture(view)
	p := r.prepared
	o := r.object(view.Resource)
	extent := view.Extent()
	format := o.Description.Format
	multisampled := o.Description.Samples > 1
	image := &pixel.Image{Format: format, Width: int(extent.Width), Height: int(extent.Height), Opaque: view.Resource.Opaque}
	area := o.WholeArea(view, transferSrc)
	read := resource.TransferRead
	written := resource.TransferWrite
	byShader := multisampled && !format.IsColor() // vkCmdResolveImage takes only colour
	switch {
	case byShader && !format.HasDepth():
		return nil, device.Unsupported("%s is multisampled stencil, which cannot be read back", view)
	case byShader:
		image.Format = vk.FormatD32Sfloat
		area.Layout = vk.ImageLayoutShaderReadOnlyOptimal
		read = plan.Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderRead}
		written = plan.Scope{Stage: vk.PipelineStageComputeShader, Access: vk.AccessShaderWrite}
	case format.Info().Compressed:
		if lacks := p.device.Physical.Caps.Lacks(caps.Need{Format: format, FormatFeatures: vk.FormatFeatureBlitSrc}); lacks != "" {
			return nil, device.Unsupported("%s cannot be decoded: %s", view, lacks)
		}
		image.Format = vk.FormatR16G16B16A16Sfloat
		if format.IsSRGB() {
			image.Format = vk.FormatR8G8B8A8Srgb
		}
	case stencil:
		image.Format, area.Region.View.Aspects = vk.FormatS8Uint, vk.ImageAspectStencil
	}
	bytes := uint64(image.Width * image.Height * pixel.TexelBytes(image.Format))
	if err := into.reserve(p.device, bytes); err != nil {
		return nil, err
	}
	var before, after []plan.Barrier
	for _, state := range states.In(view) {
		before = append(before, plan.Barrier{View: state.View, From: state.Layout, To: area.Layout, Src: state.Pending, Dst: read})
		after = append(after, plan.Barrier{
			View: state.View,
			From: area.Layout,
			To:   state.Layout,
			Src:  plan.Scope{Stage: read.Stage},
			Dst:  view.Resource.Scope,
		})
	}
	var made device.Cleanup
	defer p.device.Release(&made)
	r.add(o.Barrier(before...))
	switch {
	case byShader:
		r.copyFirstSamples(into.object, view, area.Layout, bytes)
	case multisampled:
		r.copyConverted(into.object, &made, area, format, resource.Resolve)
	case format.Info().Compressed:
		decode := func(from, to resource.Area) device.Command { return resource.Blit(from, to, vk.FilterNearest) }
		r.copyConverted(into.object, &made, area, image.Format, decode)
	default:
		r.add(resource.CopyImageToBuffer(area, into.object, 0))
	}
	r.add(o.Barrier(after...))
	var err error
	image.Data, err = r.finishRead(into.object, written, bytes)
	return image, err
}

type converter func(from, to resource.Area) device.Command

// copyConverted fills a read buffer by way of a temporary image of that format, which convert writes.
func (r *recorder) copyConverted(into *resource.Object, made *device.Cleanup, from resource.Area, format vk.Format, convert converter) {
	description := plan.Image{
		Format:  format,
		Extent:  from.Region.Rect.Extent,
		Levels:  1,
		Layers:  1,
		Samples: 1,
		Usage:   vk.ImageUsageTransferSrc | vk.ImageUsageTransferDst,
	}
	converted, err := resource.NewImage(r.prepared.device, made, from.Image.Name+", converted", description)
	if r.failed(err) {
		return
	}
	whole := converted.Whole()
	r.add(converted.Barrier(plan.Barrier{View: whole, To: transferDst, Dst: resource.TransferWrite}),
		convert(from, converted.WholeArea(whole, transferDst)),
		converted.Barrier(plan.Barrier{
			View: whole,
			From: transferDst,
			To:   transferSrc,
			Src:  resource.TransferWrite,
			Dst:  resource.TransferRead,
		}),
		resource.CopyImageToBuffer(converted.WholeArea(whole, transferSrc), into, 0))
}

// copyFirstSamples fills a read buffer from a multisampled depth image, with a compute shader.
func (r *recorder) copyFirstSamples(into *resource.Object, view plan.View, layout vk.ImageLayout, bytes uint64) {
	pixels := &plan.Resource{Kind: plan.BufferKind, Bytes: bytes}
	r.substitutes[pixels] = into
	bindings := []plan.Binding{
		{Number: 0, Type: vk.DescriptorTypeCombinedImageSampler, Count: 1, Stages: vk.ShaderStageCompute},
		{Number: 1, Type: vk.DescriptorTypeStorageBuffer, Count: 1, Stages: vk.ShaderStageCompute},
	}
	module, extent := shader.FirstSample(), view.Extent()
	descriptors := []plan.Descriptor{
		{Binding: bindings[0], View: view, ViewType: vk.ImageViewType2D, Aspect: vk.ImageAspectDepth},
		{Binding: bindings[1], View: pixels.Whole(), Size: bytes},
	}
	r.record(plan.Step{
		Uses: []plan.Use{{View: view, Layout: layout}},
		Pass: &plan.Pass{Name: "read " + view.String(), Work: &plan.Dispatch{
			Program:   &plan.Program{Shaders: []plan.Shader{{Module: module}}, Bindings: bindings},
			Arguments: plan.Arguments{Descriptors: descriptors},
			Groups:    [3]uint32{(extent.Width-1)/module.LocalSize[0] + 1, (extent.Height-1)/module.LocalSize[1] + 1, 1},
		}},
	})
}
