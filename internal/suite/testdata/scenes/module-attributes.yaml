# In a module, an image may have the name of a mesh's attribute.
images: {surface: {size: [1, 1]}}
passes:
  - use: {file: modules/normals.yaml, with: {normal: surface}}
expect: {image: surface, color: [0.2, 0.2, 0.2]}
