package spirv

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/files"
)

// withBlock declares a storage buffer whose one member is %member.
func withBlock(t testing.TB, types string) []byte {
	return assemble(t, "OpDecorate %v DescriptorSet 0\nOpDecorate %v Binding 0", types+`
		%block = OpTypeStruct %member
		%pointer = OpTypePointer StorageBuffer %block
		%v = OpVariable %pointer StorageBuffer`, "")
}

func patched(t *testing.T, code []byte, at int, word uint32) []byte {
	words, err := decode(code)
	if err != nil {
		t.Fatal(err)
	}
	words[at] = word
	return encode(words)
}

func TestRejects(t *testing.T) {
	good := assemble(t, "", "", "")
	doubling := "%s0 = OpTypeStruct %uint\n"
	for i := range 50 {
		doubling += fmt.Sprintf("%%s%d = OpTypeStruct %%s%d %%s%[2]d\n", i+1, i)
	}
	const huge = "%n = OpConstant %uint 2000000000\n%a = OpTypeArray %uint %n\n%b = OpTypeArray %a %n\n%member = OpTypeArray %b %n"
	for _, c := range []struct {
		code []byte
		want string
	}{
		{nil, "empty"},
		{[]byte("#version 450\nvoid main() {}\n"), "not SPIR-V"},
		{good[:len(good)-1], "truncated"},
		{patched(t, good, 1, 0x00020000), "no version"},
		{patched(t, good, boundWord, 1<<31), "limit"},
		{patched(t, good, boundWord, 2), "out of range"},
		{patched(t, good, headerWords, 0), "no length"},
		{patched(t, good, headerWords+1, 6), "OpenCL kernel"},
		{compile(t, Vertex, "void main() {}"), "a vertex shader, not a compute shader"},
		{pipe(t, []byte("OpCapability Shader\nOpMemoryModel Logical GLSL450"), "spirv-as", "-o", "-", "-"), "no entry point"},
		{assemble(t, "", "", "%x = OpIAdd %uint %zero %nowhere"), "missing"},
		{assemble(t, "OpExecutionMode %main LocalSize 0 1 1", "", ""), "workgroup size"},
		{withBlock(t, "%member = OpTypeStruct %member"), "contains itself"},
		{withBlock(t, "%member = OpTypeVector %uint 99"), "no vector"},
		{withBlock(t, "%member = OpTypeArray %uint %zero"), "not a positive constant"},
		{withBlock(t, doubling+"%member = OpTypeStruct %s50"), "limit"},
		{withBlock(t, huge), "limit"},
	} {
		_, err := Parse(c.code, Compute)
		if err == nil || !strings.Contains(err.Error(), c.want) || (c.want == "limit" && !errors.Is(err, files.ErrLimit)) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestEveryTruncationIsRejected(t *testing.T) {
	named := compile(t, Compute, busyShader)
	stripped := pipe(t, named, "spirv-opt", "--strip-debug", "-o", "-", "-")
	for _, code := range [][]byte{named, stripped} {
		for length := 0; length < len(code); length += 4 {
			if _, err := Parse(code[:length], Compute); err == nil {
				t.Errorf("%d of %d bytes were accepted", length, len(code))
			}
		}
	}
}

func TestUnknownCapability(t *testing.T) {
	m := parse(t, patched(t, assemble(t, "", "", ""), headerWords+1, 1234), Compute)
	if !slices.Equal(m.Capabilities, []string{"Capability1234"}) {
		t.Errorf("the capabilities are %v", m.Capabilities)
	}
}

func seedModules(t testing.TB) [][]byte {
	return [][]byte{
		compile(t, Compute, busyShader),
		compile(t, Compute, "layout(local_size_x_id = 0) in; shared mat3 m[gl_WorkGroupSize.x + 1]; void main() { m[0][0].x = 1; }"),
		compile(t, Vertex, "struct S { vec2 a[2]; }; layout(location = 0) out B { S s[2]; }; void main() { gl_PointSize = s[0].a[0].x; }"),
		compile(t, Compute, `
			layout(constant_id = 0) const int n = 1;
			layout(binding = 0) buffer B { float k[n + 1]; float t; } b[2][2];
			void main() { b[n][1].t = 1; }`, "-w"),
		compile(t, Compute, `
			#extension GL_EXT_buffer_reference : require
			layout(buffer_reference) buffer R { uint n; mat2 m[2]; };
			layout(push_constant) uniform P { R r; };
			void main() { r.m[atomicAdd(r.n, 1)][1].y++; uaddCarry(1, 2, r.n); }`),
		compile(t, Geometry, `
			layout(points) in;
			layout(points, max_vertices = 1) out;
			layout(location = 0, xfb_offset = 0) out vec4 v;
			void main() { v = gl_in[0].gl_Position; EmitVertex(); }`),
		withBlock(t, "%member = OpTypeRuntimeArray %uint"),
	}
}

func reflectAnyStage(t *testing.T, code []byte) (accepted int) {
	for _, stage := range []Stage{Vertex, Geometry, Compute} {
		m, err := Parse(code, stage)
		if err != nil {
			continue
		}
		accepted++
		_, _ = m.Specialize(map[uint32]uint64{0: 3})
		for _, b := range m.Bindings {
			if b.Type != nil {
				ExtendedAlignment.Misfit(b.Type)
			}
			if b.Count < 0 || (b.Type != nil && (b.Type.Size() < 0 || b.Type.String() == "")) {
				t.Errorf("the binding %+v is absurd", b)
			}
		}
		for _, v := range slices.Concat(m.Inputs, m.Outputs) {
			if v.Location < 0 || v.Locations() < 1 {
				t.Errorf("the variable %+v is absurd", v)
			}
		}
	}
	return accepted
}

func FuzzParse(f *testing.F) {
	for _, seed := range seedModules(f) {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, code []byte) { reflectAnyStage(t, code) })
}
