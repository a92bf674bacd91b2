package resource

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Views of an image in another format than its own.

// ViewFormat is the format of a view as the scene names it. It is empty for the image's own.
type ViewFormat string

// IsCurve reports whether the view keeps the image's channels, and only says whether they are sRGB.
func (v ViewFormat) IsCurve() bool { return v == "srgb" || v == "unorm" }

// Of returns the view's format, given the image's. It is undefined if that has no such curve.
func (v ViewFormat) Of(image vk.Format) vk.Format {
	switch {
	case v == "":
		return image
	case v.IsCurve():
		return texture.WithCurve(image, v == "srgb")
	}
	return vk.ValueOf[vk.Format](string(v))
}

// whyNoView says why an image in one format can have no view in another, or "". Vulkan takes two formats of one compatibility class.
func whyNoView(image, view vk.Format) string {
	of, as := image.Info(), view.Info()
	switch {
	case image == view:
		return ""
	case view == vk.FormatUndefined:
		return "no format has its channels with that curve"
	case !image.IsColor() || !view.IsColor():
		return "depth and stencil have no view in another format"
	case of.Compressed || as.Compressed:
		if blocksOf(image) != blocksOf(view) {
			return "a view of blocks takes the same blocks, and " + view.String() + " has others"
		}
	case of.Bytes != as.Bytes:
		return fmt.Sprintf("its texels have %d bytes, and those of a view in %s have %d", of.Bytes, view, as.Bytes)
	case hasOwnClass(image) || hasOwnClass(view):
		return "Vulkan has no view of it in " + view.String()
	}
	return ""
}

// blocksOf returns a block format's name without how its numbers are read, such as bc1_rgba or astc_4x4.
func blocksOf(format vk.Format) string {
	words := strings.Split(format.String(), "_")
	end := slices.IndexFunc(words, func(word string) bool { return strings.HasSuffix(word, "norm") || strings.HasSuffix(word, "float") })
	if end < 0 {
		end = slices.Index(words, "srgb")
	}
	return strings.Join(words[:max(end, 1)], "_")
}

// hasOwnClass reports whether a plain format is apart from the others of its size.
func hasOwnClass(format vk.Format) bool {
	hasPaddedAlpha := strings.HasSuffix(format.String(), "_4pack16")
	return format.Info().Planar || hasPaddedAlpha || strings.HasPrefix(format.String(), "a8_")
}

// Reinterprets reports whether a view has other channels than its image, or gives them other bits.
func Reinterprets(image, view vk.Format) bool {
	return !slices.EqualFunc(image.Info().Components, view.Info().Components, func(a, b vk.Component) bool { return a.Bits == b.Bits })
}
