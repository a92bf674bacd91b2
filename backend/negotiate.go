package backend

// Swapchain negotiation, as pure functions of what the scene prefers and what the surface offers.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

type surfaceOffer struct {
	vk.SurfaceCapabilitiesKHR
	formats []vk.SurfaceFormatKHR
	modes   []vk.PresentModeKHR
}

// settings is all that a swapchain is made from. Equal settings need no new one.
type settings struct {
	format         vk.SurfaceFormatKHR
	mode           vk.PresentModeKHR
	extent         vk.Extent2D // zero while the window is minimised
	images, layers uint32
	usage          vk.ImageUsageFlags
	transform      vk.SurfaceTransformFlagsKHR
	alpha          vk.CompositeAlphaFlagsKHR
	clipped        bool
	concurrent     bool
	framesInFlight int
}

// negotiate settles all but the usage, which the plan decides. The framebuffer's size is in pixels.
func negotiate(wanted *spec.Swapchain, offer *surfaceOffer, framebuffer vk.Extent2D, families queues) settings {
	return settings{
		format:         chooseFormat(wanted, offer.formats),
		mode:           choosePresentMode(wanted.PresentModes, offer.modes),
		extent:         chooseExtent(offer, framebuffer),
		images:         chooseImageCount(wanted.ImageCount, offer),
		layers:         max(min(uint32(wanted.ArrayLayers), offer.MaxImageArrayLayers), 1),
		transform:      chooseFlag(wanted.Transforms, offer.SupportedTransforms, offer.CurrentTransform),
		alpha:          chooseFlag(wanted.CompositeAlpha, offer.SupportedCompositeAlpha, fallbackAlpha(offer.SupportedCompositeAlpha)),
		clipped:        wanted.Clipped,
		concurrent:     families.graphics != families.present && wanted.Sharing == "concurrent",
		framesInFlight: wanted.FramesInFlight,
	}
}

func chooseFormat(wanted *spec.Swapchain, offered []vk.SurfaceFormatKHR) vk.SurfaceFormatKHR {
	best := enum[vk.Format](wanted.Formats.V[0])
	if len(offered) == 1 && offered[0].Format == vk.FormatUndefined { // an old way of saying that any will do
		return vk.SurfaceFormatKHR{Format: best, ColorSpace: offered[0].ColorSpace}
	}
	// The colour space comes first, since it decides what the values mean.
	for _, space := range []vk.ColorSpaceKHR{enum[vk.ColorSpaceKHR](wanted.ColorSpace.V), vk.ColorSpaceSrgbNonlinearKHR} {
		inSpace := slices.DeleteFunc(slices.Clone(offered), func(f vk.SurfaceFormatKHR) bool { return f.ColorSpace != space })
		if len(inSpace) > 0 {
			offered = inSpace
			break
		}
	}
	for _, name := range wanted.Formats.V {
		if i := slices.IndexFunc(offered, func(f vk.SurfaceFormatKHR) bool { return f.Format == enum[vk.Format](name) }); i >= 0 {
			return offered[i]
		}
	}
	for _, alike := range []func(vk.SurfaceFormatKHR) bool{
		func(f vk.SurfaceFormatKHR) bool { return f.Format.Numeric() == best.Numeric() },
		func(f vk.SurfaceFormatKHR) bool { return f.Format.IsSRGB() == best.IsSRGB() },
	} {
		if i := slices.IndexFunc(offered, alike); i >= 0 {
			return offered[i]
		}
	}
	return offered[0]
}

func choosePresentMode(wanted []string, offered []vk.PresentModeKHR) vk.PresentModeKHR {
	for _, name := range wanted {
		if mode := enum[vk.PresentModeKHR](name); slices.Contains(offered, mode) {
			return mode
		}
	}
	return vk.PresentModeFifoKHR
}

func chooseExtent(offer *surfaceOffer, framebuffer vk.Extent2D) vk.Extent2D {
	extent := offer.CurrentExtent
	if extent.Width == math.MaxUint32 { // the application chooses
		extent.Width = min(max(framebuffer.Width, offer.MinImageExtent.Width), offer.MaxImageExtent.Width)
		extent.Height = min(max(framebuffer.Height, offer.MinImageExtent.Height), offer.MaxImageExtent.Height)
	}
	if min(extent.Width, extent.Height, framebuffer.Width, framebuffer.Height) == 0 {
		return vk.Extent2D{}
	}
	return extent
}

func chooseImageCount(wanted spec.ImageCount, offer *surfaceOffer) uint32 {
	images := uint32(wanted.Count)
	if wanted.AboveMin {
		images += offer.MinImageCount
	}
	if offer.MaxImageCount > 0 { // 0 means no limit
		images = min(images, offer.MaxImageCount)
	}
	return max(images, offer.MinImageCount)
}

func chooseFlag[T interface {
	vk.Named
	~uint32
}](wanted []string, offered, fallback T) T {
	for _, name := range wanted {
		if flag := enum[T](name); offered&flag != 0 {
			return flag
		}
	}
	return fallback
}

// fallbackAlpha prefers the modes that leave a window opaque.
func fallbackAlpha(offered vk.CompositeAlphaFlagsKHR) vk.CompositeAlphaFlagsKHR {
	return chooseFlag([]string{"opaque", "inherit"}, offered, offered&-offered)
}

func formatText(f vk.SurfaceFormatKHR) string { return f.Format.String() + " " + f.ColorSpace.String() }

// formatWarning says so if the format or the colour space is none that the scene asked for.
func formatWarning(wanted *spec.Swapchain, got vk.SurfaceFormatKHR) string {
	if slices.Contains(wanted.Formats.V, got.Format.String()) && got.ColorSpace == enum[vk.ColorSpaceKHR](wanted.ColorSpace.V) {
		return ""
	}
	return fmt.Sprintf("the surface does not offer %s in %s, so the swapchain is %s", strings.Join(wanted.Formats.V, " or "), wanted.ColorSpace.V, formatText(got))
}

// account sets what was asked for beside what was got.
func account(wanted *spec.Swapchain, got settings, images int) string {
	count := fmt.Sprint(wanted.ImageCount.Count)
	if wanted.ImageCount.AboveMin {
		count = "min+" + count
	}
	sharing := "exclusive"
	if got.concurrent {
		sharing = "concurrent"
	}
	text := fmt.Sprintf("swapchain: %dx%d, %d frames in flight", got.extent.Width, got.extent.Height, got.framesInFlight)
	for _, row := range [][3]any{
		{"format", wanted.Formats.V, got.format.Format}, {"color space", wanted.ColorSpace.V, got.format.ColorSpace},
		{"present mode", wanted.PresentModes, got.mode}, {"images", count, images}, {"array layers", wanted.ArrayLayers, got.layers},
		{"usage", wanted.Usage.V, got.usage}, {"transform", wanted.Transforms, got.transform},
		{"composite alpha", wanted.CompositeAlpha, got.alpha}, {"sharing", wanted.Sharing, sharing},
	} {
		text += fmt.Sprintf("\n  %s: asked for %v, got %v", row[0], row[1], row[2])
	}
	return text
}
