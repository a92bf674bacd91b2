package lower

import (
	"path"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/spec"
)

// kind is a kind of pass. Each has a file of its own, and a line in kindOf.
type kind interface {
	// shaders lists those to be compiled, in the order of their stages.
	shaders() []load.Shader
	// lower sets the pass's work and adds its uses. It reports whether those are all known.
	lower(p *pass) bool
	// mentions lists the resources that the pass names or takes by default, for when lower fails.
	mentions() []string
}

// kindOf is the one place where the kinds of pass are registered.
func kindOf(source *spec.Pass) kind {
	switch source.Kind {
	case "barrier":
		return barrierPass{source.Barrier}
	case "build":
		return buildPass{source.Build}
	case "clear":
		return clearPass{source.Clear}
	case "draw":
		return drawPass{source.Draw}
	case "compute":
		return computePass{source.Compute}
	case "trace":
		return tracePass{source.Trace}
	case "copy":
		return copyPass{source.Copy}
	case "blit":
		return blitPass{source.Blit}
	case "mipmaps":
		return mipmapsPass{source.Mipmaps}
	case "swap":
		return swapPass{source.Swap}
	case "present":
		return presentPass{source.Once}
	}
	return unreadablePass{}
}

// Shaders lists the shaders of a scene's passes.
func Shaders(scene *spec.Scene) (all []load.Shader) {
	for i := range scene.Passes {
		all = append(all, kindOf(&scene.Passes[i]).shaders()...)
	}
	return all
}

// shaderFile returns the name of the file of a pass's last shader, after that of the use that it is in. It is "" if there is no file.
func shaderFile(k kind, at diag.Pos) string {
	shaders := k.shaders()
	if len(shaders) > 0 && shaders[0].Stage.TracesRays() { // a trace goes by its raygen shader
		shaders = shaders[:1]
	}
	if len(shaders) == 0 || shaders[len(shaders)-1].Source.Path == "" {
		return ""
	}
	name := path.Base(strings.ReplaceAll(shaders[len(shaders)-1].Source.Path, `\`, "/"))
	for e := at.Via; e != nil; e = e.At.Via {
		if e.IsUse {
			return e.Name + "/" + name
		}
	}
	return name
}

// unreadablePass is a pass whose kind could not be read. That has been reported.
type unreadablePass struct{}

func (unreadablePass) shaders() []load.Shader { return nil }
func (unreadablePass) lower(*pass) bool       { return false }
func (unreadablePass) mentions() []string     { return []string{resource.SwapchainName} }

// written returns the names that the scene gives.
func written(values ...spec.Value[string]) (names []string) {
	for _, value := range values {
		if value.Written() {
			names = append(names, value.V)
		}
	}
	return names
}

// writtenOrSwapchain is written, for keys that default to the swapchain.
func writtenOrSwapchain(values ...spec.Value[string]) []string {
	if names := written(values...); names != nil {
		return names
	}
	return []string{resource.SwapchainName}
}

func boundNames(entries []spec.Entry[[]spec.Binding]) (names []string) {
	for _, entry := range entries {
		for _, binding := range entry.Value {
			names = append(names, written(binding.Name, binding.Image, binding.Buffer)...)
		}
	}
	return names
}
