package spec

import "reflect"

// Trace runs a ray-tracing pipeline.
type Trace struct {
	Raygen    *GeneralGroup  `key:"raygen"`
	Miss      []GeneralGroup `key:"miss"`
	HitGroups []HitGroup     `key:"hit_groups"`
	Callable  []GeneralGroup `key:"callable"`
	Recursion Value[int]     `key:"recursion"`

	Over      Value[string] `key:"over,text"`
	OverImage *Subresources `key:"over,map"`
	Size      Value[[]int]  `key:"size"`
	Indirect  Value[string] `key:"indirect,text"`
	Commands  *Indirect     `key:"indirect,map"`

	Bind      []Entry[[]Binding] `key:"bind"`
	Uniforms  []Entry[Data]      `key:"uniforms"`
	Constants []Entry[Data]      `key:"constants"`
	Defines   []Entry[Macro]     `key:"defines"`
}

// GeneralGroup is a ray-generation, miss or callable shader, and the values of its record.
type GeneralGroup struct {
	Shader Shader
	Record []Entry[Data] `key:"record"`
}

func (g *GeneralGroup) decode(n *node) {
	g.Shader.decode(n)
	decodeStruct(n, reflect.ValueOf(g).Elem())
}

// HitGroup is the shaders that a hit runs, and the values of the record that they share.
type HitGroup struct {
	Pos          Pos
	ClosestHit   *Shader       `key:"closest_hit"`
	AnyHit       *Shader       `key:"any_hit"`
	Intersection *Shader       `key:"intersection"`
	Record       []Entry[Data] `key:"record"`
}
