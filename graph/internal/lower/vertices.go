package lower

// What feeds the vertex shader of one draw call.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// object is a draw call being lowered.
type object struct {
	pass         *pass
	source       spec.Object
	at           diag.Pos
	vertexShader *spec.Shader // nil for the full-screen triangle
	restarts     bool         // primitive restart is on
	topology     vk.PrimitiveTopology
	inputs       []spirv.Variable
	mesh         *resource.Mesh
	out          plan.Object

	hasOtherIndices bool // than its mesh's
}

func (o *object) lowerGeometry() bool {
	o.out.Count = uint32(o.source.Vertices.Or(3))
	o.out.Instances = uint32(o.source.Instances.Or(1))
	o.out.First = uint32(o.source.FirstVertex.V)
	o.out.FirstInstance = uint32(o.source.FirstInstance.V)
	if o.source.Mesh.Written() && !o.lowerMesh() {
		return false
	}
	if !o.lowerIndices() {
		return false
	}
	switch indirect := indirectOf(o.source.Indirect, o.source.Commands); {
	case indirect.Buffer.Written():
		o.pass.log.Inapplicable("an indirect draw, whose buffer has the counts",
			diag.KeyAt("vertices", o.source.Vertices.Pos), diag.KeyAt("instances", o.source.Instances.Pos),
			diag.KeyAt("first_vertex", o.source.FirstVertex.Pos), diag.KeyAt("first_instance", o.source.FirstInstance.Pos),
			diag.KeyAt("vertex_offset", o.source.VertexOffset.Pos))
		words := 4
		if o.out.Indices != nil {
			words = 5
		}
		o.out.Indirect = lowerIndirectDraw(o.pass, indirect, words)
		if o.out.Indirect == nil {
			return false
		}
		o.pass.draft.Want(indirect.Buffer.Pos, "an indirect draw", caps.Need{Feature: "drawIndirectFirstInstance"})
	case o.vertexShader != nil && o.mesh == nil && o.out.Indices == nil && !o.source.Vertices.Written():
		o.pass.log.Errorf(o.at, diag.MissingKey, "this draw has a vertex shader, but no mesh and no number of vertices").
			Hintf("add mesh: NAME, vertices: N or indirect: BUFFER")
		return false
	}
	return o.lowerInputs()
}

func (o *object) lowerMesh() bool {
	o.mesh = o.pass.resources.UseMesh(o.source.Mesh)
	if o.mesh == nil {
		return false
	}
	if o.vertexShader == nil {
		o.pass.log.Errorf(o.source.Mesh.Pos, diag.MissingKey, "a mesh needs a vertex shader: without one, the draw is a full-screen triangle").
			Hintf("add vertex:, or remove mesh")
		return false
	}
	return o.mesh.Data != nil
}

func vertexRead(buffer *plan.Resource, at diag.Pos, role string, access vk.AccessFlags) plan.Use {
	return plan.Use{
		View:  buffer.Whole(),
		Pos:   at,
		Role:  role,
		Reads: true,
		Scope: plan.Scope{Stage: vk.PipelineStageVertexInput, Access: access},
	}
}

func (o *object) lowerInputs() bool {
	inputs := o.inputs
	ok := true
	sources := map[int]spec.Attribute{}
	names := make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = program.VariableName(input)
	}
	for _, entry := range o.source.Attributes {
		i := shader.InputCalled(entry.Name, inputs)
		if i < 0 {
			o.pass.log.Errorf(entry.Pos, diag.UnknownName, "the vertex shader has no input %q", entry.Name).
				Suggest(entry.Name, "inputs", names)
			return false
		}
		sources[i] = entry.Value
	}
	for i, input := range inputs {
		if input.Type.Innermost().Bits != 32 || input.Component != 0 {
			o.pass.log.Errorf(o.vertexShader.Pos, diag.Interface, "the vertex input %s is a %s, which vkrun cannot feed", names[i], input.Type).
				Hintf("use 32-bit scalars, vectors, matrices or arrays of them, each at a location of its own")
			return false
		}
		source, renamed := sources[i]
		if !renamed {
			source.Name = spec.Value[string]{V: names[i], Pos: cmp.Or(o.source.Mesh.Pos, o.at)}
		}
		ok = o.lowerInput(input, source, renamed) && ok
	}
	return ok
}

