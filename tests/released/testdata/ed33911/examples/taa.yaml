# Temporal anti-aliasing: each frame looks through another point of every pixel, and is blended into
# the frames before, which are found again through the last frame's camera. The left half shows one frame alone.
window: {size: [480, 360]}
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set divide=0
  divide: 0.5
  spokes: 36
  orbit: 0.4 + 0.1 * time
  view: look_at(vec3(6 * sin(orbit), 3, 6 * cos(orbit)), vec3(0, 0.55, 0), vec3(0, 1, 0))
  lens: perspective(radians(32), aspect, 1, 20)
  jitter: (fract(frame * vec2(0.7549, 0.5698) + 0.5) - 0.5) / resolution   # covers the pixel evenly
  projection: translate(vec3(2 * jitter, 0)) * lens

images:
  color: {format: rgba16f}
  depth: {format: [d32_sfloat, d16_unorm]}
  smooth: {format: rgba16f, history: true}

meshes:
  box: {shape: cube}
  knot: {file: assets/knot.obj}

passes:
  - draw:
      color: {image: color, clear: [0.007, 0.008, 0.012]}
      depth: {image: depth, clear: 1}
      vertex: shaders/mesh.vert
      fragment: shaders/matte.frag
      mesh: knot
      uniforms: {tint: [0.9, 0.3, 0.1], model: "translate(vec3(0, 0.9, 0)) * scale(vec3(1.7))"}
  - repeat:   # a cage of rods about a pixel thick
      count: spokes
      passes:
        - draw:
            color: color
            depth: depth
            vertex: shaders/mesh.vert
            fragment: shaders/matte.frag
            mesh: box
            uniforms:
              tint: [0.5, 0.8, 0.9]
              model: rotate(tau * i / spokes, vec3(0, 1, 0)) * translate(vec3(0, 0.3, 1.35)) * rotate(0.8, vec3(0, 0, 1)) * scale(vec3(0.014, 1.9, 0.014))
  - draw:
      color: smooth
      fragment: shaders/taa.frag
      bind: {color: color, depth: {image: depth, filter: nearest}, before: smooth.previous}
      uniforms:
        reproject: previous(lens * view) * inverse(lens * view)
        share: max(1 / (1 + frames_since_change(resolution)), 0.1)   # a new size starts without a past
  - draw:
      bind: {raw: color, smoothed: smooth}
      fragment: |
        layout(binding = 0) uniform sampler2D raw;
        layout(binding = 1) uniform sampler2D smoothed;
        layout(push_constant) uniform View { float divide; };
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 result;
        void main() { result = uv.x < divide ? texture(raw, uv) : texture(smoothed, uv); }
  - present

expect:
  - {pixel: [278, 112], color: "#cc7b4a", tolerance: 0.03, frame: 2}           # the knot
  - {image: color, pixel: [364, 130], color: [0.007, 0.008, 0.012], frame: 2}   # this frame just misses a rod,
  - {pixel: [364, 130], color: "#7b969e", tolerance: 0.15, frame: 2}            # which earlier ones hit
