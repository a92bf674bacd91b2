varying vec2 uv;
uniform sampler2D src;
uniform vec2 u_resolution;
void main() { gl_FragColor = texture2D(src, uv) * 0.5 + gl_FragCoord.y / u_resolution.y * 0.125; }
