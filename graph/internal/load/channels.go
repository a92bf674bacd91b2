package load

import (
	"strings"

	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/spec"
)

// channelsOf returns the sampler types of the Shadertoy channels that a cube or a volume is bound to.
// The shader's text cannot tell those two apart. The other channels stay open, for the text to decide.
func channelsOf(scene *spec.Scene, s Shader) (channels shader.Channels) {
	if s.ChannelImages == [len(channels)]string{} {
		return channels
	}
	for _, image := range scene.Images {
		for i, name := range s.ChannelImages {
			if strings.TrimSuffix(name, ".previous") != image.Name {
				continue
			}
			if kind := image.Value.Type; kind.V == "cube" {
				channels[i] = "Cube"
			} else if kind.V == "3d" || !kind.Written() && len(image.Value.Sides.V) == 3 {
				channels[i] = "3D"
			}
		}
	}
	return channels
}
