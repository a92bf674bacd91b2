# Things that a shader may do, for the generated shaders of recipe_test.go. Most need a feature, an extension or a limit.
#
#   stages, api, exclusive  as in the type ingredient
#   extensions, declare     GLSL before main. BINDING becomes a set and a binding
#   run                     statements in main, where zero is a 0 that the compiler cannot know
#   output                  statements that write a vertex's outputs
#   value, is               an expression of the type uint, and what it must be. It holds however often the shader runs
#   scene, pass, before     keys to add to the scene and to the pass, and passes to put before that
#
# A $ becomes a prefix that no other ingredient has.
shared:
  - &words {buffers: {$words: {type: uint, data: [3, 0, 5, 0]}}}
  - &floats {buffers: {$words: {data: [3, 4]}}}
  - &bind_words {bind: {$Words: $words}}
  - &picture {images: {$picture: {format: r8g8b8a8_unorm, size: [4, 4]}}}
  - &paint [{clear: {image: $picture, color: [0.2, 0.4, 0.6, 0.8]}}]
  - &integers {images: {$picture: {format: r32_uint, size: [4, 4]}}}
  - &count [{clear: {image: $picture, color: [9, 0, 0, 0]}}]
  - &bind_picture {bind: {$picture: $picture}}
  - &bind_pictures {bind: {$picture: [$picture, $picture]}}
  - &sampler "layout(BINDING) uniform sampler2D $picture;"

