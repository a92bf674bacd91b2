// It gives only the distance, which is the same whichever of two coincident surfaces is hit.
#include "walk.glsl"
layout(constant_id = 1) const bool goes_on = false;
layout(shaderRecordEXT) buffer Record { float scale; };
layout(location = 0) rayPayloadInEXT uvec2 found;
void main() {
  found += uvec2(scale * gl_HitTEXT, 1);
  if (goes_on && found.y < 2) cast_from(gl_WorldRayOriginEXT + vec3(0, 0, gl_HitTEXT + 0.125), 0);
}
