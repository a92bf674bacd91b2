package spirv

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func describeLayout(t *Type, indent string) (lines []string) {
	for _, m := range t.Members {
		line := fmt.Sprintf("%s%d %s %s size %d", indent, m.Offset, m.Type, m.Name, m.Type.Size())
		inner := m.Type
		for ; inner.Elem != nil; inner = inner.Elem {
			line += fmt.Sprint(" stride ", inner.Stride)
		}
		if inner.RowMajor {
			line += fmt.Sprint(" rows ", inner.MatrixStride)
		} else if inner.Columns > 1 {
			line += fmt.Sprint(" columns ", inner.MatrixStride)
		}
		lines = append(append(lines, line), describeLayout(inner, indent+"  ")...)
	}
	return lines
}

func TestLayouts(t *testing.T) {
	const members = "float a; vec3 b; float c[2]; mat2 d; layout(row_major) mat4x3 e[2]; Light f[2]; ivec2 g[2][3];"
	m := parse(t, compile(t, Compute, `
		struct Light { vec2 at; uint on; };
		layout(binding = 0, std140) uniform A {`+members+`} a;
		layout(binding = 1, std430) buffer B {`+members+` dvec2 rest[]; } b;
		layout(push_constant) uniform P { layout(offset = 16) mat3 m; } p;
		void main() { b.a = a.a + p.m[0][0]; }`), Compute)
	expectLines(t, describeLayout(m.Bindings[0].Type, ""), `
0 float a size 4
16 vec3 b size 12
32 float[2] c size 20 stride 16
64 mat2 d size 24 columns 16
96 mat4x3[2] e size 96 stride 48 rows 16
192 Light[2] f size 28 stride 16
  0 vec2 at size 8
  8 uint on size 4
224 ivec2[2][3] g size 88 stride 48 stride 16`)
	expectLines(t, describeLayout(m.Bindings[1].Type, ""), `
0 float a size 4
16 vec3 b size 12
28 float[2] c size 8 stride 4
40 mat2 d size 16 columns 8
64 mat4x3[2] e size 96 stride 48 rows 16
160 Light[2] f size 28 stride 16
  0 vec2 at size 8
  8 uint on size 4
192 ivec2[2][3] g size 48 stride 24 stride 8
240 dvec2[] rest size 0 stride 16`)
	if got := []int{m.Bindings[0].Type.Size(), m.Bindings[1].Type.Size(), m.Push.Type.Size()}; !slices.Equal(got, []int{312, 240, 60}) {
		t.Errorf("the sizes are %v", got)
	}
	if p := m.Push; p.Kind != PushConstant || p.Name != "p" || p.Block != "P" || !p.Reads {
		t.Errorf("the push constants are %+v", p)
	}
	if !slices.Equal(m.Capabilities, []string{"Float64", "Shader"}) {
		t.Errorf("the capabilities are %v", m.Capabilities)
	}
}

