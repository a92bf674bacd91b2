package record

// Draws the panel's pixels over a swapchain image, after all else.
//
// Each image has a mapped buffer with the layers' places and pixels, and one command buffer that draws whatever
// that holds. So a change of the panel is a copy, and records nothing unless the buffer must grow.

import (
	"encoding/binary"
	"fmt"
	"image"
	"math"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
)

// The layout of the buffer, which is overlay.frag's.
const (
	OverlayLayers = 4

	overlayHeadBytes  = 16
	overlayLayerBytes = 24
	overlayTexelsAt   = overlayHeadBytes + OverlayLayers*overlayLayerBytes
)

// OverlayLayer is a rectangle of opaque sRGB pixels, whose bounds are its place in the window.
type OverlayLayer struct {
	Pixels  *image.RGBA // nil if it is not shown
	Version int         // differs whenever Pixels do
}

// Overlay draws over the images of one swapchain. It lasts as long as the Prepared that made it.
type Overlay struct {
	prepared *Prepared
	space    vk.ColorSpaceKHR
	images   []overlaidImage
}

type overlaidImage struct {
	image    *resource.Object
	buffer   *resource.Object
	commands vk.CommandBuffer
	holds    [OverlayLayers]struct{ version, at int }
}

// NewOverlay makes nothing on the device yet.
func (p *Prepared) NewOverlay(images []*resource.Object, space vk.ColorSpaceKHR) *Overlay {
	o := &Overlay{prepared: p, space: space, images: make([]overlaidImage, len(images))}
	for i, image := range images {
		o.images[i].image = image
	}
	return o
}

// Draw returns the commands that draw the layers over an image whose last frame is over. They find and leave it ready to present.
func (o *Overlay) Draw(index int, layers *[OverlayLayers]OverlayLayer) (vk.CommandBuffer, error) {
	target := &o.images[index]
	bytes := overlayTexelsAt
	for _, layer := range layers {
		if layer.Pixels != nil {
			bytes += len(layer.Pixels.Pix)
		}
	}
	most := uint64(o.prepared.device.Physical.Caps.Limits["maxStorageBufferRange"][0]) &^ 3
	if target.buffer == nil || target.buffer.Bytes < min(uint64(bytes), most) {
		const spare = 1 << 20 // so that a panel which gains a few rows needs no other
		if err := o.grow(target, min(uint64(bytes+bytes/2+spare)&^3, most)); err != nil {
			return 0, err
		}
	}
	// The last layer comes first, so that the one which may not fit is the picture at the back.
	for i, at := OverlayLayers-1, overlayTexelsAt; i >= 0; i-- {
		at += target.place(i, layers[i], at)
	}
	return target.commands, nil
}

// place puts a layer's pixels at that offset, and returns how many bytes they take.
func (t *overlaidImage) place(i int, layer OverlayLayer, at int) int {
	entry := t.buffer.Mapped[overlayHeadBytes+i*overlayLayerBytes:][:overlayLayerBytes]
	holds := &t.holds[i]
	if layer.Pixels == nil || uint64(at+len(layer.Pixels.Pix)) > t.buffer.Bytes {
		clear(entry)
		holds.at = 0
		return 0
	}
	if box := layer.Pixels.Rect; holds.version != layer.Version || holds.at != at {
		holds.version = layer.Version
		holds.at = at
		putWords(entry, uint32(box.Min.X), uint32(box.Min.Y), uint32(box.Dx()), uint32(box.Dy()), uint32(at-overlayTexelsAt)/4)
		copy(t.buffer.Mapped[at:], layer.Pixels.Pix)
	}
	return len(layer.Pixels.Pix)
}

func putWords(into []byte, words ...uint32) {
	for i, word := range words {
		binary.LittleEndian.PutUint32(into[4*i:], word)
	}
}

func (o *Overlay) grow(target *overlaidImage, bytes uint64) error {
	p, description := o.prepared, target.image.Description
	buffer, err := resource.NewBuffer(p.device, &p.made, "of the panel", bytes, vk.BufferUsageStorageBuffer, device.ToDevice)
	if err != nil {
		return err
	}
	var undoSRGB uint32
	if description.Format.IsSRGB() {
		undoSRGB = 1
	}
	width := math.Float32bits(float32(description.Extent.Width))
	height := math.Float32bits(float32(description.Extent.Height))
	putWords(buffer.Mapped, width, height, encodingOf(o.space), undoSRGB)
	description.Layers = 1 // the panel goes to the first
	surface := (&plan.Resource{Kind: plan.ImageKind, Name: "surface", Image: description}).Whole()
	pixels := (&plan.Resource{Kind: plan.BufferKind, Bytes: bytes}).Whole()
	const presentable, attachment = vk.ImageLayoutPresentSrcKHR, vk.ImageLayoutColorAttachmentOptimal
	r := p.newRecorder(0, 0)
	r.substitutes[surface.Resource] = target.image
	r.substitutes[pixels.Resource] = buffer
	blend := colorWrite.Union(plan.Scope{Access: vk.AccessColorAttachmentRead})
	r.recordOwn(plan.Step{
		Pass:     &plan.Pass{Name: "draw the panel", Work: overlayDraw(pixels, surface)},
		Uses:     []plan.Use{{View: surface, Layout: attachment, Writes: true, Store: true}},
		Barriers: []plan.Barrier{{View: surface, From: presentable, To: attachment, Src: resource.AnyWrite, Dst: blend}},
	}, plan.Step{
		Pass:     &plan.Pass{Name: "present the panel", Work: plan.NoCommands{}},
		Barriers: []plan.Barrier{{View: surface, From: attachment, To: presentable, Src: colorWrite}},
	})
	if r.err != nil {
		return r.err
	}
	commands, err := p.pool.NewBuffer(fmt.Sprintf("panel over %s", target.image.Name), r.commands...)
	if err == nil {
		*target = overlaidImage{image: target.image, buffer: buffer, commands: commands}
	}
	return err
}

// encodingOf returns overlay.frag's number for the transfer function of a colour space.
func encodingOf(space vk.ColorSpaceKHR) uint32 {
	switch space.String() {
	case "extended_srgb_linear", "display_p3_linear", "bt709_linear", "bt2020_linear", "adobergb_linear":
		return 1
	case "hdr10_st2084", "dolbyvision":
		return 2
	case "hdr10_hlg":
		return 3
	}
	return 0
}

func overlayDraw(pixels, surface plan.View) *plan.Draw {
	binding := plan.Binding{Type: vk.DescriptorTypeStorageBuffer, Count: 1, Stages: vk.ShaderStageVertex | vk.ShaderStageFragment}
	extent := surface.Extent()
	return &plan.Draw{
		Program: &plan.Program{
			Shaders:  []plan.Shader{{Module: shader.OverlayVertex()}, {Module: shader.OverlayFragment()}},
			Bindings: []plan.Binding{binding},
		},
		Colors:    []plan.Attachment{{View: surface, Blend: vk.PipelineColorBlendAttachmentState{ColorWriteMask: 0xf}}},
		Extent:    extent,
		Samples:   1,
		Layers:    1,
		Scissors:  []vk.Rect2D{{Extent: extent}},
		Viewports: []vk.Viewport{{Width: float32(extent.Width), Height: float32(extent.Height), MaxDepth: 1}},
		State:     plan.DrawState{Topology: vk.PrimitiveTopologyTriangleStrip},
		Objects: []plan.Object{{Count: 4, Instances: OverlayLayers, Arguments: plan.Arguments{
			Descriptors: []plan.Descriptor{{Binding: binding, View: pixels, Size: pixels.Resource.Bytes}},
		}}},
	}
}
