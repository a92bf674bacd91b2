package spirv

// Makes the stages of a pipeline fit each other where their languages leave that to a linker.

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// Link returns the stages of one pipeline, given in their order, with two things put right. A resource that only
// seems to share a binding with another, as HLSL's b0 and t0 do, moves to a free one. An input without a location
// of its author's moves to that of its output. A stage that needs neither is returned as it is.
func Link(stages []*Module) []*Module {
	moves := separateBindings(stages)
	linked := slices.Clone(stages)
	for i, stage := range stages {
		if i > 0 && stage.Origin.options.OwnLocations {
			moves[i] = append(moves[i], meetOutputs(stages[i-1], stage)...)
		}
		if len(moves[i]) > 0 {
			linked[i] = stage.moved(moves[i])
		}
	}
	return linked
}

// move gives a variable's Binding or Location decoration another value.
type move struct{ variable, decoration, value uint32 }

func (m *Module) moved(moves []move) *Module {
	values := map[[2]uint32]uint32{}
	for _, move := range moves {
		values[[2]uint32{move.variable, move.decoration}] = move.value
	}
	words := slices.Clone(m.Words)
	origin := m.Origin
	origin.movedFrom = map[uint32]*uint32{}
	for _, in := range instructions(words, headerWords, len(words)) {
		if value, found := values[[2]uint32{in.word(1), in.word(2)}]; found && in.op() == opDecorate && len(in) > 3 {
			origin.movedFrom[in[1]] = new(in[3])
			in[3] = value
		}
	}
	moved, err := m.withWords(words, origin)
	if err != nil {
		return m // the clash stays, and is reported as one
	}
	return moved
}

// declaration is a resource as one stage declares it.
type declaration struct {
	binding *Binding
	stage   int
	origin  Origin
}

// rank says who keeps a binding: the lowest. What the author bound explicitly and uses comes first.
func (d declaration) rank() int {
	rank := 0
	for _, yields := range []bool{d.origin.options.OwnBindings, !d.binding.Used, d.binding.Kind == Sampler, d.origin.HLSL} {
		rank *= 2
		if yields {
			rank++
		}
	}
	return rank
}

// isApartFrom reports whether two declarations with one set and binding are two resources.
func (d declaration) isApartFrom(other declaration) bool {
	a, b := d.binding, other.binding
	otherShape := a.Image.Dim != b.Image.Dim || a.Image.Arrayed != b.Image.Arrayed
	otherKind := a.Kind != b.Kind || a.Count != b.Count || otherShape
	switch {
	case d.origin.options.OwnBindings || other.origin.options.OwnBindings:
		otherName := a.Name != b.Name || a.Block != b.Block
		otherType := a.Image != b.Image || !reflect.DeepEqual(a.Type, b.Type)
		return otherKind || otherName || otherType
	case d.origin.HLSL && other.origin.HLSL:
		otherRegisters := d.origin.readOnly[a.id] != other.origin.readOnly[b.id] // t registers are read-only, and u registers are not
		return otherKind || otherRegisters && a.Name != b.Name
	case d.origin.HLSL || other.origin.HLSL:
		return otherKind
	}
	// Vulkan lets a texture and a sampler share one combined descriptor. Two descriptors do the same.
	return a.Kind != b.Kind && isPartOfCombined(a.Kind) && isPartOfCombined(b.Kind)
}

func isPartOfCombined(kind Kind) bool {
	return kind == Sampler || kind == SampledImage || kind == CombinedSampler
}

// separateBindings returns the moves of each stage.
func separateBindings(stages []*Module) [][]move {
	type address struct{ set, binding uint32 }
	var all []declaration
	free := map[uint32]uint32{} // by set
	for i, stage := range stages {
		for k := range stage.Bindings {
			b := &stage.Bindings[k]
			all = append(all, declaration{b, i, stage.Origin})
			free[b.Set] = max(free[b.Set], b.Binding+1)
		}
	}
	slices.SortStableFunc(all, func(a, b declaration) int { return cmp.Compare(a.rank(), b.rank()) })

	type resource struct {
		first   declaration
		binding uint32
	}
	moves := make([][]move, len(stages))
	resources := map[address][]resource{}
	for _, d := range all {
		at := address{d.binding.Set, d.binding.Binding}
		i := slices.IndexFunc(resources[at], func(r resource) bool { return !d.isApartFrom(r.first) })
		if i < 0 {
			added := resource{d, at.binding}
			i = len(resources[at])
			if i > 0 {
				added.binding = free[at.set]
				free[at.set]++
			}
			resources[at] = append(resources[at], added)
		}
		if i > 0 {
			moves[d.stage] = append(moves[d.stage], move{d.binding.id, decorationBinding, resources[at][i].binding})
		}
	}
	return moves
}

// meetOutputs moves each input to the output of its semantic or name. Unless all have one, they keep their order.
func meetOutputs(producer, consumer *Module) (moves []move) {
	taken, seen := map[int]bool{}, map[uint32]bool{}
	for _, input := range consumer.Inputs {
		i := slices.IndexFunc(producer.Outputs, input.isNamedAs)
		if i < 0 || taken[i] {
			return nil
		}
		// A struct's members follow its first, which has the variable's location.
		if location := producer.Outputs[i].Location; !seen[input.id] && location != input.Location {
			moves = append(moves, move{input.id, decorationLocation, uint32(location)})
		}
		taken[i] = true
		seen[input.id] = true
	}
	return moves
}

// isNamedAs reports whether an input has an output's semantic, or without semantics its name.
func (v Variable) isNamedAs(output Variable) bool {
	if v.Semantic != "" && output.Semantic != "" {
		return v.Semantic == output.Semantic
	}
	return v.Name != "" && v.ShortName() == output.ShortName()
}

// Misled returns an input of linked stages that does not get the output of its own name or semantic, because another
// has none, so that all of them meet in order. That other is the cause.
func Misled(producer, consumer *Module) (input, cause Variable, found bool) {
	if !consumer.Origin.options.OwnLocations {
		return input, cause, false
	}
	for _, v := range consumer.Inputs {
		i := slices.IndexFunc(producer.Outputs, v.isNamedAs)
		if i < 0 {
			cause = v
		} else if v.Used && producer.Outputs[i].Location != v.Location {
			input = v
		}
	}
	return input, cause, input.Type != nil && cause.Type != nil
}

// ShortName returns the variable's name without the structs that hold it.
func (v Variable) ShortName() string { return v.Name[strings.LastIndex(v.Name, ".")+1:] }
