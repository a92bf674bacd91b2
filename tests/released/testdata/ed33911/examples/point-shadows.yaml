# A lamp that casts shadows in every direction. One draw with six views fills a cube of depths.
swapchain: {formats: [b8g8r8a8_srgb, r8g8b8a8_srgb]}

params:
  lamp: vec3(0.5 * cos(time), 1.2, 0.5 * sin(time))
  near: 0.1
  far: 20
  view: look_at(vec3(0, 7, 9), vec3(0, 0, 0.2), vec3(0, 1, 0))
  projection: perspective(radians(40), aspect, 1, 40)

images:
  shadow: {type: cube, size: [512, 512], format: [d32_sfloat, d16_unorm]}
  depth: {format: [d32_sfloat, d16_unorm]}

meshes:
  box: {shape: cube}
  ball: {shape: sphere}
  floor: {shape: plane}

passes:
  - draw:
      name: shadow cube
      depth: {image: shadow, clear: 1, bias: [2, 2]}
      views: 6
      vertex: shaders/ring.vert
      defines: {FROM_LAMP: true}
      objects:
        - &pillars {mesh: box, instances: 9, uniforms: {size: [0.4, 1.9, 0.4], radius: 2.9, count: 9, tint: [0.8, 0.75, 0.7]}}
        - &balls {mesh: ball, instances: 5, uniforms: {size: [0.6, 0.6, 0.6], radius: 1.5, count: 5, tint: [0.1, 0.55, 0.5]}}
  - draw:
      name: lit
      color: {image: swapchain, clear: [0, 0, 0]}
      depth: {image: depth, clear: 1}
      cull: back
      vertex: shaders/ring.vert
      fragment: shaders/lamplit.frag
      bind: {shadow: shadow}
      objects:
        - *pillars
        - *balls
        - {mesh: floor, uniforms: {size: [40, 0, 40], radius: 0, count: 1, tint: [0.6, 0.55, 0.5]}}
  - draw:
      name: bulb
      color: swapchain
      depth: depth
      mesh: ball
      vertex: shaders/mesh.vert
      uniforms: {model: translate(lamp) * scale(vec3(0.25))}
      fragment: |
        layout(location = 0) out vec4 result;
        void main() { result = vec4(1, 0.95, 0.8, 1); }
  - present

expect:
  - {pixel: [320, 420], color: "#645553", tolerance: 0.04}   # the floor in the light
  - {pixel: [160, 450], color: "#293045", tolerance: 0.04}   # a pillar's shadow, towards the camera
  - {pixel: [600, 328], color: "#293045", tolerance: 0.04}   # another, through the +x face
  - {pixel: [180, 322], color: "#293045", tolerance: 0.04}   # a ball's shadow
