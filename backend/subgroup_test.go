package backend

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
)

const subgroupScene = `
buffers: {size: {type: uint, count: 1}}
expect: {buffer: size, min: 1}
passes:
  - compute:
      %s
      groups: 1
      bind: {Size: size}
      shader: |
        #extension GL_KHR_shader_subgroup_basic : require
        layout(binding = 0) buffer Size { uint size; };
        void main() { size = gl_SubgroupSize; }
`

// Each software driver has one subgroup size, which depends on the processor.
func TestOnlyASubgroupSizeThatTheDeviceHasIsRequired(t *testing.T) {
	run := func(g *graph.Graph) (uint32, error) {
		r, err := newHeadless(t, &strings.Builder{}, g).Headless(t.Context(), g, RenderOptions{})
		if err != nil {
			return 0, err
		}
		stepped := r.Step()
		data, err := r.Buffer("size")
		if err := errors.Join(stepped, err, r.Close()); err != nil {
			t.Fatal(err)
		}
		return binary.LittleEndian.Uint32(data), nil
	}
	requiring := func(size uint32) *graph.Graph {
		return load(t, fmt.Sprintf(subgroupScene, fmt.Sprint("subgroup_size: ", size)))
	}
	own, err := run(load(t, fmt.Sprintf(subgroupScene, "")))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := run(requiring(own)); got != own || err != nil {
		t.Errorf("required %d: got %d, %v", own, got, err)
	}
	_, err = run(requiring(128))
	if lack, ok := errors.AsType[*UnsupportedError](err); !ok || !strings.Contains(lack.Diagnostics[0].Message, "maxSubgroupSize") {
		t.Errorf("required 128: got %v", err)
	}
}
