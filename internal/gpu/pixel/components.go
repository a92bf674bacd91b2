package pixel

import "github.com/vkrun/vkrun/internal/gpu/vk"

// Components returns the colour components that a format has, as a write mask names them.
func Components(f vk.Format) (components vk.ColorComponentFlags) {
	for _, field := range layoutOf(f).fields {
		components |= 1 << field.channel
	}
	return components
}
