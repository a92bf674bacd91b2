# Both hooks check a folder, not the changed files: a shader's change can break any scene, and
# only in a folder does vkrun leave out YAML of other kinds. Set args to name folders and flags.
- id: vkrun
  name: vkrun validate
  description: Check vkrun scenes and their shaders without a GPU. Builds vkrun, so it needs Go.
  language: script
  entry: scripts/pre-commit validate
  args: [.]
  pass_filenames: false
  files: &inputs (?i)\.(ya?ml|json|vert|frag|comp|glsl|inc|h|spv|obj|mtl|gltf|glb|png|jpe?g|hdr|ktx2?|dds|tga|bmp|tiff?|webp|bin)$

- id: vkrun-system
  name: vkrun validate
  description: Check vkrun scenes and their shaders without a GPU, using the vkrun on the PATH.
  language: system
  entry: vkrun validate
  args: [.]
  pass_filenames: false
  files: *inputs
