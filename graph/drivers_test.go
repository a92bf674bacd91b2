package graph_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/spec"
)

func TestLayeredWireframesAreRefusedOnlyOnLavapipe(t *testing.T) {
	const text = `
images: {a: {size: [8, 8], layers: 3}}
expect: {image: a, max: 1}
passes:
  - draw:
      color: a
      polygon: %s
      vertices: 3
      vertex: |
        #extension GL_ARB_shader_viewport_layer_array : require
        void main() { gl_Position = vec4(gl_VertexIndex); gl_Layer = 1; }
      fragment: |
        layout(location = 0) out vec4 c;
        void main() { c = vec4(1); }
`
	for _, c := range []struct {
		device, polygon string
		refused         bool
	}{{"llvmpipe", "line", true}, {"llvmpipe", "fill", false}, {"another", "line", false}} {
		scene, _ := spec.Parse("scene.yaml", fmt.Appendf(nil, text, c.polygon))
		var target graph.Target
		target.Setting.Device = &caps.Device{Name: c.device}
		_, found := graph.New(scene).Compile(target)
		if refused := slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return d.Line == 7 && strings.Contains(d.Message, "wrong layer") }); refused != c.refused {
			t.Errorf("%+v: got %v", c, found)
		}
	}
}
