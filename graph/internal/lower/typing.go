package lower

// Finds the integers in buffers whose type the scene does not name.
//
// Such a buffer holds floats, unless all that reads it has integers there. A shader may also keep a float's bits in a
// uint, so where there is a sign of that, the scene's numbers stay floats and it gets a warning.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// sighting is how a pass sees a buffer's numbers.
type sighting struct {
	buffer spec.Value[string]
	layout element.Layout
	pass   int
	module *spirv.Module // nil if no shader does the reading
}

type typist struct {
	scene     *spec.Scene
	env       *environment
	sightings []sighting
	copies    [][2]spec.Value[string] // between two names, of which either may be an image's
}

func (t *typist) addPass(number int, bound []boundBlock) {
	source := &t.scene.Passes[number]
	for _, b := range bound {
		t.sightings = append(t.sightings, sighting{b.buffer, b.layout, number, b.module})
	}
	switch {
	case source.Compute != nil:
		t.addCommands(number, indirectOf(source.Compute.Indirect, source.Compute.Commands))
		t.addTexels(number, source.Compute.Bind)
		t.addCounts(number, countedNames(source.Compute.Queries, source.Compute.Predicate))
	case source.Trace != nil:
		t.addCommands(number, indirectOf(source.Trace.Indirect, source.Trace.Commands))
		t.addTexels(number, source.Trace.Bind)
	case source.Draw != nil:
		t.addCounts(number, countedNames(source.Draw.Queries, source.Draw.Predicate))
		for _, object := range append([]spec.Object{source.Draw.Object}, source.Draw.Objects...) {
			t.addCommands(number, indirectOf(object.Indirect, object.Commands))
			t.addTexels(number, object.Bind)
			t.addAttributes(number, object.Attributes)
			t.see(number, indicesOf(object).Buffer, spirv.Uint, nil)
		}
	case source.Copy != nil:
		nameOf := func(r spec.Region) spec.Value[string] { return cmp.Or(r.Name, r.Buffer, r.Image) }
		t.copies = append(t.copies, [2]spec.Value[string]{nameOf(source.Copy.From), nameOf(source.Copy.To)})
	}
}

func (t *typist) see(pass int, buffer spec.Value[string], scalar spirv.Scalar, module *spirv.Module) {
	if buffer.Written() {
		t.sightings = append(t.sightings, sighting{buffer, element.Plain(element.Type{Scalar: scalar, Bits: 32}), pass, module})
	}
}

func (t *typist) addCommands(pass int, indirect spec.Indirect) {
	t.see(pass, indirect.Buffer, spirv.Uint, nil)
	t.see(pass, indirect.CountBuffer, spirv.Uint, nil)
}

func (t *typist) addCounts(pass int, buffers []spec.Value[string]) {
	for _, buffer := range buffers {
		t.see(pass, buffer, spirv.Uint, nil)
	}
}

func (t *typist) addAttributes(pass int, attributes []spec.Entry[spec.Attribute]) {
	module := t.env.shaders[t.scene.Passes[pass].Draw.Vertex].Module
	for i := 0; module != nil && i < len(attributes); i++ {
		attribute := attributes[i].Value
		if input := shader.InputCalled(attributes[i].Name, module.Inputs); input >= 0 && has32Bits(attribute.Format.Or("r32")) {
			t.see(pass, cmp.Or(attribute.Buffer, attribute.Name), module.Inputs[input].Type.Innermost().Scalar, module)
		}
	}
}

func (t *typist) addTexels(pass int, entries []spec.Entry[[]spec.Binding]) {
	if entries == nil {
		return
	}
	for _, s := range kindOf(&t.scene.Passes[pass]).shaders() {
		module := t.env.shaders[s.Source].Module
		for i := 0; module != nil && i < len(module.Bindings); i++ {
			declared := &module.Bindings[i]
			entry := slices.IndexFunc(entries, func(e spec.Entry[[]spec.Binding]) bool { return e.Name == declared.Name })
			if entry < 0 || declared.Image.Dim != "Buffer" {
				continue
			}
			for _, bound := range entries[entry].Value {
				if has32Bits(bound.Format.Or(declared.Image.Format)) {
					t.see(pass, cmp.Or(bound.Name, bound.Buffer), declared.Image.Scalar, module)
				}
			}
		}
	}
}

