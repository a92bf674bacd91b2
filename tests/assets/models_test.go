package assets

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/content/glb"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/report"
)

type object = glb.Object

// halves returns a PNG that is grey on the left, and clear green on the right. It is large enough to be released after an upload.
func halves() []byte {
	picture := image.NewNRGBA(image.Rect(0, 0, 1024, 512))
	picture.Pix = bytes.Repeat([]byte(strings.Repeat("\x80\x80\x80\xff", 512)+strings.Repeat("\x00\xff\x00\x00", 512)), 512)
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	return file.Bytes()
}

// stripes returns a model of four stripes, from left to right. The last two face away, and only the last is double-sided.
func stripes() string {
	var model glb.Writer
	add := func(left, width float64, material, node object) {
		model.AddNode(glb.Grid{Across: 1, Down: 1, At: func(u, v float64) (position, normal [3]float64) {
			return [3]float64{left + width*u, 2 - 4*v, 0}, [3]float64{0, 0, 1}
		}}, material, node)
	}
	factors := func(color ...float64) object { return object{"baseColorFactor": color, "roughnessFactor": 0.2} }
	// Its coordinates run from 1 to 2, so a sampler that does not repeat shows only the last texel.
	picture := object{"index": model.AddTexture(halves()),
		"extensions": object{"KHR_texture_transform": object{"offset": []int{1, 0}}}}
	add(-1, 1, object{"pbrMetallicRoughness": factors(1, 0, 0, 1), "emissiveFactor": []float64{0, 0, 0.6}}, object{"scale": []int{-1, 1, 1}})
	add(1, 1, object{"pbrMetallicRoughness": object{"baseColorTexture": picture, "metallicRoughnessTexture": picture}, "alphaMode": "MASK"}, object{})
	add(3, -1, object{"pbrMetallicRoughness": factors(0, 0, 1, 1)}, object{})
	add(4, -1, object{"pbrMetallicRoughness": factors(1, 1, 0, 1), "doubleSided": true}, object{})
	return string(model.Bytes("KHR_texture_transform"))
}

func modelFiles() map[string]string {
	files := map[string]string{
		"stripes.glb": stripes(),
		// It returns to its first material, and lies far from the origin.
		"stripes.obj": "mtllib stripes.mtl\nv 900 0 0\nv 901 0 0\nv 903 0 0\nv 904 0 0\nv 900 4 0\nv 901 4 0\nv 903 4 0\nv 904 4 0\n" +
			"vt 0 0\nusemtl a\nf 1 2 6 5\nusemtl b\nf 2/1 3/1 7/1 6/1\nusemtl a\nf 3 4 8 7\n",
		"stripes.mtl": "newmtl a\nKd 1 0 0\nnewmtl b\nKd 1 1 1\nmap_Kd blue.png\n",
		"blue.png":    row("0000ffff"),
		"lost.obj":    "mtllib lost.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n",
		"flat.vert": `#version 450
layout(location = 0) in vec3 position;
layout(location = 1) in vec2 uv;
layout(location = 2) in vec4 tangent;
layout(location = 0) out vec2 at;
layout(location = 1) out vec4 along;
void main() { gl_Position = vec4(2 * position.x, -2 * position.y, 0.5, 1); at = uv; along = tangent; }`,
	}
	files["counting.vert"] = strings.Replace(files["flat.vert"], "void main() {",
		"layout(binding = 5) buffer Count { uint count; };\nvoid main() { atomicAdd(count, 1);", 1)
	return files
}

// shows is a scene that draws a model 16 pixels wide, with more keys for the draw and a fragment shader's statements.
func shows(file, keys, statements string) string {
	return fmt.Sprintf(`window: {size: [16, 4]}
swapchain: {formats: r8g8b8a8_unorm}
meshes: {model: {file: %s, fit: true}}
passes:
  - draw:
      mesh: model
      vertex: flat.vert
      %s
      fragment: |
        layout(location = 0) in vec2 at;
        layout(location = 1) in vec4 along;
        layout(location = 0) out vec4 c;
        layout(binding = 0) uniform Material { vec4 base_color; vec3 emissive; float roughness, alpha_cutoff; };
        layout(binding = 1) uniform sampler2D base_color_texture;
        layout(binding = 2) uniform texture2D metallic_roughness_texture;
        layout(binding = 3) uniform sampler smoothly;
        layout(binding = 4) uniform sampler2D normal_texture;
        layout(binding = 5) buffer Count { uint count; };
        void main() { %s; }
  - present
`, file, keys, statements)
}

func countsVertices(scene string) string {
	return strings.Replace(scene, "flat.vert", "counting.vert", 1)
}

// columns expects a colour in each of some columns of pixels.
func columns(colors map[int]string) string {
	text := "expect:\n"
	for x, color := range colors {
		text += fmt.Sprintf("  - {pixel: [%d, 2], color: [%s], tolerance: 0.01}\n", x, color)
	}
	return text
}

const (
	colored   = "c = base_color * texture(base_color_texture, at)"
	unchanged = "c = vec4(1)"
)

