# Each matrix is the same transform, however HLSL stores it. b0, t0 and u0 are three resources, and so are t0 and t1.
buffers:
  first: {data: [1, 1, 1, 1]}
  second: {data: [10, 0, 0, 0]}
  got: {count: 20}
passes:
  - compute:
      shader:
        language: hlsl
        entry: run
        source: |
          struct Args { float4x4 plain; row_major float4x4 rows; float3x4 wide; float4x4 pair[2]; };
          cbuffer args : register(b0) { Args args; }
          StructuredBuffer<float4> a : register(t0);
          StructuredBuffer<float4> b : register(t1);
          RWStructuredBuffer<float4> result : register(u0);
          [numthreads(1, 1, 1)] void run() {
              result[0] = mul(args.plain, a[0]);
              result[1] = mul(args.rows, a[0]);
              result[2] = float4(mul(args.wide, a[0]), args.wide[0][3]);
              result[3] = mul(args.pair[1], a[0]);
              result[4] = a[0] + b[0];
          }
      bind: {b: second, a: first, result: got}
      uniforms:
        plain: &move translate(vec3(1, 2, 3))
        rows: *move
        wide: [[1, 0, 0], [0, 1, 0], [0, 0, 1], [4, 5, 6]]
        pair: [mat4(1), *move]
      groups: 1
expect: {buffer: got, values: [2, 3, 4, 1, 2, 3, 4, 1, 5, 6, 7, 4, 2, 3, 4, 1, 11, 1, 1, 1]}
