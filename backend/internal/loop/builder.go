package loop

// Makes the device, the swapchains and the prepared plan, and makes them again when they are out of date.

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/panel"
	"github.com/vkrun/vkrun/internal/plan"
)

// builder owns a run's Vulkan objects. Any of them may be missing, and build makes those that are.
type builder struct {
	chooser *choose.Chooser
	graph   *graph.Graph
	warned  map[string]bool

	kept        panel.Choice // the image that the plan is to keep for the panel
	keepError   error        // why it does not
	compiledFor graph.Target // of the last plan that was compiled
	sizeFault   string       // the place of the error that the windows' sizes bring, once it is reported

	device   *device.Device
	onDevice device.Cleanup // what lives as long as the device
	options  record.Options
	prepared *record.Prepared
	overlay  *record.Overlay // nil until the panel is drawn over the prepared plan
	slots    *frameSlots     // nil unless the prepared plan has extra windows
	outputs  []*output       // the main window, and then the scene's others
}

// candidate is a window that has pixels, with the swapchain that it is to have.
type candidate struct {
	output   *output
	settings present.Settings
	offer    *present.Offer
}

func (b *builder) main() *output { return b.outputs[0] }

func (b *builder) warnOnce(text string) {
	if text != "" && !b.warned[text] {
		b.warned[text] = true
		b.chooser.Instance.Messages.Warnf("%s", text)
	}
}

// reportWarnings prints each of a device's warnings once.
func (b *builder) reportWarnings(warnings diag.List) {
	for _, warning := range warnings {
		if text := warning.String(); !b.warned[text] {
			b.warned[text] = true
			b.chooser.Instance.Messages.Printf("%s", text)
		}
	}
}

// build makes what is missing or out of date. If no stale window has pixels, it reports false and keeps what there is,
// unless anyway is set. With repeatLast, the new plan begins with the last frame again.
func (b *builder) build(standIn, repeatLast, anyway bool) (built bool, err error) {
	candidates, err := b.negotiate()
	if err != nil || !slices.ContainsFunc(candidates, func(c *candidate) bool { return anyway || c.output.surface.Stale() != "" }) {
		return false, err
	}
	if err := b.drain(); err != nil {
		return false, err
	}
	if b.prepared != nil {
		b.prepared.RepeatLast = repeatLast
	}
	compiled, direct, err := b.compile(candidates[0])
	if err != nil {
		return false, err
	}
	var ready []*output
	for _, c := range candidates {
		c.settings.Usage = vk.ImageUsageColorAttachment
		if direct {
			c.settings.Usage |= compiled.Swapchain.Image.Usage
			c.settings.Clipped = c.settings.Clipped && !needsHiddenPixels(compiled)
		}
		if err := b.updateSwapchain(c, direct); err == nil {
			ready = append(ready, c.output)
		} else if err := b.contain(c.output, err); err != nil {
			return false, err
		}
	}
	if len(ready) == 0 {
		return false, nil
	}
	return true, b.install(compiled, standIn || !direct, ready)
}

// negotiate returns the windows that have pixels now. One that has none is asked again a little later.
func (b *builder) negotiate() (candidates []*candidate, err error) {
	for _, out := range b.outputs {
		if !out.buildable() {
			continue
		}
		c := &candidate{output: out}
		err = b.connectSurface(out)
		if err == nil && b.device == nil {
			err = b.connectDevice(out.surface)
			if err != nil && present.CauseOf(err) == "" { // it is no fault of this window
				return nil, err
			}
		}
		if err == nil {
			c.settings, c.offer, err = out.surface.Negotiate(b.device, &b.graph.Scene().Swapchain)
		}
		if out != b.main() {
			c.settings.Layers = 1
		}
		if err == nil && c.settings.Extent == (vk.Extent2D{}) {
			out.retryAt = time.Now().Add(minimisedWait)
		} else if err == nil {
			out.extent = c.settings.Extent
			candidates = append(candidates, c)
		} else if err := b.contain(out, err); err != nil {
			return nil, err
		}
	}
	return candidates, nil
}

func (b *builder) updateSwapchain(c *candidate, direct bool) error {
	out := c.output
	preferences := &b.graph.Scene().Swapchain
	if replaced, err := out.surface.Update(b.device, c.settings, c.offer); err != nil || !replaced {
		return err
	}
	out.markStale(present.CauseReloaded) // until commands are recorded for its new images
	out.wrapImages(b.device)
	for _, warning := range present.Warnings(preferences, c.settings) {
		b.warnOnce(warning)
	}
	if out == b.main() && int(c.settings.Layers) < preferences.ArrayLayers {
		b.warnOnce(fmt.Sprintf("the surface does not offer %d array layers, so only the first is shown", preferences.ArrayLayers))
	}
	if messages := b.chooser.Instance.Messages; messages.Verbose {
		messages.Printf("%s\n  drawn through a stand-in image: %t", present.Account(out.name, preferences, c.settings, len(out.images)), !direct)
	}
	return nil
}

