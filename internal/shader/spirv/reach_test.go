package spirv

import (
	"fmt"
	"slices"
	"testing"
)

func TestReaches(t *testing.T) {
	const blocks = `
layout(binding = 1) buffer A { uint count; uint a[]; };
struct Item { vec2 at; uint id; };
layout(binding = 2) buffer B { Item b[]; };
uint shared_index;
void put(uint i) { a[i] = 1; }
void shrink(inout uint i) { if (count > 0) return; i = 0; }
void reset() { shared_index = 0; }
`
	for body, want := range map[string]string{
		"a[gl_GlobalInvocationID.x] = 7;":                                                      "[{0 1 1 [1 0 0] 0 true}]",
		"int i = int(gl_GlobalInvocationID.x); b[2 * i + 1].id = a[i];":                        "[{0 1 1 [1 0 0] 0 false} {0 2 0 [2 0 0] 1 true}]",
		"uvec3 id = gl_GlobalInvocationID; atomicAdd(a[id.x], a[id.y]);":                       "[{0 1 1 [0 1 0] 0 false} {0 1 1 [1 0 0] 0 true}]",
		"uint i = gl_GlobalInvocationID.x; if (count > 1) count--; put(i);":                    "[{0 1 1 [1 0 0] 0 true}]",
		"ivec2 p = ivec2(gl_GlobalInvocationID.yx); a[p.x * 5 + p.y] = 7;":                     "[{0 1 1 [1 5 0] 0 true}]",
		"uvec2 p = uvec2(3, gl_GlobalInvocationID.z); a[p.x + p.y] = 7;":                       "[{0 1 1 [0 0 1] 3 true}]",
		"uvec3 id = gl_GlobalInvocationID; id.y = count; a[id.y * 5 + id.x] = 7;":              "[]",
		"uvec3 id = gl_GlobalInvocationID; id[count] = 0; a[id.x] = 7;":                        "[]",
		"uvec3 id = gl_GlobalInvocationID; a[id.y * id.x] = 7;":                                "[]",
		"uint i = gl_GlobalInvocationID.x; if (i >= count) return; a[i] = 7;":                  "[]",
		"uint i = gl_GlobalInvocationID.x; if (i < count) a[i] = 7;":                           "[]",
		"uint i = gl_GlobalInvocationID.x; if (i >= count) i = 0; a[i] = 7;":                   "[]",
		"uint i = gl_GlobalInvocationID.x; i %= count; a[i] = 7;":                              "[]",
		"uint i = gl_GlobalInvocationID.x; shrink(i); a[i] = 7;":                               "[]",
		"for (uint i = gl_GlobalInvocationID.x; i < count; i += 64) a[i] = 7;":                 "[]",
		"a[min(gl_GlobalInvocationID.x, count)] = 7;":                                          "[]",
		"shared_index = gl_GlobalInvocationID.x; if (count > 0) reset(); a[shared_index] = 7;": "[]",
	} {
		reaches := parse(t, compile(t, Compute, blocks+"void main() {"+body+"}"), Compute).Reaches()
		if got := fmt.Sprint(slices.Compact(reaches)); got != want {
			t.Errorf("%s reaches %s, want %s", body, got, want)
		}
	}
}

func TestCastsFloatBits(t *testing.T) {
	for body, want := range map[string]bool{"f = uintBitsToFloat(u);": true, "f = float(int(u));": false} {
		module := parse(t, compile(t, Compute, "layout(binding = 0) buffer A { uint u; float f; }; void main() {"+body+"}"), Compute)
		if module.CastsFloatBits() != want {
			t.Errorf("%s: want %t", body, want)
		}
	}
}
