package inspect

// A pass's shaders, and the values of their uniforms.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const (
	callsMost  = 8   // of a draw with several objects
	valuesMost = 64  // of one block
	textMost   = 600 // bytes of one value
)

type shaderFile struct{ Stage, File string }

type uniformBlock struct {
	Title  string
	Values []namedValue
}

type namedValue struct{ Name, Type, Text string }

func (s *step) addShaders(pass *plan.Pass, reader *backend.Reader) error {
	program, calls := pass.Work.Calls()
	if program == nil {
		return nil
	}
	for i, module := range program.Modules() {
		s.Shaders = append(s.Shaders, shaderFile{module.Stage.String(), cmp.Or(program.Shaders[i].Source, "built in")})
	}
	var pushed []*spirv.Binding
	for _, module := range program.Modules() {
		if module.Push != nil && module.Push.Used {
			pushed = append(pushed, module.Push)
		}
	}
	for i, call := range calls[:min(len(calls), callsMost)] {
		suffix := ""
		if len(calls) > 1 {
			suffix = fmt.Sprintf(", in call %d of %d", i+1, len(calls))
		}
		for _, descriptor := range call.Descriptors {
			if descriptor.Binding.Type != vk.DescriptorTypeUniformBuffer {
				continue
			}
			if err := s.addUniformBuffer(declarations(program, descriptor.Binding), suffix, descriptor, reader); err != nil {
				return err
			}
		}
		if call.Push != nil {
			s.addBlock(pushed, suffix, reader.Uniforms(call.Push))
		}
	}
	if trace, isTrace := pass.Work.(*plan.Trace); isTrace {
		s.addRecords(trace, reader)
	}
	if len(calls) > callsMost && len(s.Uniforms) > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("Of the %d draw calls, the uniforms of the first %d are shown.", len(calls), callsMost))
	}
	return nil
}

func (s *step) addUniformBuffer(declared []*spirv.Binding, suffix string, descriptor plan.Descriptor, reader *backend.Reader) error {
	buffer := descriptor.View.Resource
	if buffer == nil {
		s.addBlock(declared, suffix, reader.Uniforms(descriptor.Block))
		return nil
	}
	data, err := reader.BufferRange(buffer, descriptor.Offset, min(buffer.Bytes-descriptor.Offset, limit.UniformBytes))
	s.addBlock(declared, ", from "+buffer.Name+suffix, data)
	return err
}

// addBlock lists each member once, though several stages may declare it.
func (s *step) addBlock(declared []*spirv.Binding, suffix string, data []byte) {
	all := &spirv.Type{}
	for _, b := range declared {
		for _, member := range b.Type.Members {
			if !slices.ContainsFunc(all.Members, func(m spirv.Member) bool { return m.Offset == member.Offset }) {
				all.Members = append(all.Members, member)
			}
		}
	}
	if values := valuesOf("", all, data); values != nil {
		s.Uniforms = append(s.Uniforms, uniformBlock{strings.TrimSpace(declared[0].Kind.String()+" "+declared[0].Block) + suffix, values})
	}
}

// valuesOf lists the members of a struct, and those of the structs within it.
func valuesOf(prefix string, t *spirv.Type, data []byte) (values []namedValue) {
	for _, part := range element.Parts(t) {
		switch name := prefix + part.Name; {
		case len(values) >= valuesMost:
			return append(values[:valuesMost], namedValue{
				Name: "...",
				Text: fmt.Sprintf("only the first %d members are shown", valuesMost),
			})
		case part.Offset+part.Type.Size() > len(data):
		case part.Type.Members != nil:
			values = append(values, valuesOf(name+".", part.Type, data[part.Offset:])...)
		default:
			values = append(values, namedValue{name, part.Type.String(), textOf(part.Type, data[part.Offset:])})
		}
	}
	return values
}

// textOf writes a value as a scene would.
func textOf(t *spirv.Type, data []byte) string {
	if t.Rows == 1 && t.Columns == 1 {
		return element.TypeOf(t).Load(data).String()
	}
	var items []string
	parts := element.Parts(t)
	length := 0
	for i, part := range parts {
		if length > textMost {
			items = append(items, fmt.Sprintf("and %d more", len(parts)-i))
			break
		}
		text := textOf(part.Type, data[part.Offset:])
		if t.Members != nil {
			text = part.Name + ": " + text
		}
		items = append(items, text)
		length += len(text) + 2
	}
	if t.Members != nil {
		return "{" + strings.Join(items, ", ") + "}"
	}
	return "[" + strings.Join(items, ", ") + "]"
}
