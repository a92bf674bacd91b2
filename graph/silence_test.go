package graph_test

// Scenes that are accepted, and may not do what they seem to.

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

const (
	readsUints = `{compute: {groups: 1, bind: {A: a}, shader: "layout(binding = 0) buffer A { uint a[]; };\nvoid main() { a[0]++; }"}}`
	castsUints = `{compute: {groups: 1, bind: {A: a}, shader: "layout(binding = 0) buffer A { uint a[]; };\n` +
		`void main() { a[0] = uint(uintBitsToFloat(a[0])); }"}}`
	readsVec4s = `{compute: {groups: 1, bind: {A: a}, shader: "layout(binding = 0) buffer A { vec4 a[]; };\nvoid main() { a[0]++; }"}}`
	readsVec3s = `{compute: {groups: 1, bind: {A: a}, shader: "layout(binding = 0) buffer A { vec3 a[]; };\nvoid main() { a[0]++; }"}}`
	movesWords = `{compute: {groups: 1, bind: {A: a, B: b}, shader: "layout(binding = 0) buffer A { uint a[]; };\n` +
		`layout(binding = 1) buffer B { uint b[]; };\nvoid main() { b[0] = a[0]; }"}}`
	unguarded = `{compute: {over: a, bind: {A: a}, shader: "layout(local_size_x = 8) in;\nlayout(binding = 0) buffer A { uint a[]; };\n` +
		`void main() { a[gl_GlobalInvocationID.x] = 1; }"}}`
	unguardedRows = `{compute: {groups: 1, bind: {A: a}, shader: "layout(local_size_x = 8, local_size_y = 8) in;\n` +
		`layout(binding = 0) buffer A { uint a[]; };\nvoid main() { a[gl_GlobalInvocationID.y * 5 + gl_GlobalInvocationID.x] = 1; }"}}`
	drawsPoints = `{draw: {%s, vertex: "layout(location = 0) in vec3 position;\nvoid main() { gl_Position = vec4(position, 1); }", ` +
		`fragment: "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"}}, present`
)

