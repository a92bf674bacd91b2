# A texture. The file goes into a staging buffer that the CPU can write, is copied from there to
# the GPU's own memory, and is halved again and again into mip levels, all before the first frame.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}   # shaders work in linear light, and this encodes it

params:
  view: look_at(vec3(0, 1.6, 0), vec3(1.2, 0.8, -4), vec3(0, 1, 0))
  projection: perspective(radians(50), aspect, 0.1, 1000)
  haze: [1.0, 0.62, 0.36]

images:
  tiles: {file: assets/tiles.png, format: r8g8b8a8_srgb, mips: true}   # without mips the distance shimmers

meshes:
  ground: {shape: plane}

passes:
  - draw:
      name: sky
      fragment: |
        #version 450
        layout(push_constant) uniform Sky { vec3 haze; };
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;

        void main() { result = vec4(mix(vec3(0.06, 0.14, 0.3), haze, pow(min(uv.y / 0.28, 1), 2)), 1); }
  - draw:
      name: ground   # no clear, so it draws over the sky
      mesh: ground
      uniforms: {model: scale(vec3(600))}
      bind:
        albedo: {image: tiles, wrap: repeat, anisotropy: 8}   # anisotropy keeps it sharp at a slant
      vertex: shaders/mesh.vert
      fragment: |
        #version 450
        layout(binding = 1) uniform sampler2D albedo;
        layout(binding = 2) uniform Air { vec3 haze; float time; };
        layout(location = 0) in vec3 worldPosition;
        layout(location = 0) out vec4 result;

        void main() {
            vec3 color = texture(albedo, worldPosition.xz - vec2(0, 0.3 * time)).rgb;
            result = vec4(mix(color, haze, 1 - exp(-pow(length(worldPosition) / 45, 2))), 1);
        }
  - present

expect:
  - {pixel: [205, 410], color: "#e77052", tolerance: 0.03}   # nearby, the file's own colours
  - {pixel: [520, 450], color: "#2d9d8f", tolerance: 0.03}
  - {image: tiles, mip: 8, color: "#a2a696", tolerance: 0.03}   # the last level is their average
