package graph

// Fills uniform and push-constant blocks, at the offsets that the SPIR-V gives.

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/spec"
)

// member is a top-level member of a block.
type member struct {
	spirv.Member
	slot  *slot
	names []string // what the scene may call it, the most exact last
}

// filler fills one block.
type filler struct {
	*compiler
	call  *call
	block *plan.Block
	depth int
}

// lowerUniforms gives each of blocks its bytes, and returns the push constants.
func (c *compiler) lowerUniforms(k *call, uniforms []spec.Entry[spec.Data], blocks map[*slot]*plan.Descriptor) *plan.Block {
	members := c.membersOf(k)
	c.spend(k.at, len(members)+len(uniforms))
	values, meant := c.matchUniforms(uniforms, members)
	made := map[*slot]*plan.Block{}
	for _, m := range members {
		if !m.slot.used {
			continue
		}
		if made[m.slot] == nil {
			c.spend(k.at, m.slot.bytes()/16)
			made[m.slot] = &plan.Block{Data: make([]byte, (m.slot.bytes()+15)&^15), TargetSize: [2]float64{float64(k.targetSize.Width), float64(k.targetSize.Height)}}
		}
		if value, ok := c.valueOf(k, m, values); ok {
			(&filler{compiler: c, call: k, block: made[m.slot]}).fill(m.names[0], m.Type, m.Offset, value)
		} else if !meant[m.names[0]] {
			c.errorf(k.at, diag.Uniform, "the shader's uniform %s, a %s, has no value", m.names[0], m.Type).Hintf("add it under uniforms:, or as a param")
		}
	}
	for s, descriptor := range blocks {
		descriptor.Block = cmp.Or(made[s], &plan.Block{Data: make([]byte, 16)})
	}
	for _, s := range k.program.slots {
		if blocks[s] != nil {
			k.pass.needLimit(k.at, s.name(), "maxUniformBufferRange", float64(len(blocks[s].Block.Data)))
		}
	}
	return made[k.program.push]
}

// membersOf lists the members that the scene can fill. Stages that share a block must agree where it overlaps.
func (c *compiler) membersOf(k *call) []member {
	var members []member
	for _, s := range append(slices.Clip(k.program.slots), k.program.push) {
		if _, bound := k.bound[s]; s == nil || bound {
			continue
		}
		first := len(members)
		for _, v := range s.variables {
			if v.Kind != spirv.UniformBuffer && v.Kind != spirv.PushConstant || s.used && !v.Used {
				continue
			}
			earlier := members[first:]
			for i, declared := range v.Type.Members {
				if m := newMember(s, v, i, declared); !c.overlaps(k, m, earlier) {
					members = append(members, m)
				}
			}
		}
	}
	return members
}

func newMember(s *slot, v variable, index int, declared spirv.Member) member {
	address := s.address()
	if v.Kind == spirv.PushConstant {
		address = "push"
	}
	m := member{Member: declared, slot: s}
	if declared.Name != "" {
		m.names = []string{declared.Name, v.Block + "." + declared.Name, v.Name + "." + declared.Name}
	}
	m.names = append(m.names, address+"."+strconv.Itoa(index))
	return m
}

func (c *compiler) overlaps(k *call, m member, earlier []member) bool {
	for _, other := range earlier {
		if other.Offset >= m.Offset+m.Type.Size() || m.Offset >= other.Offset+other.Type.Size() {
			continue
		}
		if other.Name != m.Name || other.Offset != m.Offset || other.Type.String() != m.Type.String() {
			c.errorf(k.at, diag.Interface, "the shaders share the block %s, but one has %s %s where the other has %s %s", m.slot.name(), other.Type, other.names[0], m.Type, m.names[0]).
				Hintf("declare the block alike in both, or give each its own binding")
		}
		return true
	}
	return false
}

