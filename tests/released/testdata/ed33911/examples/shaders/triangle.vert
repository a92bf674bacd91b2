#version 450
// vkrun fills a member by itself when it is named like a variable: aspect is width over height.
layout(push_constant) uniform Window { float aspect; };
layout(location = 0) out vec3 color;   // blended between the corners on its way to the fragment shader

// The window runs from -1 to 1, and y points down.
const vec2 corners[3] = vec2[](vec2(0, -0.7), vec2(-0.8, 0.65), vec2(0.8, 0.65));
const vec3 colors[3] = vec3[](vec3(1, 0.8, 0.25), vec3(1, 0.25, 0.35), vec3(0.1, 0.7, 0.9));

void main() {
    vec2 fit = min(vec2(1 / aspect, aspect), 1);   // keeps the shape in any window
    gl_Position = vec4(corners[gl_VertexIndex] * fit, 0, 1);
    color = colors[gl_VertexIndex];
}
