# Path-traces a glTF or OBJ model with a ray-tracing pipeline. Each frame adds a path for every pixel to the mean
# of the frames before, which starts again when the camera or a slider moves. Drag to orbit.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

meshes:
  model: {file: assets/trophy.glb, fit: true}   # name your own model here

acceleration_structures:
  world: {instances: [{mesh: model}]}

images:
  sky: {file: assets/dusk.hdr, type: cube}   # and your own panorama here
  mean: {format: rgba32f, history: true}     # with the number of paths in alpha

buffers:
  ground: {count: 1}   # its height

camera: {eye: [1.0, 0.16, 2.2], target: [0, -0.08, 0], fov: 32}

params: {sun_angle: -0.8, sunlight: 3, bounces: 4, exposure: 1.3}

controls:
  sun_angle: {range: [-3.2, 3.2]}
  sunlight: {range: [0, 10]}
  bounces: {options: [1, 2, 4, 8]}
  exposure: {range: [0, 4]}

passes:
  - compute:
      name: find the ground
      once: true
      groups: 1
      shader: shaders/traced-ground.comp
      bind: {Positions: model.position, Ground: ground}
  - trace:
      name: trace
      over: mean
      raygen: shaders/traced.rgen
      miss: shaders/traced.rmiss
      hit_groups: {closest_hit: shaders/traced.rchit, any_hit: shaders/traced.rahit}
      bind: {hit_world: world, sky: sky, Ground: ground, before: mean.previous, mean: mean}
      uniforms:
        to_world: inverse(view)
        paths: frames_since_change(view, resolution, sun_angle, sunlight, bounces)
  - draw:
      name: develop
      bind: {mean: {image: mean, filter: nearest}}
      fragment: |
        layout(binding = 0) uniform sampler2D mean;
        layout(binding = 1) uniform Film { float exposure; };
        layout(location = 0) in vec2 uv;
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1 - exp(-exposure * texture(mean, uv).rgb), 1); }
  - present

expect:
  - {buffer: ground, values: [-0.5], tolerance: 0.001}   # the trophy is taller than it is wide
  - {image: mean, pixel: [20, 20], color: [0.36, 0.34, 0.54, 2], tolerance: 0.05, frame: 1}   # two paths to the sky
  - {image: mean, pixel: [320, 345], color: [0.15, 0.95, 1.05, 2], tolerance: 0.25, frame: 1}   # and to the emissive ring
