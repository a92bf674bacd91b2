#version 450
layout(binding = 0) uniform Camera { mat4 unproject; vec3 eye; };
layout(binding = 1) uniform samplerCube sky;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 far = unproject * vec4(2 * uv - 1, 1, 1);
    result = texture(sky, far.xyz / far.w - eye);
}
