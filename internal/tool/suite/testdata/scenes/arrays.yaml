# Arrays that only constants index: each stage's length differs, and one element is read while another is written.
images:
  source: {size: [2, 2], format: r32_sfloat}
  doubled: {size: [2, 2], format: r32_sfloat}
  sum: {size: [1, 1], format: r32_sfloat}
buffers: {one: {data: [1]}, ten: {data: [10]}, hundred: {data: [100]}, spare: {data: [1000]}}
passes:
  - clear: {image: source, color: [3]}
  - compute:
      over: doubled
      bind: {images: [source, doubled]}
      shader: |
        layout(binding = 0, r32f) uniform image2D images[];
        void main() {
          ivec2 pixel = ivec2(gl_GlobalInvocationID);
          imageStore(images[1], pixel, 2 * imageLoad(images[0], pixel));
        }
  - draw:
      color: sum
      vertices: 3
      bind: {parts: [one, ten, hundred, spare]}
      vertex: |
        layout(binding = 0) readonly buffer Part { float value; } parts[];
        layout(location = 0) flat out float first;
        void main() { first = parts[0].value; gl_Position = vec4(gl_VertexIndex % 2 * 4 - 1, gl_VertexIndex / 2 * 4 - 1, 0, 1); }
      fragment: |
        layout(binding = 0) readonly buffer Part { float value; } parts[];
        layout(location = 0) flat in float first;
        layout(location = 0) out float sum;
        void main() { sum = first + parts[2].value; }
expect:
  - {image: doubled, color: [6]}
  - {image: sum, color: [101]}
