# The buffer keeps the usage of a predicate whose pass is culled, and that takes the extension.
images: {unread: {}}
buffers: {flag: {type: uint, count: 1}}
passes:
  - draw: {color: unread, fragment: shaders/holes.frag, predicate: flag}
  - clear: {buffer: flag, value: 1}
expect: {buffer: flag, values: 1}
