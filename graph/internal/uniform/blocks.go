package uniform

// Finds the members of a call's blocks, and the value of each.

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Call is a draw call or a dispatch whose blocks are to be filled.
type Call struct {
	Pos        diag.Pos
	Bindings   []*program.Binding // the uniform blocks and push constants among these are filled
	Values     []spec.Entry[spec.Data]
	TargetSize vk.Extent2D
	IsBuffer   func(name string) bool
	// Implied returns the value of a member that the shader's dialect supplies, such as Shadertoy's iTime.
	Implied func(member string) (spec.Data, bool)
	// Material returns the value that the material being drawn has for a member, which any of the scene's comes before.
	Material func(member string, t *spirv.Type) (spec.Data, bool)
	Loose    map[string]shader.LooseUniform // the members of shader.LooseBlock
	IsRecord bool                           // the one binding is a shader record, and the values are those under record
}

// Filled is a call's blocks.
type Filled struct {
	Blocks    map[*program.Binding]*plan.Block
	Colors    []Color   // still to be stored
	Addresses []Address // likewise
	// FromSizes has the members of each block that are worked out from the size of the window or the target.
	FromSizes map[*plan.Block][]plan.Field
	Remembers bool // a member depends on earlier frames
}

// Color is a hex colour in a block. Its value depends on the format of the colour attachment, which is chosen later.
type Color struct {
	block    *plan.Block
	field    plan.Field
	channels []float64
}

// Store gives the member the value that shows as the colour's bytes, which for an sRGB attachment is the linear one.
func (c Color) Store(srgb bool) {
	color := expression.Value{3: 1}
	copy(color[:], c.channels)
	for i := 0; i < 3 && srgb; i++ {
		color[i] = pixel.ToLinear(color[i])
	}
	c.field.Store(c.block.Data, &color)
}

// member is a top-level member of a block.
type member struct {
	declared spirv.Member
	binding  *program.Binding
	names    []string // what the scene may call it, the most exact last
}

// Fill fills the blocks of a call.
func (p *Params) Fill(call Call) Filled {
	members := p.membersOf(call)
	p.Spend(call.Pos, len(members)+len(call.Values))
	values, misspelled := match(call.Values, members, p.log)
	f := &filler{
		params:   p,
		log:      p.log,
		isBuffer: call.IsBuffer,
		filled:   Filled{Blocks: map[*program.Binding]*plan.Block{}},
	}
	for _, m := range members {
		if !m.binding.Used {
			continue
		}
		f.member = m
		f.block = f.filled.Blocks[m.binding]
		if f.block == nil {
			p.Spend(call.Pos, m.binding.Bytes()/16)
			f.block = &plan.Block{
				Data:       make([]byte, (m.binding.Bytes()+15)&^15),
				TargetSize: [2]float64{float64(call.TargetSize.Width), float64(call.TargetSize.Height)},
			}
			f.filled.Blocks[m.binding] = f.block
		}
		if call.Loose != nil && m.binding.Main().Declared.Block == shader.LooseBlock {
			if value, ok := p.looseValue(call, m, values, misspelled[m.names[0]]); ok {
				f.fill(m.names[0], m.declared.Type, m.declared.Offset, value)
			}
		} else if value, ok := p.valueOf(call, m, values); ok {
			f.fillMember(value)
		} else if !misspelled[m.names[0]] {
			hint := "add it under uniforms:, or as a param"
			if call.IsRecord {
				hint = "add it under this group's record:, or as a param"
			}
			if expression.NeedsCamera(m.names[0]) {
				hint += "; or give the scene a camera"
			}
			p.log.Errorf(call.Pos, diag.Uniform, "the shader's uniform %s, a %s, has no value", m.names[0], m.declared.Type).
				Hint = cmp.Or(diag.SuggestVisible(m.names[0], p.namesAt(call.Pos)), hint)
		}
	}
	return f.filled
}

// membersOf lists the members that the scene can fill. Stages that share a block must agree where it overlaps.
func (p *Params) membersOf(call Call) (members []member) {
	for _, b := range call.Bindings {
		first := len(members)
		for _, v := range b.Variables {
			block := v.Declared
			isFilled := block.Kind == spirv.UniformBuffer || block.Kind == spirv.PushConstant || block.Kind == spirv.ShaderRecord
			if !isFilled || b.Used && !block.Used {
				continue
			}
			earlier := members[first:]
			for _, m := range p.declaredMembers(call, b, v) {
				if !repeats(m, earlier, call.Pos, p.log) {
					members = append(members, m)
				}
			}
		}
	}
	return members
}

