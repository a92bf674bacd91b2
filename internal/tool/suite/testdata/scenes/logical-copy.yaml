# Assembly that names no version and takes SPIR-V 1.4. Its structs differ in their names at two depths, and one is a block.
buffers:
  got: {type: uint, count: 3}
passes:
  - compute:
      groups: 1
      bind: {"0.0": got}
      shader:
        language: spvasm
        source: |
          OpCapability Shader
          OpMemoryModel Logical GLSL450
          OpEntryPoint GLCompute %main "main" %got
          OpExecutionMode %main LocalSize 1 1 1
          OpName %Item "Item"
          OpName %StoredItem "StoredItem"
          OpMemberDecorate %StoredItem 0 Offset 0
          OpDecorate %StoredItems ArrayStride 4
          OpDecorate %StoredList Block
          OpMemberDecorate %StoredList 0 Offset 0
          OpMemberDecorate %StoredList 1 Offset 4
          OpDecorate %got DescriptorSet 0
          OpDecorate %got Binding 0
          %void = OpTypeVoid
          %function = OpTypeFunction %void
          %uint = OpTypeInt 32 0
          %two = OpConstant %uint 2
          %seven = OpConstant %uint 7
          %nine = OpConstant %uint 9
          %Item = OpTypeStruct %uint
          %Items = OpTypeArray %Item %two
          %List = OpTypeStruct %uint %Items
          %StoredItem = OpTypeStruct %uint
          %StoredItems = OpTypeArray %StoredItem %two
          %StoredList = OpTypeStruct %uint %StoredItems
          %first = OpConstantComposite %Item %seven
          %second = OpConstantComposite %Item %nine
          %items = OpConstantComposite %Items %first %second
          %list = OpConstantComposite %List %two %items
          %toStored = OpTypePointer StorageBuffer %StoredList
          %got = OpVariable %toStored StorageBuffer
          %main = OpFunction %void None %function
          %entry = OpLabel
          %stored = OpCopyLogical %StoredList %list
          OpStore %got %stored
          OpReturn
          OpFunctionEnd
expect: {buffer: got, values: [2, 7, 9]}
