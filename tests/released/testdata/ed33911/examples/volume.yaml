# A cloud in a 3D image. One pass shapes it, a second works out how much sun reaches each texel,
# and the draw sends a ray through both. To see a slice: vkrun render --image density --layer 32
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:   # try --set steps=12
  steps: 48
  sun: normalize(vec3(-cos(0.5 * time), 0.6, sin(0.5 * time) - 0.15))
  eye: vec3(3 * sin(0.1 * time), 0.3, 3 * cos(0.1 * time))
  unproject: inverse(perspective(radians(30), aspect, 0.1, 10) * look_at(eye, vec3(0), vec3(0, 1, 0)))

images:
  density: {type: 3d, size: [64, 64, 64], format: r16g16b16a16_sfloat, persistent: true}
  cloud: {type: 3d, size: [64, 64, 64], format: r16g16b16a16_sfloat}   # its light, and its density in alpha

passes:
  - compute: {name: shape, once: true, shader: shaders/cloud-shape.comp, bind: {density: density}, over: density}
  - compute: {name: light, shader: shaders/cloud-light.comp, bind: {density: density, cloud: cloud}, over: cloud}
  - draw: {name: march, fragment: shaders/cloud.frag, constants: {steps: steps}, bind: {cloud: cloud}}
  - present

expect:
  - {pixel: [30, 30], color: "#3262ae", tolerance: 0.04}   # the sky
  - {pixel: [150, 250], color: "#ead7cc", tolerance: 0.04}   # the side in the sun
  - {pixel: [380, 345], color: "#666a80", tolerance: 0.04}   # the side in shadow
