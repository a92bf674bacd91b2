package shader

// The includes that come with vkrun.

import "embed"

//go:embed include
var includes embed.FS

// What vkrun/hit.glsl calls the things that vkrun binds for it.
const (
	HitWorld     = "hit_world"
	HitInstances = "VkrunHitInstances"
	HitMeshes    = "VkrunHitMeshes"
	HitMaterials = "VkrunHitMaterials"
	HitTextures  = "vkrun_hit_textures"
)

// builtInInclude returns the include of that name, such as vkrun/hit.glsl, or nil.
func builtInInclude(name string) *file {
	text, err := includes.ReadFile("include/" + name)
	if err != nil {
		return nil
	}
	f := scanFile(name, string(text))
	f.isBuiltIn = true
	return f
}
