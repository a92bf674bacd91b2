# Shaders whose needs came with Vulkan 1.4 and its extensions, and a feature of 1.4 that the scene lists.
# They are assembly, with numbers after "!" for what is new, so that an older toolchain can build them too.
device: {features: [maintenance5]}
buffers:
  got: {type: uint, count: 4}
passes:
  - compute:
      groups: 1
      bind: {"0.0": got}
      shader:
        language: spvasm
        source: |
          OpCapability Shader
          OpCapability GroupNonUniform
          OpCapability GroupNonUniformRotateKHR
          OpExtension "SPV_KHR_subgroup_rotate"
          OpExtension "SPV_KHR_maximal_reconvergence"
          OpMemoryModel Logical GLSL450
          OpEntryPoint GLCompute %main "main" %lane
          OpExecutionMode %main LocalSize 4 1 1
          !0x00030010 %main !6023 ; OpExecutionMode MaximallyReconvergesKHR
          OpDecorate %lane BuiltIn SubgroupLocalInvocationId
          OpDecorate %Words ArrayStride 4
          OpDecorate %Got Block
          OpMemberDecorate %Got 0 Offset 0
          OpDecorate %got DescriptorSet 0
          OpDecorate %got Binding 0
          %void = OpTypeVoid
          %function = OpTypeFunction %void
          %uint = OpTypeInt 32 0
          %zero = OpConstant %uint 0
          %one = OpConstant %uint 1
          %pairs = OpConstant %uint 2
          %subgroup = OpConstant %uint 3
          %Words = OpTypeRuntimeArray %uint
          %Got = OpTypeStruct %Words
          %toGot = OpTypePointer StorageBuffer %Got
          %toWord = OpTypePointer StorageBuffer %uint
          %toInput = OpTypePointer Input %uint
          %got = OpVariable %toGot StorageBuffer
          %lane = OpVariable %toInput Input
          %main = OpFunction %void None %function
          %entry = OpLabel
          %own = OpLoad %uint %lane
          %neighbour = OpGroupNonUniformRotateKHR %uint %subgroup %own %one %pairs
          %word = OpAccessChain %toWord %got %zero %own
          OpStore %word %neighbour
          OpReturn
          OpFunctionEnd
expect: {buffer: got, values: [1, 0, 3, 2]}
