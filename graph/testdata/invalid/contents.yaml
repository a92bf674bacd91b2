images:
  never: {format: r8_unorm}
  seeded: {format: r8_unorm}
  chain: {format: r8_unorm, mips: true}
  state: {format: r8_unorm, history: true}
  unseen: {format: r8_unorm}
  sink: {format: r8_unorm, persistent: true}
passes:
  - blit: {from: never, to: sink}
  - clear: {image: seeded, color: 1, once: true}
  - blit: {from: seeded, to: sink}
  - blit: {from: sink, to: chain}
  - draw: {color: sink, fragment: ../shaders/sample.frag, bind: {source: chain}}
  - blit: {from: state, to: sink}
  - blit: {from: sink, to: state}
  - clear: {color: [1, 0, 0]}
  - barrier: {from: undefined, to: present_src}
  - present
expect: {image: unseen, color: 0}
