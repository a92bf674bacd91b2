# Arrays and cubes, through every kind of pass.
images:
  stack: {size: [4, 4], layers: 3, mips: true}
  copied: {size: [2, 2], layers: 3}
  cubes: {type: cube, size: 2, layers: 12, format: r32_sfloat}
  ramp: {type: 1d, size: [4], layers: 2, format: r32_sfloat}
  trail: {size: [2, 2], layers: 2, history: true}
  samples: {size: [2, 2], layers: 2, samples: 4}
  z: {size: [2, 2], layers: 2, samples: 4}
  faces: {size: [2, 2], layers: 6}
  half: {size: [2, 2], layers: 2}
buffers:
  steps: {data: [1, 2, 3, 4, 5, 6, 7, 8]}
  got: {count: 5}
passes:
  - clear: {image: stack, color: [0.2, 0, 0]}
  - draw: {color: {image: stack, layer: 1}, fragment: tint.frag, uniforms: {tint: [0.6, 0, 0, 1]}}
  - draw:
      color: {image: stack, layer: 2}
      bind: {below: {image: stack, layer: 1, mip: 0}}
      fragment: |
        layout(binding = 0) uniform sampler2D below;
        layout(location = 0) out vec4 color;
        void main() { color = texelFetch(below, ivec2(0), 0).grba; }
  - mipmaps: stack
  - copy: {from: {image: stack, mip: 1}, to: copied}
  - blit: {from: {image: copied, layer: 2}, to: {image: trail, layer: 1}}
  - copy: {from: steps, to: ramp}
  - compute:
      over: cubes
      bind: {cubes: cubes}
      shader: |
        layout(binding = 0, r32f) writeonly uniform imageCubeArray cubes;
        void main() { imageStore(cubes, ivec3(gl_GlobalInvocationID), vec4(gl_GlobalInvocationID.z)); }
  - compute:
      groups: [1]
      bind: {Got: got, all: {image: cubes, filter: nearest}, second: {image: cubes, layer: 6, filter: nearest}, ramps: ramp, ramp: {image: ramp, layer: 1}, before: trail.previous}
      shader: |
        layout(binding = 0) buffer Got { float got[]; };
        layout(binding = 1) uniform samplerCubeArray all;
        layout(binding = 2) uniform samplerCube second;
        layout(binding = 3) uniform sampler1DArray ramps;
        layout(binding = 4) uniform sampler1D ramp;
        layout(binding = 5) uniform sampler2DArray before;
        void main() {
          got[0] = textureLod(all, vec4(0, -1, 0, 1), 0).r;
          got[1] = textureLod(second, vec3(0, 0, 1), 0).r;
          got[2] = texelFetch(ramps, ivec2(2, 0), 0).r;
          got[3] = texelFetch(ramp, 2, 0).r;
          got[4] = texelFetch(before, ivec3(0, 0, 1), 0).g;
        }
  - draw:
      views: 2
      color: {image: samples, resolve: {image: faces, layer: 4}}
      depth: z
      fragment: |
        #extension GL_EXT_multiview : require
        layout(location = 0) out vec4 color;
        void main() { color = vec4(0.4 + 0.4 * gl_ViewIndex); gl_FragDepth = 0.25 + 0.5 * gl_ViewIndex; }
  # The layer that was not written starts as zeros, though the one beside it is loaded.
  - clear: {image: half, layer: 0, color: [0.2, 0, 0, 0]}
  - draw: {views: 2, color: {image: half, blend: add}, fragment: tint.frag, uniforms: {tint: [0.2, 0, 0, 0]}}
expect:
  - {image: copied, layer: 0, color: [0.2, 0, 0]}
  - {image: copied, layer: 1, color: [0.6, 0, 0]}
  - {image: stack, layer: 2, mip: 2, color: [0, 0.6, 0]}
  - {buffer: got, values: [9, 10, 3, 7, 0]}
  - {buffer: got, offset: 4, values: [0.6], frame: 1}
  - {image: faces, layer: 4, color: [0.4, 0.4, 0.4]}
  - {image: faces, layer: 5, color: [0.8, 0.8, 0.8]}
  - {image: samples, layer: 1, color: [0.8, 0.8, 0.8]}
  - {image: z, layer: 1, depth: 0.75}
  - {image: half, layer: 0, color: [0.4, 0, 0]}
  - {image: half, layer: 1, color: [0.2, 0, 0]}
