package lower

// A draw's fixed-function state, from input assembly to the depth and stencil tests.

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

func (d *draw) lowerState() {
	if d.source.MeshShader == nil {
		d.lowerTopology()
	}
	d.lowerRasterization()
	d.lowerMultisampling()
	d.lowerDepthAndStencilTests()
	d.lowerLogicOp()
	d.pass.draft.ChangedAspects = d.changedAspects()
}

func (d *draw) lowerTopology() {
	source := d.source
	state := &d.work.State
	log := d.pass.log
	tessellates := source.TessControl != nil || source.TessEvaluation != nil
	state.Topology = vk.ValueOf[vk.PrimitiveTopology](source.Topology.Or("triangle_list"))
	switch {
	case tessellates && source.Topology.Or("patch_list") != "patch_list":
		log.Errorf(source.Topology.Pos, diag.Conflict, "tessellation takes patches, not a %s", source.Topology.V).
			Hintf("remove topology; patch_points says how many vertices make a patch")
		fallthrough
	case tessellates:
		state.Topology = vk.PrimitiveTopologyPatchList
		state.PatchPoints = source.PatchPoints.Or(d.controlOutputs())
	case state.Topology == vk.PrimitiveTopologyPatchList:
		log.Errorf(source.Topology.Pos, diag.MissingKey, "only tessellation shaders can draw patches").
			Hintf("add tess_control and tess_evaluation, or write another topology")
		state.Topology = vk.PrimitiveTopologyTriangleList
	default:
		log.Inapplicable("a draw without tessellation shaders", diag.KeyAt("patch_points", source.PatchPoints.Pos))
	}
	switch {
	case state.Topology == vk.PrimitiveTopologyTriangleFan:
		d.pass.draft.Need(source.Topology.Pos, "topology: triangle_fan", caps.Need{Portable: "triangleFans"})
	case state.Topology >= vk.PrimitiveTopologyLineListWithAdjacency && state.Topology != vk.PrimitiveTopologyPatchList:
		d.pass.draft.Need(source.Topology.Pos, "a topology with adjacency", caps.Need{Feature: "geometryShader"})
	}
	state.PrimitiveRestart = source.PrimitiveRestart.V
	if !state.PrimitiveRestart {
		return
	}
	if !hasIndices(source) {
		log.Inapplicable("a draw without a mesh or indices", diag.KeyAt("primitive_restart", source.PrimitiveRestart.Pos))
	}
	switch state.Topology {
	case vk.PrimitiveTopologyPatchList:
		d.pass.draft.Need(source.PrimitiveRestart.Pos, "restarting patches", caps.Need{Feature: "primitiveTopologyPatchListRestart"})
	case vk.PrimitiveTopologyPointList, vk.PrimitiveTopologyLineList, vk.PrimitiveTopologyTriangleList,
		vk.PrimitiveTopologyLineListWithAdjacency, vk.PrimitiveTopologyTriangleListWithAdjacency:
		d.pass.draft.Need(source.PrimitiveRestart.Pos, "restarting a list", caps.Need{Feature: "primitiveTopologyListRestart"})
	}
}

// controlOutputs returns the vertices that the tessellation control shader makes of a patch.
func (d *draw) controlOutputs() int {
	for _, module := range d.modules() {
		if _, count := module.Mode("OutputVertices"); count > 0 && module.Stage != spirv.Geometry {
			return count
		}
	}
	return 3
}

func (d *draw) lowerRasterization() {
	source := d.source
	state := &d.work.State
	state.Polygon = vk.ValueOf[vk.PolygonMode](source.Polygon.Or("fill"))
	state.Cull = vk.ValueOf[vk.CullModeFlags](source.Cull.Or("none"))
	state.FrontFace = vk.ValueOf[vk.FrontFace](source.FrontFace.Or("counter_clockwise"))
	if state.Polygon != vk.PolygonModeFill {
		d.pass.draft.Need(source.Polygon.Pos, "polygon: "+source.Polygon.V, caps.Need{Feature: "fillModeNonSolid"})
	}
	if device := d.pass.draft.Device; device.IsLavapipe() && state.Polygon == vk.PolygonModeLine && d.work.Layers > 1 && d.picksLayers() {
		d.pass.log.Errorf(source.Polygon.Pos, diag.Unsupported, "%s draws the edges of a clipped triangle to the wrong layer", device.Name).
			Hintf("draw with views:, or to one layer at a time")
	}
	if state.Polygon == vk.PolygonModePoint {
		d.pass.draft.Need(source.Polygon.Pos, "polygon: point", caps.Need{Portable: "pointPolygons"})
	}
	state.LineWidth = float32(source.LineWidth.Or(1))
	if state.LineWidth == 1 {
		return
	}
	if d.program != nil && !d.drawsLines() {
		d.pass.log.Inapplicable("a draw that makes no lines", diag.KeyAt("line_width", source.LineWidth.Pos))
	}
	d.pass.draft.Need(source.LineWidth.Pos, "line_width", caps.Need{Feature: "wideLines"})
	d.pass.draft.NeedLimit(source.LineWidth.Pos, "line_width", "lineWidthRange", source.LineWidth.V, source.LineWidth.V)
}

