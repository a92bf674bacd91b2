package resource

// Colours as a scene writes them, in the numbers of an image's format.

import (
	"math"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// ChannelCount returns how many channels a pixel of that format has.
func ChannelCount(format vk.Format) int { return pixel.Channels(format) }

// ChannelsOf returns a colour's channels as the file gives them, or as bytes for a hex colour in an integer format.
func ChannelsOf(log *diag.Log, color *spec.Color, image *plan.Resource) []float64 {
	channels := slices.Clone(color.Channels)
	integer := ScalarOf(image.Image.Format) != spirv.Float
	if fewest := min(pixel.Channels(image.Image.Format), 3); len(channels) < fewest {
		log.Errorf(color.Pos, diag.BadValue, "a color for %s needs %d numbers, not %d", image.Name, fewest, len(channels)).
			Hintf(`write [r, g, b], [r, g, b, a] or "#rrggbb"`)
	}
	if numeric := image.Image.Format.Numeric(); (numeric == vk.Unorm || numeric == vk.Srgb) && slices.Max(channels) > 16 {
		log.Warnf(color.Pos, diag.BadValue, "%s holds 0 to 1, and these numbers look like bytes", image.Name).
			Hintf(`divide them by 255, or write "#rrggbb"`)
	}
	for i := range channels {
		if color.Hex && integer {
			channels[i] = math.Round(channels[i] * 255)
		}
	}
	return channels
}

// ClearColor encodes a colour for an image. Nil is zeros, and a colour without alpha is opaque.
func ClearColor(log *diag.Log, color *spec.Color, image *plan.Resource) (value vk.ClearValue) {
	if color == nil {
		return value
	}
	element := ScalarOf(image.Image.Format).String()
	channels := []float64{0, 0, 0, 1}
	if color.Hex && element != "float" {
		channels[3] = 255
	}
	copy(channels, ChannelsOf(log, color, image))
	for i, channel := range channels {
		if color.Hex && image.Image.Format.IsSRGB() && i < 3 {
			channel = pixel.ToLinear(channel)
		}
		var ok bool
		value[i], ok = load.ElementBits(element, channel)
		if !ok {
			log.Errorf(color.Pos, diag.BadValue, "%v does not fit %s, whose format is %s", channel, image.Name, image.Image.Format).
				Hintf("write %s values", element)
			break
		}
	}
	return value
}

// ColorKey returns a key whose value is a colour, which is nil if the key is absent.
func ColorKey(name string, color *spec.Color) diag.Key {
	if color == nil {
		return diag.Key{Name: name}
	}
	return diag.KeyAt(name, color.Pos)
}
