package lower

// Holds the contents of buffers that no pass writes to Vulkan's rules for what reads them.

import (
	"math"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// mostConstantBytes is the size of the largest buffer that is written out to be checked.
const mostConstantBytes = 16 << 20

// constants has the bytes of the buffers that stay as they start.
type constants struct {
	written map[*plan.Resource]bool
	bytes   map[*plan.Resource][]byte

	spans          map[indexRange]span
	checkedIndices uint64
}

func checkConstants(scene *spec.Scene, passes []*pass, env *environment) {
	c := &constants{written: map[*plan.Resource]bool{}, bytes: map[*plan.Resource][]byte{}, spans: map[indexRange]span{}}
	for _, p := range passes {
		for _, use := range p.out.Uses {
			if use.Writes {
				c.written[use.View.Resource] = true
			}
		}
	}
	for _, name := range scene.SwitchedOff {
		c.written[env.resources.Named(name)] = true
	}
	for r := range env.resources.OrderUnknown {
		c.written[r] = true
	}
	for _, p := range passes {
		switch work := p.out.Work.(type) {
		case *plan.Dispatch:
			c.checkDispatch(p, work.Indirect)
		case *plan.Trace:
			c.checkTrace(p, work.Indirect)
		case *plan.Draw:
			for i := range work.Objects {
				c.checkDraw(p, work, &work.Objects[i])
			}
		case *plan.Build:
			c.checkBoxes(p, work.Structure)
		case *plan.Copy:
			c.checkDepths(p, work)
		}
	}
}

// contents returns a buffer's first bytes, after which come zeros, and whether they are constant.
func (c *constants) contents(buffer *plan.Resource) ([]byte, bool) {
	if buffer == nil || c.written[buffer] || buffer.Bytes > mostConstantBytes {
		return nil, false
	}
	data, isKnown := c.bytes[buffer]
	if !isKnown {
		data = buffer.FirstBytes()
		c.bytes[buffer] = data
	}
	return data, true
}

// word returns the uint at an offset, and whether it is constant.
func (c *constants) word(buffer *plan.Resource, offset uint64) (uint32, bool) {
	data, isConstant := c.contents(buffer)
	return uint32(numberAt(data, offset, 4)), isConstant
}

func placeOf(p *pass, buffer *plan.Resource) diag.Pos {
	return plan.FindUse(p.out.Uses, buffer.Whole()).Pos
}

func (c *constants) checkDispatch(p *pass, indirect *plan.Indirect) {
	if indirect == nil {
		return
	}
	var groups [3]float64
	for i := range groups {
		count, isConstant := c.word(indirect.Buffer, indirect.Offset+4*uint64(i))
		if !isConstant {
			return
		}
		groups[i] = float64(count)
	}
	p.draft.NeedLimit(placeOf(p, indirect.Buffer), "the indirect dispatch", "maxComputeWorkGroupCount", groups[:]...)
}

// command is a VkDrawIndexedIndirectCommand, or a VkDrawIndirectCommand.
type command struct{ count, instances, first, vertexOffset, firstInstance int64 }

func (c *constants) command(object *plan.Object, index uint32) (command, bool) {
	var words [5]uint32
	for i := range words {
		var isConstant bool
		words[i], isConstant = c.word(object.Indirect.Buffer, object.Indirect.Offset+uint64(index)*uint64(object.Indirect.Stride)+4*uint64(i))
		if !isConstant {
			return command{}, false
		}
	}
	found := command{count: int64(words[0]), instances: int64(words[1]), first: int64(words[2]), firstInstance: int64(words[3])}
	if object.Indices != nil {
		found.vertexOffset = int64(int32(words[3]))
		found.firstInstance = int64(words[4])
	}
	return found, true
}

func (c *constants) checkDraw(p *pass, draw *plan.Draw, object *plan.Object) {
	indirect := object.Indirect
	if indirect == nil {
		c.checkIndices(p, draw, object)
		return
	}
	count := indirect.Count
	if indirect.CountBuffer != nil {
		asked, isConstant := c.word(indirect.CountBuffer, indirect.CountOffset)
		if !isConstant {
			return
		}
		at := placeOf(p, indirect.CountBuffer)
		p.draft.NeedLimit(at, "the count of draws", "maxDrawIndirectCount", float64(asked))
		if asked > count {
			p.log.Warnf(at, diag.OutOfBounds, "%s asks for %d draws, and %s has room for %d", indirect.CountBuffer.Name, asked, indirect.Buffer.Name, count).
				Hintf("lower the count, or add commands")
		}
		count = min(count, asked)
	}
	if p.out.Draw().HasMeshShader() {
		c.checkGroups(p, indirect, count)
		return
	}
	at := placeOf(p, indirect.Buffer)
	startsLate := false
	for index := range count {
		found, isConstant := c.command(object, index)
		if !isConstant || !c.checkCommand(p, at, draw, object, found, index) {
			return
		}
		startsLate = startsLate || found.firstInstance > 0
	}
	if startsLate {
		p.draft.Need(at, "an indirect command whose first instance is not 0", caps.Need{Feature: "drawIndirectFirstInstance"})
	}
}

// checkCommand reports whether a command stays inside its indices and its vertex buffers.
func (c *constants) checkCommand(p *pass, at diag.Pos, draw *plan.Draw, object *plan.Object, found command, index uint32) bool {
	if found.count == 0 || found.instances == 0 {
		return true
	}
	warn := func(what string, last int64, buffer *plan.Resource, has int64) bool {
		p.log.Warnf(at, diag.OutOfBounds, "command %d of %s reads %s %d, and %s has %d", index, object.Indirect.Buffer.Name, what, last, buffer.Name, has).
			Hintf("%s", commandHint(object))
		return false
	}
	lowest, highest := found.first, found.first+found.count-1
	if indices := object.Indices; indices != nil {
		if has := int64((indices.Bytes - object.IndexOffset) / object.IndexBytes()); highest >= has {
			return warn("index", highest, indices, has)
		}
		taken := c.indicesOf(draw, object, found)
		needHighIndices(p, at, taken)
		lowest, highest = 0, 0
		if !taken.isEmpty() {
			lowest, highest = taken.lowest+found.vertexOffset, taken.highest+found.vertexOffset
		}
	}
	for _, input := range object.Inputs {
		has := valuesIn(input)
		switch lastInstance := found.firstInstance + found.instances - 1; {
		case input.PerInstance && lastInstance >= has:
			return warn("instance", lastInstance, input.Buffer, has)
		case !input.PerInstance && highest >= has:
			return warn("vertex", highest, input.Buffer, has)
		case !input.PerInstance && lowest < 0:
			return warn("vertex", lowest, input.Buffer, has)
		}
	}
	return true
}

func commandHint(object *plan.Object) string {
	if object.Indices != nil {
		return "a command is indexCount, instanceCount, firstIndex, vertexOffset and firstInstance"
	}
	return "a command is vertexCount, instanceCount, firstVertex and firstInstance"
}

// checkDepths looks at floats that are copied to a depth image, where Vulkan allows only 0 to 1.
func (c *constants) checkDepths(p *pass, work *plan.Copy) {
	buffer, to := work.From.View.Resource, work.To.View
	if !buffer.IsBuffer() || to.Format() != vk.FormatD32Sfloat && to.Format() != vk.FormatD32SfloatS8Uint {
		return
	}
	extent := work.To.Rect.Extent
	for texel := range uint64(extent.Width) * uint64(extent.Height) * uint64(to.FlatCount()) {
		bits, isConstant := c.word(buffer, work.From.Offset+4*texel)
		if !isConstant {
			return
		}
		if depth := math.Float32frombits(bits); depth < 0 || depth > 1 || math.IsNaN(float64(depth)) {
			p.log.Warnf(placeOf(p, buffer), diag.BadValue, "%s has %v for texel %d of %s, and Vulkan allows only depths from 0 to 1",
				buffer.Name, depth, texel, to).
				Hintf("scale the numbers, or copy them to an image in r32_sfloat")
			return
		}
	}
}