func (d *draw) drawsLines() bool {
	topology := d.work.State.Topology
	lines := topology == vk.PrimitiveTopologyLineList || topology == vk.PrimitiveTopologyLineStrip ||
		topology == vk.PrimitiveTopologyLineListWithAdjacency || topology == vk.PrimitiveTopologyLineStripWithAdjacency
	for _, module := range d.modules() {
		if module.Stage == spirv.Geometry {
			lines = module.HasMode("OutputLineStrip")
		} else if module.HasMode("Isolines", "OutputLinesEXT") {
			lines = true
		}
	}
	return lines || d.work.State.Polygon == vk.PolygonModeLine
}

func (d *draw) lowerMultisampling() {
	source := d.source
	state := &d.work.State
	state.SampleShading = float32(source.SampleShading.V)
	if state.SampleShading > 0 {
		d.pass.draft.Need(source.SampleShading.Pos, "sample_shading", caps.Need{Feature: "sampleRateShading"})
	}
	state.AlphaToCoverage = source.AlphaToCoverage.V
	if !state.AlphaToCoverage || d.program == nil {
		return
	}
	if output := d.program.Output(0); output.Components&vk.ColorComponentA == 0 || output.Scalar != spirv.Float {
		d.pass.log.Errorf(source.AlphaToCoverage.Pos, diag.Interface,
			"alpha_to_coverage needs an alpha, and the fragment shader writes none at location 0").
			Hintf("write to layout(location = 0) out vec4")
	}
}

func (d *draw) lowerDepthAndStencilTests() {
	state := &d.work.State
	if depth := d.source.Depth; depth != nil {
		state.DepthWrite = depth.Write.Or(true)
		state.DepthCompare = vk.ValueOf[vk.CompareOp](depth.Compare.Or("less"))
		state.DepthBias = [2]float32{float32(depth.Bias.V[0]), float32(depth.Bias.V[1])}
		state.DepthClamp = depth.Clamp.V
		if state.DepthClamp {
			d.pass.draft.Need(depth.Clamp.Pos, "clamping depth", caps.Need{Feature: "depthClamp"})
		}
		for i := 0; depth.Range.Written() && i < len(d.work.Viewports); i++ {
			d.work.Viewports[i].MinDepth = float32(depth.Range.V[0])
			d.work.Viewports[i].MaxDepth = float32(depth.Range.V[1])
		}
	}
	s := d.source.Stencil
	if s == nil {
		return
	}
	state.StencilTest = true
	state.Front = stencilFace(s, &spec.StencilBack{})
	state.Back = stencilFace(s, cmp.Or(s.Back, &spec.StencilBack{}))
	if state.Cull == 0 {
		d.needBothStencilFaces()
	}
}

func (d *draw) needBothStencilFaces() {
	if front, back := d.work.State.Front, d.work.State.Back; front.CompareMask != back.CompareMask || front.Reference != back.Reference {
		d.pass.draft.Need(d.source.Stencil.Back.Pos, "another stencil reference or mask for back faces",
			caps.Need{Portable: "separateStencilMaskRef"})
	}
}

// stencilFace returns the stencil test, with what is written in over taking the place of the rest.
func stencilFace(s *spec.Stencil, over *spec.StencilBack) vk.StencilOpState {
	op := func(first, second spec.Value[string]) vk.StencilOp {
		return vk.ValueOf[vk.StencilOp](first.Or(second.Or("keep")))
	}
	return vk.StencilOpState{
		FailOp:      op(over.Fail, s.Fail),
		PassOp:      op(over.Pass, s.Pass),
		DepthFailOp: op(over.DepthFail, s.DepthFail),
		CompareOp:   vk.ValueOf[vk.CompareOp](over.Compare.Or(s.Compare.Or("always"))),
		Reference:   uint32(over.Reference.Or(s.Reference)),
		CompareMask: uint32(over.ReadMask.Or(s.ReadMask.Or(255))),
		WriteMask:   uint32(over.WriteMask.Or(s.WriteMask.Or(255))),
	}
}

func writesStencil(face vk.StencilOpState) bool {
	return face.WriteMask != 0 && (face.FailOp != vk.StencilOpKeep || face.PassOp != vk.StencilOpKeep || face.DepthFailOp != vk.StencilOpKeep)
}
