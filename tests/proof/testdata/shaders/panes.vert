#version 450
#extension GL_ARB_shader_viewport_layer_array : require
layout(location = 0) out vec2 uv;
void main() {
  uv = vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1 & 1);
  gl_Position = vec4(uv * 2.5 - 1, 0.5, 1);
  gl_ViewportIndex = gl_InstanceIndex & 1;
}
