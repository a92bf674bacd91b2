package limit

// SceneFileBytes bounds all of a scene's textures, models and data files together: each file, and what it decodes to.
const SceneFileBytes = 4 << 30

// Textures, beside TextureBytes and TexturePixels.
const (
	TextureLayers       = 2048
	TextureDecodedBytes = 1 << 30 // all its levels and layers
)

// Models, beside MeshBytes, MeshVertices and MeshTriangles.
const (
	ModelBinaryBytes  = 256 << 20 // a .glb, or a buffer of a .gltf
	ModelObjects      = 500_000   // in the JSON of a glTF
	ModelValues       = 4_000_000
	ModelPrimitives   = 1_000_000  // each time that a node shows one counts
	ModelSteps        = 50_000_000 // values of sparse accessors, morph targets and skins
	ModelMaterials    = 20_000
	MaterialFiles     = 256 // that one OBJ names
	MaterialFileBytes = 16 << 20
)
