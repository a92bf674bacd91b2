#version 450
layout(location = 0) in vec2 uv;
layout(location = 0) out vec4 color;
layout(binding = 0) uniform Values { float phase; };

// No channel reaches 0, so a drawn pixel can be told from the empty screen.
void main() {
    color = vec4(0.6 + 0.4 * sin(phase + 20.0 * vec3(uv.x, uv.y, uv.x + uv.y)), 1.0);
}
