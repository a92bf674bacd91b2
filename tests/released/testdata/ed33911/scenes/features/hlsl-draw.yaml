# Inputs meet attributes and outputs by semantic, each stage has its own b0, and a texture takes its sampler's keys.
x-code: &code |
  struct Between { float4 at : SV_Position; float2 one : TEXCOORD0; float2 two : TEXCOORD1; };
  cbuffer Geometry : register(b0) { float4x4 move; };
  cbuffer Material : register(b0) { float blue; };
  Texture2D stripes : register(t0);
  SamplerState how : register(s0);
  Between place(float2 p : POSITION, float2 q : TEXCOORD0) {
      Between o = {mul(move, float4(p, 0, 1)), q, float2(0.25, 0)};
      return o;
  }
  float4 paint(float2 two : TEXCOORD1, float2 one : TEXCOORD0) : SV_Target {
      return float4(stripes.Sample(how, one).r, two.x, blue, 1);
  }
window: {size: [8, 8]}
images:
  stripes: {format: r8g8b8a8_unorm, size: [2, 1]}
meshes:
  sheet: {attributes: {uv: [[1.4, 0], [1.4, 0], [1.4, 0]], position: [[-1, -1], [3, -1], [-1, 3]]}}
passes:
  - draw:
      color: stripes
      fragment: {language: hlsl, source: "float4 main(float4 p : SV_Position) : SV_Target { return p.x < 1; }"}
  - draw:
      color: {clear: [0, 0, 0]}
      vertex: {source: *code, language: hlsl, entry: place}
      fragment: {source: *code, language: hlsl, entry: paint}
      mesh: sheet
      bind: {stripes: {image: stripes, filter: nearest, wrap: repeat}}
      uniforms: {move: "translate(vec3(1, 0, 0))", blue: 0.5}
  - present
expect:
  - {rect: [0, 0, 4, 8], color: [0, 0, 0]}
  - {rect: [4, 0, 4, 8], color: [1, 0.25, 0.5]}
