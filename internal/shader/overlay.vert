#version 450
// One rectangle of the panel for each instance. An empty one has no area.
struct Layer { ivec2 corner, size; int first; };
layout(binding = 0) readonly buffer Overlay { vec2 window; int encoding, undoSRGB; Layer layers[4]; uint texels[]; };
layout(location = 0) flat out int layer;

void main() {
    layer = gl_InstanceIndex;
    vec2 at = layers[layer].corner + layers[layer].size * ivec2(gl_VertexIndex & 1, gl_VertexIndex >> 1);
    gl_Position = vec4(2 * at / window - 1, 0, 1);
}
