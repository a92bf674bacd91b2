package shader

// The version of GLSL and the target that a shader gets for its stage and its extensions.

import (
	"regexp"
	"sync"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// minorOfSPIRV14 is the first Vulkan 1.x with SPIR-V 1.4, which rays and mesh shaders take.
const minorOfSPIRV14 = 2

var extensionOfSPIRV14 = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`#\s*extension\s+GL_EXT_(ray_query|ray_tracing|mesh_shader)`)
})

func stageNeedsSPIRV14(stage spirv.Stage) bool {
	return stage.TracesRays() || stage == spirv.Task || stage == spirv.Mesh
}

// raiseTarget raises the target for what the GLSL uses. It reports whether that takes GLSL 4.60 too.
func (u *unit) raiseTarget(text string) bool {
	if !stageNeedsSPIRV14(u.source.Stage) && !extensionOfSPIRV14().MatchString(text) {
		return false
	}
	u.input.request.Minor = max(u.input.request.Minor, minorOfSPIRV14)
	return true
}
