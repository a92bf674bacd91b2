package spirv

//go:generate go run ./gen

// shape spells an instruction's operands, a letter each: t is the result's type, r the result,
// i an id and l a literal, all required. ? is an optional literal, and * says that the rest are ids.
type shape string

type enumerant struct {
	value uint32
	name  string
}

func nameIn(table []enumerant, value uint32) string {
	for _, e := range table {
		if e.value == value {
			return e.name
		}
	}
	return ""
}

// The opcodes that reflection looks at.
const (
	opName                = 5
	opMemberName          = 6
	opExtension           = 10
	opExtInstImport       = 11
	opExtInst             = 12
	opMemoryModel         = 14
	opEntryPoint          = 15
	opExecutionMode       = 16
	opCapability          = 17
	opTypeVoid            = 19
	opTypeBool            = 20
	opTypeInt             = 21
	opTypeFloat           = 22
	opTypeVector          = 23
	opTypeMatrix          = 24
	opTypeImage           = 25
	opTypeSampler         = 26
	opTypeSampledImage    = 27
	opTypeArray           = 28
	opTypeRuntimeArray    = 29
	opTypeStruct          = 30
	opTypePointer         = 32
	opTypeForwardPointer  = 39
	opConstantTrue        = 41
	opConstantFalse       = 42
	opConstant            = 43
	opConstantComposite   = 44
	opConstantNull        = 46
	opSpecConstantTrue    = 48
	opSpecConstantFalse   = 49
	opSpecConstant        = 50
	opSpecComposite       = 51
	opSpecConstantOp      = 52
	opFunction            = 54
	opFunctionParameter   = 55
	opFunctionEnd         = 56
	opFunctionCall        = 57
	opVariable            = 59
	opLoad                = 61
	opStore               = 62
	opCopyMemory          = 63
	opCopyMemorySized     = 64
	opAccessChain         = 65
	opInBoundsAccessChain = 66
	opPtrAccessChain      = 67
	opArrayLength         = 68
	opDecorate            = 71
	opMemberDecorate      = 72
	opGroupDecorate       = 74
	opGroupMemberDecorate = 75
	opCompositeConstruct  = 80
	opCompositeExtract    = 81
	opCompositeInsert     = 82
	opCopyObject          = 83
	opSampledImage        = 86
	opImageWrite          = 99
	opImageQueryFormat    = 101
	opImageQuerySamples   = 107
	opUConvert            = 113
	opSConvert            = 114
	opConvertPtrToU       = 117
	opConvertUToPtr       = 120
	opBitcast             = 124
	opSNegate             = 126
	opIAdd                = 128
	opISub                = 130
	opIMul                = 132
	opUDiv                = 134
	opSDiv                = 135
	opUMod                = 137
	opSRem                = 138
	opSMod                = 139
	opIAddCarry           = 149
	opLogicalEqual        = 164
	opLogicalNotEqual     = 165
	opLogicalOr           = 166
	opLogicalAnd          = 167
	opLogicalNot          = 168
	opSelect              = 169
	opIEqual              = 170
	opINotEqual           = 171
	opUGreaterThan        = 172
	opSGreaterThan        = 173
	opUGreaterThanEqual   = 174
	opSGreaterThanEqual   = 175
	opULessThan           = 176
	opSLessThan           = 177
	opULessThanEqual      = 178
	opSLessThanEqual      = 179
	opShiftRightLogical   = 194
	opShiftRightArith     = 195
	opShiftLeftLogical    = 196
	opBitwiseOr           = 197
	opBitwiseXor          = 198
	opBitwiseAnd          = 199
	opNot                 = 200
	opBitFieldInsert      = 201
	opBitCount            = 205
	opEmitVertex          = 218
	opEmitStreamVertex    = 220
	opEndStreamPrimitive  = 221
	opControlBarrier      = 224
	opMemoryBarrier       = 225
	opAtomicLoad          = 227
	opAtomicStore         = 228
	opAtomicXor           = 242
	opPhi                 = 245
	opLabel               = 248
	opKill                = 252
	opReturnValue         = 254
	opExecutionModeID     = 331
	opGroupElect          = 333
	opGroupAllEqual       = 336
	opGroupBroadcast      = 337
	opGroupQuadBroadcast  = 365
	opGroupQuadSwap       = 366
	opCopyLogical         = 400
	opTerminateInvocation = 4416
	opTypeUntypedPointer  = 4417
	opGroupRotate         = 4431
	opExtInstForwardRefs  = 4433
	opConstantReplicate   = 4461
	opSpecReplicate       = 4462
	opGroupQuadAll        = 5110
	opGroupQuadAny        = 5111
	opReadClock           = 5056
	opTypeAcceleration    = 5341
	opCooperativeStore    = 5360
	opDemoteToHelper      = 5380
	opAtomicFMin          = 5614
	opAtomicFMax          = 5615
	opDecorateString      = 5632
	opAtomicFAdd          = 6035
)

