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
	for _, name := range d.module.Capabilities {
		d.add(caps.Need{Capability: name}, Required, "")
		if name == "InterpolationFunction" {
			d.add(caps.Need{Portable: "shaderSampleRateInterpolationFunctions"}, Required, "interpolateAt")
		}
	}
	for _, name := range d.module.Extensions {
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
	for _, a := range does.Atomics {
		if a.Float {
			d.featureIf(true, fmt.Sprintf("shader%sFloat%d%s", a.Memory, a.Bits, a.Kind), "atomics on floats")
		} else {
			d.featureIf(a.Bits == 64, "shader"+a.Memory+"Int64Atomics", "64-bit atomics")
		}
	}

	stage := d.module.Stage
	if stage != spirv.Compute && (does.Subgroup || d.module.HasMode("SubgroupUniformControlFlowKHR")) { // every device has them in compute shaders
		d.limit("subgroupSupportedStages", "subgroup operations", float64(stage.Flag()))
	}
	if does.Quad && stage != spirv.Compute && stage != spirv.Fragment {
		d.limit("subgroupQuadOperationsInAllStages", "quad operations", 1)
	}
	d.featureIf(does.ExtendedTypes, "shaderSubgroupExtendedTypes", "subgroup operations on narrow or 64-bit numbers")
	d.featureIf(does.DynamicBroadcast, "subgroupBroadcastDynamicId", "broadcast from an id that is no constant")

	d.offsets("Texel", "texel offset", does.TexelOffsets)
	d.offsets("TexelGather", "gather offset", does.GatherOffsets)
	d.offsets("Interpolation", "interpolation offset", does.InterpolationOffsets)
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
		switch name, part := mode.Name, "execution mode "+mode.Name; name {
		case "SubgroupUniformControlFlowKHR":
			d.featureIf(true, "shaderSubgroupUniformControlFlow", part)
		case "Isolines":
			d.add(caps.Need{Portable: "tessellationIsolines"}, Required, part)
		case "PointMode":
			d.add(caps.Need{Portable: "tessellationPointMode"}, Required, part)
		case "DenormPreserve", "DenormFlushToZero", "SignedZeroInfNanPreserve", "RoundingModeRTE", "RoundingModeRTZ":
			d.limit(fmt.Sprintf("shader%sFloat%d", name, widthOf(mode)), part, 1)
		default:
			isLate := name == "EarlyAndLateFragmentTestsAMD" || strings.HasPrefix(name, "StencilRef") && strings.HasSuffix(name, "AMD")
			d.featureIf(isLate, "shaderEarlyAndLateFragmentTests", part)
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