func describeBindings(m *Module) (lines []string) {
	for _, b := range m.Bindings {
		line := fmt.Sprintf("%d.%d %s x%d %s %s", b.Set, b.Binding, b.Kind, b.Count, b.Image.Dim, b.Image.Format)
		flags := []bool{
			b.Image.Arrayed, b.Image.Multisampled, b.Image.Scalar == Uint,
			b.Used, b.Reads, b.Writes, b.Atomic, b.Filtered, b.Image.Shadow,
		}
		for i, name := range strings.Fields("arrayed multisampled uint used reads writes atomic filtered shadow") {
			if flags[i] {
				line += " " + name
			}
		}
		if b.SamplerOf != nil {
			line += fmt.Sprint(" of ", b.SamplerOf)
		}
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return lines
}

const busyShader = `
layout(binding = 0) buffer Read { vec4 v[]; } read;
layout(binding = 1) buffer Written { vec4 v[]; } written;
layout(binding = 2) buffer Measured { vec4 v[]; } measured;
layout(binding = 3) buffer Counted { uint n; };
layout(binding = 4) buffer Idle { uint idle; };
layout(binding = 5, r32ui) uniform uimage2D counts;
layout(binding = 6, rgba8) uniform image2DArray target;
layout(binding = 7) uniform sampler2D sampled[3];
layout(binding = 8) uniform sampler2DMS fetched;
layout(binding = 9) uniform samplerCube sized;
layout(binding = 10) uniform sampler2DShadow shadow;
layout(binding = 11) uniform texture2D first;
layout(binding = 12) uniform texture2D second;
layout(binding = 13) uniform sampler one;
layout(binding = 14) uniform sampler two;
layout(binding = 15) uniform samplerBuffer texels;
layout(set = 1, binding = 0) buffer Whole { float whole; };
void uncalled() { idle = 1; }
vec4 inner(texture2D t, sampler s) { return textureLod(sampler2D(t, s), vec2(0), 0); }
vec4 outer(sampler s, texture2D t) { return inner(t, s); }
vec4 gather(sampler2D s[3]) { return textureGather(s[1], vec2(0)); }
void main() {
	vec4 c = read.v[measured.v.length()] + gather(sampled) + texelFetch(fetched, textureSize(sized, 0), 0);
	c += outer(one, first) + outer(two, second) + textureLod(shadow, vec3(0), 0) + texelFetch(texels, 0);
	written.v[atomicAdd(n, 1)].x = modf(c.x, whole);
	imageStore(target, imageSize(target), c + imageAtomicMax(counts, ivec2(0), 1u));
}`

const busyBindings = `
0.0 storage buffer x1 used reads
0.1 storage buffer x1 used writes
0.2 storage buffer x1 used
0.3 storage buffer x1 used reads writes atomic
0.4 storage buffer x1
0.5 storage image x1 2D R32ui uint used reads writes atomic
0.6 storage image x1 2D Rgba8 arrayed used writes
0.7 combined image sampler x3 2D used reads filtered
0.8 combined image sampler x1 2D multisampled used reads
0.9 combined image sampler x1 Cube used
0.10 combined image sampler x1 2D used reads filtered shadow
0.11 sampled image x1 2D used reads filtered
0.12 sampled image x1 2D used reads filtered
0.13 sampler x1 used reads filtered of [11]
0.14 sampler x1 used reads filtered of [12]
0.15 uniform texel buffer x1 Buffer used reads
1.0 storage buffer x1 used writes`

func TestUses(t *testing.T) {
	for _, option := range []string{"--target-env=vulkan1.0", "--target-env=vulkan1.3", "-g"} {
		t.Run(option, func(t *testing.T) {
			m := parse(t, compile(t, Compute, busyShader, option), Compute)
			expectLines(t, describeBindings(m), busyBindings)
			if a, b := m.Bindings[0], m.Bindings[3]; a.Name != "read" || a.Block != "Read" || b.Name != "" || b.Block != "Counted" {
				t.Errorf("the names are %q %q, and %q %q", a.Name, a.Block, b.Name, b.Block)
			}
		})
	}
}

func TestStripped(t *testing.T) {
	m := parse(t, pipe(t, compile(t, Compute, busyShader), "spirv-opt", "--strip-debug", "-o", "-", "-"), Compute)
	expectLines(t, describeBindings(m), busyBindings)
	if b := m.Bindings[0]; b.Name+b.Block+b.Type.Members[0].Name != "" {
		t.Errorf("names are left in %+v", b)
	}
}

func TestCopiesAndDecorationGroups(t *testing.T) {
	m := parse(t, assemble(t, `
		OpDecorate %group DescriptorSet 2
		%group = OpDecorationGroup
		OpGroupDecorate %group %a %b
		OpDecorate %a Binding 1
		OpDecorate %b Binding 0`, `
		%block = OpTypeStruct %uint
		%pointer = OpTypePointer StorageBuffer %block
		%a = OpVariable %pointer StorageBuffer
		%b = OpVariable %pointer StorageBuffer`, `
		%copy = OpCopyObject %pointer %a
		OpCopyMemory %copy %b`), Compute)
	expectLines(t, describeBindings(m), "\n2.0 storage buffer x1 used reads\n2.1 storage buffer x1 used writes")
	if m.Entry != "start" || m.Major != 1 || m.Minor != 3 {
		t.Errorf("the entry is %q, in SPIR-V %d.%d", m.Entry, m.Major, m.Minor)
	}
}

func TestSeparateShadowSamplerAndRuntimeArray(t *testing.T) {
	m := parse(t, compile(t, Fragment, `#extension GL_EXT_nonuniform_qualifier : require
		layout(binding = 0) uniform texture2D maps[];
		layout(binding = 1) uniform samplerShadow s;
		void main() { gl_FragDepth = texture(sampler2DShadow(maps[gl_PrimitiveID], s), vec3(0)); }`), Fragment)
	expectLines(t, describeBindings(m), `
0.0 sampled image x0 2D used reads filtered shadow
0.1 sampler x1 used reads filtered shadow of [0]`)
	if !m.WritesDepth || m.Discards || !slices.Equal(m.Extensions, []string{"SPV_EXT_descriptor_indexing"}) {
		t.Errorf("depth %v, discards %v, extensions %v", m.WritesDepth, m.Discards, m.Extensions)
	}
}

func TestInputsAndOutputs(t *testing.T) {
	m := parse(t, compile(t, Vertex, `
		struct Pair { vec2 a; dvec3 b; };
		layout(location = 4) in mat3 model;
		layout(location = 0) in uvec2 idle;
		layout(location = 0, component = 2) out float late;
		layout(location = 1) out Block { vec3 normal; float unset[2]; vec2 uv; } block;
		layout(location = 8) out Pair pairs[2];
		void main() { block.normal = model[gl_VertexIndex]; block.uv.x = late; pairs[1].a.x = 1; gl_Position = vec4(0); }`), Vertex)
	var lines []string
	for _, v := range slices.Concat(m.Inputs, m.Outputs) {
		lines = append(lines, fmt.Sprintf("%d.%d+%d %s %s %v", v.Location, v.Component, v.Locations(), v.Type, v.Name, v.Used))
	}
	expectLines(t, lines, `
0.0+1 uvec2 idle false
4.0+3 mat3 model true
0.2+1 float late false
1.0+1 vec3 normal true
2.0+2 float[2] unset false
4.0+1 vec2 uv true
8.0+1 vec2 pairs[0].a true
9.0+2 dvec3 pairs[0].b false
11.0+1 vec2 pairs[1].a true
12.0+2 dvec3 pairs[1].b false`)
	if m.WritesPointSize {
		t.Error("gl_PerVertex declares the point size, but nothing stores to it")
	}
	if !parse(t, compile(t, Vertex, "void main() { gl_PointSize = 2; }"), Vertex).WritesPointSize {
		t.Error("the store to gl_PointSize was missed")
	}
}

func TestFragmentFacts(t *testing.T) {
	const outputs = "layout(location = 0, index = 1) out vec4 b; layout(location = 0) out vec4 a; layout(location = 0) in vec4 v;"
	for code, discards := range map[string]bool{
		"void f() { discard; } void main() { f(); }":                         true,
		"void main() { gl_SampleMask[0] = 1; }":                              true,
		"void main() { a = interpolateAtCentroid(v) * gl_SampleMaskIn[0]; }": false,
	} {
		m := parse(t, compile(t, Fragment, outputs+code, "--target-env=vulkan1.3"), Fragment)
		if m.Discards != discards || m.Inputs[0].Used == discards || m.Outputs[1].Index != 1 || m.Outputs[1].Name != "b" {
			t.Errorf("%s: discards %v, inputs %+v, outputs %+v", code, m.Discards, m.Inputs, m.Outputs)
		}
	}
}

func TestWorkgroup(t *testing.T) {
	for _, target := range []string{"vulkan1.1", "vulkan1.3"} {
		m := parse(t, compile(t, Compute, `
			layout(local_size_x = 8, local_size_y = 4, local_size_x_id = 0) in;
			layout(constant_id = 1) const int n = -3;
			shared bool flag;
			shared vec3 tile[gl_WorkGroupSize.x * 2 + (n < 0 ? -n : 9)];
			void main() { flag = true; tile[0] = vec3(0); }`, "--target-env="+target), Compute)
		if m.LocalSize != [3]uint32{8, 4, 1} || m.SharedBytes != 16+19*16 {
			t.Errorf("%s: size %v, shared bytes %d", target, m.LocalSize, m.SharedBytes)
		}
	}
}

func TestEitherByteOrder(t *testing.T) {
	code := compile(t, Compute, busyShader)
	want := parse(t, code, Compute)
	for word := range slices.Chunk(code, 4) {
		slices.Reverse(word)
	}
	if !reflect.DeepEqual(parse(t, code, Compute), want) {
		t.Error("the byte order changes the module")
	}
}

func TestZeroVariables(t *testing.T) {
	code := ZeroVariables(compile(t, Fragment, `
		layout(location = 0) out vec4 c;
		float global[2];
		void main() { vec4 local; c = local + global[1] + 1; }`), "")
	pipe(t, code, "spirv-val", "-")
	// The optimiser turns a read of a variable without a value into OpUndef.
	folded := string(pipe(t, pipe(t, code, "spirv-opt", "-O", "-o", "-", "-"), "spirv-dis", "-"))
	if strings.Contains(folded, "OpUndef") || strings.Count(string(pipe(t, code, "spirv-dis", "-")), "OpConstantNull") != 2 {
		t.Errorf("a variable is left undefined:\n%s", folded)
	}
}
