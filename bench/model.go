//go:build linux

package main

// The rows of a large glTF model.

import "encoding/json"

const modelScene = `meshes: {model: {file: model.glb, fit: true}}
images: {depth: {}}
passes:
  - draw:
      color: {image: swapchain, clear: [0, 0, 0]}
      depth: {image: depth, clear: 1}
      mesh: model
      vertex: |
        layout(location = 0) in vec3 position;
        layout(location = 1) in vec3 normal;
        layout(location = 2) in vec2 uv;
        layout(location = 0) out vec3 at;
        void main() { gl_Position = vec4(2 * position.xy, position.z + 0.5, 1); at = vec3(uv, normal.z); }
      fragment: |
        layout(binding = 0) uniform sampler2D base_color_texture;
        layout(binding = 1) uniform sampler2D metallic_roughness_texture;
        layout(binding = 2) uniform sampler2D normal_texture;
        layout(binding = 3) uniform sampler2D occlusion_texture;
        layout(binding = 4) uniform sampler2D emissive_texture;
        layout(location = 0) in vec3 at;
        layout(location = 0) out vec4 color;
        void main() {
          color = texture(base_color_texture, at.xy) + texture(metallic_roughness_texture, at.xy) + texture(normal_texture, at.xy);
          color = (color + texture(occlusion_texture, at.xy) + texture(emissive_texture, at.xy)) * at.z / 5;
        }
  - present
`

func largeModel(r *rig) []row {
	r.run("go", "build", "-C", r.root, "-o", r.folder, "./bench/model")
	r.run("./model", "write")
	r.write("model.yaml", modelScene)
	var plan struct{ Images, Buffers []struct{ Bytes float64 } }
	check(json.Unmarshal([]byte(r.output("./vkrun", "plan", "model.yaml", "--format", "json")), &plan))
	var onDevice float64
	for _, resource := range append(plan.Images, plan.Buffers...) {
		onDevice += resource.Bytes
	}
	if onDevice < 10*2048*2048*4 {
		fail("the plan gives the model %s, which is less than its textures", mebibytes.text(onDevice))
	}
	ours, decoding := r.compare(r.job("./vkrun", "render", "model.yaml", "-o", "model.png"), r.job("./model", "decode"))
	return []row{
		{"first frame of a glTF, 1,000,000 triangles and ten 2048x2048 PNGs", "1.5 times decoding those, plus 1 s", milliseconds,
			ours.wall(), decoding.each(func(u usage) float64 { return 1.5*u.wall + 1 }), atMost(1)},
		{"peak memory of that run", "its images and buffers", mebibytes, ours.peak(), ours.each(func(usage) float64 { return onDevice }), atMost(3)},
	}
}
