# A golden buffer that is read by the shader's block, which has padding.
params: {shift: 0}
buffers:
  stars: {elements: [{mass: 1}, {mass: 2}]}
passes:
  - compute:
      over: stars
      bind: {Stars: stars}
      shader: |
        struct Star { vec3 at; float mass; int kind; };
        layout(binding = 0) buffer Stars { Star stars[]; };
        layout(push_constant) uniform Values { float shift; };
        void main() { uint i = gl_GlobalInvocationID.x; stars[i].at = vec3(0.25, -3, i); stars[i].kind = int(shift) - int(i); }
expect: {buffer: stars, golden: structs.bin}
