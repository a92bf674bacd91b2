void mainImage(out vec4 color, in vec2 at) {
  color = textureLod(iChannel0, vec3(at / 8.0, 0.4), 0.0) + 0.25 * textureLod(iChannel1, vec3(0.5), 0.0);
}
