package lower

// Finds how the shaders see each buffer. That comes before the resources are declared, since elements: takes its size from it.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// boundBlock is a block of a shader, and the buffer that a pass binds to it.
type boundBlock struct {
	buffer spec.Value[string]
	layout element.Layout
	module *spirv.Module
	isPart bool // a range of the buffer is bound, which says little of the whole
}

func findBlocks(scene *spec.Scene, env *environment) resource.Blocks {
	blocks := resource.Blocks{Layouts: map[string]element.Layout{}, Incomplete: scene.Broken, Cells: env.params.CellsAndAddresses}
	if len(scene.Buffers) == 0 && len(scene.MeshParts) == 0 {
		return blocks
	}
	seen := &typist{scene: scene, env: env}
	var alike [][2]string
	ofParts := map[string]element.Layout{}
	modules := map[*spirv.Type]*spirv.Module{} // by the element of a layout
	for i := range scene.Passes {
		source := &scene.Passes[i]
		bound, complete := boundBlocks(source, env)
		blocks.Incomplete = blocks.Incomplete || !complete
		seen.addPass(i, bound)
		for _, b := range bound {
			modules[b.layout.Element] = b.module
			layouts := blocks.Layouts
			if b.isPart {
				layouts = ofParts
			}
			if known, ok := layouts[b.buffer.V]; !ok || saysMore(b.layout, known) {
				layouts[b.buffer.V] = b.layout
			}
		}
		if c := source.Copy; c != nil && c.From.Offset.V == 0 && c.To.Offset.V == 0 {
			alike = append(alike, [2]string{cmp.Or(c.From.Name, c.From.Buffer).V, cmp.Or(c.To.Name, c.To.Buffer).V})
		}
	}
	for i := range scene.Expect {
		alike = append(alike, [2]string{scene.Expect[i].Buffer.V, scene.Expect[i].Equals.V})
	}
	for _, swap := range scene.Swaps {
		alike = append(alike, [2]string{swap.First.V, swap.Second.V})
	}
	spreadLayouts(blocks.Layouts, alike, scene)
	for _, buffer := range scene.Buffers {
		_, isKnown := blocks.Layouts[buffer.Name]
		if layout, ok := ofParts[buffer.Name]; ok && !isKnown && buffer.Value.Elements.Written() {
			blocks.Layouts[buffer.Name] = layout
		}
	}
	spreadLayouts(blocks.Layouts, alike, scene)
	addressed := followElements(&blocks, scene, modules)
	spreadLayouts(blocks.Layouts, alike, scene)
	blocks.Typings = seen.typings(blocks.Layouts)
	seeMeshParts(&blocks, scene, env, slices.Concat(seen.sightings, addressed))
	return blocks
}

// followElements gives the buffers that listed elements name the layouts of the blocks at those addresses, and returns the blocks.
func followElements(blocks *resource.Blocks, scene *spec.Scene, modules map[*spirv.Type]*spirv.Module) (seen []sighting) {
	listed := map[string][]spec.Data{}
	var queue []string
	for _, buffer := range scene.Buffers {
		listed[buffer.Name] = buffer.Value.Elements.V.List
		queue = append(queue, buffer.Name)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		layout, isKnown := blocks.Layouts[queue[0]]
		if !isKnown || len(modules[layout.Element].Referents) == 0 {
			continue
		}
		found := references{module: modules[layout.Element]}
		for _, item := range listed[queue[0]] {
			found.follow(layout.Element, item)
		}
		delete(listed, queue[0])
		blocks.References = append(blocks.References, found.sizes...)
		for _, b := range found.blocks {
			seen = append(seen, sighting{buffer: b.buffer, layout: b.layout, module: b.module})
			if known, ok := blocks.Layouts[b.buffer.V]; !ok || saysMore(b.layout, known) {
				blocks.Layouts[b.buffer.V] = b.layout
				modules[b.layout.Element] = b.module
				queue = append(queue, b.buffer.V)
			}
		}
	}
	return seen
}

// saysMore prefers an array to a block that is one element, and a struct or a vector to the plain words of a pass that only zeroes them.
func saysMore(a, b element.Layout) bool {
	if (a.Length == 0) != (b.Length == 0) {
		return a.Length == 0
	}
	return a.Stride > b.Stride
}

