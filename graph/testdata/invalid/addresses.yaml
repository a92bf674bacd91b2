x-follow: &follow |
  #extension GL_EXT_buffer_reference : require
  layout(buffer_reference) buffer Pair { uint first, second; };
  layout(binding = 0) readonly buffer Table { Pair pairs[]; };
  void main() { pairs[0].first = pairs[1].second; }
images: {picture: {}}
buffers:
  pair: {type: uint, count: 2}
  small: {type: uint, count: 1}
  misspelt: {elements: [piar, picture]}
  short: {elements: [small, 4096]}
  plain: {size: 16}
  table: {elements: [pair, pair]}
  commands: {type: uint, data: [1, 1, 1]}
  steers: {elements: [pair, commands]}
  ping: {count: 1}
  pong: {count: 1}
  kept: {size: 8}
passes:
  - compute: {groups: 1, bind: {Table: misspelt}, shader: *follow}
  - compute: {groups: 1, bind: {Table: short}, shader: *follow}
  - compute: {groups: 1, bind: {Table: plain}, shader: *follow}
  - compute: {groups: 1, bind: {Table: table}, shader: *follow}
  - compute: {indirect: commands, bind: {Table: steers}, shader: *follow}
  - clear: {buffer: table}
  - compute: {groups: 1, bind: {Words: table}, shader: "layout(binding = 0) buffer Words { uint words[]; };\nvoid main() { words[3]++; }"}
  - repeat:
      count: 2
      swap: [ping, pong]
      passes:
        - compute:
            groups: 1
            bind: {Kept: kept}
            uniforms: {given: ping}
            shader: |
              layout(push_constant) uniform Values { uvec2 given; };
              layout(binding = 0) buffer Kept { uvec2 kept; };
              void main() { kept = given; }
expect: {buffer: table, elements: [pair]}
