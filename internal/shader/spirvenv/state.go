package spirvenv

// The rules that hold between the shaders and the pipeline's state.

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// find returns the index of the shader of a stage, or -1.
func find(modules []*spirv.Module, stage spirv.Stage) int {
	return slices.IndexFunc(modules, func(m *spirv.Module) bool { return m.Stage == stage })
}

// lastBeforeRasterization returns the index of the shader whose primitives are drawn, or -1 for a compute pipeline.
func lastBeforeRasterization(modules []*spirv.Module) int {
	for i, module := range slices.Backward(modules) {
		if module.Stage.PlacesVertices() {
			return i
		}
	}
	return -1
}

// assembled returns the primitives that enter the geometry stage, as GLSL calls them.
func (p Pipeline) assembled() string {
	if find(p.Modules, spirv.TessEvaluation) >= 0 {
		has := func(mode string) bool {
			return slices.ContainsFunc(p.Modules, func(m *spirv.Module) bool { return m.Stage != spirv.Geometry && m.HasMode(mode) })
		}
		if has("PointMode") {
			return "points"
		} else if has("Isolines") {
			return "lines"
		}
		return "triangles"
	}
	switch p.State.Topology {
	case vk.PrimitiveTopologyPointList:
		return "points"
	case vk.PrimitiveTopologyLineList, vk.PrimitiveTopologyLineStrip:
		return "lines"
	case vk.PrimitiveTopologyLineListWithAdjacency, vk.PrimitiveTopologyLineStripWithAdjacency:
		return "lines_adjacency"
	case vk.PrimitiveTopologyTriangleListWithAdjacency, vk.PrimitiveTopologyTriangleStripWithAdjacency:
		return "triangles_adjacency"
	}
	return "triangles"
}

func (p Pipeline) makesPoints() bool {
	if i := max(find(p.Modules, spirv.Geometry), find(p.Modules, spirv.Mesh)); i >= 0 {
		return p.Modules[i].HasMode("OutputPoints")
	}
	return p.assembled() == "points"
}

func geometryInput(m *spirv.Module) string {
	modes := []string{"InputPoints", "InputLines", "InputLinesAdjacency", "Triangles", "InputTrianglesAdjacency"}
	mode, _ := m.Mode(modes...)
	return [...]string{"nothing", "points", "lines", "lines_adjacency", "triangles", "triangles_adjacency"}[slices.Index(modes, mode)+1]
}

// StateRefusals returns the reasons why the shaders of a graphics pipeline cannot run with its state.
func StateRefusals(p Pipeline) []Refusal {
	var r refuser
	control := find(p.Modules, spirv.TessControl)
	patches := p.State.Topology == vk.PrimitiveTopologyPatchList
	if control >= 0 && !patches {
		r.mismatch(control, "remove topology", "tessellation takes patches, not the topology %s", p.State.Topology)
	} else if control < 0 && patches {
		r.mismatch(0, "add them, or use another topology", "patches need tessellation shaders")
	}
	if i := find(p.Modules, spirv.Geometry); i >= 0 && geometryInput(p.Modules[i]) != p.assembled() {
		r.mismatch(i, "declare layout("+p.assembled()+") in, or change what comes before it",
			"the geometry shader takes %s, and is given %s", geometryInput(p.Modules[i]), p.assembled())
	}
	if last := lastBeforeRasterization(p.Modules); p.makesPoints() && !p.Modules[last].WritesPointSize {
		r.mismatch(last, "add gl_PointSize = 1.0; to it",
			"points need a size, and %s does not write gl_PointSize", shaderName(p.Modules[last]))
	}
	for i, m := range p.Modules {
		if p.State.Views > 0 && (m.BuiltInInputs.Layer || m.BuiltInOutputs.Layer) {
			r.mismatch(i, "read gl_ViewIndex instead, or remove views", "%s uses gl_Layer, which multiview chooses itself", shaderName(m))
		}
	}
	return r.found
}

func (d deriver) state(p Pipeline) {
	m := d.module
	state := p.State
	drawsPoints := p.makesPoints() || state.Polygon == vk.PolygonModePoint
	if drawsPoints && d.index == lastBeforeRasterization(p.Modules) {
		d.pointSize()
	}
	switch m.Stage {
	case spirv.TessControl:
		d.of(PatchPoints).limit("maxTessellationPatchSize", "patch_points", float64(state.PatchPoints))
		d.of(Views).featureIf(state.Views > 0, "multiviewTessellationShader", "views")
	case spirv.Geometry:
		d.of(Views).featureIf(state.Views > 0, "multiviewGeometryShader", "views")
	case spirv.Task, spirv.Mesh:
		d.meshStage(state)
	case spirv.Fragment:
		if state.DualSource {
			d.of(DualSource).dualSource()
		}
	}
	if state.SubgroupSize > 0 && SeesSubgroups(m) {
		d.of(SubgroupSize).subgroupSize(float64(state.SubgroupSize))
	}
	if d.index > 0 {
		d.featureIf(dropsComponents(p.Modules[d.index-1], m), "maintenance4", "input with fewer components than its output")
	}
}

func (d deriver) dualSource() {
	const part = "second source for blending"
	d.feature("dualSrcBlend", part)
	d.limit("maxFragmentDualSrcAttachments", part, float64(locations(d.module.Outputs)))
}

func (d deriver) subgroupSize(size float64) {
	const part = "subgroup size"
	d.feature("subgroupSizeControl", part)
	d.limit("requiredSubgroupSizeStages", part, float64(d.module.Stage.Flag()))
	d.limit("minSubgroupSize", part, size)
	d.limit("maxSubgroupSize", part, size)
	d.limit("maxComputeWorkgroupSubgroups", part, math.Ceil(invocationsOf(d.module)/size))
}

// SeesSubgroups reports whether a required subgroup size applies to a shader. Few devices can require one of every graphics stage.
func SeesSubgroups(m *spirv.Module) bool {
	return m.Stage == spirv.Compute || slices.ContainsFunc(m.Capabilities, func(name string) bool {
		return strings.HasPrefix(name, "GroupNonUniform") || strings.HasPrefix(name, "Subgroup")
	})
}

// pointSize only advises, since a device clamps a size that it cannot draw.
func (d deriver) pointSize() {
	const part = "gl_PointSize"
	does := &d.module.Operations
	if largest := cmp.Or(does.PointSizes.Max, 1); largest > 1 {
		d.add(caps.Need{Feature: "largePoints"}, Advised, part)
		d.add(caps.Need{Limit: "pointSizeRange", Value: []float64{1, largest}}, Advised, part)
	} else if does.VariablePointSize {
		d.add(caps.Need{Feature: "largePoints"}, Advised, part)
	}
}
