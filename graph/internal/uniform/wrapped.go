package uniform

// Sees through the structs in which HLSL and Slang wrap what a scene means.

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// declaredMembers returns the members of one stage's block. HLSL's cbuffer ubo { UBO ubo; } has the
// members of its one struct, unless the scene gives that struct a value as a whole.
func (p *Params) declaredMembers(call Call, b *program.Binding, v program.Variable) (members []member) {
	for i := range v.Declared.Type.Members {
		members = append(members, newMember(b, v.Declared, i))
	}
	if !v.Module.Origin.HLSL || len(members) != 1 {
		return members
	}
	outer := members[0]
	_, isParam := p.lookUp(outer.declared.Name, call.Pos)
	written := slices.ContainsFunc(call.Values, func(e spec.Entry[spec.Data]) bool { return slices.Contains(outer.names, e.Name) })
	if isParam || written || outer.declared.Name == "" || len(outer.declared.Type.Members) == 0 {
		return members
	}
	members = nil
	for _, inner := range outer.declared.Type.Members {
		inner.Offset += outer.declared.Offset
		members = append(members, member{
			declared: inner,
			binding:  b,
			names:    []string{inner.Name, outer.declared.Name + "." + inner.Name},
		})
	}
	return members
}

// asWritten returns Slang's own struct for a matrix or an array, if the value is a map of that struct's one member.
func asWritten(t *spirv.Type, value spec.Data) *spirv.Type {
	if t.Wrapper != nil && len(value.Map) == 1 && value.Map[0].Name == t.Wrapper.Members[0].Name {
		return t.Wrapper
	}
	return t
}