func TestMaterialsOnTheDriver(t *testing.T) {
	const black, white, red, blue, yellow = "0, 0, 0", "1, 1, 1", "1, 0, 0", "0, 0, 1", "1, 1, 0"
	stack.Each(t, func(t *testing.T, on stack.Stack) {
		pass(t, on, map[string]string{
			"colors.yaml": shows("stripes.glb", "", colored+"; c.rgb += emissive; if (c.a < alpha_cutoff) discard") +
				columns(map[int]string{1: "1, 0, 0.6", 4: "0.216, 0.216, 0.216", 7: black, 9: blue, 14: yellow}),
			"linear.yaml": shows("stripes.glb", "", "c = roughness * texture(sampler2D(metallic_roughness_texture, smoothly), at)") +
				columns(map[int]string{1: "0.2, 0.2, 0.2", 4: "0.502, 0.502, 0.502"}),
			"normals.yaml": shows("stripes.glb", "", "c = vec4(along.x, texture(normal_texture, at).yz, 1)") +
				columns(map[int]string{4: "1, 0.5, 1", 1: "0, 0.5, 1"}),
			"sides.yaml":  shows("stripes.glb", "cull: back", unchanged) + columns(map[int]string{1: white, 4: white, 9: black, 14: white}),
			"fronts.yaml": shows("stripes.glb", "cull: front", colored) + columns(map[int]string{1: black, 9: blue, 14: yellow}),
			"range.yaml": shows("stripes.glb", "first_vertex: 12\n      vertices: 6", colored) +
				columns(map[int]string{1: black, 9: blue, 14: black}),
			"sampler.yaml": shows("stripes.glb", "bind: {base_color_texture: {wrap: clamp_to_edge}}", colored) +
				columns(map[int]string{1: red, 4: "0, 1, 0"}),
			"given.yaml": "params: {base_color: [1, 1, 0.4, 1]}\nimages: {own: {file: blue.png}}\n" +
				shows("stripes.glb", "bind: {base_color_texture: own}", colored) + columns(map[int]string{1: "0, 0, 0.4", 4: "0, 0, 0.4"}),
			"loose.yaml": `window: {size: [16, 4]}
meshes: {model: {file: stripes.obj, fit: true}}
passes:
  - draw:
      mesh: model
      vertex: flat.vert
      fragment: |
        uniform vec3 base_color;
        uniform sampler2D base_color_texture;
        void main() { gl_FragColor = vec4(base_color, 1) * texture2D(base_color_texture, vec2(0.5)); }
  - present
` + columns(map[int]string{1: red, 8: blue}),
			"fragments.yaml": "buffers: {b: {count: 1, type: uint, fill: 0}}\n" +
				shows("stripes.glb", "bind: {Count: b}", colored+"; atomicAdd(count, 1)") +
				columns(map[int]string{1: red, 9: blue}) + "  - {buffer: b, values: [64]}\n",
			"vertices.yaml": "buffers: {b: {count: 1, type: uint, fill: 0}}\n" + countsVertices(shows("stripes.glb", "bind: {Count: b}", colored)) +
				"expect: {buffer: b, min: 16, max: 24}\n",
			"obj.yaml": shows("stripes.obj", "", colored) + columns(map[int]string{1: red, 8: blue, 14: red}),
		}, modelFiles())
	})
}

func TestBrokenModelHasOneError(t *testing.T) {
	if _, found := compile(write(t, modelFiles()), shows("absent.glb", "", colored)); len(found) != 1 ||
		!strings.Contains(found[0].Message, "absent.glb") {
		t.Error(describe(found))
	}
}

func TestCallsOfAModel(t *testing.T) {
	folder := write(t, modelFiles())
	for _, test := range []struct {
		scene string
		calls int
		want  string
	}{
		{shows("stripes.glb", "", colored), 4, ""},
		{shows("stripes.glb", "", unchanged), 1, ""},
		{shows("stripes.obj", "", colored), 2, ""},
		{shows("lost.obj", "", unchanged), 1, ""},
		{shows("lost.obj", "", colored), 1, "lost.mtl"},
		{"buffers: {b: {count: 5, fill: 0}}\n" + shows("stripes.glb", "indirect: b", unchanged), 1, ""},
		{"buffers: {b: {count: 5, fill: 0}}\n" + shows("stripes.glb", "indirect: b", colored), 0, "an indirect draw cannot be split"},
		{"buffers: {b: {count: 1, fill: 0}}\n" + shows("stripes.glb", "bind: {Count: b}", colored+"; atomicAdd(count, 1)"), 4, ""},
		{"buffers: {b: {count: 1, fill: 0}}\n" + countsVertices(shows("stripes.glb", "bind: {Count: b}", colored+"; atomicAdd(count, 1)")),
			0, "each would write b"},
	} {
		compiled, found := compile(folder, test.scene)
		calls, text := 0, describe(found)
		if compiled != nil {
			calls = len(compiled.Frames[0].Steps[0].Pass.Work.(*plan.Draw).Objects)
		}
		if calls != test.calls || !strings.Contains(text, test.want) || (text == "") != (test.want == "") {
			t.Errorf("%d calls and %s\nwant %d and %q, for\n%s", calls, text, test.calls, test.want, test.scene)
		}
	}
}

func TestThePlanShowsABarrierBetweenCalls(t *testing.T) {
	folder := write(t, modelFiles())
	for statements, want := range map[string]bool{colored: true, unchanged: false} {
		compiled, found := compile(folder, "buffers: {b: {count: 1, fill: 0}}\n"+
			shows("stripes.glb", "bind: {Count: b}", statements+"; atomicAdd(count, 1)"))
		if compiled == nil {
			t.Fatal(describe(found))
		}
		uses := report.NewOutline(compiled).Passes[0].Uses
		if got := slices.ContainsFunc(uses, func(u report.Use) bool { return strings.Contains(u.Detail(), "between the calls") }); got != want {
			t.Errorf("%s: got %v", statements, uses)
		}
	}
}
