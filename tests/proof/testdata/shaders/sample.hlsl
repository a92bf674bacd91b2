// The texture and the sampler have one register number, as is usual in HLSL.
Texture2D src : register(t0);
SamplerState how : register(s0);
float4 shade(float2 uv : TEXCOORD0) : SV_Target { return src.SampleLevel(how, uv, uv.x * 3) * 0.5 + 0.125; }
