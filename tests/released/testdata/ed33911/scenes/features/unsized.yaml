# An unsized array is as long as the longest list that is bound to it.
images:
  sum: {size: [1, 1], format: r32_sfloat}
buffers: {one: {data: [1]}, ten: {data: [10]}, hundred: {data: [100]}}
passes:
  - draw:
      color: {image: sum, blend: add}
      fragment: |
        #extension GL_EXT_nonuniform_qualifier : require
        layout(binding = 0) readonly buffer Part { float value; } parts[];
        layout(push_constant) uniform P { int last; };
        layout(location = 0) out float sum;
        void main() { sum = parts[last].value; }
      objects:
        - {bind: {parts: [one, ten]}, uniforms: {last: 1}}
        - {bind: {parts: [one, ten, hundred]}, uniforms: {last: 2}}
expect: {image: sum, color: [110]}
