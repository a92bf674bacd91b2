#version 450
// Shows a stand-in image on the swapchain, keeping its stored bytes where the two differ in encoding.
layout(location = 0) in vec2 uv;
layout(binding = 0) uniform sampler2D standIn;
layout(push_constant) uniform Curve { int curve; }; // 1 applies the sRGB curve, -1 undoes it
layout(location = 0) out vec4 color;

void main() {
    color = textureLod(standIn, uv, 0);
    vec3 c = color.rgb;
    if (curve > 0) color.rgb = mix(12.92 * c, 1.055 * pow(c, vec3(1 / 2.4)) - 0.055, greaterThan(c, vec3(0.0031308)));
    if (curve < 0) color.rgb = mix(c / 12.92, pow((c + 0.055) / 1.055, vec3(2.4)), greaterThan(c, vec3(0.04045)));
}
