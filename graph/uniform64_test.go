package graph_test

import (
	"encoding/binary"
	"math"
	"slices"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/spec"
)

func TestUniformsOf64BitsAreExact(t *testing.T) {
	scene, _ := spec.Parse("scene.yaml", []byte(`
params: {odd: 9007199254740993, same: odd, set: 0}
buffers: {out: {count: 2}}
passes:
  - compute:
      groups: [1]
      bind: {Out: out}
      uniforms: {pair: [0xffffffffffffffff, 18446744073709551613], least: -9223372036854775807, small: 2 + 3}
      shader: |
        #extension GL_ARB_gpu_shader_int64 : require
        layout(binding = 0) buffer Out { uint64_t sum; };
        layout(push_constant) uniform P { u64vec2 pair; int64_t least; uint64_t same, small, set; };
        void main() { sum = same; }
`))
	if err := scene.SetParam("set", "0xfffffffffffffff1"); err != nil {
		t.Fatal(err)
	}
	p, found := graph.New(scene).Compile(graph.Target{})
	if p == nil {
		t.Fatal(found)
	}
	_, calls := p.Frames[0].Steps[0].Pass.Work.Calls()
	got, want := make([]uint64, 6), []uint64{math.MaxUint64, math.MaxUint64 - 2, 1<<63 + 1, 1<<53 + 1, 5, math.MaxUint64 - 14}
	if _, err := binary.Decode(calls[0].Push.Data, binary.LittleEndian, got); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %x, want %x", got, want)
	}
}
