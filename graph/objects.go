package graph

// The draw calls of a draw pass, and what feeds their vertex shader.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/asset"
	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// drawCall is an object being lowered.
type drawCall struct {
	*drawPass
	spec.Object
	at   diag.Pos
	mesh *mesh
	call plan.Object
}

func (c *compiler) lowerObjects(d *drawPass) bool {
	objects := d.source.Objects
	if objects == nil {
		objects = []spec.Object{{Pos: d.Pos}}
	}
	ok := true
	stored := map[*plan.Resource]bool{} // whether an earlier object wrote it
	for _, object := range objects {
		if c.tooManyErrors() {
			return false
		}
		o := &drawCall{drawPass: d, Object: overlay(d.source.Object, object), at: object.Pos}
		ok = c.lowerGeometry(o) && ok
		call := c.newCall(d.pass, d.program, o.at, d.work.Extent)
		if len(d.work.Colors) > 0 {
			call.colorTarget = d.work.Colors[0].View.Resource
		}
		o.call.Arguments = c.lowerArguments(call, o.Bind, o.Uniforms)
		ok = ok && !call.failed
		c.checkObjectHazards(o, call.storage, stored)
		d.work.Objects = append(d.work.Objects, o.call)
		d.recipe = append(d.recipe, o.call.Count, o.call.Instances)
	}
	return ok
}

// checkObjectHazards refuses storage that one object writes and another uses: no barrier fits between two draws of a render pass.
func (c *compiler) checkObjectHazards(o *drawCall, storage []plan.Use, stored map[*plan.Resource]bool) {
	for _, use := range storage {
		if written, used := stored[use.View.Resource]; written || used && use.Writes {
			c.errorf(o.at, diag.Feedback, "one object of this draw writes %s and another uses it, with no barrier between them", use.View.Resource.Name).
				Hintf("make each object a draw pass of its own")
		}
	}
	for _, use := range storage {
		stored[use.View.Resource] = stored[use.View.Resource] || use.Writes
	}
}

func overlay(base, over spec.Object) spec.Object {
	if over.Indirect.Written() {
		base.Vertices, base.Instances = spec.Value[int]{}, spec.Value[int]{}
	}
	if over.Vertices.Written() || over.Instances.Written() {
		base.Indirect = spec.Value[string]{}
	}
	return spec.Object{
		Mesh: cmp.Or(over.Mesh, base.Mesh), Vertices: cmp.Or(over.Vertices, base.Vertices),
		Instances: cmp.Or(over.Instances, base.Instances), Indirect: cmp.Or(over.Indirect, base.Indirect),
		// Of two entries with one name, the later counts.
		Attributes: slices.Concat(base.Attributes, over.Attributes), Bind: slices.Concat(base.Bind, over.Bind), Uniforms: slices.Concat(base.Uniforms, over.Uniforms),
	}
}

func (c *compiler) lowerGeometry(o *drawCall) bool {
	o.call.Count, o.call.Instances = uint32(o.Vertices.Or(3)), uint32(o.Instances.Or(1))
	if o.Mesh.Written() && !c.lowerMesh(o) {
		return false
	}
	switch {
	case o.Indirect.Written():
		c.inapplicable("an indirect draw, whose buffer has the counts", key{"vertices", o.Vertices.Pos}, key{"instances", o.Instances.Pos})
		words := 4
		if o.call.Indices != nil {
			words = 5
		}
		if o.call.Indirect = c.indirect(o.pass, o.Indirect, words); o.call.Indirect == nil {
			return false
		}
		o.needs = append(o.needs, plan.Need{Need: caps.Need{Feature: "drawIndirectFirstInstance"}, Pos: o.Indirect.Pos, Why: "an indirect draw", Optional: true})
	case o.source.Vertex != nil && o.mesh == nil && !o.Vertices.Written():
		c.errorf(o.at, diag.MissingKey, "this draw has a vertex shader, but no mesh and no number of vertices").Hintf("add mesh: NAME, vertices: N or indirect: BUFFER")
		return false
	}
	return c.lowerInputs(o)
}

