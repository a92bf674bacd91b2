package plan

import (
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

// Model is a mesh from a file, for the reports. Its buffers and textures are among the plan's resources.
type Model struct {
	Name string
	Mesh *mesh.Mesh
	// Animations has the name of each that its file has, or "" for one without. Rig is the one that moves it, or nil.
	Animations []string
	Rig        *rig.Rig
	// MayBeUnseen is set when the scene says nothing of fit, and the model is far from where a camera usually looks.
	MayBeUnseen bool
	// GivesMaterials is set when some draw takes a uniform or a texture from them.
	GivesMaterials bool
}
