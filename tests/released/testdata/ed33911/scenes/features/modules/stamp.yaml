inputs: [target]
params: {seed: 5, result: [7]}
passes:
  - compute:
      groups: 1
      uniforms: {to: target, number: seed}
      shader: |
        #extension GL_EXT_buffer_reference : require
        #extension GL_ARB_gpu_shader_int64 : require
        layout(buffer_reference) writeonly buffer Target { uint64_t value; };
        layout(push_constant) uniform Arguments { Target to; uint64_t number; };
        void main() { to.value = number; }