func (o *object) lowerInput(input spirv.Variable, source spec.Attribute, renamed bool) bool {
	var offered []string
	// In a module, only the long form names a buffer.
	inModule := slices.ContainsFunc(source.Name.Pos.Expansions(), func(e *diag.Expansion) bool { return e.IsUse })
	namesResource := renamed && !inModule && o.pass.resources.Named(source.Name.V) != nil
	if o.mesh != nil && !source.Buffer.Written() {
		offered = o.mesh.Data.Mesh.Offers()
		if namesResource { // the scene's buffer wins over an attribute that would be computed
			offered = offered[:len(o.mesh.Data.Mesh.Attributes)]
		}
		i := slices.Index(offered, source.Name.V)
		if !renamed && (i < 0 || input.Semantic != "") {
			i = shader.AttributeOf(input, offered)
		}
		if i >= 0 && input.Type.Columns == 1 {
			o.feedFromMesh(input, o.mesh.Data.Attribute(offered[i]))
			return true
		}
	}
	mustBeBuffer := source.Buffer.Written() || o.mesh == nil && !inModule
	if namesResource || renamed && mustBeBuffer {
		return o.feedFromBuffer(input, source)
	}
	if o.mesh == nil {
		o.pass.log.Errorf(o.at, diag.Interface, "nothing feeds the vertex input %s", program.VariableName(input)).
			Hintf("add a mesh, or name a buffer: attributes: {%s: BUFFER}", program.VariableName(input))
		return false
	}
	o.pass.log.Errorf(source.Name.Pos, diag.Interface, "the mesh %s has no attribute %q for the vertex input %s, a %s",
		o.mesh.Name, source.Name.V, program.VariableName(input), input.Type).
		Hintf("%s; attributes: {%s: NAME} renames", diag.Suggest(source.Name.V, "attributes", offered), program.VariableName(input))
	return false
}

func vertexFormat(scalar spirv.Scalar, components int) vk.Format {
	formats := [...][4]vk.Format{
		spirv.Float: {vk.FormatR32Sfloat, vk.FormatR32G32Sfloat, vk.FormatR32G32B32Sfloat, vk.FormatR32G32B32A32Sfloat},
		spirv.Int:   {vk.FormatR32Sint, vk.FormatR32G32Sint, vk.FormatR32G32B32Sint, vk.FormatR32G32B32A32Sint},
		spirv.Uint:  {vk.FormatR32Uint, vk.FormatR32G32Uint, vk.FormatR32G32B32Uint, vk.FormatR32G32B32A32Uint},
	}
	return formats[scalar][components-1]
}

func (o *object) feedFromMesh(input spirv.Variable, attribute mesh.Attribute) {
	buffer := o.pass.resources.VertexBuffer(o.mesh, attribute, input.Type.Scalar)
	use := vertexRead(buffer, o.source.Mesh.Pos, "vertex buffer", vk.AccessVertexAttributeRead)
	endsEarly := o.out.Indirect == nil && int(o.out.Count) < o.mesh.Data.Mesh.Vertices
	use.ReadsPart = o.out.First > 0 || o.hasOtherIndices || endsEarly
	o.pass.draft.UseBuffer(use, vk.BufferUsageVertexBuffer)
	o.out.Inputs = append(o.out.Inputs, plan.VertexInput{
		Buffer:   buffer,
		Location: uint32(input.Location),
		Columns:  1,
		Format:   vertexFormat(input.Type.Scalar, attribute.Components),
		Stride:   uint32(4 * attribute.Components),
	})
}