func (c *compiler) lowerMesh(o *drawCall) bool {
	if o.mesh = c.meshes[o.Mesh.V]; o.mesh == nil {
		c.reportName(o.Mesh, "mesh")
		return false
	}
	if o.mesh.used = true; o.source.Vertex == nil {
		c.errorf(o.Mesh.Pos, diag.MissingKey, "a mesh needs a vertex shader: without one, the draw is a full-screen triangle").Hintf("add vertex:, or remove mesh")
		return false
	}
	if o.mesh.contents == nil {
		return false
	}
	data := o.mesh.contents.mesh
	count := cmp.Or(len(data.Indices), data.Vertices)
	if o.call.Count = uint32(o.Vertices.Or(count)); int(o.call.Count) > count {
		c.errorf(o.Vertices.Pos, diag.OutOfBounds, "%s has %d vertices to draw, not %d", o.mesh.name, count, o.Vertices.V).Hintf("leave vertices out to draw them all")
	}
	if len(data.Indices) > 0 {
		indices := c.meshPart(o.mesh, "indices", len(data.Indices), func(i int) uint32 { return data.Indices[i] })
		c.useBuffer(o.pass, vertexRead(indices, o.Mesh.Pos, "index buffer", vk.AccessIndexRead), vk.BufferUsageIndexBuffer)
		o.call.Indices = indices.Resource
	}
	return true
}

func vertexRead(buffer *resource, at diag.Pos, role string, access vk.AccessFlags) plan.Use {
	return plan.Use{View: buffer.whole(), Pos: at, Role: role, Reads: true, Scope: plan.Scope{Stage: vk.PipelineStageVertexInput, Access: access}}
}

// indirect uses a buffer that holds a command of that many words.
func (c *compiler) indirect(p *pass, name spec.Value[string], words int) *plan.Resource {
	buffer := c.lookUp(name, "buffer")
	if buffer == nil {
		return nil
	}
	if buffer.Bytes < uint64(4*words) {
		c.errorf(name.Pos, diag.OutOfBounds, "%s has %d bytes, and this indirect command is %d uints", name.V, buffer.Bytes, words).Hintf("declare it with type: uint, count: %d", words)
	} else if buffer.Element == "float" && buffer.inline {
		c.errorf(name.Pos, diag.Format, "%s holds floats, and an indirect command is uints", name.V).Hintf("declare it with type: uint")
	}
	c.useBuffer(p, plan.Use{View: buffer.whole(), Pos: name.Pos, Role: "indirect buffer", Reads: true, Skips: buffer.Bytes > uint64(4*words),
		Scope: plan.Scope{Stage: vk.PipelineStageDrawIndirect, Access: vk.AccessIndirectCommandRead}}, vk.BufferUsageIndirectBuffer)
	return buffer.Resource
}

func inputName(input spirv.Variable) string { return cmp.Or(input.Name, strconv.Itoa(input.Location)) }

func (c *compiler) lowerInputs(o *drawCall) bool {
	inputs, ok := o.program.Modules[0].Inputs, true
	sources, names := map[int]spec.Attribute{}, make([]string, len(inputs))
	for i, input := range inputs {
		names[i] = inputName(input)
	}
	for _, entry := range o.Attributes {
		i := slices.IndexFunc(inputs, func(v spirv.Variable) bool { return v.Name == entry.Name || strconv.Itoa(v.Location) == entry.Name })
		if i < 0 {
			c.errorf(entry.Pos, diag.UnknownName, "the vertex shader has no input %q", entry.Name).Hint = diag.Suggest(entry.Name, "inputs", names)
			return false
		}
		sources[i] = entry.Value
	}
	for i, input := range inputs {
		if input.Type.Bits != 32 || input.Type.Rows == 0 || input.Component != 0 {
			c.errorf(o.source.Vertex.Pos, diag.Interface, "the vertex input %s is a %s, which vkrun cannot feed", names[i], input.Type).
				Hintf("use 32-bit scalars, vectors or matrices, each at a location of its own")
			return false
		}
		source, renamed := sources[i]
		if !renamed {
			source.Name = spec.Value[string]{V: names[i], Pos: cmp.Or(o.Mesh.Pos, o.at)}
		}
		ok = c.lowerInput(o, input, source, renamed) && ok
	}
	return ok
}

