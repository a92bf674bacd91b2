# A path tracer. Each frame adds a path for every pixel to the mean of the frames before,
# which starts again when the camera or a slider moves. Drag to orbit, and turn the wheel to come closer.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

camera: {eye: [2.2, 2, 5.6], target: [0, 0.65, 0], fov: 34}

params:
  roughness: 0.15   # of the metal ball
  aperture: 0.03
  paint: "#e8553a"
  lamp: true
  bounces: 6
  exposure: 1.4

controls:
  roughness: {range: [0, 1]}
  aperture: {range: [0, 0.4]}
  paint: {}
  lamp: {}
  bounces: {options: [2, 3, 6, 12]}
  exposure: {range: [0, 4]}   # it comes after the mean, so that goes on

images:
  mean: {format: rgba32f, history: true}   # with the number of paths in alpha

passes:
  - draw:
      name: trace
      color: mean
      fragment: shaders/path-tracer.frag
      bind: {before: {image: mean.previous, filter: nearest}}
      uniforms:
        to_world: inverse(view)
        paths: frames_since_change(view, resolution, roughness, aperture, paint, lamp, bounces)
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

expect:   # of the sky, which has no noise
  - {image: mean, pixel: [320, 2], color: [0.3, 0.36, 0.5, 3], tolerance: 0.1, frame: 2}   # exposure changes nothing,
  - {image: mean, pixel: [320, 2], color: [0.3, 0.36, 0.5, 1], tolerance: 0.1, frame: 3}   # but the camera does,
  - {image: mean, pixel: [320, 2], color: [0.3, 0.36, 0.5, 2], tolerance: 0.1, frame: 4}
  - {image: mean, pixel: [320, 2], color: [0.3, 0.36, 0.5, 1], tolerance: 0.1, frame: 5}   # and so does a slider

input:
  - {frame: 2, set: {exposure: 1.5}, mouse: [300, 200], press: mouse_left}
  - {frame: 3, mouse: [310, 200], release: mouse_left}
  - {frame: 5, set: {roughness: 0.1}}
