package profile

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// The facts here are from "Feature Requirements" and "Required Limits" in the Vulkan specification.

// requiredFeatures gives the features that follow from a version, together with a feature if one is named.
// A row comes after those that it depends on.
var requiredFeatures = []struct {
	version  vk.Version
	given    string
	features string
}{
	{vk.Version10, "", "robustBufferAccess"},
	{vk.Version11, "", "multiview"},
	{vk.Version11, "uniformAndStorageBuffer16BitAccess", "storageBuffer16BitAccess"},
	{vk.Version12, "", `hostQueryReset imagelessFramebuffer separateDepthStencilLayouts shaderSubgroupExtendedTypes
		subgroupBroadcastDynamicId timelineSemaphore uniformBufferStandardLayout`},
	{vk.Version12, "uniformAndStorageBuffer8BitAccess", "storageBuffer8BitAccess"},
	{vk.Version12, "shaderBufferInt64Atomics", "shaderInt64"},
	{vk.Version12, "shaderSharedInt64Atomics", "shaderInt64"},
	{vk.Version12, "descriptorIndexing", `descriptorBindingPartiallyBound descriptorBindingSampledImageUpdateAfterBind
		descriptorBindingStorageBufferUpdateAfterBind descriptorBindingStorageImageUpdateAfterBind
		descriptorBindingStorageTexelBufferUpdateAfterBind descriptorBindingUniformTexelBufferUpdateAfterBind
		descriptorBindingUpdateUnusedWhilePending runtimeDescriptorArray shaderSampledImageArrayDynamicIndexing
		shaderSampledImageArrayNonUniformIndexing shaderStorageBufferArrayDynamicIndexing
		shaderStorageBufferArrayNonUniformIndexing shaderStorageTexelBufferArrayDynamicIndexing
		shaderUniformTexelBufferArrayDynamicIndexing shaderUniformTexelBufferArrayNonUniformIndexing`},
	{vk.Version13, "", `bufferDeviceAddress computeFullSubgroups dynamicRendering inlineUniformBlock maintenance4
		pipelineCreationCacheControl privateData robustImageAccess shaderDemoteToHelperInvocation
		shaderIntegerDotProduct shaderTerminateInvocation shaderZeroInitializeWorkgroupMemory subgroupSizeControl
		synchronization2 vulkanMemoryModel vulkanMemoryModelDeviceScope`},
	{vk.Version13, "descriptorIndexing", "descriptorBindingInlineUniformBlockUpdateAfterBind"},
	{vk.Version14, "", `depthBiasClamp depthClamp drawIndirectFirstInstance fragmentStoresAndAtomics fullDrawIndexUint32
		imageCubeArray independentBlend largePoints sampleRateShading samplerAnisotropy samplerMirrorClampToEdge
		samplerYcbcrConversion scalarBlockLayout shaderImageGatherExtended shaderInt16 shaderInt8
		shaderSampledImageArrayDynamicIndexing shaderStorageBufferArrayDynamicIndexing
		shaderStorageImageArrayDynamicIndexing shaderStorageImageExtendedFormats
		shaderStorageTexelBufferArrayDynamicIndexing shaderUniformBufferArrayDynamicIndexing
		shaderUniformTexelBufferArrayDynamicIndexing storageBuffer16BitAccess storageBuffer8BitAccess
		variablePointers variablePointersStorageBuffer
		bresenhamLines dynamicRenderingLocalRead globalPriorityQuery indexTypeUint8 maintenance5 maintenance6
		pipelineRobustness pushDescriptor shaderExpectAssume shaderFloatControls2 shaderSubgroupRotate
		shaderSubgroupRotateClustered vertexAttributeInstanceRateDivisor`},
	{vk.Version14, "protectedMemory", "pipelineProtectedAccess"},
}

func (o *offer) guaranteeFeatures() {
	if o.exported && len(o.features) > 0 {
		return
	}
	for _, name := range (&caps.Device{Extensions: o.extensions}).ImpliedFeatures() {
		if feature, _ := vk.LookupFeature(name); feature.Version <= o.version {
			o.features[name] = true
		}
	}
	for name := range o.extensions {
		extension, _ := vk.LookupExtension(name)
		for _, feature := range extension.Features {
			o.features[feature] = true
		}
	}
	for _, row := range requiredFeatures {
		if o.holds(row.version, row.given) {
			for name := range strings.FieldsSeq(row.features) {
				o.features[name] = true
			}
		}
	}
}

func (o *offer) holds(version vk.Version, feature string) bool {
	return o.version >= version && (feature == "" || o.features[feature])
}

