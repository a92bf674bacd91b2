# A skipped pass replaces nothing, and its clear happens whether or not it begins a render pass.
window: {size: [4, 4]}
images:
  kept: {size: [4, 4]}
  first: {size: [4, 4]}
  later: {size: [4, 4]}
  stored: {size: [4, 4], format: rgba8}
buffers: {flags: {data: [7, 0]}, seen: {type: uint, count: 2, fill: 9}}
x-no: &no {buffer: flags, offset: 4}
x-fill: &fill
  fragment: |
    layout(push_constant) uniform Values { vec3 tint; };
    layout(location = 0) out vec4 color;
    void main() { color = vec4(tint, 1); }
  uniforms: {tint: [1, 0, 0]}
passes:
  - clear: {image: kept, color: [0, 1, 0]}
  - draw: {<<: *fill, color: kept, predicate: *no}
  - draw: {<<: *fill, color: {image: first, clear: [0, 0, 1]}, predicate: {buffer: flags, inverted: true}}
  - draw: {<<: *fill, color: later, scissor: [0, 0, 1, 1], queries: {samples_passed: seen}}
  - draw: {<<: *fill, color: {image: later, clear: [0, 0, 1]}, predicate: *no, queries: {samples_passed: {buffer: seen, offset: 4}}}
  - draw: {<<: *fill, color: later, scissor: [3, 3, 1, 1], predicate: flags}
  - draw: {<<: *fill, predicate: {<<: *no, inverted: true}}
  - compute:
      over: stored
      bind: {stored: stored}
      predicate: *no
      shader: |
        layout(binding = 0, rgba8) writeonly uniform image2D stored;
        void main() { imageStore(stored, ivec2(gl_GlobalInvocationID), vec4(1)); }
  - present
expect:
  - {image: kept, color: [0, 1, 0]}
  - {image: first, color: [0, 0, 1]}
  - {image: later, rect: [0, 0, 4, 3], color: [0, 0, 1]}
  - {image: later, pixel: [3, 3], color: [1, 0, 0]}
  - {image: stored, color: [0, 0, 0, 0]}
  - {color: [1, 0, 0]}
  - {buffer: seen, values: [1, 0]}
