package proof

// The generator's middle stages and fixed-function state.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/testkit/stack"
)

var (
	blendFactors = []string{"zero", "one", "src_color", "one_minus_dst_color", "src_alpha", "one_minus_dst_alpha", "src_alpha_saturate", "constant_color", "constant_alpha"}
	topologies   = list{"point_list", "line_list", "line_strip", "triangle_strip", "triangle_fan", "patch_list",
		"line_list_with_adjacency", "line_strip_with_adjacency", "triangle_list_with_adjacency", "triangle_strip_with_adjacency"}
)

// has keeps the generator from making scenes that the driver would only turn down.
func (b *builder) has(feature string) bool { return driverHas(feature) }

func driverHas(feature string) bool {
	if on.HasNewLavapipe() {
		return true
	}
	return !slices.Contains(map[stack.Driver][]string{
		stack.Lavapipe: {"meshShader", "runtimeDescriptorArray"},
		stack.SwiftShader: {"meshShader", "multiViewport", "conditionalRendering", "pipelineStatisticsQuery",
			"geometryShader", "logicOp", "wideLines", "dualSrcBlend", "drawIndirectCount", "shaderOutputLayer"},
	}[on.Driver], feature)
}

// subgroupSize returns the only one that the driver has. Lavapipe's follows the processor, and is 8 with AVX.
func subgroupSize() int {
	if on.Driver == stack.SwiftShader {
		return 4
	}
	return 8
}

// middleStages may add tessellation and a geometry shader, each with a resource of its own.
func (b *builder) middleStages(n, bind node, layers int) {
	if n["primitive_restart"] != nil || n["mesh_shader"] != nil || n["vertex"] == "shaders/panes.vert" {
		return
	}
	if b.dice.oneIn(8) {
		n["tess_control"], n["tess_evaluation"] = "shaders/split.tesc", "shaders/split.tese"
		if b.dice.oneIn(2) {
			n["patch_points"] = pick(b.dice, 3, 4)
		}
		bind["levels"] = b.bufferRange(inShader("tessellation_control", "uniform_read"))
		bind["bumps"] = b.sampler("tessellation_evaluation", wish{formats: floatFormats, samples: 1})
	}
	if !b.dice.oneIn(6) {
		return
	}
	shader := pick(b.dice, "bend", "tally", "adjacent")
	if layers > 0 && n["views"] == nil {
		shader = "layer"
	} else if shader == "adjacent" && n["tess_control"] != nil || shader == "tally" && n["mesh"] == "model" { // whose materials would race
		shader = "bend"
	}
	switch n["geometry"] = "shaders/" + shader + ".geom"; shader {
	case "bend":
		bind["bends"] = b.bufferRange(inShader("geometry", "shader_read"))
	case "tally":
		bind["tally"] = b.bufferRange(inShader("geometry", "shader_write"))
	case "adjacent":
		if n["topology"] = pick(b.dice, "triangle_list_with_adjacency", "triangle_strip_with_adjacency"); n["vertices"] != nil {
			n["vertices"] = 6
		}
	}
}

func (b *builder) state(n node, fragment string) {
	colors, _ := n["color"].(list)
	hasAnyTopology := n["topology"] == nil && n["geometry"] == nil && n["tess_control"] == nil && n["mesh_shader"] == nil
	if hasAnyTopology && b.has("wideLines") && b.dice.oneIn(10) {
		n["topology"], n["line_width"] = pick(b.dice, "line_list", "line_strip", "line_strip_with_adjacency"), pick(b.dice, 2, 3)
	}
	if fragment == "uint" && len(colors) > 0 && b.has("logicOp") && b.dice.oneIn(2) {
		n["logic_op"] = pick(b.dice, "xor", "or", "invert", "copy", "no_op")
	}
	if b.dice.oneIn(12) {
		n["polygon"] = pick(b.dice, "line", "point")
	}
	if b.dice.oneIn(10) {
		n["sample_shading"] = pick[any](b.dice, true, 0.5)
	}
	if fragment != "" && fragment != "uint" && b.dice.oneIn(10) {
		n["alpha_to_coverage"] = true
	}
}

func (b *builder) blendEquation() node {
	n := node{"src": pick(b.dice, blendFactors...), "dst": pick(b.dice, blendFactors...), "op": pick(b.dice, "add", "subtract", "reverse_subtract", "min", "max")}
	if slices.Contains([]any{n["src"], n["dst"]}, "constant_color") || slices.Contains([]any{n["src"], n["dst"]}, "constant_alpha") {
		n["constant"] = b.color(rgba8)
	}
	if b.dice.oneIn(2) {
		n["alpha_op"] = "max"
	}
	return n
}

func (b *builder) samplerState(n node, format string) {
	switch b.dice.below(4) {
	case 0:
		n[pick(b.dice, "mag_filter", "min_filter", "mip_filter")] = "nearest"
	case 1:
		n["lod"] = pick[any](b.dice, 1, list{0.5, 2}, node{"bias": -1}, node{"min": 1, "bias": 0.5})
	case 2:
		n["wrap"] = list{pick(b.dice, "repeat", "mirror_clamp_to_edge"), "mirrored_repeat", "clamp_to_edge"}[:2+b.dice.below(2)]
	default:
		if n["wrap"], n["border"] = "clamp_to_border", pick(b.dice, "opaque_white", "opaque_black"); n["filter"] == nil && slices.Contains(floatFormats, format) {
			n["anisotropy"] = 2
		}
	}
}

// commandBytes is the stride of the indirect commands. Each serves as a draw with or without indices, and as a dispatch.
const commandBytes = 20

func (b *builder) drawCommands() any {
	name := b.arguments(indirectRead)
	if b.commands == 1 || b.dice.oneIn(4) {
		return name
	}
	n := node{"buffer": name, "count": 2, "stride": commandBytes, "offset": commandBytes * b.dice.below(2)}
	if b.has("drawIndirectCount") && b.dice.oneIn(2) {
		n["count"], n["count_offset"] = name, 4
	}
	return n
}