// spreadLayouts gives a buffer with elements that no shader binds the layout of one that it is copied to or from, or compared with.
func spreadLayouts(layouts map[string]element.Layout, alike [][2]string, scene *spec.Scene) {
	partners := map[string][]string{}
	hasElements := map[string]bool{}
	for _, pair := range alike {
		partners[pair[0]] = append(partners[pair[0]], pair[1])
		partners[pair[1]] = append(partners[pair[1]], pair[0])
	}
	var queue []string
	for _, buffer := range scene.Buffers {
		hasElements[buffer.Name] = buffer.Value.Elements.Written()
		if _, ok := layouts[buffer.Name]; ok {
			queue = append(queue, buffer.Name)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, partner := range partners[queue[0]] {
			if _, ok := layouts[partner]; !ok && hasElements[partner] {
				layouts[partner] = layouts[queue[0]]
				queue = append(queue, partner)
			}
		}
	}
}

// boundBlocks lists the blocks that a pass binds buffers to, and reports whether its shaders and their names are all known.
func boundBlocks(source *spec.Pass, env *environment) (bound []boundBlock, complete bool) {
	var entries []spec.Entry[[]spec.Binding]
	var constants, uniforms []spec.Entry[spec.Data]
	if source.Compute != nil {
		entries = source.Compute.Bind
		constants = source.Compute.Constants
		uniforms = source.Compute.Uniforms
	} else if source.Trace != nil {
		entries = source.Trace.Bind
		constants = source.Trace.Constants
		uniforms = slices.Concat(source.Trace.Uniforms, tracePass{source.Trace}.recordValues())
	} else if source.Draw != nil {
		entries = slices.Clone(source.Draw.Bind)
		constants = source.Draw.Constants
		uniforms = slices.Clone(source.Draw.Uniforms)
		for i := range source.Draw.Objects {
			entries = append(entries, source.Draw.Objects[i].Bind...)
			uniforms = append(uniforms, source.Draw.Objects[i].Uniforms...)
		}
	}
	var shaders []program.Shader
	for _, s := range kindOf(source).shaders() {
		module := env.shaders[s.Source].Module
		if module == nil {
			return nil, false
		}
		shaders = append(shaders, program.Shader{Module: module})
	}
	rollBack := env.log.Checkpoint() // lowering the pass reports what is wrong with its constants
	ok := env.specialize(shaders, constants)
	rollBack()
	if !ok {
		return nil, false
	}
	var declared []program.Variable
	for _, s := range shaders {
		for i := range s.Module.Bindings {
			declared = append(declared, program.Variable{Declared: &s.Module.Bindings[i], Module: s.Module})
		}
		bound = append(bound, addressedBlocks(s.Module, uniforms)...)
	}
	complete = true
	for _, entry := range entries {
		known := false
		for _, v := range declared {
			b := v.Declared
			if entry.Name != b.Name && entry.Name != b.Block && entry.Name != fmt.Sprintf("%d.%d", b.Set, b.Binding) {
				continue
			}
			known = true
			if layout, ok := element.OfBlock(b.Type); ok {
				bound = append(bound, buffersWith(layout, v.Module, entry.Value)...)
			}
		}
		complete = complete && known
	}
	return bound, complete
}

// buffersWith lists the buffers of a binding whose elements the block's layout describes.
func buffersWith(layout element.Layout, module *spirv.Module, bindings []spec.Binding) (bound []boundBlock) {
	isBareArray := layout.Start == 0 && layout.Length == 0
	for _, source := range bindings {
		offset := source.Offset.V
		if offset == 0 || isBareArray && offset%layout.Stride == 0 {
			bound = append(bound, boundBlock{cmp.Or(source.Name, source.Buffer), layout, module, offset > 0 || source.Size.Written()})
		}
	}
	return bound
}

// addressedBlocks lists the blocks that a shader finds at the addresses which the uniforms give it.
func addressedBlocks(module *spirv.Module, uniforms []spec.Entry[spec.Data]) []boundBlock {
	if len(module.Referents) == 0 {
		return nil
	}
	found := references{module: module}
	if module.Push != nil {
		found.followMembers(module.Push.Type, uniforms)
	}
	if record := module.Rays.Record; record != nil {
		found.followMembers(record.Type, uniforms)
	}
	for _, b := range module.Bindings {
		if b.Kind == spirv.UniformBuffer {
			found.followMembers(b.Type, uniforms)
		}
	}
	return found.blocks
}

// references gathers the buffers that values name where a module has buffer references.
type references struct {
	module *spirv.Module
	blocks []boundBlock
	sizes  []resource.Reference
}

func (r *references) followMembers(t *spirv.Type, values []spec.Entry[spec.Data]) {
	for _, entry := range values {
		name := entry.Name[strings.LastIndexByte(entry.Name, '.')+1:] // without its block's
		if i := slices.IndexFunc(t.Members, func(m spirv.Member) bool { return m.Name == name }); i >= 0 {
			r.follow(t.Members[i].Type, entry.Value)
		}
	}
}

func (r *references) follow(t *spirv.Type, value spec.Data) {
	for i := 0; t.Elem != nil && i < len(value.List); i++ {
		r.follow(t.Elem, value.List[i])
	}
	r.followMembers(t, value.Map)
	if len(t.Members) == 1 && value.Map == nil { // an element of one member may be written as that
		r.follow(t.Members[0].Type, value)
	}
	if !t.Address || !value.MayNameBuffer {
		return
	}
	name := spec.Value[string]{V: value.Text, Pos: value.Pos}
	var sizes []int // a stripped module's blocks share one name
	for _, referent := range r.module.Referents {
		if layout, ok := element.OfBlock(referent); ok && referent.Name == t.Name {
			r.blocks = append(r.blocks, boundBlock{buffer: name, layout: layout, module: r.module})
			sizes = append(sizes, referent.Size())
		}
	}
	if sizes != nil {
		r.sizes = append(r.sizes, resource.Reference{Buffer: name, Bytes: slices.Min(sizes)})
	}
}

// elementsOver returns how many invocations over: asks for a buffer.
func elementsOver(p *pass, over overKey, buffer *plan.Resource) uint32 {
	e := buffer.Elements
	bytes := int(buffer.Bytes)
	count := resource.ElementCount(buffer)
	if e.Declared {
		return uint32(count)
	}
	bound, _ := boundBlocks(over.pass, p.env)
	bound = slices.DeleteFunc(bound, func(b boundBlock) bool {
		return b.buffer.V != buffer.Name || b.isPart || b.layout.Element.Members != nil && b.layout.Length == 1
	})
	if len(bound) > 0 && !slices.ContainsFunc(bound, func(b boundBlock) bool { return b.layout.Stride <= e.Type.Bytes() }) {
		seen := bound[0].layout
		p.log.Warnf(over.name.Pos, diag.OutOfBounds, "over counts the %d %ss of %s, but the shader sees %d elements of type %s, %d bytes each",
			count, e.Type, buffer.Name, seen.Count(bytes), seen.Element, seen.Stride).
			Hintf("declare it with elements: %d in place of count or size, and over counts those", max(seen.Count(bytes), 1))
	}
	return uint32(count)
}
