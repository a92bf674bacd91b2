package spirv

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/files"
)

// Parse reflects the module's entry point for that stage: the one called main, else the first.
// It checks the module's structure, but not every rule of SPIR-V. Its errors read as what follows
// "cannot use FILE: ", and wrap files.ErrLimit when they are about size.
func Parse(code []byte, stage Stage) (*Module, error) { return ParseEntry(code, stage, "") }

// ParseEntry is Parse for the entry point of that name, unless the name is empty.
func ParseEntry(code []byte, stage Stage, name string) (*Module, error) {
	words, err := decode(code)
	if err != nil {
		return nil, err
	}
	return reflectWords(words, stage, name)
}

// reflectWords may change the words: it mends what GLSL compilers write and Vulkan forbids.
func reflectWords(words []uint32, stage Stage, name string) (*Module, error) {
	x, err := newIndex(words)
	if err != nil {
		return nil, err
	}
	for _, mend := range []func(*index) []uint32{flattenDescriptorArrays, addAlignedOperands, splitLogicalCopies} {
		mended := mend(x)
		if mended == nil {
			continue
		}
		x, err = newIndex(mended)
		if err != nil {
			return nil, err
		}
	}
	entry, err := x.entryPoint(stage, name)
	if err != nil {
		return nil, err
	}
	r := reflector{index: x, flow: traceFlow(x, entry[2]), module: &Module{
		Words: x.words, Major: int(words[1] >> 16), Minor: int(words[1] >> 8 & 0xff), Stage: stage,
		Capabilities: sortedSet(slices.Clone(x.capabilities)), Extensions: sortedSet(x.extensions),
	}}
	name, next := entry.text(3)
	r.module.Entry = name
	r.module.Discards = r.flow.discards
	r.makeRoom()
	x.mendAlignments()
	r.executionModes(entry[2])
	r.specializationConstants()
	if stage == Task || stage == Mesh {
		r.meshing(entry.from(next))
	}
	if stage.HasWorkgroups() {
		r.localSize(entry[2])
		r.sharedBytes()
	}
	r.operations()
	r.addresses = r.traceAddresses()
	r.divergent = r.divergentArrays(entry[2])
	r.highest = r.highestIndexes(entry[2])
	r.bindings()
	r.referents()
	r.rays(entry[2])
	r.stageVariables(entry.from(next))
	if r.err != nil {
		return nil, r.err
	}
	r.module.Hash = sha256.Sum256(encode(x.words))
	return r.module, nil
}

// reflector fills a Module. It keeps the first error, and what it builds after that is thrown away.
type reflector struct {
	index     *index
	flow      *flow
	addresses map[target]use    // by member of a block
	divergent map[uint32]bool   // by variable
	highest   map[uint32]uint32 // the constant index, by variable
	module    *Module
	spent     int
	err       error
}

func (r *reflector) damaged(format string, args ...any) {
	if r.err == nil {
		r.err = fmt.Errorf("it is damaged: "+format, args...)
	}
}

func (r *reflector) overLimit(what string, most int64, unit string) {
	if r.err == nil {
		r.err = fmt.Errorf("%s over the %w of %d %s", what, files.ErrLimit, most, unit)
	}
}

func (x *index) entryPoint(stage Stage, wanted string) (instruction, error) {
	var chosen instruction
	var names, others []string
	runnable := false
	for _, entry := range x.entries {
		name, _ := entry.text(3)
		model, runs := modelName(entry[1])
		runnable = runnable || runs
		if entry[1] != stages[stage].model {
			others = append(others, model)
			continue
		}
		names = append(names, name)
		if name == cmp.Or(wanted, "main") || chosen == nil && wanted == "" {
			chosen = entry
		}
	}
	switch {
	case len(x.entries) == 0:
		return nil, errors.New("it has no entry point: it is truncated, or a library")
	case !runnable:
		return nil, fmt.Errorf("it is a %s shader, which vkrun does not run", strings.Join(sortedSet(others), " and "))
	case names == nil:
		return nil, fmt.Errorf("it is a %s shader, not a %s shader", strings.Join(sortedSet(others), " and "), stage)
	case chosen == nil:
		return nil, fmt.Errorf("it has no %s entry point %q, only %.200s", stage, wanted, strings.Join(sortedSet(names), ", "))
	case x.functions[chosen[2]] == nil:
		return nil, errors.New("it is truncated or damaged: the function of its entry point is missing")
	}
	_, next := chosen.text(3)
	for _, id := range chosen.from(next) {
		if x.def(id) == nil && x.maybeDefined[id] {
			return nil, errors.New("it declares variables with an extension of SPIR-V that vkrun does not know")
		} else if x.def(id).op() != opVariable {
			return nil, fmt.Errorf("it is damaged: its entry point lists %%%d, which is no variable", id)
		}
	}
	return chosen, nil
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}