func TestDoubtfulBuffersGetAWarning(t *testing.T) {
	draw := func(keys string) string { return fmt.Sprintf(drawsPoints, keys) }
	cube := draw("mesh: cube, indirect: a") + "]\nmeshes: {cube: {shape: cube}}\nx-end: ["
	for _, c := range []struct{ buffers, passes, want string }{
		{"a: {data: [3]}", readsUints, ""},
		{"a: {data: [0.5]}", readsUints, "a has no type, so this is stored as floats, but line 2 takes it for uint"},
		{"a: {data: [0.5], type: float}", readsUints, ""},
		{"a: {count: 1, fill: 3}", castsUints, "stored as floats"},
		{"a: {count: 1}", "{clear: {buffer: a, value: -1}}, " + readsUints, "stored as floats"},
		{"a: {count: 1}", "{clear: {buffer: a}}, " + castsUints, ""},
		{"a: {data: [3]}, b: {count: 1, type: float}", movesWords, "stored as floats"},
		{"a: {data: [1, 2, 3, 4]}", readsUints + ", " + readsVec4s, ""},
		{"a: {data: [3]}, b: {count: 1, type: uint}", "{copy: {from: a, to: b}}", "stored as floats"},

		{"a: {elements: 3}", readsVec4s + ", " + draw("vertices: 3, attributes: {position: a}"), "12 bytes apart, and the elements of a are 16"},
		{"a: {elements: 3}", readsVec4s + ", " + draw("vertices: 3, attributes: {position: {buffer: a, stride: 12}}"), ""},

		{"a: {data: [1, 2, 3, 4, 5, 6]}", readsVec3s, "the data of a is in threes, and the shader's array has one vec3 every 16 bytes"},
		{"a: {data: [[1, 2, 3], [1, 2, 3], [1, 2, 3], [1, 2, 3]]}", readsVec3s, "in threes"},
		{"a: {data: [1, 2, 3, 0, 1, 2, 3, 0, 1, 2, 3, 0]}", readsVec3s, ""},
		{"a: {elements: [[1, 2, 3], [4, 5, 6]]}", readsVec3s, ""},

		{"a: {type: uint, count: 13}", unguarded, "the last writes element 15 of a, which has 13"},
		{"a: {type: uint, count: 16}", unguarded, ""},
		{"a: {type: uint, count: 25}", unguardedRows, "8x8x1 invocations, in whole groups, and the last writes element 42 of a, which has 25"},
		{"a: {type: uint, count: 43}", unguardedRows, ""},

		{"a: {type: uint, data: [36, 1, 0, 0, 0]}", cube, ""},
		{"a: {type: uint, data: [36, 1, 1, 0, 0]}", cube, "command 0 of a reads index 36, and cube.indices has 36"},
		{"a: {type: uint, data: [36, 1, 0, 1, 0]}", cube, "reads vertex 24"},
		{"a: {type: uint, data: [99, 1, 0, 0, 0]}", readsUints + ", " + cube, ""},
		{"a: {type: uint, data: [3, 2, 0, 1]}, b: {count: 6}", draw("indirect: a, attributes: {position: {buffer: b, per: instance}}"), "reads instance 2"},
		{"a: {type: uint, count: 4}, b: {count: 3}, n: {type: uint, data: [2]}",
			draw("indirect: {buffer: a, count: n}, attributes: {position: b}"), "n asks for 2 draws, and a has room for 1"},
		{"a: {data: [1, 1.5]}", "{copy: {from: a, to: z}}]\nimages: {z: {size: [2, 1], format: d32_sfloat, persistent: true}}\nx-end: [", "1.5 for texel 1"},
	} {
		text := fmt.Sprintf("buffers: {%s}\npasses: [%s]", c.buffers, c.passes)
		scene, found := spec.Parse("scene.yaml", []byte(text))
		if len(found) > 0 {
			t.Fatal(found, text)
		}
		p, found := graph.New(scene).Compile(checked)
		if p == nil || len(found) != min(len(c.want), 1) || !strings.Contains(fmt.Sprint(found), c.want) {
			t.Errorf("got %v, want %q of\n%s", found, c.want, text)
		}
	}
}

func TestAConstantDispatchIsHeldToTheDevice(t *testing.T) {
	scene, _ := spec.Parse("scene.yaml", []byte("buffers: {a: {count: 1}, n: {type: uint, data: [1, 70000, 2]}}\npasses: ["+
		strings.Replace(readsUints, "groups: 1", "indirect: n", 1)+"]"))
	p, _ := graph.New(scene).Compile(checked)
	for _, need := range p.Needs {
		if need.Need.Limit == "maxComputeWorkGroupCount" && fmt.Sprint(need.Need.Value) == "[1 70000 2]" {
			return
		}
	}
	t.Errorf("got %v", p.Needs)
}

func TestAConditionThatChangesAFormatGetsAWarning(t *testing.T) {
	const text = `
params: {on: false}   # a name that YAML 1.1 takes for true
images: {kept: {persistent: true, format: [r32_uint, r32_sfloat]}, seen: {persistent: true, format: r32_uint}}
passes:
  - clear: {image: kept, once: true}
  - copy: {from: kept, to: seen}
  - draw: {if: on, color: kept, fragment: "layout(location = 0) out float c;\nvoid main() { c = 1; }"}
`
	for _, change := range []string{"input: [{frame: 1, set: {on: true}}]", "controls: {on: {}}"} {
		scene, found := spec.Parse("scene.yaml", []byte(text+change))
		g := graph.New(scene)
		found = append(append(found, g.CheckInput(graph.Target{})...), g.CheckControls()...)
		if len(found) != 1 || found.HasErrors() || !strings.Contains(found[0].Message, "kept changes from r32_uint to r32_sfloat, and loses its contents") {
			t.Errorf("with %s: got %v", change, found)
		}
	}
}
