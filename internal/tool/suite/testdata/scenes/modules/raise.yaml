inputs: [surface]
passes:
  - compute:
      over: surface.position
      bind: {Positions: surface.position}
      shader: |
        layout(local_size_x = 1) in;
        layout(binding = 0) buffer Positions { float positions[]; };
        void main() { positions[3 * gl_GlobalInvocationID.x + 1] += 2; }
