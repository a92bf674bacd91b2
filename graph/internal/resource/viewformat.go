package resource

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Views of an image in another format than its own.

// whyNoView says why an image in one format can have no view in another, or "". Vulkan takes two formats of one compatibility class.
func whyNoView(image, view vk.Format) string {
	of, as := image.Info(), view.Info()
	switch {
	case image == view:
		return ""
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
