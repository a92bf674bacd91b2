# What glslang writes wrongly through an address: no alignment, 0, too much, and no room for a constant's array.
buffers:
  state: {type: uint, data: [5, 0, 0, 0, 1, 2, 3, 4, 0, 0, 0, 0]}
passes:
  - compute:
      groups: 1
      constants: {n: 3}
      uniforms: {state: state}
      shader: |
        #extension GL_EXT_buffer_reference : require
        layout(constant_id = 0) const int n = 1;
        layout(buffer_reference) buffer State { uint count; uint carry; uvec4 v; uint items[n]; uint tail; };
        layout(push_constant) uniform P { State state; };
        void main() {
          state.count++;
          state.v.yw++;
          state.items[n - 1] = uaddCarry(0xffffffffu, 8u, state.carry);
          state.tail = 9;
        }
expect: {buffer: state, values: [6, 1, 0, 0, 1, 3, 3, 5, 0, 0, 7, 9]}
