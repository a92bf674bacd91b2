package graph

// Chooses each image's format from its preferences, by what the passes ask of it and what the device offers.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// demand is what one use asks of an image's format.
type demand struct {
	at       diag.Pos
	role     string
	pass     *pass // nil if no pass makes it
	usage    vk.ImageUsageFlags
	features func(vk.Format) vk.FormatFeatureFlags // beyond those of the usage
	// fits says why a format cannot serve on any device, or "".
	fits func(vk.Format) string
}

func (r *resource) demand(d demand) { r.demands = append(r.demands, d) }

func (d demand) featuresOf(format vk.Format) vk.FormatFeatureFlags {
	if d.features == nil {
		return caps.FeaturesFor(d.usage)
	}
	return caps.FeaturesFor(d.usage) | d.features(format)
}

func always(features vk.FormatFeatureFlags) func(vk.Format) vk.FormatFeatureFlags {
	return func(vk.Format) vk.FormatFeatureFlags { return features }
}

func isColor(format vk.Format) string {
	if format.IsColor() {
		return ""
	}
	return "that takes a colour format"
}

func hasDepth(format vk.Format) string {
	if format.HasDepth() {
		return ""
	}
	return "that takes a depth format, such as d32_sfloat"
}

func hasStencil(format vk.Format) string {
	if format.HasStencil() {
		return ""
	}
	return "that takes a format with stencil, such as [d24_unorm_s8_uint, d32_sfloat_s8_uint]"
}

func hasTwoAspects(format vk.Format) bool { return format.HasDepth() && format.HasStencil() }

// scalarOf returns the sort of number that a shader exchanges with a format.
func scalarOf(format vk.Format) spirv.Scalar {
	switch format.Numeric() {
	case vk.Uint:
		return spirv.Uint
	case vk.Sint:
		return spirv.Int
	}
	return spirv.Float
}

func (c *compiler) chooseFormats() {
	for _, r := range c.resources {
		if r.IsBuffer || r.broken || r.IsPrevious {
			continue
		}
		c.addSetupDemands(r)
		c.chooseFormat(r)
		if r.Twin != nil {
			twin := c.of[r.Twin]
			twin.Image.Format, twin.asSwapchain, twin.broken = r.Image.Format, r.asSwapchain, r.broken
		}
	}
	for _, p := range c.passes {
		c.finishPass(p)
	}
	c.finishExpectations()
}

// addSetupDemands adds what filling and reading the image outside the frame ask of it.
func (c *compiler) addSetupDemands(r *resource) {
	if r.Twin != nil {
		r.demands = append(r.demands, c.of[r.Twin].demands...)
		c.of[r.Twin].demands = nil
	}
	if r.Persistent {
		r.demand(demand{at: r.Pos, role: "its first contents", usage: vk.ImageUsageTransferDst})
	}
	if r.Texture != nil && r.Image.Levels > 1 {
		r.demand(demand{at: r.Pos, role: "its mips", usage: vk.ImageUsageTransferSrc, features: func(format vk.Format) vk.FormatFeatureFlags {
			return vk.FormatFeatureBlitSrc | vk.FormatFeatureBlitDst | filterFeature(blitFilter(spec.Value[string]{}, format))
		}})
	}
	if c.target.Capture || c.target.Reloads && r.Persistent {
		r.demand(demand{at: r.Pos, role: "a copy of its contents", usage: vk.ImageUsageTransferSrc})
	}
	if c.target.Capture && r.Image.Samples > 1 { // a shader reads multisampled depth
		r.demand(demand{at: r.Pos, role: "a picture of its samples", usage: vk.ImageUsageSampled})
	}
}

func (c *compiler) candidates(r *resource) []vk.Format {
	if r == c.swapchain && c.target.Format != vk.FormatUndefined {
		return []vk.Format{c.target.Format}
	}
	var formats []vk.Format
	for _, name := range r.formats.V {
		switch {
		case name == swapchainName:
			formats, r.asSwapchain = append(formats, c.swapchain.Image.Format), true
			r.broken = c.swapchain.broken
		case name == "srgb":
			formats = append(formats, vk.FormatR8G8B8A8Srgb)
		case name == "unorm" && r.Texture != nil && r.Texture.Deep:
			formats = append(formats, vk.FormatR16G16B16A16Unorm, vk.FormatR16G16B16A16Sfloat)
		case name == "unorm":
			formats = append(formats, vk.FormatR8G8B8A8Unorm)
		default:
			formats = append(formats, enum[vk.Format](name))
		}
	}
	return formats
}

func (c *compiler) chooseFormat(r *resource) {
	candidates := c.candidates(r)
	if r.broken {
		return
	}
	fitting := slices.DeleteFunc(slices.Clone(candidates), func(format vk.Format) bool { return !r.fits(format) })
	if len(fitting) == 0 {
		c.reportMisfits(r, candidates[0])
		return
	}
	// With none that the device offers, the first is taken, and checkDevice says what it lacks.
	offered := slices.IndexFunc(fitting, func(format vk.Format) bool { return c.offered(r, format) })
	r.Image.Format = fitting[max(offered, 0)]
	if offered < 0 && r == c.swapchain && c.target.Format == vk.FormatUndefined {
		c.replaceSwapchainFormat()
	}
	if bytes := estimate(r.Image).Bytes; bytes > limit.ImageBytes {
		c.errorf(r.Pos, diag.Limit, "%s would take %s, over the limit of %s", r.Name, plan.ByteSize(bytes), plan.ByteSize(limit.ImageBytes)).Hintf("make it smaller")
	}
}