// coreLimits holds for every device. Sample counts are masks: 5 is 1 and 4.
const coreLimits = `
	maxImageDimension1D=4096 maxImageDimension2D=4096 maxImageDimension3D=256 maxImageDimensionCube=4096
	maxImageArrayLayers=256 maxTexelBufferElements=65536 maxUniformBufferRange=16384 maxStorageBufferRange=134217728
	maxPushConstantsSize=128 maxMemoryAllocationCount=4096 maxSamplerAllocationCount=4000 maxMemoryAllocationSize=1073741824
	bufferImageGranularity=131072 maxBoundDescriptorSets=4 maxPerStageResources=128
	maxPerStageDescriptorSamplers=16 maxPerStageDescriptorUniformBuffers=12 maxPerStageDescriptorStorageBuffers=4
	maxPerStageDescriptorSampledImages=16 maxPerStageDescriptorStorageImages=4 maxPerStageDescriptorInputAttachments=4
	maxDescriptorSetSamplers=96 maxDescriptorSetUniformBuffers=72 maxDescriptorSetUniformBuffersDynamic=8
	maxDescriptorSetStorageBuffers=24 maxDescriptorSetStorageBuffersDynamic=4 maxDescriptorSetSampledImages=96
	maxDescriptorSetStorageImages=24 maxDescriptorSetInputAttachments=4
	maxVertexInputAttributes=16 maxVertexInputBindings=16 maxVertexInputAttributeOffset=2047
	maxVertexInputBindingStride=2048 maxVertexOutputComponents=64
	maxFragmentInputComponents=64 maxFragmentOutputAttachments=4 maxFragmentCombinedOutputResources=4
	maxComputeSharedMemorySize=16384 maxComputeWorkGroupCount=65535,65535,65535
	maxComputeWorkGroupInvocations=128 maxComputeWorkGroupSize=128,128,64
	subPixelPrecisionBits=4 subTexelPrecisionBits=4 mipmapPrecisionBits=4 viewportSubPixelBits=0
	maxDrawIndexedIndexValue=16777215 maxDrawIndirectCount=1 maxSamplerLodBias=2 maxSamplerAnisotropy=1
	maxViewports=1 maxViewportDimensions=4096,4096 viewportBoundsRange=-8192,8191
	minTexelBufferOffsetAlignment=256 minUniformBufferOffsetAlignment=256 minStorageBufferOffsetAlignment=256
	nonCoherentAtomSize=256 minTexelOffset=-8 maxTexelOffset=7
	maxFramebufferWidth=4096 maxFramebufferHeight=4096 maxFramebufferLayers=256 maxColorAttachments=4
	framebufferColorSampleCounts=5 framebufferIntegerColorSampleCounts=1 framebufferDepthSampleCounts=5
	framebufferStencilSampleCounts=5 framebufferNoAttachmentsSampleCounts=5 sampledImageColorSampleCounts=5
	sampledImageIntegerSampleCounts=1 sampledImageDepthSampleCounts=5 sampledImageStencilSampleCounts=5
	storageImageSampleCounts=1 maxSampleMaskWords=1 discreteQueuePriorities=2 pointSizeRange=1,1 lineWidthRange=1,1`

