package spirv

// Mode is an execution mode of the entry point.
type Mode struct {
	Name     string   // as SPIR-V spells it, such as "OutputVertices"
	Operands []uint32 // literals, or the ids of LocalSizeId
}

// Mode returns the first of those execution modes that the entry point has, and its first operand. Without any, the name is "".
func (m *Module) Mode(names ...string) (name string, operand int) {
	for _, name := range names {
		for _, mode := range m.Modes {
			if mode.Name == name {
				return name, int(instruction(mode.Operands).word(0))
			}
		}
	}
	return "", 0
}

// HasMode reports whether the entry point has any of those execution modes.
func (m *Module) HasMode(names ...string) bool {
	name, _ := m.Mode(names...)
	return name != ""
}

func (r *reflector) executionModes(entry uint32) {
	for _, in := range r.index.modes {
		if in[1] == entry && r.step() {
			r.module.Modes = append(r.module.Modes, Mode{nameIn(executionModeNames, in[2]), in.from(3)})
		}
	}
}
