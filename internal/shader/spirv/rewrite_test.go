package spirv

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

func validate(t *testing.T, m *Module, options ...string) {
	t.Helper()
	pipe(t, encode(m.Words), "spirv-val", append(options, "--target-env", "vulkan1.1", "-")...)
}

func TestArraysOfArraysGetOneDimension(t *testing.T) {
	m := parse(t, compile(t, Compute, `
		layout(binding = 0) buffer B { float v[2]; } b[2][3];
		layout(binding = 1) uniform sampler2D s[2][2][2];
		layout(binding = 2) uniform sampler2D idle[2][2];
		void main() { b[1][2].v[1] = textureLod(s[1][gl_WorkGroupID.x][int(gl_WorkGroupID.y)], vec2(0), 0).x; }`, "-w"), Compute)
	validate(t, m)
	var lines []string
	for _, b := range m.Bindings {
		lines = append(lines, fmt.Sprint(b.Name, " ", b.Count, b.Nested, b.DynamicIndex, b.Writes))
	}
	expectLines(t, lines, "\nb 6 false false true\ns 8 false true false\nidle 4 false false false")
}

func offsets(b Binding) (all []int) {
	for _, member := range b.Type.Members {
		all = append(all, member.Offset)
	}
	return all
}

// Each block must come out as the compiler lays it out when the length is a plain number.
func TestSpecializedBlocksAreLaidOutAgain(t *testing.T) {
	const source = `
		#extension GL_EXT_scalar_block_layout : require
		%s
		layout(binding = 0) uniform A { float k[n + 1]; float after; vec3 v; float last; } a;
		layout(binding = 1) buffer B { float k[n + 1]; float after; vec4 v; vec2 more[n]; float rest[]; } b;
		layout(binding = 2, scalar) buffer C { float k[n + 1]; vec4 v; } c;
		void main() { b.after = a.after + c.v.x; }`
	original := parse(t, compile(t, Compute, fmt.Sprintf(source, "layout(constant_id = 4) const int n = 2;")), Compute)
	specialized, err := original.Specialize(map[uint32]uint64{4: 5})
	if err != nil {
		t.Fatal(err)
	}
	for n, m := range map[int]*Module{2: original, 5: specialized} {
		validate(t, m, "--scalar-block-layout")
		for i, want := range parse(t, compile(t, Compute, fmt.Sprintf(source, fmt.Sprintf("const int n = %d;", n))), Compute).Bindings {
			if got := offsets(m.Bindings[i]); !slices.Equal(got, offsets(want)) {
				t.Errorf("with n = %d, %s has the offsets %v, want %v", n, want.Block, got, offsets(want))
			}
		}
	}
}

func TestSpecialize(t *testing.T) {
	describe := func(m *Module) (lines []string) {
		for _, c := range m.Constants {
			lines = append(lines, fmt.Sprintf("%d %s %s %#x", c.ID, c.Type, c.Name, c.Bits))
		}
		return append(lines, fmt.Sprint(m.LocalSize, m.SharedBytes, m.Bindings[0].Count))
	}
	for _, target := range []string{"vulkan1.1", "vulkan1.3"} {
		m := parse(t, compile(t, Compute, `
			#extension GL_EXT_shader_explicit_arithmetic_types : require
			layout(local_size_x_id = 0, local_size_y = 2) in;
			layout(constant_id = 1) const bool wide = false;
			layout(constant_id = 2) const double scale = 1;
			layout(constant_id = 3) const int16_t small = -2s;
			layout(binding = 0) buffer B { double d; } b[wide ? 4 : 2];
			shared uint counts[gl_WorkGroupSize.x];
			void main() { counts[0] = 1; b[0].d = scale + small; }`, "--target-env="+target), Compute)
		before := slices.Clone(m.Words)
		other, err := m.Specialize(map[uint32]uint64{0: 8, 1: 1, 2: math.Float64bits(0.5), 3: 0xfffd})
		if err != nil {
			t.Fatal(err)
		}
		expectLines(t, describe(m), "\n0 uint  0x1\n1 bool wide 0x0\n2 double scale 0x3ff0000000000000\n3 int16_t small 0xfffe\n[1 2 1] 4 2")
		expectLines(t, describe(other), "\n0 uint  0x8\n1 bool wide 0x1\n2 double scale 0x3fe0000000000000\n3 int16_t small 0xfffd\n[8 2 1] 32 4")
		pipe(t, encode(other.Words), "spirv-val", "--target-env", target, "-")
		if other.Hash == m.Hash || !slices.Equal(before, m.Words) {
			t.Error("the two modules are not apart")
		}
		if _, err := m.Specialize(map[uint32]uint64{0: 0}); err == nil || !strings.Contains(err.Error(), "length 0") {
			t.Errorf("a workgroup of no invocations gives %v", err)
		}
	}
}