func (c *compiler) lowerInput(o *drawCall, input spirv.Variable, source spec.Attribute, renamed bool) bool {
	var offered []string
	if o.mesh != nil && !source.Buffer.Written() {
		for _, attribute := range o.mesh.contents.mesh.Attributes {
			if offered = append(offered, attribute.Name); attribute.Name == source.Name.V && input.Type.Columns == 1 {
				c.feedFromMesh(o, input, attribute)
				return true
			}
		}
	}
	if renamed && (source.Buffer.Written() || c.named[source.Name.V] != nil || o.mesh == nil) {
		return c.feedFromBuffer(o, input, source)
	}
	if o.mesh == nil {
		c.errorf(o.at, diag.Interface, "nothing feeds the vertex input %s", inputName(input)).Hintf("add a mesh, or name a buffer: attributes: {%s: BUFFER}", inputName(input))
		return false
	}
	c.errorf(source.Name.Pos, diag.Interface, "the mesh %s has no attribute %q for the vertex input %s, a %s", o.mesh.name, source.Name.V, inputName(input), input.Type).
		Hintf("%s; attributes: {%s: NAME} renames", diag.Suggest(source.Name.V, "attributes", offered), inputName(input))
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

func (c *compiler) feedFromMesh(o *drawCall, input spirv.Variable, attribute asset.Attribute) {
	part, element := attribute.Name, input.Type.Scalar.String()
	if element != "float" || part == "indices" {
		part += "." + element
	}
	buffer := c.meshPart(o.mesh, part, len(attribute.Data), func(i int) uint32 {
		bits, _ := elementBits(element, float64(attribute.Data[i]))
		return bits
	})
	c.useBuffer(o.pass, vertexRead(buffer, o.Mesh.Pos, "vertex buffer", vk.AccessVertexAttributeRead), vk.BufferUsageVertexBuffer)
	o.call.Inputs = append(o.call.Inputs, plan.VertexInput{Buffer: buffer.Resource, Location: uint32(input.Location), Columns: 1,
		Format: vertexFormat(input.Type.Scalar, attribute.Components), Stride: uint32(4 * attribute.Components)})
}

func (c *compiler) feedFromBuffer(o *drawCall, input spirv.Variable, source spec.Attribute) bool {
	name := cmp.Or(source.Buffer, source.Name)
	buffer := c.lookUp(name, "buffer")
	if buffer == nil {
		return false
	}
	size := 4 * input.Type.Rows * input.Type.Columns
	stride, count := source.Stride.Or(size), int(o.call.Count)
	if source.Per == "instance" {
		count = int(o.call.Instances)
	} else if o.call.Indices != nil {
		count = o.mesh.contents.mesh.Vertices
	}
	if o.call.Indirect != nil || count == 0 {
		count = 1
	}
	if stride < size || stride%4 != 0 || source.Offset%4 != 0 {
		c.errorf(name.Pos, diag.BadValue, "offset and stride must be multiples of 4, and the stride at least a %s's %d bytes", input.Type, size).Hintf("both count bytes")
	} else if end := source.Offset + (count-1)*stride + size; uint64(end) > buffer.Bytes {
		c.errorf(name.Pos, diag.OutOfBounds, "%d values of %s need %d bytes of %s, which has %d", count, inputName(input), end, name.V, buffer.Bytes).Hintf("make the buffer larger, or draw fewer")
	}
	use := vertexRead(buffer, name.Pos, "vertex buffer", vk.AccessVertexAttributeRead)
	// The validation layer counts vertices, even in a buffer that is read for each instance.
	use.Skips = source.Offset > 0 || o.call.Indirect == nil && uint64(min(count, int(o.call.Count))*stride) < buffer.Bytes
	c.useBuffer(o.pass, use, vk.BufferUsageVertexBuffer)
	o.call.Inputs = append(o.call.Inputs, plan.VertexInput{Buffer: buffer.Resource, Offset: uint64(source.Offset), Location: uint32(input.Location), Columns: uint32(input.Type.Columns),
		Format: vertexFormat(input.Type.Scalar, input.Type.Rows), Stride: uint32(stride), PerInstance: source.Per == "instance"})
	return true
}