snippets:
  # Subgroups
  - {name: subgroup size, extensions: [GL_KHR_shader_subgroup_basic], value: uint(gl_SubgroupInvocationID < gl_SubgroupSize), is: 1}
  - {name: subgroup vote, extensions: [GL_KHR_shader_subgroup_vote], value: uint(subgroupAll(zero == 0)), is: 1}
  - {name: subgroup arithmetic, extensions: [GL_KHR_shader_subgroup_arithmetic], value: subgroupMax(zero + 6), is: 6}
  - {name: subgroup ballot, extensions: [GL_KHR_shader_subgroup_ballot], value: subgroupBroadcastFirst(zero + 7), is: 7}
  - {name: subgroup shuffle, extensions: [GL_KHR_shader_subgroup_shuffle], value: "subgroupShuffleXor(zero + 8, 0)", is: 8}
  - {name: subgroup clusters, extensions: [GL_KHR_shader_subgroup_clustered], value: "subgroupClusteredMax(zero + 9, 2)", is: 9}
  - {name: subgroup quads, extensions: [GL_KHR_shader_subgroup_quad], value: "min(subgroupQuadSwapHorizontal(zero) | 1, 1)", is: 1}
  - name: subgroup of 64-bit integers
    extensions: [GL_KHR_shader_subgroup_arithmetic, GL_EXT_shader_subgroup_extended_types_int64, GL_EXT_shader_explicit_arithmetic_types_int64]
    value: uint(subgroupMax(uint64_t(zero + 4)))
    is: 4
  - name: subgroup of 16-bit floats
    extensions: [GL_KHR_shader_subgroup_ballot, GL_EXT_shader_subgroup_extended_types_float16, GL_EXT_shader_explicit_arithmetic_types_float16]
    value: uint(subgroupBroadcastFirst(float16_t(zero + 4)))
    is: 4
  - {name: the old subgroup vote, extensions: [GL_ARB_shader_group_vote], value: uint(allInvocationsARB(zero == 0)), is: 1}
  - {name: the old subgroup ballot, extensions: [GL_ARB_shader_ballot], value: readFirstInvocationARB(zero + 2), is: 2}

  # Stores, atomics and the memory model
  - {name: a store, declare: "layout(BINDING) buffer $Words { uint $w[]; };", run: "$w[1] = 4;", value: "$w[2]", is: 5, scene: *words, pass: *bind_words}
  - {name: an atomic, declare: "layout(BINDING) buffer $Words { uint $w; };", value: "atomicMax($w, 2)", is: 3, scene: *words, pass: *bind_words}
  - name: a 64-bit atomic
    extensions: [GL_EXT_shader_atomic_int64, GL_EXT_shader_explicit_arithmetic_types_int64]
    declare: layout(BINDING) buffer $Words { uint64_t $w; };
    value: uint(atomicMax($w, 2ul))
    is: 3
    scene: *words
    pass: *bind_words
  - name: a shared 64-bit atomic
    stages: [compute]
    extensions: [GL_EXT_shader_atomic_int64, GL_EXT_shader_explicit_arithmetic_types_int64]
    declare: shared uint64_t $w;
    run: $w = 3; atomicAdd($w, 2ul);
    value: uint($w)
    is: 5
  - {name: an atomic float add, extensions: [GL_EXT_shader_atomic_float], declare: "layout(BINDING) buffer $Words { float $w; };",
     value: "uint(atomicAdd($w, 0.0))", is: 3, scene: *floats, pass: *bind_words}
  - {name: an atomic float exchange, extensions: [GL_EXT_shader_atomic_float], declare: "layout(BINDING) buffer $Words { float $w; };",
     value: "uint(atomicExchange($w, 3.0))", is: 3, scene: *floats, pass: *bind_words}
  - {name: an atomic float maximum, extensions: [GL_EXT_shader_atomic_float2], declare: "layout(BINDING) buffer $Words { float $w; };",
     value: "uint(atomicMax($w, 1.0))", is: 3, scene: *floats, pass: *bind_words}
  - {name: a shared float atomic, stages: [compute], extensions: [GL_EXT_shader_atomic_float], declare: shared float $w;,
     run: "$w = 1; atomicAdd($w, 2.0);", value: uint($w), is: 3}
  - {name: an image atomic, declare: "layout(BINDING, r32ui) uniform uimage2D $picture;", value: "imageAtomicMax($picture, ivec2(1), 2)", is: 9,
     scene: *integers, before: *count, pass: *bind_picture}
  - name: a float image atomic
    extensions: [GL_EXT_shader_atomic_float]
    declare: layout(BINDING, r32f) uniform image2D $picture;
    value: uint(imageAtomicAdd($picture, ivec2(1), 0.0))
    is: 9
    scene: {images: {$picture: {format: r32_sfloat, size: [4, 4]}}}
    before: *count
    pass: *bind_picture
  - {name: an atomic load with a scope, extensions: [GL_KHR_memory_scope_semantics], declare: "layout(BINDING) buffer $Words { uint $w; };",
     value: "atomicLoad($w, gl_ScopeDevice, gl_StorageSemanticsBuffer, gl_SemanticsAcquire)", is: 3, scene: *words, pass: *bind_words}
  - name: the Vulkan memory model
    extensions: [GL_KHR_memory_scope_semantics]
    declare: |
      #pragma use_vulkan_memory_model
      layout(BINDING) devicecoherent buffer $Words { uint $w; };
    value: atomicOr($w, 1, gl_ScopeDevice, gl_StorageSemanticsBuffer, gl_SemanticsAcquireRelease)
    is: 3
    scene: *words
    pass: *bind_words

  # Workgroups
  - {name: shared memory that starts as zeros, stages: [compute], extensions: [GL_EXT_null_initializer], declare: "shared uint $w[4] = {};", value: "$w[zero + 2] + 1", is: 1}
  - {name: much shared memory, stages: [compute], exclusive: shared, declare: "shared uint $w[6000];", run: "$w[zero + 5999] = 4; barrier();", value: "$w[5999]", is: 4}
  - {name: a group size by id, stages: [compute], exclusive: group, declare: "layout(local_size_x_id = 7) in;", value: gl_WorkGroupSize.x, is: 1}
  - name: a constant's default
    exclusive: constants
    declare: |
      layout(constant_id = 3) const int $n = 2;
      layout(BINDING) uniform $Block { uint $a[$n + 1]; };
    value: $a[$n]
    is: 30
    pass: {uniforms: {$a: [10, 20, 30]}}

  # Sampling
  - {name: a texel offset, declare: *sampler, value: "uint(textureLodOffset($picture, vec2(0.5), 0, ivec2(-8, 7)).g * 255 + 0.5)", is: 102, scene: *picture, before: *paint, pass: *bind_picture}
  - {name: a far texel offset, declare: *sampler, value: "uint(textureGatherOffset($picture, vec2(0.5), ivec2(-20, 20), 1).x * 255 + 0.5)", is: 102, scene: *picture, before: *paint, pass: *bind_picture}
  - {name: a gather with a variable offset, declare: *sampler, value: "uint(textureGatherOffset($picture, vec2(0.5), ivec2(zero), 2).x * 255 + 0.5)", is: 153,
     scene: *picture, before: *paint, pass: *bind_picture}
  - {name: image queries, declare: *sampler, value: "uint(textureSize($picture, 0).x + textureQueryLevels($picture))", is: 5, scene: *picture, before: *paint, pass: *bind_picture}
  - {name: a clamped level of detail, stages: [fragment], extensions: [GL_ARB_sparse_texture_clamp], declare: *sampler,
     value: "uint(textureClampARB($picture, vec2(0.5), 0.0).r * 255 + 0.5)", is: 51, scene: *picture, before: *paint, pass: *bind_picture}
  - name: a separate sampler
    declare: layout(BINDING) uniform texture2D $picture; layout(BINDING) uniform sampler $sampler;
    value: uint(textureLod(sampler2D($picture, $sampler), vec2(0.5), 0).a * 255 + 0.5)
    is: 204
    scene: *picture
    before: *paint
    pass: {bind: {$picture: $picture, $sampler: {filter: nearest}}}
  - name: a comparison
    declare: layout(BINDING) uniform sampler2DShadow $picture;
    value: uint(textureLod($picture, vec3(0.5, 0.5, 0.25), 0) + 2 * textureLod($picture, vec3(0.5, 0.5, 0.75), 0) + 0.5)
    is: 1
    scene: {images: {$picture: {format: d16_unorm, size: [4, 4]}}}
    before: [{clear: {image: $picture, depth: 0.5}}]
    pass: *bind_picture

  # Storage images
  - {name: a load without a format, extensions: [GL_EXT_shader_image_load_formatted], declare: "layout(BINDING) readonly uniform uimage2D $picture;",
     value: "imageLoad($picture, ivec2(1)).r", is: 9, scene: *integers, before: *count, pass: *bind_picture}
  - {name: a store without a format, declare: "layout(BINDING) writeonly uniform image2D $picture;", run: "imageStore($picture, ivec2(1), vec4(1));",
     value: uint(imageSize($picture).y), is: 4, scene: *picture, before: *paint, pass: *bind_picture}
  - {name: an extended storage format, declare: "layout(BINDING, rg16ui) readonly uniform uimage2D $picture;", value: "imageLoad($picture, ivec2(1)).r", is: 9,
     scene: {images: {$picture: {format: r16g16_uint, size: [4, 4]}}}, before: *count, pass: *bind_picture}
  - {name: a multisampled storage image, declare: "layout(BINDING, r32ui) readonly uniform uimage2DMS $picture;", value: "imageLoad($picture, ivec2(1), 0).r", is: 9,
     scene: {images: {$picture: {format: r32_uint, size: [4, 4], samples: 4}}}, before: *count, pass: *bind_picture}

  # Arrays of descriptors
  - {name: samplers by a variable index, declare: "layout(BINDING) uniform usampler2D $picture[2];", value: "texelFetch($picture[zero], ivec2(1), 0).r", is: 9,
     scene: *integers, before: *count, pass: *bind_pictures}
  - {name: storage images by a variable index, declare: "layout(BINDING, r32ui) readonly uniform uimage2D $picture[2];", value: "imageLoad($picture[zero], ivec2(1)).r", is: 9,
     scene: *integers, before: *count, pass: *bind_pictures}
  - {name: storage buffers by a variable index, declare: "layout(BINDING) readonly buffer $Words { uint w; } $w[2];", value: "$w[zero].w", is: 3,
     scene: *words, pass: {bind: {$Words: [$words, $words]}}}
  - {name: uniform buffers by a variable index, declare: "layout(BINDING) uniform $Words { uint w; } $w[2];", value: "$w[zero].w", is: 3,
     scene: *words, pass: {bind: {$Words: [$words, $words]}}}
  - {name: samplers by a non-uniform index, extensions: [GL_EXT_nonuniform_qualifier], declare: "layout(BINDING) uniform usampler2D $picture[2];",
     value: "texelFetch($picture[nonuniformEXT(zero)], ivec2(1), 0).r", is: 9, scene: *integers, before: *count, pass: *bind_pictures}
  - {name: storage buffers by a non-uniform index, extensions: [GL_EXT_nonuniform_qualifier], declare: "layout(BINDING) readonly buffer $Words { uint w; } $w[2];",
     value: "$w[nonuniformEXT(zero)].w", is: 3, scene: *words, pass: {bind: {$Words: [$words, $words]}}}

  # Vertices
  - {name: draw parameters, stages: [vertex], value: uint(gl_DrawID + gl_BaseInstance + 1), is: 1}
  - {name: a clip distance, stages: [vertex], exclusive: clip, output: "gl_ClipDistance[1] = gl_ClipDistance[0] = 1;"}
  - {name: a cull distance, stages: [vertex], exclusive: cull, output: "gl_CullDistance[0] = 1;"}
  - {name: a point size, stages: [vertex, tess_evaluation, geometry], output: gl_PointSize = 3;}
  - {name: a layer from any stage, stages: [vertex, tess_evaluation, geometry], extensions: [GL_ARB_shader_viewport_layer_array], output: gl_Layer = 0;}
  - {name: a viewport index, stages: [vertex, tess_evaluation, geometry], extensions: [GL_ARB_shader_viewport_layer_array], output: gl_ViewportIndex = 0;}
  - {name: a view index, stages: [vertex, fragment], extensions: [GL_EXT_multiview], value: uint(gl_ViewIndex + 1), is: 1}
  - name: a matrix as an attribute
    stages: [vertex]
    exclusive: attributes
    declare: layout(location = 2) in mat2 $m;
    value: uint($m[1][0])
    is: 3
    scene: {buffers: {$words: {data: [1, 2, 3, 4]}}}
    pass: {attributes: {$m: {buffer: $words, per: instance}}}
  - name: an array as an attribute
    stages: [vertex]
    exclusive: attributes
    declare: layout(location = 1) in uvec2 $m[2];
    value: $m[1].x
    is: 5
    scene: *words
    pass: {attributes: {$m: {buffer: $words, per: instance}}}

  # Fragments
  - {name: a primitive's number, stages: [fragment], value: uint(gl_PrimitiveID) * 0 + 1, is: 1}
  - {name: a sample's number, stages: [fragment], value: uint(gl_SampleID + gl_SamplePosition.x * 2), is: 1}
  - {name: a sample mask, stages: [fragment], output: "gl_SampleMask[0] = 1;", value: "uint(gl_SampleMaskIn[0])", is: 1}
  - {name: fine derivatives, stages: [fragment], value: uint(dFdxFine(gl_FragCoord.x) + 0.5), is: 1}
  - {name: demotion, stages: [fragment], extensions: [GL_EXT_demote_to_helper_invocation], run: if (zero == 1) demote;, value: uint(helperInvocationEXT()), is: 0}
  - {name: termination, stages: [fragment], extensions: [GL_EXT_terminate_invocation], run: if (zero == 1) terminateInvocation;}
  - {name: discarding, stages: [fragment], run: if (zero == 1) discard;}
  - {name: coverage after the depth test, stages: [fragment], extensions: [GL_ARB_post_depth_coverage], declare: layout(post_depth_coverage) in;}
  - {name: a stencil reference, stages: [fragment], extensions: [GL_ARB_shader_stencil_export], output: gl_FragStencilRefARB = 1;}
  - {name: an interlock, stages: [fragment], exclusive: interlock, extensions: [GL_ARB_fragment_shader_interlock], run: beginInvocationInterlockARB(); endInvocationInterlockARB();}

  # Vulkan 1.4 and its extensions, spelt as intrinsics so that an older compiler takes them too
  - name: maximal reconvergence
    exclusive: reconvergence
    extensions: [GL_EXT_spirv_intrinsics]
    declare: spirv_execution_mode(extensions = ["SPV_KHR_maximal_reconvergence"], 6023);
  - name: subgroup rotation
    extensions: [GL_EXT_spirv_intrinsics, GL_KHR_shader_subgroup_basic]
    declare: >-
      spirv_instruction(extensions = ["SPV_KHR_subgroup_rotate"], capabilities = [61, 6026], id = 4431)
      uint $rotate(uint scope, uint value, uint delta);
    value: $rotate(3, zero + 5, 0)
    is: 5
  - name: an expected value
    extensions: [GL_EXT_spirv_intrinsics]
    declare: >-
      spirv_instruction(extensions = ["SPV_KHR_expect_assume"], capabilities = [5629], id = 5631)
      uint $expect(uint value, uint expected);
    value: $expect(zero + 6, 6)
    is: 6

  # The rest
  - {name: the subgroup's clock, extensions: [GL_ARB_shader_clock], value: "min(clock2x32ARB().x | 1, 1)", is: 1}
  - {name: the device's clock, extensions: [GL_EXT_shader_realtime_clock], value: "min(clockRealtime2x32EXT().x | 1, 1)", is: 1}
  - {name: a device index, extensions: [GL_EXT_device_group], value: uint(gl_DeviceIndex + 1), is: 1}
  - {name: 8-bit arithmetic, extensions: [GL_EXT_shader_explicit_arithmetic_types_int8], value: uint(uint8_t(zero + 200) + uint8_t(100)), is: 44}
  - {name: doubles, value: uint((double(zero) + 16777217.0lf) * 2), is: 33554434}
