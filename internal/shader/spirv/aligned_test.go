package spirv

import (
	"slices"
	"testing"
)

// storedAlignments returns what each store through an address promises, in the order of the code.
func storedAlignments(t *testing.T, m *Module) (promised []uint32) {
	x, err := newIndex(m.Words)
	if err != nil {
		t.Fatal(err)
	}
	for _, in := range instructions(x.words, headerWords, len(x.words)) {
		if in.op() == opStore && x.storageClass(in[1]) == classPhysicalBuffer {
			promised = append(promised, in.word(4))
		}
	}
	return promised
}

func TestAnAccessThroughAnAddressPromisesWhatHolds(t *testing.T) {
	const declarations = `
		#extension GL_EXT_buffer_reference : require
		layout(buffer_reference, buffer_reference_align = 4) buffer Loose { uint n; };
		layout(buffer_reference) buffer R { uint count; double wide; vec4 v; mat4 m; Loose from; Loose to; };
		layout(push_constant) uniform P { R r; int i; };`
	for code, allowed := range map[string][]uint32{
		"r.count++;":                {4, 16},
		"r.to = r.from;":            {8},
		"r.wide++;":                 {8},
		"r.v.yw++;":                 {4},
		"uaddCarry(i, 2, r.count);": {4, 16},
		"r.m[i].y++;":               {4},
	} {
		m := parse(t, compile(t, Compute, declarations+"void main() {"+code+"}"), Compute)
		got := storedAlignments(t, m)
		if len(got) == 0 || slices.ContainsFunc(got, func(n uint32) bool { return !slices.Contains(allowed, n) }) {
			t.Errorf("%s promises %v, and may promise %v", code, got, allowed)
		}
		if m.Operations.UnderAligned {
			t.Errorf("%s counts as aligned too loosely", code)
		}
		pipe(t, encode(m.Words), "spirv-val", "--target-env", "vulkan1.1", "-")
	}
}

func TestATruePromiseOfAlignmentIsKept(t *testing.T) {
	m := parse(t, compile(t, Compute, `
		#extension GL_EXT_buffer_reference : require
		layout(buffer_reference) buffer R { vec4 first; vec4 second; };
		layout(push_constant) uniform P { R r; };
		void main() { r.second = vec4(1); }`), Compute)
	if got := storedAlignments(t, m); !slices.Equal(got, []uint32{16}) {
		t.Errorf("the store promises %v", got)
	}
}

func TestAReferencedBlockMakesRoomForItsArray(t *testing.T) {
	m := parse(t, compile(t, Compute, `
		#extension GL_EXT_buffer_reference : require
		layout(constant_id = 0) const int n = 4;
		layout(buffer_reference) buffer Tight { uint items[n]; uint tail; };
		layout(buffer_reference, std140) buffer Padded { uint items[n + 1]; uint tail; };
		layout(push_constant) uniform P { Tight tight; Padded padded; };
		void main() { tight.tail = padded.tail; }`), Compute)
	m, err := m.Specialize(map[uint32]uint64{0: 5})
	if err != nil {
		t.Fatal(err)
	}
	tight := m.Referents[0].Members[1].Offset
	padded := m.Referents[1].Members[1].Offset
	if tight != 20 || padded != 96 {
		t.Errorf("the tails are at %d and %d", tight, padded)
	}
	if got := storedAlignments(t, m); !slices.Equal(got, []uint32{4}) {
		t.Errorf("the store to byte 20 promises %v", got)
	}
}
