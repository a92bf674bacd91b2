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

// The animation that a model plays, and what it moves.
const (
	AnimationChannels = 100_000
	AnimationNumbers  = 16_000_000 // in its keys' times and values
	AnimatedWeights   = 65_536     // of morph targets
	RigJoints         = 100_000    // of skins, and one for each rigid node or instance
	RigInfluences     = 8_000_000  // four for each vertex and set of joints
	RigMorphs         = 8_000_000  // vertices times animated morph targets
	RigDeltas         = 4_000_000  // those of them that displace the vertex
)
