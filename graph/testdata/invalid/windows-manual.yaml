sync: manual
windows: {side: {}}
passes:
  - barrier: {to: transfer_dst_optimal}
  - barrier: {image: side, to: transfer_dst_optimal}
  - clear: {color: [0, 0, 0]}
  - clear: {image: side, color: [0, 0, 0]}
  - barrier: {to: present_src}
  - present
