# The hit shader reads a corner of its triangle from the structure itself. The SPIR-V is assembly, since older compilers lack the extension.
meshes:
  wall: {attributes: {position: [[-1, -1, 3], [-1, 5, 3], [7, -1, 3]]}}
acceleration_structures:
  world: {instances: [{mesh: wall}]}
buffers: {found: {count: 3}}
passes:
  - trace:
      size: 1
      bind: {world: world, Found: found}
      raygen: |
        #extension GL_EXT_ray_tracing : require
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(binding = 1) writeonly buffer Found { vec3 found; };
        layout(location = 0) rayPayloadEXT vec3 corner;
        void main() {
            traceRayEXT(world, 0, 255, 0, 0, 0, vec3(0), 0, vec3(0, 0, 1), 10, 0);
            found = corner;
        }
      miss: "void main() {}\n"
      hit_groups:
        closest_hit:
          language: spvasm
          source: |
            ; Version: 1.4
            OpCapability RayTracingKHR
            !0x00020011 !5336 ; OpCapability RayTracingPositionFetchKHR
            OpExtension "SPV_KHR_ray_tracing"
            OpExtension "SPV_KHR_ray_tracing_position_fetch"
            OpMemoryModel Logical GLSL450
            OpEntryPoint ClosestHitKHR %main "main" %corners %payload
            OpDecorate %corners BuiltIn !5335 ; HitTriangleVertexPositionsKHR
            %void = OpTypeVoid
            %function = OpTypeFunction %void
            %float = OpTypeFloat 32
            %uint = OpTypeInt 32 0
            %three = OpConstant %uint 3
            %vec3 = OpTypeVector %float 3
            %triangle = OpTypeArray %vec3 %three
            %to_triangle = OpTypePointer Input %triangle
            %to_payload = OpTypePointer IncomingRayPayloadKHR %vec3
            %corners = OpVariable %to_triangle Input
            %payload = OpVariable %to_payload IncomingRayPayloadKHR
            %main = OpFunction %void None %function
            %start = OpLabel
            %all = OpLoad %triangle %corners
            %last = OpCompositeExtract %vec3 %all 2
            OpStore %payload %last
            OpReturn
            OpFunctionEnd
expect: {buffer: found, values: [7, -1, 3]}
