package spec

// Structure is an entry of acceleration_structures.
type Structure struct {
	Instances []StructureInstance `key:"instances"`
	Broken    bool
}

// StructureInstance places a mesh in an acceleration structure.
type StructureInstance struct {
	Pos       Pos
	Mesh      Value[string] `key:"mesh"`
	Transform Value[Data]   `key:"transform"`
	Index     Value[int]    `key:"index"`
	Mask      Value[int]    `key:"mask"`
	HitGroup  Value[int]    `key:"hit_group"`
	Opaque    Value[bool]   `key:"opaque"`
}

// TracedMeshes returns the names of the meshes that are in an acceleration structure.
func (s *Scene) TracedMeshes() map[string]bool {
	names := map[string]bool{}
	for _, structure := range s.Structures {
		for _, instance := range structure.Value.Instances {
			names[instance.Mesh.V] = true
		}
	}
	return names
}

// Build builds an acceleration structure.
type Build struct {
	Structure Value[string] `key:"acceleration_structure,alone"`
}
