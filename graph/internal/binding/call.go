// Package binding gives one draw call or dispatch its arguments: a descriptor for each binding of its program,
// and its push constants. It tells the pass what the shaders do with each resource, and knows no kind of pass.
//
// A binding takes what the scene binds to it. Without that it takes a material's texture, a block of uniforms or a
// default, where there is one.
package binding

import (
	"cmp"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/draft"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/graph/internal/uniform"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Call is a draw call or a dispatch whose arguments are being lowered.
type Call struct {
	// The caller sets those of these that apply.
	TargetSize  vk.Extent2D
	FixedSize   bool           // a resize leaves TargetSize alone
	Invocations [3]uint64      // of a dispatch, if known
	Draw        *Draw          // nil for a dispatch
	ColorTarget *plan.Resource // the first, or nil
	Surface     Surface

	// Lower sets these.
	Accesses     []draft.Access // to what a shader could write
	Addressing   Addressing
	TookMaterial bool
	Failed       bool

	// Reached is the accesses by the addresses that it finds in buffers, which the caller adds once it knows them.
	Reached []draft.Access

	pass    *draft.Pass
	params  *uniform.Params
	program *program.Program
	layout  *plan.Program // the pass's own, in which every array has a size
	at      diag.Pos

	bound        map[*program.Binding]spec.Entry[[]spec.Binding]
	images       map[*spirv.Binding][]*plan.Descriptor
	viewFormats  map[*plan.Descriptor]resource.ViewFormat
	measured     map[string]plan.View      // by its sampler's name, an image of which the shader takes only the size
	modelImages  map[string]*plan.Resource // what no scene can name, such as an element of MESH.textures, by its name in bound
	afterBinding []func()
}

// NewCall starts a call of the pass's program, at that place in the scene.
func NewCall(p *draft.Pass, params *uniform.Params, linked *program.Program, layout *plan.Program, at diag.Pos) *Call {
	return &Call{
		pass:        p,
		params:      params,
		program:     linked,
		layout:      layout,
		at:          at,
		bound:       map[*program.Binding]spec.Entry[[]spec.Binding]{},
		images:      map[*spirv.Binding][]*plan.Descriptor{},
		viewFormats: map[*plan.Descriptor]resource.ViewFormat{},
	}
}

// Lower returns the call's arguments, given what the scene writes under bind and uniforms.
func (c *Call) Lower(bind []spec.Entry[[]spec.Binding], uniforms []spec.Entry[spec.Data]) plan.Arguments {
	misspelled := c.matchBindings(bind)
	if !c.bindHitTables(bind) {
		c.Failed = true
		return plan.Arguments{}
	}
	c.spellOutModelTextures()
	c.shareSamplingKeys()
	c.followStored()
	count := 0
	for _, b := range c.layout.Bindings {
		count += int(b.Count)
	}
	if !c.params.Spend(c.at, count+len(bind)+len(c.program.Bindings)) {
		c.Failed = true
		return plan.Arguments{}
	}
	// The capacity is exact, so pointers to descriptors stay good.
	arguments := plan.Arguments{Descriptors: make([]plan.Descriptor, 0, count)}
	blocks := map[*program.Binding]*plan.Descriptor{}
	layouts := c.layout.Bindings
	for _, b := range c.program.Bindings {
		entry, isBound := c.bound[b]
		if !b.Used {
			c.bindUnused(b, entry)
			continue
		}
		first := len(arguments.Descriptors)
		layout := layouts[0]
		layouts = layouts[1:]
		for element := range layout.Count {
			arguments.Descriptors = append(arguments.Descriptors, plan.Descriptor{Binding: layout, Element: element})
		}
		switch kind := b.Main().Declared.Kind; {
		case c.Surface.Material != nil && layout.Count == 1 && c.bindMaterial(b, arguments.Descriptors[first:]):
		case isBound:
			c.bind(b, entry, arguments.Descriptors[first:])
		case kind == spirv.UniformBuffer && b.Layout.Count == 1 && layout.Count == 1:
			blocks[b] = &arguments.Descriptors[first]
		case c.isBlackIfUnbound(b):
			c.bind(b, c.emptyChannel(b), arguments.Descriptors[first:])
		case kind == spirv.Sampler:
			c.bind(b, spec.Entry[[]spec.Binding]{Pos: c.at, Value: make([]spec.Binding, layout.Count)}, arguments.Descriptors[first:])
		default:
			if ShaderUse(b, plan.View{}, c.at).Writes {
				c.pass.Resources.AnyMayBeWritten()
			}
			c.Failed = true
			if !misspelled[b.Name()] {
				c.pass.Log.Errorf(c.at, diag.Unbound, "nothing is bound to the shader's %s %s", kind, b.Name()).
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
func (c *Call) matchBindings(bind []spec.Entry[[]spec.Binding]) map[string]bool {
	misspelled := map[string]bool{}
	for _, entry := range bind {
		matched := false
		for _, b := range c.program.Bindings {
			if b.AnswersTo(entry.Name) {
				if earlier, isBound := c.bound[b]; isBound {
					c.checkOneList(b, earlier, entry)
				}
				c.bound[b] = entry
				matched = true
			}
		}
		if matched || c.pass.Log.Full() {
			continue
		}
		var names []string
		for _, b := range c.program.Bindings {
			if b.Main().Declared.Kind != spirv.UniformBuffer {
				names = append(names, b.Name())
			}
		}
		misspelled[diag.Nearest(entry.Name, names)] = true
		c.pass.Log.Errorf(entry.Pos, diag.UnknownName, "the shader has nothing named %q to bind", entry.Name).
			Suggest(entry.Name, "names to bind", names)
	}
	return misspelled
}

// bindUnused takes what is bound to something that the code never uses, and which so has no descriptor.
func (c *Call) bindUnused(b *program.Binding, entry spec.Entry[[]spec.Binding]) {
	if entry.Value == nil {
		return
	}
	if len(entry.Value) == 1 && c.readsSizeOf(b) {
		c.measure(b, entry.Value[0])
		return
	}
	c.pass.Log.Warnf(entry.Pos, diag.Unused, "the shader declares %s but never uses it", b.Name()).
		Hintf("remove the binding, or use it in the shader")
	for _, binding := range entry.Value {
		if name := nameOf(binding); name.Written() && !c.pass.Resources.IsStructure(name.V) {
			c.lookUpBound(name, resource.ImageOrBuffer)
		}
	}
}

func (c *Call) bind(b *program.Binding, entry spec.Entry[[]spec.Binding], descriptors []plan.Descriptor) {
	if b.Layout.PartiallyBound {
		c.pass.Need(entry.Pos, "arrays of several types at the binding of "+b.Name(), caps.Need{Feature: "descriptorBindingPartiallyBound"})
	}
	for i, binding := range c.fitList(b, entry, len(descriptors)) {
		switch b.Main().Declared.Kind {
		case spirv.InputAttachment:
			c.bindInputAttachment(b, binding, &descriptors[i])
		case spirv.UniformBuffer, spirv.StorageBuffer, spirv.UniformTexelBuffer, spirv.StorageTexelBuffer:
			c.bindBuffer(b, binding, &descriptors[i])
		case spirv.AccelerationStructure:
			c.bindStructure(b, binding, &descriptors[i])
		case spirv.Sampler:
			c.bindSampler(b, binding, &descriptors[i])
		default:
			c.bindImage(b, c.forKeyboard(b, binding), &descriptors[i])
		}
	}
}

// lowerUniforms fills the blocks that the scene binds no buffer to, and returns the push constants.
func (c *Call) lowerUniforms(values []spec.Entry[spec.Data], descriptors map[*program.Binding]*plan.Descriptor) *plan.Block {
	unbound := slices.DeleteFunc(append(slices.Clone(c.program.Bindings), c.program.Push), func(b *program.Binding) bool {
		_, bound := c.bound[b]
		return b == nil || bound
	})
	filled := c.fill(uniform.Call{Pos: c.at, Bindings: unbound, Values: values, Loose: c.program.Loose})
	for _, b := range unbound {
		if descriptor := descriptors[b]; descriptor != nil {
			descriptor.Block = cmp.Or(filled.Blocks[b], &plan.Block{Data: make([]byte, 16)}) // Vulkan has no empty range for a block without members
			c.pass.NeedLimit(c.at, b.Name(), "maxUniformBufferRange", float64(len(descriptor.Block.Data)))
		}
	}
	return filled.Blocks[c.program.Push]
}

// fill completes a request to fill some blocks, and tells the pass what their values come to.
func (c *Call) fill(request uniform.Call) uniform.Filled {
	request.TargetSize = c.TargetSize
	request.IsBuffer = c.pass.Resources.IsBuffer
	request.Implied = c.shadertoyInput
	request.Material = c.materialUniform
	filled := c.params.Fill(request)
	c.pass.Out.Remembers = c.pass.Out.Remembers || filled.Remembers
	for _, address := range filled.Addresses {
		c.useAddress(address)
	}
	for _, color := range filled.Colors {
		c.pass.AfterFormats(func() { color.Store(c.ColorTarget != nil && c.ColorTarget.Image.Format.IsSRGB()) })
	}
	if c.pass.Out.Once {
		c.pass.AfterFormats(func() { c.markSizes(filled) })
	}
	return filled
}

// markSizes marks what a resize changes in the blocks. A member that is worked out from a size counts by its expression.
func (c *Call) markSizes(filled uniform.Filled) {
	for _, block := range filled.Blocks {
		if !c.FixedSize {
			c.pass.FollowsWindow(&block.TargetSize)
		}
		rest := slices.Clone(block.Data)
		for _, field := range filled.FromSizes[block] {
			field.Store(rest, &expression.Value{})
		}
		c.pass.FollowsWindow(&block.Data, rest, filled.FromSizes[block])
	}
}
