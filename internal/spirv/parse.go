package spirv

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/files"
)

// Parse reflects the module's entry point for that stage: the one called main, else the first.
// It checks the module's structure, but not every rule of SPIR-V. Its errors read as what follows
// "cannot use FILE: ", and wrap files.ErrLimit when they are about size.
func Parse(code []byte, stage Stage) (*Module, error) {
	words, err := decode(code)
	if err != nil {
		return nil, err
	}
	x, err := newIndex(words)
	if err != nil {
		return nil, err
	}
	entry, err := x.entryPoint(stage)
	if err != nil {
		return nil, err
	}
	r := reflector{index: x, flow: traceFlow(x, entry.word(2)), module: &Module{
		Words: words, Hash: sha256.Sum256(encode(words)),
		Major: int(words[1] >> 16), Minor: int(words[1] >> 8 & 0xff), Stage: stage,
		Capabilities: sortedSet(x.capabilities), Extensions: sortedSet(x.extensions),
	}}
	name, next := entry.text(3)
	r.module.Entry, r.module.Discards = name, r.flow.discards
	r.bindings()
	r.stageVariables(entry.from(next))
	if stage == Compute {
		r.localSize(entry.word(2))
		r.sharedBytes()
	}
	if r.err != nil {
		return nil, r.err
	}
	return r.module, nil
}

// reflector fills a Module. It keeps the first error, and what it builds after that is thrown away.
type reflector struct {
	index  *index
	flow   *flow
	module *Module
	spent  int
	err    error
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

func (x *index) entryPoint(stage Stage) (instruction, error) {
	var chosen instruction
	var others []string
	for _, entry := range x.entries {
		name, _ := entry.text(3)
		if model := modelName(entry[1]); model != stage.String() {
			others = append(others, model)
		} else if chosen == nil || name == "main" {
			chosen = entry
		}
	}
	switch {
	case len(x.entries) == 0:
		return nil, errors.New("it has no entry point: it is truncated, or a library")
	case chosen == nil:
		return nil, fmt.Errorf("it is a %s shader, not a %s shader", strings.Join(sortedSet(others), " and "), stage)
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

func modelName(model uint32) string {
	switch model {
	case modelVertex:
		return Vertex.String()
	case modelFragment:
		return Fragment.String()
	case modelCompute:
		return Compute.String()
	case 1, 2:
		return "tessellation"
	case 3:
		return "geometry"
	}
	return "mesh, task or ray-tracing"
}

func sortedSet(names []string) []string {
	slices.Sort(names)
	return slices.Compact(names)
}