// has32Bits reports whether a format, as a scene or a shader names it, has channels of 32 bits.
func has32Bits(format string) bool {
	return strings.Contains(format, "32") && !strings.Contains(format, "pack32")
}

// typings returns those of the buffers in which something sees integers.
func (t *typist) typings(layouts map[string]element.Layout) map[string]resource.Typing {
	floats := t.floatBuffers()
	movesBits := map[int]bool{} // by pass
	for _, s := range t.sightings {
		movesBits[s.pass] = movesBits[s.pass] || floats[s.buffer.V] && !s.layout.HasFloats()
	}
	untyped := map[string]bool{}
	for _, buffer := range t.scene.Buffers {
		untyped[buffer.Name] = !buffer.Value.Type.Written()
	}
	typings := map[string]resource.Typing{}
	for _, s := range t.sightings {
		name := s.buffer.V
		layout, isBound := layouts[name]
		if !isBound {
			layout = s.layout
		}
		if !untyped[name] || layout.IsAllFloats() || floats[name] && !layout.HasFloats() {
			continue
		}
		typing, isKnown := typings[name]
		if !isKnown {
			typing = resource.Typing{Words: element.WordsOf(layout), SeenAt: s.buffer.Pos}
		}
		if !s.layout.IsAllFloats() && s.module != nil {
			typing.Readers = append(typing.Readers, s.module)
		}
		typing.MayBeBits = typing.MayBeBits || movesBits[s.pass]
		typings[name] = typing
	}
	t.followCopies(typings, func(name string) bool { return untyped[name] && !floats[name] && layouts[name].Element == nil })
	return typings
}

// floatBuffers returns those that the scene or a shader says are floats, and those that are copied from or to one.
func (t *typist) floatBuffers() map[string]bool {
	floats := map[string]bool{}
	for _, buffer := range t.scene.Buffers {
		floats[buffer.Name] = buffer.Value.Type.Written() && element.Named(buffer.Value.Type.V).IsFloat()
	}
	for _, s := range t.sightings {
		floats[s.buffer.V] = floats[s.buffer.V] || s.layout.IsAllFloats()
	}
	for _, pair := range t.copies {
		either := floats[pair[0].V] || floats[pair[1].V]
		floats[pair[0].V], floats[pair[1].V] = either, either
	}
	return floats
}

// followCopies gives a buffer that only copies touch the typing of what it is copied to or from.
func (t *typist) followCopies(typings map[string]resource.Typing, isOpen func(name string) bool) {
	if t.copies == nil {
		return
	}
	stated := t.statedIntegers()
	backwards := slices.Clone(t.copies)
	slices.Reverse(backwards)
	for _, pair := range slices.Concat(t.copies, backwards) {
		for side, name := range pair {
			other := pair[1-side]
			if _, isKnown := typings[name.V]; isKnown || !isOpen(name.V) {
				continue
			}
			if typing, ok := typings[other.V]; ok {
				typings[name.V] = typing
			} else if integer, ok := stated[other.V]; ok { // such a copy is also the way to look at a float's bits
				typings[name.V] = resource.Typing{Words: element.AllWords(integer), SeenAt: other.Pos, MayBeBits: true}
			}
		}
	}
}

// statedIntegers returns the buffers and images that the scene gives 32-bit integers.
func (t *typist) statedIntegers() map[string]element.Type {
	stated := map[string]element.Type{}
	for _, buffer := range t.scene.Buffers {
		if named := element.Named(buffer.Value.Type.V); !named.IsFloat() && named.Bits == 32 {
			stated[buffer.Name] = named
		}
	}
	for _, image := range t.scene.Images {
		if formats := image.Value.Formats.V; len(formats) == 1 && has32Bits(formats[0]) {
			if scalar := resource.ScalarOf(vk.ValueOf[vk.Format](formats[0])); scalar != spirv.Float {
				stated[image.Name] = element.Type{Scalar: scalar, Bits: 32}
			}
		}
	}
	return stated
}