func newMember(b *program.Binding, block *spirv.Binding, index int) member {
	address := b.Address()
	switch block.Kind {
	case spirv.PushConstant:
		address = "push"
	case spirv.ShaderRecord:
		address = "record"
	}
	m := member{declared: block.Type.Members[index], binding: b}
	if name := m.declared.Name; name != "" {
		m.names = []string{name, block.Block + "." + name, block.Name + "." + name}
	}
	m.names = append(m.names, address+"."+strconv.Itoa(index))
	return m
}

// repeats reports whether an earlier stage declares the same member. It is an error to declare another in its place.
func repeats(m member, earlier []member, at diag.Pos, log *diag.Log) bool {
	for _, other := range earlier {
		a, b := other.declared, m.declared
		if a.Offset >= b.Offset+b.Type.Size() || b.Offset >= a.Offset+a.Type.Size() {
			continue
		}
		switch {
		case a.Name == b.Name && a.Offset == b.Offset && a.Type.String() == b.Type.String():
			return true
		case m.binding.Main().Declared.Kind == spirv.PushConstant:
			end := 0
			for _, taken := range earlier {
				end = max(end, taken.declared.Offset+taken.declared.Type.Size())
			}
			log.Errorf(at, diag.Interface,
				"the shaders' push constants overlap: all stages share one range, and one has %s %s at offset %d where the other has %s %s",
				a.Type, other.names[0], a.Offset, b.Type, m.names[0]).
				Hintf("declare the block alike in both, or start the later stage's first member with layout(offset = %d)", (end+15)&^15)
		case m.binding.Main().Declared.Kind == spirv.ShaderRecord:
			log.Errorf(at, diag.Interface, "the shaders of this group share one record, but one has %s %s where the other has %s %s",
				a.Type, other.names[0], b.Type, m.names[0]).
				Hintf("declare the record alike in both")
		default:
			log.Errorf(at, diag.Interface, "the shaders share the block %s, but one has %s %s where the other has %s %s",
				m.binding.Name(), a.Type, other.names[0], b.Type, m.names[0]).
				Hintf("declare the block alike in both, or give each its own binding")
		}
		break
	}
	return false
}

// match returns the values by name, and the members that the unknown names are most likely misspellings of.
func match(entries []spec.Entry[spec.Data], members []member, log *diag.Log) (values map[string]spec.Data, misspelled map[string]bool) {
	known := map[string]bool{}
	names := make([]string, len(members))
	for i, m := range members {
		names[i] = m.names[0]
		for _, name := range m.names {
			known[name] = true
		}
	}
	values = map[string]spec.Data{}
	misspelled = map[string]bool{}
	for _, entry := range entries {
		values[entry.Name] = entry.Value
		if !known[entry.Name] && !log.Full() {
			misspelled[diag.Nearest(entry.Name, names)] = true
			log.Errorf(entry.Pos, diag.UnknownName, "the shader has no uniform %q", entry.Name).
				Suggest(entry.Name, "uniforms", names)
		}
	}
	return values, misspelled
}

// valueOf finds a member's value: as written, else the implied one, the param, the material's or the built-in variable of its name.
func (p *Params) valueOf(call Call, m member, values map[string]spec.Data) (spec.Data, bool) {
	for _, name := range slices.Backward(m.names) {
		if value, ok := values[name]; ok {
			return value, true
		}
	}
	name := m.declared.Name
	if value, ok := call.Implied(name); ok {
		return value, true
	}
	if value, ok := p.lookUp(name, call.Pos); ok {
		return value, true
	}
	if value, ok := call.Material(name, m.declared.Type); ok {
		return value, true
	}
	value := spec.Data{Pos: call.Pos, Text: name}
	if rows := m.declared.Type.Rows; name == "mouse" && rows > 2 {
		value.Text = "vec4(mouse, mouse_down, 0)." + "xyzw"[:rows]
	}
	return value, p.scopes[nil].expressions.Supplies(name)
}
