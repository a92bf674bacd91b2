window: {size: [10, 10], position: resolution}
images:
  picture: {size: resolution / 4}
  first: {size: size(second.previous)}
  second: {size: size(first), history: true}
  waiting: {size: size(first)}
buffers:
  own: {count: count(own)}
  misspelt: {count: size(pictur).x}
  of_image: {count: count(swapchain)}
  of_buffer: {count: levels(own)}
  of_nothing: {count: count()}
  of_level: {count: "size(swapchain, 0.5).x"}
  no_camera: {data: [near]}
passes:
  - repeat: {count: levels(waiting), passes: [{clear: {image: waiting, mip: i}}]}
expect: {pixel: resolution / 3, color: [0, 0, 0]}
