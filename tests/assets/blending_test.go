package assets

import (
	"fmt"
	"testing"

	"github.com/vkrun/vkrun/internal/content/glb"
	"github.com/vkrun/vkrun/internal/testkit/stack"
)

func TestBlendedMaterialsHideNothing(t *testing.T) {
	colored := func(mode string, color ...float64) object {
		return object{"alphaMode": mode, "pbrMetallicRoughness": object{"baseColorFactor": color}}
	}
	var panes, wall glb.Writer
	pane(&panes, 0.25, colored("BLEND", 0, 0, 0, 0.5))
	pane(&panes, 0.5, colored("BLEND", 0, 0, 0, 0.5))
	pane(&wall, 0.75, colored("OPAQUE", 1, 0, 0, 1))
	// The wall is the furthest, and is listed last.
	scene := func(colorKeys, depthKeys, color string, depth float64) string {
		return fmt.Sprintf(`window: {size: [4, 4]}
images: {picture: {format: rgba16f}, depth: {format: d16_unorm}}
meshes: {panes: {file: panes.glb}, wall: {file: wall.glb}}
passes:
  - draw:
      color: {image: picture, clear: [1, 1, 1]%s}
      depth: {image: depth, clear: 1%s}
      objects: [{mesh: panes}, {mesh: wall}]
      vertex: |
        layout(location = 0) in vec3 position;
        void main() { gl_Position = vec4(2 * position.xy - 1, position.z, 1); }
      fragment: |
        layout(binding = 0) uniform Material { vec4 base_color; };
        layout(location = 0) out vec4 c;
        void main() { c = base_color; }
expect: [{image: picture, color: [%s]}, {image: depth, min: %v, max: %[4]v, tolerance: 0.001}]
`, colorKeys, depthKeys, color, depth)
	}
	stack.Each(t, func(t *testing.T, on stack.Stack) {
		pass(t, on, map[string]string{
			"blended.yaml":   scene(", blend: alpha", "", "0.25, 0, 0", 0.75),
			"written.yaml":   scene(", blend: alpha", ", write: true", "0.5, 0.5, 0.5", 0.25),
			"unblended.yaml": scene("", "", "0, 0, 0", 0.25),
		}, map[string]string{"panes.glb": string(panes.Bytes()), "wall.glb": string(wall.Bytes())})
	})
}