// The instructions that read an image. Each sparse one lies sparseOffset above its plain twin.
const (
	opImageSampleImplicitLod         = 87
	opImageSampleDrefImplicitLod     = 89
	opImageSampleDrefExplicitLod     = 90
	opImageSampleProjDrefImplicitLod = 93
	opImageSampleProjDrefExplicitLod = 94
	opImageFetch                     = 95
	opImageGather                    = 96
	opImageDrefGather                = 97
	opImageRead                      = 98
	sparseOffset                     = 218
)

// Storage classes.
const (
	classUniformConstant = 0
	classInput           = 1
	classUniform         = 2
	classOutput          = 3
	classWorkgroup       = 4
	classPrivate         = 6
	classFunction        = 7
	classPushConstant    = 9
	classImage           = 11
	classStorageBuffer   = 12
	classPhysicalBuffer  = 5349
	noClass              = ^uint32(0)
)

// Decorations.
const (
	decorationSpecID          = 1
	decorationBlock           = 2
	decorationBufferBlock     = 3
	decorationRowMajor        = 4
	decorationArrayStride     = 6
	decorationMatrixStride    = 7
	decorationBuiltIn         = 11
	decorationPatch           = 15
	decorationNonWritable     = 24
	decorationNonReadable     = 25
	decorationStream          = 29
	decorationLocation        = 30
	decorationComponent       = 31
	decorationIndex           = 32
	decorationBinding         = 33
	decorationSet             = 34
	decorationOffset          = 35
	decorationXfbBuffer       = 36
	decorationXfbStride       = 37
	decorationFastMathMode    = 40
	decorationInputAttachment = 43
	decorationPerVertex       = 5285
)

// Other enumerants.
const (
	builtInPointSize            = 1
	builtInClipDistance         = 3
	builtInCullDistance         = 4
	builtInPrimitiveID          = 7
	builtInLayer                = 9
	builtInViewportIndex        = 10
	builtInTessLevelOuter       = 11
	builtInTessLevelInner       = 12
	builtInSampleMask           = 20
	builtInFragDepth            = 22
	builtInWorkgroupSize        = 25
	builtInLocalInvocationID    = 27
	builtInGlobalInvocationID   = 28
	builtInLocalInvocationIndex = 29

	modelKernel = 6
	modelTaskNV = 5267
	modelMeshNV = 5268

	scopeDevice      = 1
	scopeSubgroup    = 3
	scopeQueueFamily = 5

	modeLocalSize         = 17
	modeLocalSizeID       = 38
	modeFPFastMathDefault = 6028

	accessAligned = 0x2
	accessScoped  = 0x8 | 0x10 // MakePointerAvailable and MakePointerVisible, which take a scope

	dimBuffer      = 5
	dimSubpassData = 6

	glslModf                = 35
	glslFrexp               = 51
	glslFindSMsb            = 74
	glslFindUMsb            = 75
	glslInterpolateAtOffset = 78
)
