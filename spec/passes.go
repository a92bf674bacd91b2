package spec

// Pass is an item of passes. The field that Kind names is set.
type Pass struct {
	Pos  Pos
	Kind string
	Name string
	Once Value[bool]

	Barrier *Barrier `key:"barrier"`
	Build   *Build   `key:"build"`
	Clear   *Clear   `key:"clear"`
	Draw    *Draw    `key:"draw"`
	Compute *Compute `key:"compute"`
	Trace   *Trace   `key:"trace"`
	Copy    *Copy    `key:"copy"`
	Blit    *Blit    `key:"blit"`
	Mipmaps *Mipmaps `key:"mipmaps"`
	Swap    *Swap    `key:"swap"` // no scene writes one: it ends an odd number of a repeat's swaps

	// Broken is set when a part of the pass had an error and was left out.
	// Doubts then names the resources of which it is no longer known what the pass does to them.
	Broken bool
	Doubts []string
}

// Swap is two resources. As a pass, it exchanges their contents.
type Swap struct {
	First  Value[string] `key:"first"`
	Second Value[string] `key:"second"`
}

// Barrier is a written barrier.
type Barrier struct {
	Image     Value[string]   `key:"image"`
	Buffer    Value[string]   `key:"buffer"`
	Structure Value[string]   `key:"acceleration_structure"`
	Mip       Value[int]      `key:"mip"`
	Layer     Value[int]      `key:"layer"`
	From      Value[string]   `key:"from"`
	To        Value[string]   `key:"to"`
	SrcStage  Value[[]string] `key:"src_stage"`
	SrcAccess Value[[]string] `key:"src_access"`
	DstStage  Value[[]string] `key:"dst_stage"`
	DstAccess Value[[]string] `key:"dst_access"`
}

// Clear fills an image or a buffer.
type Clear struct {
	Image   Value[string]  `key:"image"`
	Mip     Value[int]     `key:"mip"`
	Layer   Value[int]     `key:"layer"`
	Color   *Color         `key:"color"`
	Depth   Value[float64] `key:"depth"`
	Stencil Value[int]     `key:"stencil"`
	Buffer  Value[string]  `key:"buffer"`
	Offset  Value[int]     `key:"offset"`
	Size    Value[int]     `key:"size"`
	Value   Value[float64] `key:"value"`

	ValueDigits string // as in Number
}

// Draw is one render pass. Its own Object is drawn, or else each of Objects over it.
type Draw struct {
	Object
	Color          []ColorTarget  `key:"color"`
	Depth          *DepthTarget   `key:"depth"`
	Stencil        *Stencil       `key:"stencil"`
	Vertex         *Shader        `key:"vertex"`
	TessControl    *Shader        `key:"tess_control"`
	TessEvaluation *Shader        `key:"tess_evaluation"`
	Geometry       *Shader        `key:"geometry"`
	TaskShader     *Shader        `key:"task_shader"`
	MeshShader     *Shader        `key:"mesh_shader"`
	Fragment       *Shader        `key:"fragment"`
	Constants      []Entry[Data]  `key:"constants"`
	Defines        []Entry[Macro] `key:"defines"`
	SubgroupSize   Value[int]     `key:"subgroup_size"`

	PatchPoints      Value[int]     `key:"patch_points"`
	PrimitiveRestart Value[bool]    `key:"primitive_restart"`
	LineWidth        Value[float64] `key:"line_width"`
	LogicOp          Value[string]  `key:"logic_op"`
	SampleShading    Value[float64] `key:"sample_shading"` // true is 1
	AlphaToCoverage  Value[bool]    `key:"alpha_to_coverage"`

	Cull      Value[string]       `key:"cull"`
	FrontFace Value[string]       `key:"front_face"`
	Topology  Value[string]       `key:"topology"`
	Polygon   Value[string]       `key:"polygon"`
	Viewport  Value[[4]float64]   `key:"viewport,flat"`
	Viewports Value[[][4]float64] `key:"viewport,nested"`
	Scissor   Value[[4]int]       `key:"scissor,flat"`
	Scissors  Value[[][4]int]     `key:"scissor,nested"`
	Views     Value[int]          `key:"views"`
	Objects   []Object            `key:"objects"`

	Queries   []Entry[Count] `key:"queries"`
	Predicate *Predicate     `key:"predicate"`
}

// Object is one draw call.
type Object struct {
	Pos           Pos
	Mesh          Value[string]      `key:"mesh"`
	Vertices      Value[int]         `key:"vertices"`
	Instances     Value[int]         `key:"instances"`
	FirstVertex   Value[int]         `key:"first_vertex"`
	FirstInstance Value[int]         `key:"first_instance"`
	Indices       *IndexBuffer       `key:"indices"`
	VertexOffset  Value[int]         `key:"vertex_offset"`
	Groups        Value[[]int]       `key:"groups"`
	Indirect      Value[string]      `key:"indirect,text"`
	Commands      *Indirect          `key:"indirect,map"`
	Attributes    []Entry[Attribute] `key:"attributes"`
	Bind          []Entry[[]Binding] `key:"bind"`
	Uniforms      []Entry[Data]      `key:"uniforms"`
}