// connectSurface makes a window's surface, if that is missing.
func (b *builder) connectSurface(out *output) error {
	isNew, err := out.surface.Connect()
	if !isNew || b.device == nil || out != b.main() || b.hasOtherThan(out) { // a new device would take the others' state with it
		return err
	}
	// The new surface may be on another monitor, which other queue families serve.
	families, lacks, err := b.device.Physical.FindFamilies(out.surface.Handle)
	if err == nil && (lacks != "" || families != b.device.Families) {
		b.dropDevice(present.CauseSurfaceLost)
	}
	return err
}

// connectDevice makes the best device that can present to a surface.
func (b *builder) connectDevice(surface *present.Surface) error {
	v, err := b.chooser.Best(b.graph, b.target(), surface.Handle)
	if err != nil {
		return err
	}
	b.reportWarnings(v.Warnings())
	b.options.Stats.RunsOn(v.Physical.Caps.Name)
	v.Wants.Add(v.Physical.HarmlessFeatures()) // as a headless run has them, and so that an edit seldom needs a new device
	b.device, err = v.Physical.NewDevice(v.Families, v.Wants)
	if err != nil {
		return err
	}
	b.options.Pipelines = pipeline.NewCache(b.device, &b.onDevice)
	return nil
}

// install replaces the prepared plan, for the windows that are ready. If that fails, the old one is still whole, unless the device is lost.
func (b *builder) install(compiled *plan.Plan, standIn bool, ready []*output) (err error) {
	var next *record.Prepared
	var slots *frameSlots
	imageCount := len(ready[0].images)
	if len(compiled.ExtraWindows) > 0 {
		imageCount = b.graph.Scene().Swapchain.FramesInFlight
	}
	if standIn {
		next, err = record.PrepareOffscreen(b.options, compiled, imageCount, vk.ImageUsageSampled, b.prepared)
	} else {
		next, err = record.Prepare(b.options, compiled, ready[0].images, b.prepared)
	}
	if err == nil && len(compiled.ExtraWindows) > 0 {
		slots, err = newFrameSlots(b.device, next, imageCount)
	}
	showStandIn := map[*output][]vk.CommandBuffer{}
	for i := 0; standIn && i < len(ready) && err == nil; i++ {
		showStandIn[ready[i]], err = next.RecordStandIn(compiled.Resource(ready[i].name), ready[i].images)
	}
	if err == nil {
		err = next.Begin()
	}
	if err != nil {
		next.Release()
		slots.release()
		return err
	}
	b.prepared.Release()
	b.slots.release()
	b.prepared = next
	b.slots = slots
	b.overlay = nil
	for _, out := range b.outputs {
		out.showStandIn = showStandIn[out]
		if slices.Contains(ready, out) {
			out.surface.Rebuilt()
		} else {
			out.markStale(present.CauseReloaded)
		}
	}
	return nil
}

// awaitFrames waits for the frames in flight, but not for their presentation.
func (b *builder) awaitFrames() error {
	return cmp.Or(b.slots.drain(b.options.GiveUp), b.main().surface.Swapchain.AwaitFrames(b.options.GiveUp))
}

// drain waits until the device is done with every frame.
func (b *builder) drain() error {
	err := b.slots.drain(b.options.GiveUp)
	for _, out := range b.outputs {
		err = cmp.Or(err, out.surface.Swapchain.Drain(b.options.GiveUp))
	}
	return err
}

// dropDevice makes every window stale, for that cause.
func (b *builder) dropDevice(cause present.Cause) {
	d := b.device
	if d == nil {
		return
	}
	if b.drain() != nil && d.Lost() {
		d.VK.DeviceWaitIdle(d.Handle) // on a lost device it returns at once, and tells the layers that nothing runs
	}
	b.prepared.Release()
	b.slots.release()
	for _, out := range b.outputs {
		out.surface.DropSwapchain()
		out.surface.MarkStale(cause)
	}
	d.Release(&b.onDevice)
	d.Destroy()
	b.prepared = nil
	b.slots = nil
	b.overlay = nil
	b.device = nil
}