// matchUniforms returns the values by name, and the names that the wrong ones were most likely slips for.
func (c *compiler) matchUniforms(uniforms []spec.Entry[spec.Data], members []member) (map[string]spec.Data, map[string]bool) {
	known, names := map[string]bool{}, make([]string, len(members))
	for i, m := range members {
		names[i] = m.names[0]
		for _, name := range m.names {
			known[name] = true
		}
	}
	values, meant := map[string]spec.Data{}, map[string]bool{}
	for _, entry := range uniforms {
		if values[entry.Name] = entry.Value; !known[entry.Name] && !c.tooManyErrors() {
			meant[diag.Nearest(entry.Name, names)] = true
			c.errorf(entry.Pos, diag.UnknownName, "the shader has no uniform %q", entry.Name).Hint = diag.Suggest(entry.Name, "uniforms", names)
		}
	}
	return values, meant
}

// valueOf finds a member's value: as written, else Shadertoy's input, the param or the variable of its name.
func (c *compiler) valueOf(k *call, m member, values map[string]spec.Data) (spec.Data, bool) {
	for _, name := range slices.Backward(m.names) {
		if value, ok := values[name]; ok {
			return value, true
		}
	}
	if value, ok := shadertoyInput(k, m.Name); ok {
		return value, true
	}
	if value, ok := c.params[m.Name]; ok {
		return value, true
	}
	value := spec.Data{Pos: k.at, Text: m.Name}
	if m.Name == "mouse" && m.Type.Rows > 2 {
		value.Text = "vec4(mouse, mouse_down, 0)." + "xyzw"[:m.Type.Rows]
	}
	return value, expression.IsVariable(m.Name)
}

func (f *filler) fill(name string, t *spirv.Type, offset int, value spec.Data) {
	if param, ok := f.params[value.Text]; ok && (!isScalar(param) || param.Color() != nil) {
		if f.depth++; f.depth < 64 { // a param may hold its own name
			f.fill(name, t, offset, param)
		} else {
			f.errorf(value.Pos, diag.Expression, "the param %s refers to itself", value.Text).Hintf("give it a value of its own")
		}
		f.depth--
		return
	}
	switch {
	case f.tooManyErrors() || !f.spend(value.Pos, 1):
	case t.Elem != nil:
		f.fillArray(name, t, offset, value)
	case t.Rows == 0:
		f.fillStruct(name, t, offset, value)
	case value.Map != nil:
		f.mistyped(name, t, value, "a map")
	case value.List != nil:
		f.fillComponents(name, t, offset, value)
	case value.Color() != nil:
		f.fillColor(name, t, offset, value)
	default:
		f.fillExpression(name, t, offset, value)
	}
}

func (f *filler) mistyped(name string, t *spirv.Type, value spec.Data, got string) {
	hint := "write a number or an expression"
	switch {
	case t.Elem != nil:
		hint = fmt.Sprintf("write a list of %d", t.Length)
	case t.Rows == 0:
		hint = "write a map of its members"
	case t.Columns > 1:
		hint = fmt.Sprintf("write a list of %d columns of %d numbers, or an expression of that type", t.Columns, t.Rows)
	case t.Rows > 1:
		hint = fmt.Sprintf("write a list of %d numbers, or an expression of that type", t.Rows)
	}
	if value.Text != "" || !isScalar(value) || !f.scene.Broken {
		f.errorf(value.Pos, diag.Uniform, "the shader's %s is a %s, but this is %s", name, t, got).Hint = hint
	}
}

func describe(value spec.Data) string {
	switch {
	case value.List != nil:
		return fmt.Sprintf("a list of %d", len(value.List))
	case value.Map != nil:
		return "a map"
	}
	return "a single value"
}

func (f *filler) fillArray(name string, t *spirv.Type, offset int, value spec.Data) {
	items := value.List
	if t.Length == 1 && len(items) != 1 {
		items = []spec.Data{value}
	}
	if len(items) != t.Length {
		f.mistyped(name, t, value, describe(value))
		return
	}
	for i, item := range items {
		f.fill(fmt.Sprintf("%s[%d]", name, i), t.Elem, offset+i*t.Stride, item)
	}
}

