# A Shadertoy channel is a cube or a volume if that is what is bound to it: the text samples both alike.
images:
  sky: {type: cube, size: [2, 2]}
  fog: {size: [2, 2, 4]}
  seen: {size: [1, 1], format: r32g32b32a32_sfloat}
passes:
  - clear: {image: sky, color: [0, 0, 0]}
  - clear: {image: sky, layer: 3, color: [1, 0, 0]}
  - clear: {image: fog, color: [0, 1, 0]}
  - draw:
      color: seen
      fragment: |
        void mainImage(out vec4 color, in vec2 at) {
          color = vec4(texture(iChannel0, vec3(0, -1, 0)).r, texture(iChannel1, vec3(0.5)).g, iChannelResolution[1].z, 1);
        }
      bind: {iChannel0: sky, iChannel1: fog}
expect: {image: seen, color: [1, 1, 4, 1]}
