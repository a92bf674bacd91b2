# Computed values that follow the windows, and state that outlives their resizes.
window: {size: [12, 6]}
windows: {side: {size: [4, 4]}}
camera: {near: 0.25, far: 50}
input:
  - {frame: 1, size: [33, 5]}
  - {frame: 2, windows: {side: [9, 3]}}
params:
  tiles: ceil(resolution / 4)
  far: 7 # it hides the camera's
images:
  half-size: {size: "max(floor(size(trail) / 2), 1)"} # of an image that is declared later
  trail: {format: r8, mips: true, history: true}
  volume: {size: [2, 3, 4]}
meshes:
  box: {shape: cube}
buffers:
  twice: {count: 2 * count(per_tile)}
  per_tile: {count: tiles.x * tiles.y}
  listed: {data: [count(twice), size(half-size).x, size(side).x, size(volume).z, near, far, count(box)]}
  pairs: {elements: [{own: count(pairs), other: count(later)}]}
  later: {size: 4 * levels(trail)}
  found: {count: 6}
  frames: {type: uint, count: 3}
passes:
  - repeat: {count: levels(trail), passes: [{clear: {image: trail, mip: i, color: [i / 255]}}]}
  - use: {file: modules/tally.yaml, with: {picture: trail, shape: box, found: found}}
  - compute:
      groups: count(box) / 12
      bind: {Frames: frames, Pairs: pairs}
      shader: &count |
        struct Pair { float own, other; };
        layout(binding = 0) buffer Frames { uint frames[]; };
        layout(binding = 1) readonly buffer Pairs { Pair pairs[]; };
        layout(push_constant) uniform Values { float near; };
        void main() { frames[gl_WorkGroupID.x] += uint(4 * near * pairs[0].own); }
  - compute: {if: aspect > 4, groups: 1, bind: {Frames: frames, Pairs: pairs}, shader: *count}
  - clear: {color: [0, 0, 0]}
  - clear: {image: side, color: [0, 0, 0]}
  - present
expect:
  - {buffer: listed, values: [12, 6, 4, 4, 0.25, 7, 36]}
  - {buffer: listed, values: [36, 16, 4], frame: 1}
  - {buffer: listed, values: [36, 16, 9], frame: 2}
  - {buffer: pairs, values: [1, 4]}
  - {buffer: pairs, values: [1, 6], frame: 1}
  - {buffer: found, values: [6, 3, 6, 36, 4, 36]}
  - {buffer: found, values: [16, 2, 5, 36, 6, 36], frame: 1}
  - {image: trail, mip: levels(trail) - 1, color: [3 / 255], tolerance: 0}
  - {image: trail, mip: levels(trail) - 1, color: [5 / 255], tolerance: 0, frame: 1}
  - {pixel: resolution / 2, color: [0, 0, 0]} # which is no pixel at the later, odd size
  - {buffer: frames, values: [5, 3, 3], frame: 2}
