# Writes what it measures of its inputs, and of a buffer of its own that follows one of them.
inputs: [picture, shape, found]
buffers:
  rows: {type: uint, count: size(picture).y, fill: count(shape)}
passes:
  - compute:
      groups: 1
      bind: {Found: found, Rows: rows}
      uniforms: {sizes: "vec4(size(picture.previous, 1), count(rows), count(shape.indices))"}
      defines: {LEVELS: levels(picture)}
      shader: |
        layout(binding = 0) writeonly buffer Found { vec4 measured; float levels, first; };
        layout(binding = 1) readonly buffer Rows { uint rows[]; };
        layout(push_constant) uniform Values { vec4 sizes; };
        void main() { measured = sizes; levels = LEVELS; first = rows[0]; }
