package load

import (
	"strings"

	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// channelsOf returns the sampler types of the Shadertoy channels that a cube or a volume is bound to.
// The shader's text cannot tell those two apart. The other channels stay open, for the text to decide.
func channelsOf(scene *spec.Scene, s Shader, cache *Cache) (channels shader.Channels) {
	if s.ChannelImages == [len(channels)]string{} {
		return channels
	}
	for _, image := range scene.Images {
		for i, name := range s.ChannelImages {
			if strings.TrimSuffix(name, ".previous") != image.Name {
				continue
			}
			switch typeOf(scene, image.Value, cache) {
			case "cube":
				channels[i] = "Cube"
			case "3d":
				channels[i] = "3D"
			}
		}
	}
	return channels
}

// typeOf returns an image's type if that is cube or 3d, which without the key its size or its file's header says.
func typeOf(scene *spec.Scene, image spec.Image, cache *Cache) string {
	switch {
	case image.Type.Written():
		return image.Type.V
	case len(image.Sides.V) == 3:
		return "3d"
	case !image.File.Written():
		return ""
	}
	header, err := picture{file: cache.fileNamed(scene, image.File)}.describe(cache)
	switch {
	case err != nil: // which reading the image reports
	case header.Cube:
		return "cube"
	case header.Dimensions == 3:
		return "3d"
	}
	return ""
}
