#version 450
// Keeps what is brighter than white. Four filtered samples cover the 4 by 4 pixels under this one.
layout(binding = 0) uniform sampler2D source;
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 result;

void main() {
    vec4 sum = textureOffset(source, uv, ivec2(-1, -1)) + textureOffset(source, uv, ivec2(1, -1))
             + textureOffset(source, uv, ivec2(-1, 1)) + textureOffset(source, uv, ivec2(1, 1));
    result = max(sum / 4 - 1, 0);
}
