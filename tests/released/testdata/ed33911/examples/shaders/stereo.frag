#version 450
layout(constant_id = 0) const bool glasses = true;
layout(binding = 0) uniform sampler2DArray eyes;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    if (glasses) result = vec4(texture(eyes, vec3(uv, 0)).r, texture(eyes, vec3(uv, 1)).gb, 1);
    else result = textureLod(eyes, vec3(fract(2 * uv.x), uv.y, floor(2 * uv.x)), 0);
}
