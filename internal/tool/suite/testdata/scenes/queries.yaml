# Counts reach their buffers in the same frame: from draws that share a render pass, from several views, and in either width.
window: {size: [8, 8]}
images: {eyes: {size: [4, 4], layers: 3}}
buffers:
  seen: {count: 3}
  wide: {type: uint64, count: 2, fill: 18446744073709551615}
  stereo: {type: uint, count: 2}
  doubled: {type: uint, count: 1}
x-fill: &fill
  fragment: |
    layout(location = 0) out vec4 color;
    void main() { color = vec4(1); }
passes:
  - draw: {<<: *fill, scissor: [0, 0, 2, 3], queries: {samples_passed: seen}}
  - draw: {<<: *fill, scissor: [0, 0, 1, 1], queries: {samples_passed: {buffer: seen, offset: 8}}}
  - draw: {<<: *fill, scissor: [0, 0, 5, 1], queries: {samples_passed: {buffer: seen, offset: 4}}}
  - draw: {<<: *fill, scissor: [0, 0, 7, 1], queries: {samples_passed: {buffer: seen, offset: 8}}} # the later count stays
  - draw: {<<: *fill, color: {clear: [0, 0, 0]}, queries: {samples_passed: {buffer: wide, offset: 8}}} # a clear is not counted
  - draw: {<<: *fill, color: eyes, views: 3, scissor: [0, 0, 4, 2], queries: {samples_passed: stereo}}
  - compute:
      groups: 1
      shader: |
        layout(binding = 0) readonly buffer Seen { uint seen[]; };
        layout(binding = 1) writeonly buffer Doubled { uint doubled; };
        void main() { doubled = 2 * seen[0]; }
      bind: {Seen: seen, Doubled: doubled}
  - present
expect:
  - {buffer: seen, values: [6, 5, 7], frame: 2}
  - {buffer: wide, values: [18446744073709551615, 64]}
  - {buffer: stereo, values: [24, 0], frame: 2}
  - {buffer: doubled, values: [12]}