// raisedLimits gives the limits that follow from a version, together with a feature if one is named.
var raisedLimits = []struct {
	version vk.Version
	given   string
	limits  string
}{
	{vk.Version10, "sparseBinding", "sparseAddressSpaceSize=2147483648"},
	{vk.Version10, "tessellationShader", `maxTessellationGenerationLevel=64 maxTessellationPatchSize=32
		maxTessellationControlPerVertexInputComponents=64 maxTessellationControlPerVertexOutputComponents=64
		maxTessellationControlPerPatchOutputComponents=120 maxTessellationControlTotalOutputComponents=2048
		maxTessellationEvaluationInputComponents=64 maxTessellationEvaluationOutputComponents=64`},
	{vk.Version10, "geometryShader", `maxGeometryShaderInvocations=32 maxGeometryInputComponents=64
		maxGeometryOutputComponents=64 maxGeometryOutputVertices=256 maxGeometryTotalOutputComponents=1024`},
	{vk.Version10, "dualSrcBlend", "maxFragmentDualSrcAttachments=1"},
	{vk.Version10, "fullDrawIndexUint32", "maxDrawIndexedIndexValue=4294967295"},
	{vk.Version10, "multiDrawIndirect", "maxDrawIndirectCount=65535"},
	{vk.Version10, "samplerAnisotropy", "maxSamplerAnisotropy=16"},
	{vk.Version10, "multiViewport", "maxViewports=16"},
	{vk.Version10, "shaderImageGatherExtended", "minTexelGatherOffset=-8 maxTexelGatherOffset=7"},
	{vk.Version10, "sampleRateShading", "minInterpolationOffset=-0.5 maxInterpolationOffset=0.4375 subPixelInterpolationOffsetBits=4"},
	{vk.Version10, "shaderStorageImageMultisample", "storageImageSampleCounts=5"},
	{vk.Version10, "shaderClipDistance", "maxClipDistances=8"},
	{vk.Version10, "shaderCullDistance", "maxCullDistances=8 maxCombinedClipAndCullDistances=8"},
	{vk.Version10, "largePoints", "pointSizeRange=1,63 pointSizeGranularity=1"},
	{vk.Version10, "wideLines", "lineWidthRange=1,7 lineWidthGranularity=1"},
	{vk.Version10, "transformFeedback", `maxTransformFeedbackStreams=1 maxTransformFeedbackBuffers=1 maxTransformFeedbackStreamDataSize=512
		maxTransformFeedbackBufferDataSize=512 maxTransformFeedbackBufferDataStride=512`},
	{vk.Version10, "taskShader", `maxTaskWorkGroupTotalCount=4194304 maxTaskWorkGroupCount=65535,65535,65535
		maxTaskWorkGroupInvocations=128 maxTaskWorkGroupSize=128,128,128 maxTaskPayloadSize=16384
		maxTaskSharedMemorySize=32768 maxTaskPayloadAndSharedMemorySize=32768`},
	{vk.Version10, "meshShader", `maxMeshWorkGroupTotalCount=4194304 maxMeshWorkGroupCount=65535,65535,65535
		maxMeshWorkGroupInvocations=128 maxMeshWorkGroupSize=128,128,128 maxMeshSharedMemorySize=28672
		maxMeshPayloadAndSharedMemorySize=28672 maxMeshOutputMemorySize=32768 maxMeshPayloadAndOutputMemorySize=48128
		maxMeshOutputComponents=128 maxMeshOutputVertices=256 maxMeshOutputPrimitives=256 maxMeshOutputLayers=8
		maxMeshMultiviewViewCount=1`},
	{vk.Version10, "accelerationStructure", `maxGeometryCount=16777215 maxInstanceCount=16777215 maxPrimitiveCount=536870911
		maxPerStageDescriptorAccelerationStructures=16 maxDescriptorSetAccelerationStructures=16`},
	{vk.Version11, "", "maxMultiviewViewCount=6 maxMultiviewInstanceIndex=134217727"},
	{vk.Version12, "", "supportedDepthResolveModes=1 supportedStencilResolveModes=1"},
	{vk.Version14, "", "shaderSignedZeroInfNanPreserveFloat16=1 shaderSignedZeroInfNanPreserveFloat32=1"},
	{vk.Version14, "wideLines", "lineWidthRange=1,7.5 lineWidthGranularity=0.5"},
	{vk.Version14, "", `maxImageDimension1D=8192 maxImageDimension2D=8192 maxImageDimension3D=512 maxImageDimensionCube=8192
		maxImageArrayLayers=2048 maxUniformBufferRange=65536 maxPushConstantsSize=256 bufferImageGranularity=4096
		maxBoundDescriptorSets=7 maxPerStageDescriptorUniformBuffers=15 maxPerStageResources=200
		maxDescriptorSetUniformBuffers=90 maxDescriptorSetStorageBuffers=96 maxDescriptorSetStorageImages=144
		maxFragmentCombinedOutputResources=16 maxComputeWorkGroupInvocations=256 maxComputeWorkGroupSize=256,256,64
		subTexelPrecisionBits=8 mipmapPrecisionBits=6 maxSamplerLodBias=14 maxViewportDimensions=7680,7680
		viewportBoundsRange=-15360,15359 maxFramebufferWidth=7680 maxFramebufferHeight=7680 maxColorAttachments=8
		timestampComputeAndGraphics=1 standardSampleLocations=1 pointSizeRange=1,255.875 pointSizeGranularity=0.125`},
}

func parseLimits(table string) map[string][]float64 {
	limits := map[string][]float64{}
	for entry := range strings.FieldsSeq(table) {
		name, list, _ := strings.Cut(entry, "=")
		for text := range strings.SplitSeq(list, ",") {
			value, _ := parseNumber(text)
			limits[name] = append(limits[name], value)
		}
	}
	return limits
}

// guaranteeLimits fills in and raises the limits. It leaves alone what a real device reports,
// and a value below that of every conformant device, which can only be meant.
func (o *offer) guaranteeLimits() {
	core := parseLimits(coreLimits)
	meant := map[string]bool{}
	for name, stated := range o.limits {
		meant[name] = o.exported
		if least := core[name]; least != nil {
			best, _ := bestAndWorst(name, stated, least)
			meant[name] = o.exported || !slices.Equal(best, stated)
		}
	}
	raise := func(limits map[string][]float64) {
		for name, value := range limits {
			if !meant[name] {
				o.raiseLimit(name, value)
			}
		}
	}
	raise(core)
	if o.version >= vk.Version11 {
		o.raiseLimit("subgroupSupportedOperations", []float64{float64(vk.SubgroupFeatureBasic)})
		o.raiseLimit("subgroupSupportedStages", []float64{float64(vk.ShaderStageCompute)})
	}
	for _, row := range raisedLimits {
		if o.holds(row.version, row.given) {
			raise(parseLimits(row.limits))
		}
	}
}