// ColorTarget is a colour attachment.
type ColorTarget struct {
	Pos       Pos
	Image     Value[string] `key:"image,alone"`
	Mip       Value[int]    `key:"mip"`
	Layer     Value[int]    `key:"layer"`
	Clear     *Color        `key:"clear"`
	Resolve   Value[string] `key:"resolve,text"`
	ResolveTo *Subresources `key:"resolve,map"`
	Blend     Value[string] `key:"blend,text"`
	Equation  *Blend        `key:"blend,map"`
	WriteMask Value[string] `key:"write_mask"`
}

// Subresources is the long form of a key that names an image.
type Subresources struct {
	Image Value[string] `key:"image"`
	Mip   Value[int]    `key:"mip"`
	Layer Value[int]    `key:"layer"`
}

// DepthTarget is the depth attachment and the depth test.
type DepthTarget struct {
	Image     Value[string]     `key:"image,alone"`
	Mip       Value[int]        `key:"mip"`
	Layer     Value[int]        `key:"layer"`
	Clear     Value[float64]    `key:"clear"`
	Compare   Value[string]     `key:"compare"`
	Write     Value[bool]       `key:"write"`
	Bias      Value[[2]float64] `key:"bias"`
	Clamp     Value[bool]       `key:"clamp"`
	Range     Value[[2]float64] `key:"range"`
	Resolve   Value[string]     `key:"resolve,text"`
	ResolveTo *Subresources     `key:"resolve,map"`
}

// Stencil is the stencil test.
type Stencil struct {
	Pos       Pos
	Clear     Value[int]    `key:"clear"`
	Compare   Value[string] `key:"compare"`
	Reference int           `key:"reference"`
	Pass      Value[string] `key:"pass"`
	Fail      Value[string] `key:"fail"`
	DepthFail Value[string] `key:"depth_fail"`
	ReadMask  Value[int]    `key:"read_mask"`
	WriteMask Value[int]    `key:"write_mask"`
	Back      *StencilBack  `key:"back"`
}

// Attribute feeds a vertex input. Name, which stands alone in the file, is a mesh attribute or a buffer.
type Attribute struct {
	Name   Value[string] `key:",alone"`
	Buffer Value[string] `key:"buffer"`
	Offset int           `key:"offset"`
	Stride Value[int]    `key:"stride"`
	Per    string        `key:"per"`
	Format Value[string] `key:"format"`
}

// Binding is what a shader's variable is bound to. Name, which stands alone in the file, is an image or a buffer.
type Binding struct {
	Pos        Pos
	Name       Value[string]    `key:",alone"`
	Image      Value[string]    `key:"image"`
	Buffer     Value[string]    `key:"buffer"`
	Mip        Value[int]       `key:"mip"`
	Layer      Value[int]       `key:"layer"`
	Filter     Value[string]    `key:"filter"`
	MagFilter  Value[string]    `key:"mag_filter"`
	MinFilter  Value[string]    `key:"min_filter"`
	MipFilter  Value[string]    `key:"mip_filter"`
	LodRange   Value[[]float64] `key:"lod,numbers"`
	Lod        *Lod             `key:"lod,map"`
	Wrap       Value[string]    `key:"wrap,text"`
	WrapAxes   Value[[]string]  `key:"wrap,list"`
	Border     Value[string]    `key:"border"`
	Anisotropy Value[float64]   `key:"anisotropy"`
	Compare    Value[string]    `key:"compare"`
	Offset     Value[int]       `key:"offset"`
	Size       Value[int]       `key:"size"`
	Format     Value[string]    `key:"format"`
}

// Compute is one dispatch.
type Compute struct {
	Shader    *Shader            `key:"shader"`
	Bind      []Entry[[]Binding] `key:"bind"`
	Uniforms  []Entry[Data]      `key:"uniforms"`
	Over      Value[string]      `key:"over,text"`
	OverImage *Subresources      `key:"over,map"`
	Groups    Value[[]int]       `key:"groups"`
	Indirect  Value[string]      `key:"indirect,text"`
	Commands  *Indirect          `key:"indirect,map"`
	Queries   []Entry[Count]     `key:"queries"`
	Predicate *Predicate         `key:"predicate"`

	Constants    []Entry[Data]  `key:"constants"`
	Defines      []Entry[Macro] `key:"defines"`
	SubgroupSize Value[int]     `key:"subgroup_size"`
}

// Copy moves bytes.
type Copy struct {
	From Region `key:"from"`
	To   Region `key:"to"`
}

// Blit scales and converts.
type Blit struct {
	From   Region        `key:"from"`
	To     Region        `key:"to"`
	Filter Value[string] `key:"filter"`
}

// Region is one end of a copy or a blit. Name, which stands alone in the file, is an image or a buffer.
type Region struct {
	Pos    Pos
	Name   Value[string] `key:",alone"`
	Image  Value[string] `key:"image"`
	Mip    Value[int]    `key:"mip"`
	Layer  Value[int]    `key:"layer"`
	Rect   Value[[4]int] `key:"rect"`
	Buffer Value[string] `key:"buffer"`
	Offset Value[int]    `key:"offset"`
	Size   Value[int]    `key:"size"`
}

// Mipmaps fills an image's levels from its first.
type Mipmaps struct {
	Image Value[string] `key:"image,alone"`
	Layer Value[int]    `key:"layer"`
}
