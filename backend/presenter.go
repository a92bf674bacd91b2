package backend

// Keeps a graph on a window's surface, through recreations and losses.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/stats"
	"github.com/vkrun/vkrun/internal/vk"
)

// presenter owns everything from the surface on. Any of its parts may be missing, and build makes those that are.
type presenter struct {
	instance *Instance
	window   Window
	graph    *graph.Graph
	reloads  bool
	stats    *stats.Run
	giveUp   func() bool

	surface   vk.SurfaceKHR
	device    *device
	library   *library
	onDevice  cleanup
	swapchain *swapchain
	offered   vk.SurfaceCapabilitiesKHR // when the swapchain was made
	stage     *stage
	standIn   []vk.CommandBuffer // by image; nil if the plan runs on the swapchain itself
	warned    map[string]bool
}

// request is what a build is for.
type request struct {
	framebuffer  vk.Extent2D
	newSwapchain bool
	standIn      bool
	replay       bool // the next frame is the last one again, as during a pause
}

func (p *presenter) target() graph.Target {
	return graph.Target{Setting: plan.Setting{Windowed: true, Reloads: p.reloads}}
}

func (p *presenter) warnOnce(text string) {
	if text != "" && !p.warned[text] {
		p.warned[text] = true
		p.instance.messages.warnf("%s", text)
	}
}

// build makes what is missing or out of date. It reports false, and changes nothing, while the window has no pixels.
func (p *presenter) build(r request) (built bool, err error) {
	if err := p.connect(); err != nil {
		return false, err
	}
	offer, err := p.instance.surfaceOffer(p.device.adapter, p.surface)
	if err != nil {
		return false, err
	}
	preferences := &p.graph.Scene().Swapchain
	wanted := negotiate(preferences, offer, r.framebuffer, p.device.queues)
	if wanted.extent == (vk.Extent2D{}) {
		return false, nil
	}
	if err := p.swapchain.drain(p.giveUp); err != nil {
		return false, err
	}
	if p.stage != nil {
		p.stage.rewind = r.replay
	}
	compiled, direct, err := p.fit(wanted, offer.SupportedUsageFlags)
	if err != nil {
		return false, err
	}
	if wanted.usage = vk.ImageUsageColorAttachment; direct {
		wanted.usage |= compiled.Swapchain.Image.Usage
	}
	if r.newSwapchain || p.swapchain == nil || p.swapchain.settings != wanted {
		if p.swapchain, err = p.device.newSwapchain(p.surface, wanted, p.swapchain); err != nil {
			return false, err
		}
		p.offered = offer.SurfaceCapabilitiesKHR
		p.warnOnce(formatWarning(preferences, wanted.format))
		if messages := p.instance.messages; messages.verbose {
			messages.printf("%s\n  drawn through a stand-in image: %t", account(preferences, wanted, len(p.swapchain.images)), !direct)
		}
	}
	return true, p.install(compiled, !direct || r.standIn)
}

// connect makes the surface and the device.
func (p *presenter) connect() (err error) {
	if p.surface == 0 {
		if p.surface, err = p.instance.newSurface(p.window); err != nil {
			return err
		}
		if p.device != nil { // a new surface may be on another output, which other queues serve
			if families, lacks, err := p.instance.findQueues(p.device.adapter, p.surface); err != nil {
				return err
			} else if lacks != "" || families != p.device.queues {
				p.dropDevice()
			}
		}
	}
	if p.device != nil {
		return nil
	}
	v, err := p.instance.choose(p.graph, p.target(), p.surface)
	if err != nil {
		return err
	}
	if p.reloads { // so that an edit seldom needs a new device
		v.wants.add(everyHarmlessFeature(v.Device))
	}
	if p.device, err = p.instance.newDevice(v.adapter, v.queues, v.wants); err != nil {
		return err
	}
	p.library = p.device.newLibrary(&p.onDevice)
	return nil
}

// fit compiles the graph for the swapchain's own images if it can, and else for a stand-in.
func (p *presenter) fit(wanted settings, usage vk.ImageUsageFlags) (compiled *plan.Plan, direct bool, err error) {
	target, scene := p.target(), p.graph.Scene()
	target.Width, target.Height, target.Format = int(wanted.extent.Width), int(wanted.extent.Height), wanted.format.Format
	if p.stage != nil {
		target.Kept = p.stage.handOver().holds
	}
	compiled, err = p.device.compile(p.graph, target)
	if err == nil && compiled.Swapchain == nil {
		return nil, false, unsupported("%s presents nothing, so a window has nothing to show; vkrun test runs it", scene.File)
	}
	if err == nil && (!compiled.ExactFormat || target.Format.String() == scene.Swapchain.Formats.V[0]) {
		return compiled, compiled.Swapchain.Image.Usage&^usage == 0, nil
	}
	// The scene's own format, and then its own size too, are what it was checked with.
	target.Format = vk.FormatUndefined
	if compiled, err = p.device.compile(p.graph, target); err == nil {
		return compiled, false, nil
	}
	reason := err.(*UnsupportedError).Diagnostics //nolint:errorlint // compile wraps nothing
	target.Width, target.Height = 0, 0
	if compiled, err = p.device.compile(p.graph, target); err == nil {
		p.warnOnce(fmt.Sprintf("%s: the scene works only at its own size, so it is drawn at %dx%d and stretched to the window",
			reason[0].Pos, compiled.Extent.Width, compiled.Extent.Height))
	}
	return compiled, false, err
}

// install replaces the stage. On failure the old one is whole, unless the device is lost.
func (p *presenter) install(compiled *plan.Plan, standIn bool) (err error) {
	var own cleanup
	defer func() { p.device.takeApart(own.release) }()
	images := make([]*object, len(p.swapchain.images))
	for i, image := range p.swapchain.images {
		images[i] = image.object
	}
	if standIn {
		description := compiled.Swapchain.Image
		description.Usage |= vk.ImageUsageSampled
		image, err := p.device.newOffscreen(&own, description)
		if err != nil {
			return err
		}
		images = slices.Repeat([]*object{image}, len(images))
	}
	next, begin, err := newStage(stageOptions{p.library, p.giveUp, p.stats}, compiled, images, p.stage)
	if err != nil {
		return err
	}
	next.made, own = append(own, next.made...), nil
	var shows []vk.CommandBuffer
	if standIn {
		shows, err = next.recordStandIn(p.swapchain)
	}
	if err == nil {
		err = begin()
	}
	if err != nil {
		next.release()
		return err
	}
	p.stage.release()
	p.stage, p.standIn = next, shows
	return nil
}

// dropSurface destroys the swapchain, then the surface. The stage stays, for the next one to take its resources.
func (p *presenter) dropSurface() error {
	err := p.swapchain.drain(p.giveUp)
	if p.instance.abandoned.Load() {
		return err
	}
	p.swapchain.release()
	p.instance.vk.DestroySurfaceKHR(p.instance.handle, p.surface, nil)
	p.swapchain, p.surface = nil, 0
	return err
}

func (p *presenter) dropDevice() {
	if p.device == nil {
		return
	}
	if p.swapchain.drain(p.giveUp) != nil && p.device.lost.Load() {
		p.device.DeviceWaitIdle(p.device.handle) // it returns at once, and tells the layers that nothing runs
	}
	p.stage.release()
	p.swapchain.release()
	p.device.takeApart(p.onDevice.release)
	p.device.destroy()
	p.stage, p.swapchain, p.device = nil, nil, nil
}

func (p *presenter) close() {
	if p.dropDevice(); p.surface != 0 {
		_ = p.dropSurface()
	}
}
