# Occlusion culling by a Hi-Z pyramid. What was seen in the last frame is drawn first, its depth is halved level by
# level, and each block of the town is tested against that. The corner has the watcher's view, and the rest shows from
# above which blocks were drawn for it. Resize the window: the pyramid and its loop follow.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:
  hide: true   # false leaves only the test against the edges of the view
  side: 56     # blocks along each edge of the town
  watcher: vec3(1.5 * sin(0.5 * time), 2.2, 22)
  sight: perspective(radians(50), aspect, 0.5, 70) * look_at(watcher, vec3(8 * sin(0.3 * time), 0, 0), vec3(0, 1, 0))
  overview: perspective(radians(36), aspect, 5, 200) * look_at(vec3(24, 38, 50), vec3(-5, -2, 3), vec3(0, 1, 0))
controls: {hide: {}}

images:
  street: {format: swapchain, scale: 0.36}
  street_depth: {format: d32_sfloat, scale: 0.36}
  pyramid: {format: r32f, size: size(street), mips: true}
  depth: {format: [d32_sfloat, d16_unorm]}
meshes:
  box: {shape: cube}
buffers:
  seen: {type: uint, count: side * side}
  command: {type: uint, data: [count(box), 0, 0, 0, 0]}   # a VkDrawIndexedIndirectCommand

includes:
  town: |
    #include "shaders/random.glsl"
    layout(binding = 0) uniform Town { mat4 camera; uint side; bool listed, hide; };

    // Where a point of the unit cube lies in one block. A few are towers, and a square is left free for the watcher.
    vec3 place(uint block, vec3 point) {
        vec2 cell = vec2(block % side, block / side) - side / 2.0;
        float height = random(block) > 0.965 ? 2.5 + 3 * random(block + 1) : 0.25 + 0.9 * pow(random(block + 2), 2);
        if (distance(cell, vec2(0, 22)) < 5) height = 0.1;
        return vec3(cell.x, height / 2, cell.y) + point * vec3(0.8, height, 0.8);
    }

passes:
  - draw:
      name: occluders
      depth: {image: street_depth, clear: 1}
      mesh: box
      indirect: command
      bind: {Seen: seen}
      uniforms: {camera: sight, listed: true}
      vertex: &blocks |
        #include "town"
        layout(binding = 1) readonly buffer Seen { uint seen[]; };
        layout(location = 0) in vec3 position;
        layout(location = 1) in vec3 normal;
        layout(location = 0) out vec3 color;
        void main() {
            vec3 at = place(listed ? seen[gl_InstanceIndex] : gl_InstanceIndex, position * (listed ? 1 : 0.98));
            gl_Position = camera * vec4(at, 1);
            float light = (0.55 + 0.45 * dot(normal, vec3(-0.45, 0.7, 0.55))) * min(0.3 + at.y, 1);
            color = light * (listed ? mix(vec3(1, 0.25, 0.08), vec3(1, 0.85, 0.45), min(at.y / 3, 1)) : vec3(0.035, 0.06, 0.13));
        }
  - copy: {from: street_depth, to: pyramid}
  - repeat:
      as: level
      from: 1
      to: levels(pyramid) - 1
      passes:
        - compute:
            name: halve
            over: {image: pyramid, mip: level}
            bind: {larger: {image: pyramid, mip: level - 1}, smaller: {image: pyramid, mip: level}}
            shader: |
              layout(local_size_x = 8, local_size_y = 8) in;
              layout(binding = 0, r32f) readonly uniform image2D larger;
              layout(binding = 1, r32f) writeonly uniform image2D smaller;
              void main() {
                  ivec2 at = ivec2(gl_GlobalInvocationID), last = imageSize(smaller) - 1;
                  if (any(greaterThan(at, last))) return;
                  // The last texel takes the row or column that an odd size leaves over.
                  ivec2 end = mix(2 * at + 2, imageSize(larger), equal(at, last));
                  float farthest = 0;
                  for (int y = 2 * at.y; y < end.y; y++)
                      for (int x = 2 * at.x; x < end.x; x++) farthest = max(farthest, imageLoad(larger, ivec2(x, y)).r);
                  imageStore(smaller, at, vec4(farthest));
              }
  - clear: {buffer: command, offset: 4, size: 4}   # the number of instances
  - compute:
      name: cull
      over: seen
      bind: {Seen: seen, Command: command, pyramid: {image: pyramid, filter: nearest}}
      uniforms: {camera: sight, listed: false}
      shader: |
        #include "town"
        layout(local_size_x = 64) in;
        layout(binding = 1) writeonly buffer Seen { uint seen[]; };
        layout(binding = 2) buffer Command { uint indexCount, instanceCount; };
        layout(binding = 3) uniform sampler2D pyramid;

        bool visible(uint block) {
            vec3 low = vec3(1), high = vec3(-1);
            for (int i = 0; i < 8; i++) {
                vec4 corner = camera * vec4(place(block, vec3(i & 1, i >> 1 & 1, i >> 2) - 0.5), 1);
                vec3 point = corner.xyz / max(corner.w, 1e-4);
                low = min(low, point);
                high = max(high, point);
            }
            if (any(greaterThanEqual(low, vec3(1))) || any(lessThanEqual(high, vec3(-1, -1, 0)))) return false;
            ivec2 size = textureSize(pyramid, 0);
            ivec2 from = ivec2((max(low.xy, -1) * 0.5 + 0.5) * size), to = ivec2((min(high.xy, 1) * 0.5 + 0.5) * size);
            int level = clamp(findMSB(max(to.x - from.x, to.y - from.y)) - 1, 0, textureQueryLevels(pyramid) - 1);
            ivec2 last = max(size >> level, 1) - 1;
            float farthest = 0;
            for (int y = from.y >> level; y <= to.y >> level; y++)
                for (int x = from.x >> level; x <= to.x >> level; x++)
                    farthest = max(farthest, texelFetch(pyramid, min(ivec2(x, y), last), level).r);
            return !hide || low.z <= farthest + 1e-6;
        }

        void main() {
            uint block = gl_GlobalInvocationID.x;
            if (block < seen.length() && visible(block)) seen[atomicAdd(instanceCount, 1)] = block;
        }
  - draw:
      name: street
      color: {image: street, clear: "#34496e"}
      depth: {image: street_depth, clear: 1}
      mesh: box
      indirect: command
      bind: {Seen: seen}
      uniforms: {camera: sight, listed: true}
      vertex: *blocks
      fragment: shaders/color.frag
  - draw:
      name: overview
      color: {clear: "#0b0f1a"}
      depth: {image: depth, clear: 1}
      mesh: box
      bind: {Seen: seen}
      uniforms: {camera: overview}
      objects: [{indirect: command, uniforms: {listed: true}}, {instances: count(seen), uniforms: {listed: false}}]
      vertex: *blocks
      fragment: shaders/color.frag
  - copy: {from: street, to: {image: swapchain, rect: "vec4(resolution - size(street), size(street))"}}
  - present

expect:
  - {buffer: command, offset: 1, values: [1618], relative: 0.01}             # of 3,136 blocks, these are in the view
  - {buffer: command, offset: 1, values: [556], relative: 0.05, frame: 1}    # and these are not hidden
