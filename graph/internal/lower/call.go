package lower

// The arguments of one draw call or dispatch: a descriptor for each binding of its program, and its push constants.

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/graph/internal/uniform"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// call is a draw call or a dispatch whose arguments are being lowered.
type call struct {
	pass        *pass
	program     *program.Program
	layout      *plan.Program // the pass's own, in which every array has a size
	draw        *draw         // nil for a dispatch
	at          diag.Pos
	targetSize  vk.Extent2D
	fixedSize   bool           // a resize leaves targetSize alone
	colorTarget *plan.Resource // the first, or nil
	invocations [3]uint64      // of a dispatch, if known
	surface     surface

	bound        map[*program.Binding]spec.Entry[[]spec.Binding]
	images       map[*spirv.Binding][]*plan.Descriptor
	accesses     []access // to what a shader could write
	afterBinding []func()
	tookMaterial bool
	failed       bool
}

func newCall(p *pass, linked *program.Program, layout *plan.Program, at diag.Pos, targetSize vk.Extent2D) *call {
	return &call{
		pass:       p,
		program:    linked,
		layout:     layout,
		at:         at,
		targetSize: targetSize,
		bound:      map[*program.Binding]spec.Entry[[]spec.Binding]{},
		images:     map[*spirv.Binding][]*plan.Descriptor{},
	}
}

func (c *call) lower(bind []spec.Entry[[]spec.Binding], uniforms []spec.Entry[spec.Data]) plan.Arguments {
	misspelled := c.matchBindings(bind)
	c.shareSamplingKeys()
	count := 0
	for _, b := range c.layout.Bindings {
		count += int(b.Count)
	}
	if !c.pass.env.params.Spend(c.at, count+len(bind)+len(c.program.Bindings)) {
		c.failed = true
		return plan.Arguments{}
	}
	// The capacity is exact, so pointers to descriptors stay good.
	arguments := plan.Arguments{Descriptors: make([]plan.Descriptor, 0, count)}
	blocks := map[*program.Binding]*plan.Descriptor{}
	layouts := c.layout.Bindings
	for _, b := range c.program.Bindings {
		entry, isBound := c.bound[b]
		if !b.Used {
			c.warnUnused(b, entry)
			continue
		}
		first := len(arguments.Descriptors)
		layout := layouts[0]
		layouts = layouts[1:]
		for element := range layout.Count {
			arguments.Descriptors = append(arguments.Descriptors, plan.Descriptor{Binding: layout, Element: element})
		}
		switch kind := b.Main().Declared.Kind; {
		case c.surface.material != nil && c.bindMaterial(b, arguments.Descriptors[first:]):
		case isBound:
			c.bind(b, entry, arguments.Descriptors[first:])
		case kind == spirv.UniformBuffer && b.Layout.Count == 1:
			blocks[b] = &arguments.Descriptors[first]
		case c.isBlackIfUnbound(b):
			c.bind(b, c.emptyChannel(b), arguments.Descriptors[first:])
		case kind == spirv.Sampler:
			c.bind(b, spec.Entry[[]spec.Binding]{Pos: c.at, Value: make([]spec.Binding, layout.Count)}, arguments.Descriptors[first:])
		default:
			if shaderUse(b, plan.View{}, c.at).Writes {
				c.pass.resources.AnyMayBeWritten()
			}
			c.failed = true
			if !misspelled[b.Name()] {
				c.pass.log.Errorf(c.at, diag.Unbound, "nothing is bound to the shader's %s %s", kind, b.Name()).
					Hintf("add bind: {%s: NAME}", b.Name())
			}
		}
	}
	for _, finish := range c.afterBinding {
		finish()
	}
	arguments.Push = c.lowerUniforms(uniforms, blocks)
	return arguments
}

// matchBindings finds each entry's binding. It returns the bindings that the unknown names are most likely misspellings of.
func (c *call) matchBindings(bind []spec.Entry[[]spec.Binding]) map[string]bool {
	misspelled := map[string]bool{}
	for _, entry := range bind {
		matched := false
		for _, b := range c.program.Bindings {
			if b.AnswersTo(entry.Name) {
				c.bound[b] = entry
				matched = true
			}
		}
		if matched || c.pass.log.Full() {
			continue
		}
		var names []string
		for _, b := range c.program.Bindings {
			if b.Main().Declared.Kind != spirv.UniformBuffer {
				names = append(names, b.Name())
			}
		}
		misspelled[diag.Nearest(entry.Name, names)] = true
		c.pass.log.Errorf(entry.Pos, diag.UnknownName, "the shader has nothing named %q to bind",
			entry.Name).Hint = diag.Suggest(entry.Name, "names to bind", names)
	}
	return misspelled
}

