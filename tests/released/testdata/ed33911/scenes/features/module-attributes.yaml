# A module's image, and its user's buffer, may have the name of a mesh's attribute.
images: {surface: {size: [1, 1]}}
buffers: {position: {count: 3, fill: 2}}
passes:
  - use: {file: modules/normals.yaml, with: {normal: surface, weights: position}}
expect: {image: surface, color: [0.4, 0.4, 0.4]}
