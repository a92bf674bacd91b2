package spirv

import (
	"slices"
	"testing"
)

// dxcLike has what DXC writes for a float3x4 in b0, and for buffers in t0 and u0.
func dxcLike(t *testing.T, source string) []byte {
	return assemble(t, source+`
		OpName %b0 "b0"
		OpName %t0 "t0"
		OpName %u0 "u0"
		OpDecorate %Args Block
		OpMemberDecorate %Args 0 Offset 0
		OpMemberDecorate %Args 0 MatrixStride 16
		OpMemberDecorate %Args 0 RowMajor
		OpDecorate %In BufferBlock
		OpMemberDecorate %In 0 Offset 0
		OpMemberDecorate %In 0 NonWritable
		OpDecorate %Out BufferBlock
		OpMemberDecorate %Out 0 Offset 0
		OpDecorate %b0 DescriptorSet 0
		OpDecorate %b0 Binding 0
		OpDecorate %t0 DescriptorSet 0
		OpDecorate %t0 Binding 0
		OpDecorate %u0 DescriptorSet 0
		OpDecorate %u0 Binding 0`, `
		%float = OpTypeFloat 32
		%vec4 = OpTypeVector %float 4
		%matrix = OpTypeMatrix %vec4 3
		%Args = OpTypeStruct %matrix
		%In = OpTypeStruct %uint
		%Out = OpTypeStruct %uint
		%pArgs = OpTypePointer Uniform %Args
		%pIn = OpTypePointer Uniform %In
		%pOut = OpTypePointer Uniform %Out
		%b0 = OpVariable %pArgs Uniform
		%t0 = OpVariable %pIn Uniform
		%u0 = OpVariable %pOut Uniform`, "")
}

func TestImportKnowsTheLanguage(t *testing.T) {
	stripped := func(generator uint32) []byte {
		words, _ := decode(dxcLike(t, ""))
		words[generatorWord] = generator << 16
		return encode(words)
	}
	for name, code := range map[string][]byte{
		"GLSL": dxcLike(t, "OpSource GLSL 450"), "HLSL": dxcLike(t, "OpSource HLSL 600"), "Slang": dxcLike(t, "OpSource !11 1"),
		"stripped DXC": stripped(generatorDXC), "stripped Slang": stripped(generatorSlang),
	} {
		imported, err := Import(code, Compute, Options{})
		if err != nil {
			t.Fatal(err)
		}
		module := Link([]*Module{imported})[0]
		pipe(t, encode(module.Words), "spirv-val", "-")
		var bindings []uint32
		for _, b := range module.Bindings {
			bindings = append(bindings, b.Binding)
		}
		matrix := module.Bindings[0].Type.Members[0].Type
		wantType := "mat4x3"
		wantBindings := []uint32{0, 1, 2}
		if name == "GLSL" {
			wantType = "mat3x4"
			wantBindings = []uint32{0, 0, 0}
		}
		if matrix.String() != wantType || matrix.RowMajor != (name == "GLSL") || matrix.Size() != 60 || !slices.Equal(bindings, wantBindings) {
			t.Errorf("%s: the matrix is %+v, and the bindings are %v", name, *matrix, bindings)
		}
	}
}