func (c *call) warnUnused(b *program.Binding, entry spec.Entry[[]spec.Binding]) {
	if entry.Value == nil {
		return
	}
	c.pass.log.Warnf(entry.Pos, diag.Unused, "the shader declares %s but never uses it", b.Name()).
		Hintf("remove the binding, or use it in the shader")
	for _, binding := range entry.Value {
		if name := cmp.Or(binding.Name, binding.Image, binding.Buffer); name.Written() {
			c.pass.resources.LookUp(name, resource.ImageOrBuffer)
		}
	}
}

func (c *call) bind(b *program.Binding, entry spec.Entry[[]spec.Binding], descriptors []plan.Descriptor) {
	c.checkIndexes(b, entry)
	if b.Layout.Count == 0 && len(entry.Value) > 0 { // another object may bind more to an unsized array, and each element must be valid
		entry.Value = append(slices.Clip(entry.Value), slices.Repeat(entry.Value[:1], len(descriptors)-len(entry.Value))...)
	}
	if len(entry.Value) != len(descriptors) {
		c.pass.log.Errorf(entry.Pos, diag.Unbound, "the shader's %s takes %d, and %d are bound", b.Name(), len(descriptors), len(entry.Value)).
			Hintf("list one for each element of the array")
		return
	}
	for i, binding := range entry.Value {
		switch b.Main().Declared.Kind {
		case spirv.InputAttachment:
			c.bindInputAttachment(b, binding, &descriptors[i])
		case spirv.UniformBuffer, spirv.StorageBuffer, spirv.UniformTexelBuffer, spirv.StorageTexelBuffer:
			c.bindBuffer(b, binding, &descriptors[i])
		case spirv.Sampler:
			c.bindSampler(b, binding, &descriptors[i])
		default:
			c.bindImage(b, c.forKeyboard(b, binding), &descriptors[i])
		}
	}
}

// checkIndexes refuses a constant index past an array of descriptors, whose length the compiler could not know.
func (c *call) checkIndexes(b *program.Binding, entry spec.Entry[[]spec.Binding]) {
	length := cmp.Or(b.Layout.Count, uint32(len(entry.Value)))
	for _, v := range b.Variables {
		if index := v.Declared.HighestIndex; index >= length && length > 0 {
			c.pass.log.Errorf(entry.Pos, diag.OutOfBounds, "the %s shader takes element %d of %s, which has %d",
				v.Module.Stage, int32(index), b.Name(), length).
				Hintf("bind more, or change the index or the constant that gives it")
			return
		}
	}
}

// lowerUniforms fills the blocks that the scene binds no buffer to, and returns the push constants.
func (c *call) lowerUniforms(values []spec.Entry[spec.Data], descriptors map[*program.Binding]*plan.Descriptor) *plan.Block {
	unbound := slices.DeleteFunc(append(slices.Clone(c.program.Bindings), c.program.Push), func(b *program.Binding) bool {
		_, bound := c.bound[b]
		return b == nil || bound
	})
	filled := c.pass.env.params.Fill(uniform.Call{
		Pos:        c.at,
		Bindings:   unbound,
		Values:     values,
		TargetSize: c.targetSize,
		IsBuffer:   c.pass.resources.IsBuffer,
		Implied:    c.shadertoyInput,
		Material:   c.materialUniform,
		Loose:      c.program.Loose,
	})
	c.pass.out.Remembers = c.pass.out.Remembers || filled.Remembers
	for _, address := range filled.Addresses {
		c.useAddress(address)
	}
	for _, color := range filled.Colors {
		c.pass.afterFormats(func() { color.Store(c.colorTarget != nil && c.colorTarget.Image.Format.IsSRGB()) })
	}
	if c.pass.out.Once {
		c.pass.afterFormats(func() { c.markSizes(filled) })
	}
	for _, b := range unbound {
		if descriptor := descriptors[b]; descriptor != nil {
			descriptor.Block = cmp.Or(filled.Blocks[b], &plan.Block{Data: make([]byte, 16)}) // Vulkan has no empty range for a block without members
			c.pass.needLimit(c.at, b.Name(), "maxUniformBufferRange", float64(len(descriptor.Block.Data)))
		}
	}
	return filled.Blocks[c.program.Push]
}

// markSizes marks what a resize changes in the blocks. A member that is worked out from a size counts by its expression.
func (c *call) markSizes(filled uniform.Filled) {
	for _, block := range filled.Blocks {
		if !c.fixedSize {
			c.pass.followsWindow(&block.TargetSize)
		}
		rest := slices.Clone(block.Data)
		for _, field := range filled.FromSizes[block] {
			field.Store(rest, &expression.Value{})
		}
		c.pass.followsWindow(&block.Data, rest, filled.FromSizes[block])
	}
}