func (f *filler) fillStruct(name string, t *spirv.Type, offset int, value spec.Data) {
	if value.Map == nil {
		f.mistyped(name, t, value, describe(value))
		return
	}
	members := make([]member, len(t.Members))
	for i, declared := range t.Members {
		members[i] = member{Member: declared, names: []string{cmp.Or(declared.Name, strconv.Itoa(i))}}
	}
	values, meant := f.matchUniforms(value.Map, members)
	for _, m := range members {
		if given, ok := values[m.names[0]]; ok {
			f.fill(name+"."+m.names[0], m.Type, offset+m.Offset, given)
		} else if !meant[m.names[0]] {
			f.errorf(value.Pos, diag.Uniform, "%s.%s, a %s, has no value", name, m.names[0], m.Type).Hintf("add %s: to this map", m.names[0])
		}
	}
}

// fillComponents takes a vector as a list of numbers, and a matrix as a list of columns.
func (f *filler) fillComponents(name string, t *spirv.Type, offset int, value spec.Data) {
	part, count, step := &spirv.Type{Scalar: t.Scalar, Bits: t.Bits, Rows: 1, Columns: 1}, t.Rows, t.Bits/8
	if t.RowMajor && t.Columns == 1 && t.MatrixStride > 0 {
		step = t.MatrixStride
	}
	if t.Columns > 1 {
		part.Rows, part.RowMajor, part.MatrixStride = t.Rows, t.RowMajor, t.MatrixStride
		if count = t.Columns; !t.RowMajor {
			step = t.MatrixStride
		}
	}
	if len(value.List) != count {
		f.mistyped(name, t, value, describe(value))
		return
	}
	for i, item := range value.List {
		f.fill(fmt.Sprintf("%s[%d]", name, i), part, offset+i*step, item)
	}
}

// fillColor gives the value that shows as those bytes, which for an sRGB target is the linear one.
func (f *filler) fillColor(name string, t *spirv.Type, offset int, value spec.Data) {
	channels := value.Color().Channels
	if t.Columns != 1 || t.Rows < len(channels) || t.Scalar != spirv.Float {
		f.mistyped(name, t, value, fmt.Sprintf("a colour of %d channels", len(channels)))
		return
	}
	block, target := f.block, f.call.colorTarget
	f.call.pass.recipe = append(f.call.pass.recipe, value.Text)
	f.call.pass.later = append(f.call.pass.later, func() {
		color := expression.Value{3: 1}
		copy(color[:], channels)
		for i := 0; i < 3 && target != nil && target.Image.Format.IsSRGB(); i++ {
			color[i] = pixel.ToLinear(color[i])
		}
		plan.Field{Offset: offset, Type: t}.Store(block.Data, &color)
	})
}

func (f *filler) fillExpression(name string, t *spirv.Type, offset int, value spec.Data) {
	program := f.expression(value)
	if program == nil {
		return
	}
	if got := program.Type(); got.Rows != t.Rows || got.Columns != t.Columns {
		f.mistyped(name, t, value, "a "+got.String())
		return
	}
	field, result := plan.Field{Offset: offset, Type: t, Program: program}, expression.Value{}
	if f.call.pass.Once { // at a fixed size, so that a resize is no change of recipe
		program.Eval(&expression.Inputs{Resolution: [2]float64{2, 1}, TargetSize: [2]float64{2, 1}}, &result)
		f.call.pass.recipe = append(f.call.pass.recipe, result)
	}
	if program.Animated() {
		f.block.Animated = append(f.block.Animated, field)
		return
	}
	program.Eval(&expression.Inputs{Resolution: [2]float64{float64(f.plan.Extent.Width), float64(f.plan.Extent.Height)}, TargetSize: f.block.TargetSize}, &result)
	if number, err := strconv.ParseFloat(value.Text, 64); err == nil && t.Scalar != spirv.Float && !fitsInteger(number, t) {
		f.mistyped(name, t, value, value.Text)
	}
	field.Store(f.block.Data, &result)
}

func fitsInteger(number float64, t *spirv.Type) bool {
	least, beyond := 0.0, math.Ldexp(1, t.Bits)
	if t.Scalar == spirv.Int {
		least, beyond = -beyond/2, beyond/2
	}
	return number == math.Trunc(number) && number >= least && number < beyond
}
