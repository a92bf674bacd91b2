# Images that keep their picture through a resize, and a restart that ends all state.
window: {size: [4, 2]}
input:
  - {frame: 0, press: t}
  - {frame: 1, size: [16, 6]}
  - {frame: 3, restart: true}
images:
  dot: {size: [1, 1]}
  canvas: {persistent: true, on_resize: keep, mips: true}
  plain: {persistent: true}
  counts: {format: r32ui, history: true, on_resize: keep}
  samples: {persistent: true, on_resize: keep, samples: 4}
buffers:
  seen: {count: 4}
passes:
  - clear: {image: dot, color: [1, 0, 0], once: true}
  - blit: {name: paint, from: dot, to: {image: canvas, rect: [0, 0, 2, 2]}, once: true}
  - clear: {image: canvas, mip: levels(canvas) - 1, color: [0, resolution.x / 16, 0], once: true}
  - blit: {from: dot, to: {image: plain, rect: [0, 0, 2, 2]}, once: true}
  - clear: {image: samples, color: [0, 0, 1], once: true}
  - compute:
      over: counts
      bind: {before: counts.previous, after: counts, Seen: seen}
      uniforms: {now: 'vec3(frame, 60 * time, key_toggled("t"))'}
      shader: |
        layout(binding = 0, r32ui) readonly uniform uimage2D before;
        layout(binding = 1, r32ui) writeonly uniform uimage2D after;
        layout(binding = 2) buffer Seen { vec3 last; float runs; };
        layout(push_constant) uniform Values { vec3 now; };
        void main() {
          ivec2 at = ivec2(gl_GlobalInvocationID);
          imageStore(after, at, imageLoad(before, at) + 1);
          if (at == ivec2(0)) { last = now; runs++; }
        }
expect:
  - {frame: 2, image: canvas, rect: [0, 0, 6, 6], color: [1, 0, 0, 1]}
  - {frame: 2, image: canvas, rect: [10, 0, 6, 6], color: [0, 0, 0, 0]}
  - {frame: 2, image: canvas, mip: 4, color: [0, 0.25, 0]}
  - {frame: 2, image: plain, rect: [2, 0, 14, 6], color: [0, 0, 0, 0]}
  - {frame: 2, image: counts, color: [3]}
  - {frame: 2, image: samples, rect: [0, 0, 4, 2], color: [0, 0, 1]}
  - {frame: 2, image: samples, rect: [4, 0, 12, 6], color: [0, 0, 0, 0]}
  - {frame: 2, buffer: seen, values: [2, 2, 1, 3]}
  - {frame: 3, image: canvas, rect: [2, 0, 14, 6], color: [0, 0, 0, 0], after: paint}
  - {frame: 3, buffer: seen, values: [0, 0, 0, 1]}
  - {frame: 4, image: counts, color: [2]}
  - {frame: 4, buffer: seen, values: [1, 1, 0, 2]}
