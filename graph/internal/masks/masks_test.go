package masks

// The tables here restate the chapter "Synchronization and Cache Control" of the specification, stage by stage.

import (
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func maskOf[T vk.Named](t *testing.T, names string) (mask T) {
	t.Helper()
	for _, name := range strings.Fields(names) {
		value, ok := vk.Parse[T](name)
		if !ok {
			t.Fatalf("Vulkan has no %s", name)
		}
		mask |= value
	}
	return mask
}

const (
	graphicsPipeline = "draw_indirect vertex_input vertex_shader tessellation_control_shader tessellation_evaluation_shader " +
		"geometry_shader early_fragment_tests fragment_shader late_fragment_tests color_attachment_output"
	meshPipeline    = "draw_indirect task_shader mesh_shader early_fragment_tests fragment_shader late_fragment_tests color_attachment_output"
	computePipeline = "draw_indirect compute_shader"
	rayPipeline     = "draw_indirect ray_tracing_shader"
	allGraphics     = graphicsPipeline + " task_shader mesh_shader conditional_rendering"
	everyStage      = allGraphics + " compute_shader transfer ray_tracing_shader acceleration_structure_build"
	shaderAccesses  = "uniform_read shader_read shader_write acceleration_structure_read"
	buildAccesses   = "indirect_command_read shader_read transfer_read transfer_write acceleration_structure_read acceleration_structure_write"
	depthAccesses   = "depth_stencil_attachment_read depth_stencil_attachment_write"
)

// supportedAccesses is the table "Supported access types".
var supportedAccesses = map[string]string{
	"top_of_pipe":                    "",
	"draw_indirect":                  "indirect_command_read",
	"vertex_input":                   "index_read vertex_attribute_read",
	"vertex_shader":                  shaderAccesses,
	"tessellation_control_shader":    shaderAccesses,
	"tessellation_evaluation_shader": shaderAccesses,
	"geometry_shader":                shaderAccesses,
	"early_fragment_tests":           depthAccesses,
	"fragment_shader":                shaderAccesses + " input_attachment_read",
	"late_fragment_tests":            depthAccesses,
	"color_attachment_output":        "color_attachment_read color_attachment_write",
	"compute_shader":                 shaderAccesses,
	"transfer":                       "transfer_read transfer_write",
	"host":                           "host_read host_write",
	"bottom_of_pipe":                 "",
	"task_shader":                    shaderAccesses,
	"mesh_shader":                    shaderAccesses,
	"ray_tracing_shader":             shaderAccesses,
	"acceleration_structure_build":   buildAccesses,
	"conditional_rendering":          "conditional_rendering_read",
}

func TestAccessesOfEachStage(t *testing.T) {
	for name, accesses := range supportedAccesses {
		stage := maskOf[vk.PipelineStageFlags](t, name)
		want := maskOf[vk.AccessFlags](t, accesses+" memory_read memory_write")
		if got := AccessesAt(stage); got != want {
			t.Errorf("%s makes %s, not %s", name, want, got)
		}
		for _, accessName := range strings.Fields(accesses) {
			access := maskOf[vk.AccessFlags](t, accessName)
			needed := FeaturesFor(plan.Scope{Access: access})
			neededWithStages := FeaturesFor(plan.Scope{Stage: StagesFor(access), Access: access})
			if AccessesAt(StagesFor(access))&access == 0 || !slices.Equal(neededWithStages, needed) {
				t.Errorf("%s does not suit %s", StagesFor(access), accessName)
			}
			if needed == nil && StagesFor(access)&stage != stage&^OptionalStages {
				t.Errorf("the stages for %s are %s", accessName, StagesFor(access))
			}
			if (access&Writes != 0) != strings.HasSuffix(accessName, "_write") {
				t.Errorf("Writes is wrong about %s", accessName)
			}
		}
	}
}

func TestAccessScopes(t *testing.T) {
	scopeOf := func(stages, accesses string) AccessScope {
		return AccessScopeOf(plan.Scope{Stage: maskOf[vk.PipelineStageFlags](t, stages), Access: maskOf[vk.AccessFlags](t, accesses)})
	}
	var seen, ofGraphics, ofDevice AccessScope
	for stage, accesses := range supportedAccesses {
		byDirection := map[string]AccessScope{}
		for _, access := range strings.Fields(accesses) {
			pair := scopeOf(stage, access)
			if pair == 0 || pair&seen != 0 {
				t.Errorf("%s at %s has no bit of its own", access, stage)
			}
			seen |= pair
			byDirection[access[strings.LastIndexByte(access, '_'):]] |= pair
		}
		for _, direction := range []string{"_read", "_write"} {
			if scopeOf(stage, "memory"+direction) != byDirection[direction] {
				t.Errorf("memory%s at %s is not its accesses of that direction", direction, stage)
			}
		}
		if strings.Contains(allGraphics, stage) {
			ofGraphics |= scopeOf(stage, accesses)
		}
		if strings.Contains(everyStage, stage) {
			ofDevice |= scopeOf(stage, accesses)
		}
	}
	if scopeOf("all_graphics", "memory_read memory_write") != ofGraphics {
		t.Error("all_graphics is not the stages of the graphics pipeline")
	}
	if scopeOf("all_commands", "memory_read memory_write") != ofDevice {
		t.Error("all_commands is not the stages of the device")
	}
	if scopeOf("transfer", "shader_read") != 0 {
		t.Error("a stage has an access that it cannot make")
	}
}

func TestSynchronizationScopes(t *testing.T) {
	type scopes struct{ first, second string }
	want := map[string]scopes{
		"top_of_pipe":    {"", everyStage},
		"bottom_of_pipe": {everyStage, ""},
		"all_commands":   {everyStage, everyStage},
		"all_graphics":   {allGraphics, allGraphics + " compute_shader ray_tracing_shader"}, // by way of draw_indirect
		"host":           {},
	}
	unordered := []string{"transfer", "acceleration_structure_build", "conditional_rendering"}
	for _, pipeline := range append(unordered, graphicsPipeline, meshPipeline, computePipeline, rayPipeline) {
		stages := strings.Fields(pipeline)
		for i, stage := range stages {
			want[stage] = scopes{
				first:  want[stage].first + " " + strings.Join(stages[:i+1], " "),
				second: want[stage].second + " " + strings.Join(stages[i:], " "),
			}
		}
	}
	for name, scopes := range want {
		mask := maskOf[vk.PipelineStageFlags](t, name)
		if got := FirstScope(mask); got != maskOf[vk.PipelineStageFlags](t, scopes.first) {
			t.Errorf("a source of %s waits for %s, not %s", name, scopes.first, got)
		}
		if got := SecondScope(mask); got != maskOf[vk.PipelineStageFlags](t, scopes.second) {
			t.Errorf("a destination of %s holds back %s, not %s", name, scopes.second, got)
		}
	}
}

func TestOptionalStagesAreNamedOnlyWhereWritten(t *testing.T) {
	if got := Named(vk.PipelineStageAllCommands); got != DeviceStages&^OptionalStages {
		t.Errorf("all_commands names %s", got)
	}
	if got := Named(vk.PipelineStageGeometryShader | vk.PipelineStageHost); got != vk.PipelineStageGeometryShader {
		t.Errorf("geometry_shader and host name %s", got)
	}
}

func TestFeaturesOfABarrier(t *testing.T) {
	for _, c := range []struct{ stages, accesses, features string }{
		{"all_commands all_graphics compute_shader", "memory_read shader_write", ""},
		{"task_shader mesh_shader", "", "taskShader meshShader"},
		{"ray_tracing_shader", "acceleration_structure_read", "rayTracingPipeline accelerationStructure"},
		{"fragment_shader", "acceleration_structure_read", "accelerationStructure rayQuery"},
		{"all_commands", "conditional_rendering_read", "conditionalRendering"},
	} {
		scope := plan.Scope{Stage: maskOf[vk.PipelineStageFlags](t, c.stages), Access: maskOf[vk.AccessFlags](t, c.accesses)}
		if got := strings.Join(FeaturesFor(scope), " "); got != c.features {
			t.Errorf("%s with %s needs %q, not %q", c.stages, c.accesses, c.features, got)
		}
	}
}

// The usages are those of the rules for VkImageMemoryBarrier's layouts, and the uses those of VkImageLayout.
func TestLayouts(t *testing.T) {
	const readOnlyDepth = "depth_stencil_read_only_optimal"
	layouts := map[string]struct{ usage, alsoServedBy string }{
		"general":                                    {"", ""},
		"color_attachment_optimal":                   {"color_attachment", "general"},
		"depth_stencil_attachment_optimal":           {"depth_stencil_attachment", "general"},
		readOnlyDepth:                                {"depth_stencil_attachment", ""},
		"shader_read_only_optimal":                   {"sampled", "general " + readOnlyDepth},
		"transfer_src_optimal":                       {"transfer_src", "general"},
		"transfer_dst_optimal":                       {"transfer_dst", "general"},
		"depth_read_only_stencil_attachment_optimal": {"depth_stencil_attachment", ""},
		"depth_attachment_stencil_read_only_optimal": {"depth_stencil_attachment", ""},
		"present_src":                                {"", ""},
	}
	for name, want := range layouts {
		best := maskOf[vk.ImageLayout](t, name)
		usage, usual := LayoutRules(best)
		if usage != maskOf[vk.ImageUsageFlags](t, want.usage) {
			t.Errorf("%s takes the usage %s", name, usage)
		}
		if usual.Stage == 0 || usual.Access&^AccessesAt(usual.Stage) != 0 {
			t.Errorf("the usual scope of %s is %v, which no barrier may have", name, usual)
		}
		if IsTransferLayout(best) != strings.HasPrefix(name, "transfer") {
			t.Errorf("IsTransferLayout is wrong about %s", name)
		}
		for other := range layouts {
			serves := other == name || strings.Contains(want.alsoServedBy, other)
			if Serves(maskOf[vk.ImageLayout](t, other), best) != serves {
				t.Errorf("%s serves a use that is best in %s: %v", other, name, !serves)
			}
		}
	}
}
