package loop

// Makes the device, the swapchain and the prepared plan, and makes them again when they are out of date.

import (
	"errors"
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// builder owns a run's Vulkan objects. Any of them may be missing, and build makes those that are.
type builder struct {
	chooser *choose.Chooser
	graph   *graph.Graph
	reloads bool
	warned  map[string]bool

	device   *device.Device
	onDevice device.Cleanup // what lives as long as the device
	options  record.Options
	prepared *record.Prepared
	output   output
}

// output is what belongs to one window.
type output struct {
	surface     *present.Surface
	images      []*resource.Object // the swapchain's
	showStandIn []vk.CommandBuffer // by image; nil if the plan draws to the swapchain itself
}

// target is what every compile for a window starts from.
func (b *builder) target() graph.Target {
	return graph.Target{Setting: plan.Setting{Windowed: true, Reloads: b.reloads}}
}

func (b *builder) warnOnce(text string) {
	if text != "" && !b.warned[text] {
		b.warned[text] = true
		b.chooser.Instance.Messages.Warnf("%s", text)
	}
}

// build makes what is missing or out of date. While the surface has no pixels, it reports false and keeps what there is.
// With repeatLast, the new plan begins with the last frame again.
func (b *builder) build(standIn, repeatLast bool) (built bool, err error) {
	if err := b.connect(); err != nil {
		return false, err
	}
	surface, preferences := b.output.surface, &b.graph.Scene().Swapchain
	settings, offer, err := surface.Negotiate(b.device, preferences)
	if err != nil || settings.Extent == (vk.Extent2D{}) {
		return false, err
	}
	if err := surface.Swapchain.Drain(b.options.GiveUp); err != nil {
		return false, err
	}
	if b.prepared != nil {
		b.prepared.RepeatLast = repeatLast
	}
	compiled, direct, err := b.compile(settings, offer.Capabilities.SupportedUsageFlags)
	if err != nil {
		return false, err
	}
	if settings.Usage = vk.ImageUsageColorAttachment; direct {
		settings.Usage |= compiled.Swapchain.Image.Usage
		settings.Clipped = settings.Clipped && !needsHiddenPixels(compiled)
	}
	replaced, err := surface.Update(b.device, settings, offer)
	if err != nil {
		return false, err
	}
	if replaced {
		b.output.wrapImages(b.device)
		b.warnOnce(present.FormatWarning(preferences, settings.Format))
		if messages := b.chooser.Instance.Messages; messages.Verbose {
			messages.Printf("%s\n  drawn through a stand-in image: %t", present.Account(preferences, settings, len(b.output.images)), !direct)
		}
	}
	return true, b.install(compiled, standIn || !direct)
}

func (o *output) wrapImages(d *device.Device) {
	swapchain := o.surface.Swapchain
	s := &swapchain.Settings
	description := plan.Image{Format: s.Format.Format, Extent: s.Extent, Levels: 1, Layers: int(s.Layers), Samples: 1, Usage: s.Usage}
	o.images = nil
	for i, image := range swapchain.Images {
		o.images = append(o.images, resource.WrapSwapchainImage(d, &swapchain.Made, fmt.Sprintf("swapchain %d", i), description, image))
	}
}

// connect makes the surface and the device, if they are missing.
func (b *builder) connect() error {
	surface := b.output.surface
	isNew, err := surface.Connect()
	if err != nil {
		return err
	}
	if isNew && b.device != nil { // the new surface may be on another monitor, which other queue families serve
		if families, lacks, err := b.device.Physical.FindFamilies(surface.Handle); err != nil {
			return err
		} else if lacks != "" || families != b.device.Families {
			b.dropDevice()
		}
	}
	if b.device != nil {
		return nil
	}
	v, err := b.chooser.Best(b.graph, b.target(), surface.Handle)
	if err != nil {
		return err
	}
	v.Wants.Add(v.Physical.HarmlessFeatures()) // as a headless run has them, and so that an edit seldom needs a new device
	if b.device, err = v.Physical.NewDevice(v.Families, v.Wants); err != nil {
		return err
	}
	b.options.Pipelines = pipeline.NewCache(b.device, &b.onDevice)
	return nil
}

// compile compiles the graph, and reports whether the plan can draw straight to a swapchain of those settings.
func (b *builder) compile(settings present.Settings, supported vk.ImageUsageFlags) (compiled *plan.Plan, direct bool, err error) {
	target, scene := b.target(), b.graph.Scene()
	target.Width, target.Height, target.Format = int(settings.Extent.Width), int(settings.Extent.Height), settings.Format.Format
	if b.prepared != nil {
		target.Kept = b.prepared.Kept()
	}
	compiled, err = b.chooser.CompileFor(b.device, b.graph, target)
	if err == nil && compiled.Swapchain == nil {
		return nil, false, device.Unsupported("%s presents nothing, so a window has nothing to show; vkrun test runs it", scene.File)
	}
	if err == nil && (!compiled.ExactFormat || target.Format.String() == scene.Swapchain.Formats.V[0]) {
		return compiled, compiled.Swapchain.Image.Usage&^supported == 0 && compiled.Swapchain.Image.Layers <= int(settings.Layers), nil
	}
	// The scene was checked with its own format and size. So try a stand-in of that format, and then one of that size too.
	target.Format = vk.FormatUndefined
	compiled, err = b.chooser.CompileFor(b.device, b.graph, target)
	atWindowSize, failed := errors.AsType[*device.UnsupportedError](err)
	if !failed {
		return compiled, false, err
	}
	target.Width, target.Height = 0, 0
	if compiled, err = b.chooser.CompileFor(b.device, b.graph, target); err == nil {
		b.warnOnce(fmt.Sprintf("%s: the scene works only at its own size, so it is drawn at %s and stretched to the window",
			atWindowSize.Diagnostics[0].Pos, plan.PixelSize(compiled.Extent)))
	}
	return compiled, false, err
}

// install replaces the prepared plan. If that fails, the old one is still whole, unless the device is lost.
func (b *builder) install(compiled *plan.Plan, standIn bool) (err error) {
	var next *record.Prepared
	var showStandIn []vk.CommandBuffer
	if !standIn {
		next, err = record.Prepare(b.options, compiled, b.output.images, b.prepared)
	} else if next, err = record.PrepareOffscreen(b.options, compiled, len(b.output.images), vk.ImageUsageSampled, b.prepared); err == nil {
		showStandIn, err = next.RecordStandIn(b.output.images)
	}
	if err == nil {
		err = next.Begin()
	}
	if err != nil {
		next.Release()
		return err
	}
	b.prepared.Release()
	b.prepared, b.output.showStandIn = next, showStandIn
	return nil
}

func (b *builder) dropDevice() {
	d, surface := b.device, b.output.surface
	if d == nil {
		return
	}
	if surface.Swapchain.Drain(b.options.GiveUp) != nil && d.Lost() {
		d.VK.DeviceWaitIdle(d.Handle) // on a lost device it returns at once, and tells the layers that nothing runs
	}
	b.prepared.Release()
	surface.DropSwapchain()
	d.Release(&b.onDevice)
	d.Destroy()
	b.prepared, b.device = nil, nil
}

func (b *builder) close() {
	b.dropDevice()
	_ = b.output.surface.Drop(b.options.GiveUp) // with no swapchain left, there is no wait that could fail
}
