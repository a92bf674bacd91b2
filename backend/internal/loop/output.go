package loop

// What belongs to one window, and what a failure there does to it.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/present"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// mainImage is the name of the main window's image.
const mainImage = "swapchain"

// output is one window, with its surface.
type output struct {
	name     string      // of its image in the scene
	window   ExtraWindow // nil for the main window, and for one that has ended
	settings spec.Window // of an extra window, as last shown

	surface     *present.Surface
	images      []*resource.Object // the swapchain's
	showStandIn []vk.CommandBuffer // by image; nil if the plan draws to the swapchain itself
	extent      vk.Extent2D        // the last that it had with pixels; its image keeps that while it is minimised

	minimised bool
	closed    bool      // by the user
	destroyed bool      // by another program
	failed    bool      // it cannot be drawn to, and the others go on without it
	retryAt   time.Time // a stale surface is left alone until then

	behind bool // it does not show the last frame
	lag    int  // see acquire
	index  int  // of the image that it has acquired for this frame
}

func (o *output) String() string {
	if o.name == mainImage {
		return "the main window"
	}
	return "the window " + o.name
}

func (o *output) ended() bool { return o.closed || o.failed }

func (o *output) setSize(width, height int) {
	o.minimised = width == 0 || height == 0
	o.surface.SetSize(vk.Extent2D{Width: uint32(width), Height: uint32(height)})
}

// drawable reports whether a frame can be shown there without a build.
func (o *output) drawable() bool { return !o.ended() && !o.minimised && o.surface.Stale() == "" }

// buildable reports whether a build should try its surface now.
func (o *output) buildable() bool {
	return !o.ended() && !o.minimised && !time.Now().Before(o.retryAt)
}

// wantsBuild reports whether it is stale, and a build may mend that.
func (o *output) wantsBuild() bool { return o.surface.Stale() != "" && o.buildable() }

// markStale keeps an earlier cause, which may call for a new swapchain where this one does not.
func (o *output) markStale(cause present.Cause) {
	o.surface.MarkStale(cmp.Or(o.surface.Stale(), cause))
}

func (o *output) wrapImages(d *device.Device) {
	swapchain := o.surface.Swapchain
	s := &swapchain.Settings
	description := plan.Image{Format: s.Format.Format, Extent: s.Extent, Levels: 1, Layers: int(s.Layers), Samples: 1, Usage: s.Usage}
	o.images = nil
	for i, image := range swapchain.Images {
		o.images = append(o.images, resource.WrapSwapchainImage(d, &swapchain.Made, fmt.Sprintf("%s %d", o.name, i), description, image))
	}
}

// contain deals with an error of one window, which may be nil. If building again can mend it, the surface becomes stale.
// If not, the window is given up. It returns the error only if that concerns the device, or the last window.
func (b *builder) contain(out *output, err error) error {
	cause := present.CauseOf(err)
	if err == nil || cause == present.CauseDeviceLost || errors.Is(err, device.ErrAbandoned) {
		return err
	}
	if cause == present.CauseSurfaceLost {
		if err := out.surface.Drop(b.options.GiveUp); err != nil {
			return err
		}
	}
	if cause != "" {
		var wait time.Duration
		wait, err = out.surface.Failed(err)
		if err == nil {
			out.retryAt = time.Now().Add(wait)
			return nil
		}
	}
	if !b.hasOtherThan(out) {
		return err
	}
	b.giveUpOn(out, err)
	return out.surface.Drop(b.options.GiveUp)
}

// hasOtherThan reports whether another window can still show the run.
func (b *builder) hasOtherThan(out *output) bool {
	return slices.ContainsFunc(b.outputs, func(other *output) bool { return other != out && !other.ended() })
}

func (b *builder) giveUpOn(out *output, err error) {
	out.failed = true
	b.chooser.Instance.Messages.Warnf("%s cannot be drawn to (%v); the run goes on without it", out, err)
}
