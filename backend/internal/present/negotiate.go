package present

// Swapchain negotiation, as pure functions of what the scene prefers and what the surface offers.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/spec"
)

// Settings is all that a swapchain is made from. Equal settings need no new one.
type Settings struct {
	Format         vk.SurfaceFormatKHR
	Mode           vk.PresentModeKHR
	Extent         vk.Extent2D // zero while the window is minimised
	Images, Layers uint32
	Usage          vk.ImageUsageFlags
	Transform      vk.SurfaceTransformFlagsKHR
	Alpha          vk.CompositeAlphaFlagsKHR
	Clipped        bool
	Concurrent     bool
	FramesInFlight int
}

// negotiate settles all but the usage, which the plan decides. The framebuffer's size is in pixels.
func negotiate(wanted *spec.Swapchain, offer *Offer, framebuffer vk.Extent2D, families device.Families) Settings {
	can := &offer.Capabilities
	return Settings{
		Format:         chooseFormat(wanted, offer.formats),
		Mode:           choosePresentMode(wanted.PresentModes, offer.modes),
		Extent:         chooseExtent(offer, framebuffer),
		Images:         chooseImageCount(wanted.ImageCount, offer),
		Layers:         max(min(uint32(wanted.ArrayLayers), can.MaxImageArrayLayers), 1),
		Transform:      chooseFlag(wanted.Transforms, can.SupportedTransforms, can.CurrentTransform),
		Alpha:          chooseFlag(wanted.CompositeAlpha, can.SupportedCompositeAlpha, fallbackAlpha(can.SupportedCompositeAlpha)),
		Clipped:        wanted.Clipped,
		Concurrent:     families.Graphics != families.Present && wanted.Sharing == "concurrent",
		FramesInFlight: wanted.FramesInFlight,
	}
}

// enum reads a value that the schema has already checked.
func enum[T vk.Named](name string) T {
	value, _ := vk.Parse[T](name)
	return value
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

func chooseExtent(offer *Offer, framebuffer vk.Extent2D) vk.Extent2D {
	extent := offer.Capabilities.CurrentExtent
	if extent.Width == math.MaxUint32 { // the application chooses
		extent.Width = min(max(framebuffer.Width, offer.Capabilities.MinImageExtent.Width), offer.Capabilities.MaxImageExtent.Width)
		extent.Height = min(max(framebuffer.Height, offer.Capabilities.MinImageExtent.Height), offer.Capabilities.MaxImageExtent.Height)
	}
	if min(extent.Width, extent.Height, framebuffer.Width, framebuffer.Height) == 0 {
		return vk.Extent2D{}
	}
	return extent
}

func chooseImageCount(wanted spec.ImageCount, offer *Offer) uint32 {
	images := uint32(wanted.Count)
	if wanted.AboveMin {
		images += offer.Capabilities.MinImageCount
	}
	if offer.Capabilities.MaxImageCount > 0 { // 0 means no limit
		images = min(images, offer.Capabilities.MaxImageCount)
	}
	return max(images, offer.Capabilities.MinImageCount)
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

// Warnings says where a swapchain is none of what the scene asked for.
func Warnings(wanted *spec.Swapchain, got Settings) (warnings []string) {
	warn := func(asked, instead string) {
		warnings = append(warnings, fmt.Sprintf("the surface does not offer %s, so %s", asked, instead))
	}
	either := func(names []string) string { return strings.Join(names, " or ") }
	hasColorSpace := got.Format.ColorSpace == enum[vk.ColorSpaceKHR](wanted.ColorSpace.V)
	if !hasColorSpace || !isAmong(got.Format.Format, wanted.Formats.V) {
		warn(either(wanted.Formats.V)+" in "+wanted.ColorSpace.V, "the swapchain is "+formatText(got.Format))
	}
	if !isAmong(got.Mode, wanted.PresentModes) {
		warn("the present mode "+either(wanted.PresentModes), "the mode is fifo, which waits for the screen")
	}
	if count := wanted.ImageCount; !count.AboveMin && count.Count != int(got.Images) {
		warn(fmt.Sprint("an image count of ", count.Count), fmt.Sprint("the count is ", got.Images))
	}
	if !isAmong(got.Transform, wanted.Transforms) {
		warn("the transform "+either(wanted.Transforms), fmt.Sprintf("it is %s, and the picture may be turned", got.Transform))
	}
	staysOpaque := got.Alpha == vk.CompositeAlphaInheritKHR && isAmong(vk.CompositeAlphaOpaqueKHR, wanted.CompositeAlpha)
	if !isAmong(got.Alpha, wanted.CompositeAlpha) && !staysOpaque {
		warn("the composite alpha "+either(wanted.CompositeAlpha), fmt.Sprint("it is ", got.Alpha))
	}
	return warnings
}

// isAmong reports whether a value meets a list of preferences. An empty one takes any.
func isAmong[T interface {
	vk.Named
	comparable
}](value T, names []string) bool {
	return len(names) == 0 || slices.ContainsFunc(names, func(name string) bool { return enum[T](name) == value })
}

// Account sets what was asked for beside what was got, for the swapchain image of that name.
func Account(name string, wanted *spec.Swapchain, got Settings, images int) string {
	count := fmt.Sprint(wanted.ImageCount.Count)
	if wanted.ImageCount.AboveMin {
		count = "min+" + count
	}
	sharing := "exclusive"
	if got.Concurrent {
		sharing = "concurrent"
	}
	text := fmt.Sprintf("%s: %dx%d, %d frames in flight", name, got.Extent.Width, got.Extent.Height, got.FramesInFlight)
	for _, row := range [][3]any{
		{"format", wanted.Formats.V, got.Format.Format},
		{"color space", wanted.ColorSpace.V, got.Format.ColorSpace},
		{"present mode", wanted.PresentModes, got.Mode},
		{"images", count, images},
		{"array layers", wanted.ArrayLayers, got.Layers},
		{"usage", wanted.Usage.V, got.Usage},
		{"transform", wanted.Transforms, got.Transform},
		{"composite alpha", wanted.CompositeAlpha, got.Alpha},
		{"clipped", wanted.Clipped, got.Clipped},
		{"sharing", wanted.Sharing, sharing},
	} {
		text += fmt.Sprintf("\n  %s: asked for %v, got %v", row[0], row[1], row[2])
	}
	return text
}
