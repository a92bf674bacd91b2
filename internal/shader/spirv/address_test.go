package spirv

import (
	"fmt"
	"testing"
)

func TestAddresses(t *testing.T) {
	const declarations = `
		#extension GL_EXT_buffer_reference2 : require
		#extension GL_EXT_buffer_reference_uvec2 : require
		#extension GL_EXT_shader_explicit_arithmetic_types_int64 : require
		layout(buffer_reference) buffer Node;
		layout(buffer_reference) buffer Node { Node next; uint v[2]; };
		layout(push_constant) uniform P { Node from; Node to; uint i; uint64_t raw; uvec2 halves; };
		layout(binding = 0) buffer B { Node kept; uint j; };
		shared Node cached;
		Node same(Node n) { return n; }
		void put(Node n, uint value) { n.v[i] = value; }
		void get(out Node n) { n = from; }`
	for code, want := range map[string]string{
		"put(same(to), from.v[j]);":                     "[{0 true false} {1 false true}] false",
		"Node n; get(n); atomicAdd(n.v[0], 1);":         "[{0 true true}] false",
		"(i > 0 ? from : to).v[0] = 1;":                 "[{0 false true} {1 false true}] false",
		"Node(raw + 16 * uint64_t(j)).v[0] = 1;":        "[{3 false true}] false",
		"j = Node(halves).v[0] + (to + i).v[1];":        "[{1 true false} {4 true false}] false",
		"j = uint(uint64_t(from) == 0);":                "[] false",
		"j = from.next.v[0];":                           "[{0 true false}] false reads",
		"Node n = to; if (i > 0) n = kept; n.v[0] = 1;": "[{1 false true}] false writes",
		"cached = to; barrier(); cached.v[0] = 1;":      "[{1 false true}] false",
		"Node(uvec2(i, j)).v[0] = 1;":                   "[] true",
	} {
		m := parse(t, compile(t, Compute, declarations+"void main() {"+code+"}"), Compute)
		got := fmt.Sprint(m.Push.Addresses, m.Operations.UntracedAddress)
		if m.Operations.ReadsThroughStored {
			got += " reads"
		}
		if m.Operations.WritesThroughStored {
			got += " writes"
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", code, got, want)
		}
		if from := m.Push.Type.Members[0].Type; !from.Address || from.Name != "Node" || len(m.Referents) != 1 || m.Referents[0].Size() != 16 {
			t.Errorf("%s: the reference is %+v, and leads to %v", code, from, m.Referents)
		}
	}
}

func TestTexelBuffersInputAttachmentsAndRuntimeArrays(t *testing.T) {
	m := parse(t, compile(t, Fragment, `
		#extension GL_EXT_nonuniform_qualifier : require
		layout(binding = 0) uniform usamplerBuffer fetched;
		layout(binding = 1, rg32f) writeonly uniform imageBuffer stored;
		layout(binding = 2, input_attachment_index = 3) uniform subpassInputMS before;
		layout(binding = 3) uniform sampler2D all[];
		void main() { imageStore(stored, 0, subpassLoad(before, 0) + texture(all[nonuniformEXT(texelFetch(fetched, 0).x)], vec2(0))); }`), Fragment)
	expectLines(t, describeBindings(m), `
0.0 uniform texel buffer x1 Buffer uint used reads
0.1 storage texel buffer x1 Buffer Rg32f used writes
0.2 input attachment x1 SubpassData multisampled used reads
0.3 combined image sampler x0 2D used reads filtered`)
	if b := m.Bindings; !b[1].NonReadable || b[1].TexelComponents != 4 || b[2].Attachment != 3 || !b[3].DynamicIndex {
		t.Errorf("the bindings are %+v", b)
	}
}
