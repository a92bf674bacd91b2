package spirvenv

// The limits that a stage's inputs, outputs and sizes come up against.

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

// locations returns the first location after those of the variables.
func locations(variables []spirv.Variable) (end int) {
	for _, v := range variables {
		end = max(end, v.Location+v.Locations())
	}
	return end
}

// components counts the 32-bit components of the variables of a patch, or of a vertex.
func components(variables []spirv.Variable, ofPatch bool) (total int) {
	for _, v := range variables {
		if t := v.Type.Innermost(); v.Patch == ofPatch {
			total += v.Type.Size() / min(t.Bits/8, 4)
		}
	}
	return total
}

func (d deriver) interfaceLimits() {
	m := d.module
	// Built-in variables count against the same limits.
	in := float64(4*locations(m.Inputs) + m.BuiltInInputs.Components)
	out := float64(4*locations(m.Outputs) + m.BuiltInOutputs.Components)
	switch m.Stage {
	case spirv.Vertex:
		d.limit("maxVertexInputAttributes", "", float64(locations(m.Inputs)))
		d.limit("maxVertexInputBindings", "", float64(len(m.Inputs)))
		d.limit("maxVertexOutputComponents", "", max(out, float64(4*locations(m.Outputs)+8)))
	case spirv.TessControl:
		d.limit("maxTessellationControlPerVertexInputComponents", "", in)
		d.limit("maxTessellationControlPerVertexOutputComponents", "", out)
	case spirv.TessEvaluation:
		d.limit("maxTessellationEvaluationInputComponents", "", in)
		d.limit("maxTessellationEvaluationOutputComponents", "", out)
	case spirv.Geometry:
		d.limit("maxGeometryInputComponents", "", in)
		d.limit("maxGeometryOutputComponents", "", out)
	case spirv.Fragment:
		d.limit("maxFragmentInputComponents", "", in)
		d.limit("maxFragmentOutputAttachments", "", float64(locations(m.Outputs)))
	}
	for _, builtIns := range []spirv.BuiltIns{m.BuiltInInputs, m.BuiltInOutputs} {
		clip, cull := float64(builtIns.ClipDistances), float64(builtIns.CullDistances)
		d.limit("maxClipDistances", "gl_ClipDistance", clip)
		d.limit("maxCullDistances", "gl_CullDistance", cull)
		if clip+cull > 0 { // GLSL declares one of each unless gl_PerVertex is redeclared, and Vulkan counts those too
			d.limit("maxCombinedClipAndCullDistances", "gl_ClipDistance and gl_CullDistance, as gl_PerVertex declares them",
				float64(builtIns.DeclaredDistances))
		}
		d.limit("maxSampleMaskWords", "sample mask", float64(builtIns.SampleMaskWords))
	}
}

func (d deriver) stageLimits() {
	m := d.module
	_, vertices := m.Mode("OutputVertices")
	const position = 4
	ofVertex := components(m.Outputs, false) + position + m.BuiltInOutputs.ClipDistances + m.BuiltInOutputs.CullDistances
	if m.WritesPointSize {
		ofVertex++
	}
	switch size := m.LocalSize; m.Stage {
	case spirv.TessControl:
		d.limit("maxTessellationControlPerPatchOutputComponents", "", float64(components(m.Outputs, true)))
		d.limit("maxTessellationControlTotalOutputComponents", "", float64(vertices*ofVertex+components(m.Outputs, true)))
		fallthrough
	case spirv.TessEvaluation:
		d.limit("maxTessellationPatchSize", "vertices", float64(vertices))
	case spirv.Geometry:
		_, invocations := m.Mode("Invocations")
		d.limit("maxGeometryOutputVertices", "max_vertices", float64(vertices))
		// Debian 12's layer counts what is declared, written or not.
		ofVertex = max(ofVertex, components(m.Outputs, false)+m.BuiltInOutputs.Components)
		d.limit("maxGeometryTotalOutputComponents", "max_vertices, times its outputs and all that gl_PerVertex declares",
			float64(vertices*ofVertex))
		d.limit("maxGeometryShaderInvocations", "invocations", float64(invocations))
	case spirv.Fragment:
		d.combinedOutputs()
	case spirv.Compute:
		d.limit("maxComputeWorkGroupSize", "", float64(size[0]), float64(size[1]), float64(size[2]))
		d.limit("maxComputeWorkGroupInvocations", "", invocationsOf(m))
		d.limit("maxComputeSharedMemorySize", "", float64(m.SharedBytes))
	}
}

func invocationsOf(m *spirv.Module) float64 {
	return float64(m.LocalSize[0]) * float64(m.LocalSize[1]) * float64(m.LocalSize[2])
}

func (d deriver) combinedOutputs() {
	attachments := map[int]bool{}
	storage := map[[2]uint32]int{}
	for _, v := range d.module.Outputs {
		for i := 0; v.Used && i < v.Locations(); i++ {
			attachments[v.Location+i] = true
		}
	}
	for _, b := range d.module.Bindings {
		if b.Writes {
			storage[[2]uint32{b.Set, b.Binding}] = b.Count
		}
	}
	total := len(attachments)
	for _, count := range storage {
		total += count
	}
	if total > 4 { // which every device allows
		d.limit("maxFragmentCombinedOutputResources", "outputs and written storage", float64(total))
	}
}

// transformFeedback holds a shader's decorations to the limits. They bind it although a scene captures nothing.
func (d deriver) transformFeedback() {
	const part = "transform feedback"
	buffers := map[int]spirv.Capture{}
	stride := 0
	for _, c := range d.module.Captures {
		c.End = max(c.End, buffers[c.Buffer].End)
		stride = max(stride, c.Stride)
		buffers[c.Buffer] = c
	}
	bytesOfStream := map[int]int{0: 0}
	largest := 0
	for _, c := range buffers {
		bytesOfStream[c.Stream] += c.End
		largest = max(largest, c.End)
	}
	d.limit("maxTransformFeedbackBufferDataSize", part, float64(largest))
	d.limit("maxTransformFeedbackBufferDataStride", part, float64(stride))
	d.limit("maxTransformFeedbackStreamDataSize", part, float64(slices.Max(slices.Collect(maps.Values(bytesOfStream)))))
	if last := d.module.LastStream; last > 0 {
		d.limit("maxTransformFeedbackStreams", "vertex streams", float64(last+1))
	}
	if bits.OnesCount64(d.module.Operations.EmittedStreams) > 1 && !d.module.HasMode("OutputPoints") {
		d.limit("transformFeedbackStreamsLinesTriangles", "vertex streams", 1)
	}
}
