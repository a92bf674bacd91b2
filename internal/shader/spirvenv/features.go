package spirvenv

// The features that follow from what a module declares, and from its instructions and execution modes.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

func (d deriver) declarations() {
	switch {
	case d.module.Minor >= 6:
		d.add(caps.Need{Version: vk.Version13}, Required, "")
	case d.module.Minor >= 4:
		d.add(caps.Need{Version: vk.Version12}, Required, "")
	}
	hasMeshFeature := d.module.Stage == spirv.Task || d.module.Stage == spirv.Mesh // which brings the extension with it
	for _, name := range d.module.Capabilities {
		if hasMeshFeature && name == "MeshShadingEXT" {
			continue
		}
		d.add(caps.Need{Capability: name}, Required, "")
		if name == "InterpolationFunction" {
			d.add(caps.Need{Portable: "shaderSampleRateInterpolationFunctions"}, Required, "interpolateAt")
		}
	}
	for _, name := range d.module.Extensions {
		if hasMeshFeature && name == "SPV_EXT_mesh_shader" {
			continue
		}
		d.add(caps.Need{SPIRVExtension: name}, Required, "")
	}
}

func (d deriver) operations(state State) {
	does := &d.module.Operations
	d.featureIf(does.DeviceScope && (state.MemoryModel || UsesMemoryModel(d.module)), "vulkanMemoryModelDeviceScope",
		"Device scope, under the Vulkan memory model")
	d.featureIf(does.QueueFamilyScope, "vulkanMemoryModel", "QueueFamily scope")
	d.featureIf(does.SubgroupClock, "shaderSubgroupClock", "clock")
	d.featureIf(does.DeviceClock, "shaderDeviceClock", "real-time clock")
	d.featureIf(does.TerminatesInvocation, "shaderTerminateInvocation", "discard")
	d.featureIf(does.LocalSizeID, "maintenance4", "execution mode LocalSizeId")
	d.featureIf(does.InitializesShared, "shaderZeroInitializeWorkgroupMemory", "initializer of shared memory")
	for _, atomic := range does.Atomics {
		switch {
		case atomic.Float:
			d.feature(floatAtomicFeature(atomic), "atomics on floats")
		case atomic.Bits == 64:
			d.feature("shader"+atomic.Memory+"Int64Atomics", "64-bit atomics")
		}
	}
	for _, width := range []spirv.Widths{16, 32, 64} {
		if does.PreservedFloats&width != 0 {
			d.limit(fmt.Sprint("shaderSignedZeroInfNanPreserveFloat", width), "fast-math mode", 1)
		}
	}
	d.subgroups()
	d.featureIf(does.VariableOffset, "maintenance8", "texel offset that is no constant")
	d.offsets("Texel", "texel offset", does.TexelOffsets)
	d.offsets("TexelGather", "gather offset", does.GatherOffsets)
	d.offsets("Interpolation", "interpolation offset", does.InterpolationOffsets)
}

// floatAtomicFeature returns a name that Vulkan has only if it has such atomics.
func floatAtomicFeature(atomic spirv.AtomicOperation) string {
	if atomic.Vector {
		return fmt.Sprintf("shaderFloat%dVectorAtomics", atomic.Bits)
	}
	return fmt.Sprintf("shader%sFloat%d%s", atomic.Memory, atomic.Bits, atomic.Kind)
}

func (d deriver) subgroups() {
	does := &d.module.Operations
	stage := d.module.Stage
	usesSubgroups := does.Subgroup || d.module.HasMode("SubgroupUniformControlFlowKHR")
	if usesSubgroups && stage != spirv.Compute { // every device has them in compute shaders
		d.limit("subgroupSupportedStages", "subgroup operations", float64(stage.Flag()))
	}
	if does.Quad && stage != spirv.Compute && stage != spirv.Fragment {
		d.limit("subgroupQuadOperationsInAllStages", "quad operations", 1)
	}
	d.featureIf(does.ClusteredRotate, "shaderSubgroupRotateClustered", "rotation within clusters")
	d.featureIf(does.ExtendedTypes, "shaderSubgroupExtendedTypes", "subgroup operations on narrow or 64-bit numbers")
	d.featureIf(does.DynamicBroadcast, "subgroupBroadcastDynamicId", "broadcast from an id that is no constant")
}

// UsesMemoryModel reports whether the module needs a device with vulkanMemoryModel.
func UsesMemoryModel(m *spirv.Module) bool {
	return m.Operations.QueueFamilyScope || slices.Contains(m.Capabilities, "VulkanMemoryModel")
}

func (d deriver) offsets(kind, part string, used spirv.Range) {
	d.limit("min"+kind+"Offset", part, used.Min)
	d.limit("max"+kind+"Offset", part, used.Max)
}

func (d deriver) executionModes() {
	for _, mode := range d.module.Modes {
		name := mode.Name
		part := "execution mode " + name
		switch name {
		case "MaximallyReconvergesKHR":
			d.feature("shaderMaximalReconvergence", part)
		case "SubgroupUniformControlFlowKHR":
			d.feature("shaderSubgroupUniformControlFlow", part)
		case "Isolines":
			d.add(caps.Need{Portable: "tessellationIsolines"}, Required, part)
		case "PointMode":
			d.add(caps.Need{Portable: "tessellationPointMode"}, Required, part)
		case "DenormPreserve", "DenormFlushToZero", "SignedZeroInfNanPreserve", "RoundingModeRTE", "RoundingModeRTZ":
			d.limit(fmt.Sprintf("shader%sFloat%d", name, widthOf(mode)), part, 1)
		default:
			boundsStencil := strings.HasPrefix(name, "StencilRef") && strings.HasSuffix(name, "AMD")
			d.featureIf(boundsStencil || name == "EarlyAndLateFragmentTestsAMD", "shaderEarlyAndLateFragmentTests", part)
		}
	}
	d.independence("denormBehaviorIndependence", "Denorm")
	d.independence("roundingModeIndependence", "RoundingMode")
}

func widthOf(mode spirv.Mode) uint32 {
	if len(mode.Operands) == 0 {
		return 0
	}
	return mode.Operands[0]
}

// independence compares the modes of one family that are given for different widths of float.
func (d deriver) independence(limit, family string) {
	byWidth := map[uint32]string{}
	for _, mode := range d.module.Modes {
		if strings.HasPrefix(mode.Name, family) {
			byWidth[widthOf(mode)] = mode.Name
		}
	}
	differ := func(a, b uint32) bool { return byWidth[a] != "" && byWidth[b] != "" && byWidth[a] != byWidth[b] }
	const part = "different modes for floats of different widths"
	if differ(16, 64) {
		d.limit(limit, part, float64(vk.IndependenceAll))
	} else if differ(32, 16) || differ(32, 64) {
		d.limit(limit, part, float64(vk.Independence32BitOnly))
	}
}