func (o *object) feedFromBuffer(input spirv.Variable, source spec.Attribute) bool {
	name := cmp.Or(source.Buffer, source.Name)
	buffer := o.pass.resources.LookUp(name, resource.Buffer)
	if buffer == nil {
		return false
	}
	element := input.Type.Innermost() // an array takes one location after another, as a matrix does
	format := vertexFormat(element.Scalar, element.Rows)
	if source.Format.Written() {
		format = vk.ValueOf[vk.Format](source.Format.V)
		if !o.checkVertexFormat(input, format, source.Format.Pos) {
			return false
		}
	}
	size := format.Info().Bytes * input.Locations()
	alignment := cmp.Or(format.Info().Packed, format.Info().Components[0].Bits) / 8
	stride := source.Stride.V
	if !source.Stride.Written() {
		stride = o.defaultStride(buffer, name.Pos, source.Offset, size)
	}
	first := int(o.out.First)
	count := int(o.out.Count)
	if source.Per == "instance" {
		first = int(o.out.FirstInstance)
		count = int(o.out.Instances)
	} else if o.out.Indices != nil {
		first = 0
		count = 1 // checkIndices has the last word
		if !o.hasOtherIndices && o.out.VertexOffset == 0 {
			count = o.mesh.Data.Mesh.Vertices
		}
	}
	if o.out.Indirect != nil || count == 0 {
		first = 0
		count = 1
	}
	if stride%4 != 0 {
		if device := o.pass.draft.Device; device != nil && device.Extensions[caps.PortabilitySubset] { // any other takes every stride
			o.pass.draft.NeedLimit(name.Pos, "the stride", "minVertexInputBindingStrideAlignment", float64(stride&-stride))
		}
	}
	count += first
	if stride < size || stride%alignment != 0 || source.Offset%alignment != 0 {
		o.pass.log.Errorf(name.Pos, diag.BadValue, "offset and stride must be multiples of %d, and the stride at least a %s's %d bytes",
			alignment, input.Type, size).
			Hintf("both count bytes")
	} else if end := source.Offset + (count-1)*stride + size; uint64(end) > buffer.Bytes {
		o.pass.log.Errorf(name.Pos, diag.OutOfBounds, "%d values of %s need %d bytes of %s, which has %d",
			count, program.VariableName(input), end, name.V, buffer.Bytes).
			Hintf("make the buffer larger, or draw fewer")
	}
	use := vertexRead(buffer, name.Pos, "vertex buffer", vk.AccessVertexAttributeRead)
	// The validation layer counts vertices, even in a buffer that is read for each instance.
	startsLate := source.Offset > 0 || o.out.First > 0 || first > 0
	endsEarly := o.out.Indirect == nil && uint64(min(count, int(o.out.Count))*stride) < buffer.Bytes
	use.ReadsPart = startsLate || endsEarly
	o.pass.draft.UseBuffer(use, vk.BufferUsageVertexBuffer)
	o.out.Inputs = append(o.out.Inputs, plan.VertexInput{
		Buffer:      buffer,
		Offset:      uint64(source.Offset),
		Location:    uint32(input.Location),
		Columns:     uint32(input.Locations()),
		Format:      format,
		Stride:      uint32(stride),
		PerInstance: source.Per == "instance",
	})
	return true
}

// defaultStride packs the values, unless each is one of the buffer's elements. It warns where packed values would cut across those.
func (o *object) defaultStride(buffer *plan.Resource, at diag.Pos, offset, size int) int {
	layout := buffer.Elements.Layout
	isArray := layout.Name != ""
	elementSize := layout.Element.Size()
	switch {
	case !isArray:
	case offset < layout.Start:
		o.pass.log.Warnf(at, diag.Interface, "this reads %s from byte %d, and its elements start at byte %d", buffer.Name, offset, layout.Start).
			Hintf("write {buffer: %s, offset: %d}, or give a stride if that is meant", buffer.Name, layout.Start)
	case size%layout.Stride == 0 || elementSize < size:
	case elementSize == size && !o.pass.resources.Details(buffer).StartsPacked:
		return layout.Stride
	default:
		o.pass.log.Warnf(at, diag.Interface, "this reads values %d bytes apart, and the elements of %s are %d bytes apart",
			size, buffer.Name, layout.Stride).
			Hintf("write {buffer: %s, stride: %d} for one value of each element, or stride: %d for packed ones", buffer.Name, layout.Stride, size)
	}
	return size
}

// checkVertexFormat reports whether a format gives the sort of number that an input takes.
func (o *object) checkVertexFormat(input spirv.Variable, format vk.Format, at diag.Pos) bool {
	info := format.Info()
	isPlain := format.IsColor() && !info.Compressed && info.Components[0].Bits < 64
	if !isPlain || resource.ScalarOf(format) != input.Type.Innermost().Scalar {
		o.pass.log.Errorf(at, diag.Format, "the format %s cannot feed the vertex input %s, a %s",
			format, program.VariableName(input), input.Type).
			Hintf("an int takes an sint format, a uint a uint format, and a float any other with channels of up to 32 bits")
		return false
	}
	o.pass.draft.Need(at, "the vertex input "+program.VariableName(input), caps.Need{Format: format, BufferFeatures: vk.FormatFeatureVertexBuffer})
	return true
}
