#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(constant_id = 0) const float shade = 1;
layout(constant_id = 1) const bool mirrored = false;
void main() {
#ifdef HOLES
  if (uv.y > 0.5) discard;
#endif
  color = vec4(mirrored ? uv.yx : uv, shade, 1);
}
