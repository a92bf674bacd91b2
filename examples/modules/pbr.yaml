# Draws any model with glTF's metallic-roughness materials, in front of a sky that is also its only light.
# sky is a cube with mips. target is an rgba16f image of the window's size, and gets linear light.
inputs: [model, sky, target]

params:
  view: look_at(vec3(0, 0, 3), vec3(0), vec3(0, 1, 0))
  projection: perspective(radians(34), aspect, 0.05, 20)
  transform: mat4(1)   # of the model
  sky_blur: 0          # the mip level of the sky that shows behind it

images:
  # The sky as ever rougher surfaces reflect it, the sky as a matte one gathers it, and how much is reflected.
  reflections: {type: cube, size: [64, 64], mips: 5, format: rgba16f, persistent: true}
  irradiance: {type: cube, size: [16, 16], format: rgba16f, persistent: true}
  response: {size: [32, 32], format: rg16f, persistent: true}
  samples: {format: rgba16f, samples: 4}
  depth: {format: [d32_sfloat, d16_unorm], samples: 4}

passes:
  - repeat:
      once: true
      count: 5
      passes:
        - compute:
            name: prefilter ${i}
            shader: pbr-prefilter.comp
            over: {image: reflections, mip: i}
            bind: {sky: sky, result: {image: reflections, mip: i}}
            uniforms: {roughness: (i + 1) / 5, matte: false}
  - compute:
      name: irradiance
      once: true
      shader: pbr-prefilter.comp
      over: irradiance
      bind: {sky: sky, result: irradiance}
      uniforms: {roughness: 1, matte: true}
  - draw: {name: response, once: true, color: response, fragment: pbr-response.frag}

  - draw:
      name: sky
      color: samples
      fragment: pbr-sky.frag
      bind: {sky: sky}
      uniforms: {unproject: inverse(projection * view)}

  # The model's materials fill the uniforms and the textures that are not given here.
  - draw:
      name: model
      color: {image: samples, resolve: target, blend: alpha}
      depth: {image: depth, clear: 1}
      cull: back
      mesh: model
      vertex: pbr.vert
      fragment: pbr.frag
      bind: {sky: sky, reflections: reflections, irradiance: irradiance, response: response}
      uniforms: {camera: projection * view, eye: "(inverse(view) * vec4(0, 0, 0, 1)).xyz"}
