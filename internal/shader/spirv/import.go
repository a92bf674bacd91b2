package spirv

// Takes a module from any compiler, and reflects it in GLSL's terms.

import (
	"fmt"
	"slices"
	"strings"
)

const (
	opSource               = 3
	opDecorateID           = 332
	opMemberDecorateString = 5633

	decorationCounterBuffer = 5634
	decorationUserSemantic  = 5635
	decorationUserType      = 5636

	sourceUnknown = 0
	sourceHLSL    = 5
	sourceSlang   = 11

	generatorWord  = 2
	generatorDXC   = 14
	generatorSlang = 40
)

// Options say how to import a module.
type Options struct {
	Entry string // empty for the one called main, else the first
	// OwnBindings says that the bindings are this stage's alone, as D3D's registers and OpenGL's uniforms are:
	// the same number in another stage is the same resource only if it has the same name and type.
	OwnBindings bool
	// OwnLocations says that the author gave the inputs no locations, so they meet outputs by semantic or name.
	OwnLocations bool
}

// Origin is what Import has learnt of a module beyond its Words.
type Origin struct {
	HLSL      bool // or Slang, which has the same matrices and registers
	options   Options
	semantics map[uint32]string // by variable, as are the rest
	readOnly  map[uint32]bool
	movedFrom map[uint32]*uint32
	hasLength map[uint32]bool
}

// Import is Parse for a module from any compiler. Matrices are described as the transforms that they stand for,
// Slang's wrappers as what they wrap, and inputs have their semantics. The words that the driver gets
// lose what serves only reflection, since that would need device extensions.
func Import(code []byte, stage Stage, options Options) (*Module, error) {
	x, err := indexed(code)
	if err != nil {
		return nil, err
	}
	im := importer{index: x, semantics: map[uint32]string{}}
	if options.Entry != "" {
		im.entry, err = x.namedEntryPoint(stage, options.Entry)
		if err != nil {
			return nil, err
		}
	}
	module, err := Parse(im.forDriver(), stage)
	if err != nil {
		return nil, err
	}
	generator := x.words[generatorWord] >> 16
	origin := Origin{HLSL: im.hlsl || generator == generatorDXC || generator == generatorSlang,
		options: options, semantics: im.semantics, readOnly: map[uint32]bool{}}
	for _, v := range x.globals {
		origin.readOnly[v[2]] = x.notesOn(whole(v[2])).is(decorationNonWritable) || x.notesOn(target{x.pointee(v), 0}).is(decorationNonWritable)
	}
	return origin.describe(module), nil
}

// withWords reflects a changed copy of the module's Words.
func (m *Module) withWords(words []uint32, origin Origin) (*Module, error) {
	changed, err := reflectWords(words, m.Stage, m.Entry)
	if err != nil {
		return nil, err
	}
	return origin.describe(changed), nil
}

// describe completes a module that has just been parsed.
func (o Origin) describe(module *Module) *Module {
	module.Origin = o
	for i := range module.Bindings {
		o.describeBinding(&module.Bindings[i])
	}
	if module.Push != nil {
		o.describeBinding(module.Push)
	}
	o.addSemantics(module.Inputs, "in.var.")
	o.addSemantics(module.Outputs, "out.var.")
	return module
}

// EntryError says that a module lacks the entry point that was asked for.
type EntryError struct {
	Stage  Stage
	Name   string
	Others []string // of the same stage
}

func (e *EntryError) Error() string {
	return fmt.Sprintf("it has no %s entry point called %q", e.Stage, e.Name)
}

// EntryPoints returns the names of a module's entry points of one stage.
func EntryPoints(code []byte, stage Stage) (names []string) {
	x, err := indexed(code)
	if err != nil {
		return nil
	}
	for _, entry := range x.entries {
		if entry[1] == stages[stage].model {
			name, _ := entry.text(3)
			names = append(names, name)
		}
	}
	return names
}

func (x *index) namedEntryPoint(stage Stage, want string) (instruction, error) {
	if _, err := x.entryPoint(stage, ""); err != nil {
		return nil, err
	}
	missing := &EntryError{Stage: stage, Name: want}
	var byFunction instruction
	for _, entry := range x.entries {
		if entry[1] != stages[stage].model {
			continue
		}
		name, _ := entry.text(3)
		if name == want {
			return entry, nil
		}
		// slangc calls every entry point main, whatever its function is called.
		if x.notesOn(whole(entry[2])).name == want {
			byFunction = entry
		}
		missing.Others = append(missing.Others, name)
	}
	if byFunction == nil {
		return nil, missing
	}
	return byFunction, nil
}

type importer struct {
	index     *index
	entry     instruction // nil keeps them all
	hlsl      bool
	semantics map[uint32]string // by variable
}

func (im *importer) forDriver() []byte {
	out := newRewriter(im.index)
	for _, in := range instructions(im.index.words, headerWords, len(im.index.words)) {
		switch {
		case in.op() == opSource:
			im.hlsl = im.hlsl || in[1] == sourceHLSL || in[1] == sourceSlang
			if in[1] > sourceHLSL { // drivers and validators refuse a language that is newer than they are
				in = assembled(opSource, append([]uint32{sourceUnknown}, in[2:]...)...)
			}
		case in.op() == opDecorateString && in[2] == decorationUserSemantic:
			im.semantics[in[1]], _ = in.text(3)
		}
		if !servesReflection(in) && !im.isOfAnotherEntry(in) {
			out.emit(in)
		}
	}
	return out.code()
}

func servesReflection(in instruction) bool {
	decoration := in.word(2)
	switch in.op() {
	case opExtension:
		name, _ := in.text(1)
		return name == "SPV_GOOGLE_hlsl_functionality1" || name == "SPV_GOOGLE_user_type" || name == "SPV_GOOGLE_decorate_string"
	case opMemberDecorateString:
		decoration = in.word(3)
		fallthrough
	case opDecorateString, opDecorateID:
		return decoration == decorationCounterBuffer || decoration == decorationUserSemantic || decoration == decorationUserType
	}
	return false
}

func (im *importer) isOfAnotherEntry(in instruction) bool {
	switch op := in.op(); {
	case im.entry == nil:
		return false
	case op == opEntryPoint:
		return !slices.Equal(in, im.entry)
	default:
		return (op == opExecutionMode || op == opExecutionModeID) && in[1] != im.entry[2]
	}
}

func (o Origin) describeBinding(b *Binding) {
	b.MovedFrom = o.movedFrom[b.id]
	if o.hasLength[b.id] {
		b.Array.MayBeUnsized = false
	}
	if b.Type == nil {
		return
	}
	for i := range b.Type.Members {
		b.Type.Members[i].Type = inGLSLTerms(b.Type.Members[i].Type, o.HLSL)
	}
	// glslang gives HLSL's buffers of one element type one block, named after the first of them.
	if o.HLSL && b.Name != "" && len(b.Type.Members) == 1 && strings.HasPrefix(b.Type.Members[0].Name, "@") {
		b.Block, b.Type.Name = b.Name, b.Name
	}
}

// addSemantics takes a variable's decoration, or else the name that DXC makes of a prefix and the semantic.
func (o Origin) addSemantics(variables []Variable, prefix string) {
	for i, v := range variables {
		semantic := o.semantics[v.id]
		if rest, found := strings.CutPrefix(v.Name, prefix); found && semantic == "" {
			semantic = rest
		}
		if semantic != "" && strings.TrimRight(semantic, "0123456789") == semantic {
			semantic += "0"
		}
		variables[i].Semantic = strings.ToUpper(semantic)
	}
}
