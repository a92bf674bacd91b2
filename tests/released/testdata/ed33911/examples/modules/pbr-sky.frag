#version 450
layout(binding = 0) uniform samplerCube sky;
layout(push_constant) uniform View { mat4 unproject; float sky_blur; };
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 near = unproject * vec4(2 * uv - 1, 0, 1), far = unproject * vec4(2 * uv - 1, 1, 1);
    result = vec4(min(textureLod(sky, far.xyz / far.w - near.xyz / near.w, sky_blur).rgb, 60000), 1);
}
