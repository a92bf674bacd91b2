package plan

import (
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// Model is a mesh from a file, for the reports. Its buffers and textures are among the plan's resources.
type Model struct {
	Name string
	Mesh *mesh.Mesh
	// MayBeUnseen is set when the scene says nothing of fit, and the model is far from where a camera usually looks.
	MayBeUnseen bool
	// GivesMaterials is set when some draw takes a uniform or a texture from them.
	GivesMaterials bool
}