func (r *resource) fits(format vk.Format) bool {
	return !slices.ContainsFunc(r.demands, func(d demand) bool { return d.fits != nil && d.fits(format) != "" })
}

func (c *compiler) reportMisfits(r *resource, format vk.Format) {
	for _, d := range r.demands {
		if d.fits == nil || d.fits(format) == "" || d.pass != nil && d.pass.quiet {
			continue
		}
		found := c.errorf(d.at, diag.Format, "%s has the format %s, which cannot serve as %s: %s", r.Name, format, d.role, d.fits(format))
		if r == c.swapchain {
			found.Hintf("change swapchain.formats, or use another image")
		} else {
			found.Hintf("change the format on line %d, or use another image", c.place(r.formats.Pos, r.Pos).Line)
		}
	}
	r.broken, r.doubt = true, true
}

func (c *compiler) offered(r *resource, format vk.Format) bool {
	if c.target.Device == nil {
		return true
	}
	image := r.Image
	image.Format = format
	var features vk.FormatFeatureFlags
	for _, d := range r.demands {
		features, image.Usage = features|d.featuresOf(format), image.Usage|d.usage
	}
	return image.Usage == 0 || c.target.Device.Lacks(caps.Need{Format: format, FormatFeatures: features}) == "" && c.target.Device.Lacks(imageNeed(image)) == ""
}

// replaceSwapchainFormat does headless what a surface does: preferences that are not offered give way.
func (c *compiler) replaceSwapchainFormat() {
	r, fallback := c.swapchain, vk.FormatR8G8B8A8Unorm
	if r.Image.Format.IsSRGB() {
		fallback = vk.FormatR8G8B8A8Srgb
	}
	if r.fits(fallback) && c.offered(r, fallback) {
		r.Image.Format = fallback
		c.found.Warnf(c.place(r.formats.Pos), diag.Unsupported, "%s cannot draw the frame in %s, so it is drawn in %s", c.target.Device.Name, strings.Join(r.formats.V, " or "), fallback).
			Hintf("add %s to swapchain.formats", fallback)
	}
}

// estimate stands in for the device's own figure.
func estimate(image plan.Image) plan.Memory {
	texel := uint64(image.Format.Info().Bytes)
	if hasTwoAspects(image.Format) {
		texel = 4 * ((texel + 3) / 4)
	}
	var texels uint64
	for level := range image.Levels {
		extent := image.LevelExtent(level)
		texels += uint64(extent.Width) * uint64(extent.Height)
	}
	return plan.Memory{Bytes: texels * texel * uint64(image.Samples), Alignment: 1, Types: math.MaxUint32}
}

// channelsOf returns a colour's channels as the file gives them, or as bytes for a hex colour in an integer format.
func (c *compiler) channelsOf(color *spec.Color, image *plan.Resource) []float64 {
	channels, integer := slices.Clone(color.Channels), scalarOf(image.Image.Format) != spirv.Float
	if fewest := min(pixel.Channels(image.Image.Format), 3); len(channels) < fewest {
		c.errorf(color.Pos, diag.BadValue, "a color for %s needs %d numbers, not %d", image.Name, fewest, len(channels)).Hintf(`write [r, g, b], [r, g, b, a] or "#rrggbb"`)
	}
	if numeric := image.Image.Format.Numeric(); (numeric == vk.Unorm || numeric == vk.Srgb) && slices.Max(channels) > 16 {
		c.found.Warnf(color.Pos, diag.BadValue, "%s holds 0 to 1, and these numbers look like bytes", image.Name).Hintf(`divide them by 255, or write "#rrggbb"`)
	}
	for i := range channels {
		if color.Hex && integer {
			channels[i] = math.Round(channels[i] * 255)
		}
	}
	return channels
}

// clearColor encodes a colour for an image. Nil is zeros, and a colour without alpha is opaque.
func (c *compiler) clearColor(color *spec.Color, image *plan.Resource) (value vk.ClearValue) {
	if color == nil {
		return value
	}
	element := scalarOf(image.Image.Format).String()
	channels := []float64{0, 0, 0, 1}
	if color.Hex && element != "float" {
		channels[3] = 255
	}
	copy(channels, c.channelsOf(color, image))
	for i, channel := range channels {
		if color.Hex && image.Image.Format.IsSRGB() && i < 3 {
			channel = pixel.ToLinear(channel)
		}
		var ok bool
		if value[i], ok = elementBits(element, channel); !ok {
			c.errorf(color.Pos, diag.BadValue, "%v does not fit %s, whose format is %s", channel, image.Name, image.Image.Format).Hint = fmt.Sprintf("write %s values", element)
			break
		}
	}
	return value
}

func clearDepth(depth float64, stencil int) vk.ClearValue {
	return vk.ClearValue{math.Float32bits(float32(depth)), uint32(stencil)}
}
