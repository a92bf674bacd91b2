package proof

// The generator's bindings beyond whole buffers and single images.

import (
	"cmp"
	"fmt"
	"slices"
)

// rangeBytes is an alignment that every device takes.
const rangeBytes = 256

func (b *builder) bufferRange(u usage) any {
	name := b.buffer(u)
	if b.dice.oneIn(2) {
		return name
	}
	return node{"buffer": name, "offset": rangeBytes * b.dice.below(4), "size": pick(b.dice, 64, rangeBytes)}
}

func (b *builder) texelBuffer(u usage, formats ...string) node {
	n := node{"buffer": b.buffer(u), "format": pick(b.dice, formats...)}
	if b.dice.oneIn(2) {
		n["offset"], n["size"] = rangeBytes*b.dice.below(4), rangeBytes
	}
	return n
}

func (b *builder) otherFragment() string {
	all := []string{"texels", "input", "input", "inputsamples", "address", "constant", "channels", "subgroup", "picked"}
	if b.has("dualSrcBlend") {
		all = append(all, "dual")
	}
	if b.has("runtimeDescriptorArray") { // each driver with that has descriptorBindingPartiallyBound too
		all = append(all, "many", "aliased")
	}
	return pick(b.dice, all...)
}

func (b *builder) bindOtherFragment(n, bind node, fragment string) {
	switch fragment {
	case "texels":
		bind["src"] = b.texelBuffer(inShader("fragment", "shader_read"), rgba8, "r8_unorm", "r8g8b8a8_snorm")
	case "address":
		n["uniforms"] = node{"src": b.buffer(inShader("fragment", "shader_read")), "dst": b.buffer(inShader("fragment", "shader_write"))}
	case "channels": // Shadertoy's. The second is left unbound, and at times the first too
		if shape := pick(b.dice, "cube", "volume", ""); shape != "" && b.layered {
			bind["iChannel0"] = b.sampler("fragment", layeredSamplers[shape])
		}
	case "subgroup":
		n["subgroup_size"] = subgroupSize()
	case "many", "picked":
		bind["src"] = b.samplers()
	case "aliased":
		floats := b.sampler("fragment", wish{formats: sampledFormats, samples: 1})
		bind["src"] = list{floats, b.sampler("fragment", wish{formats: uintFormats, samples: 1})}
	case "constant":
		if n["constants"] = (node{"shade": pick(b.dice, 0.25, 0.5), "1": b.dice.oneIn(2)}); b.dice.oneIn(2) {
			n["defines"] = node{"HOLES": true}
		}
	}
}

func (b *builder) samplers() (all list) {
	for range 1 + b.dice.below(3) {
		all = append(all, b.sampler("fragment", wish{formats: sampledFormats, samples: 1}))
	}
	return all
}

func (b *builder) otherCompute(n, bind node, shader string) {
	read, write := inShader("compute", "shader_read"), inShader("compute", "shader_write")
	n["groups"] = 4
	switch shader {
	case "ranges":
		name := b.buffer(write)
		n["shader"], n["name"] = "shaders/step.comp", fmt.Sprint("ranges", len(b.passes))
		bind["src"], bind["dst"] = node{"buffer": name, "size": rangeBytes}, node{"buffer": name, "offset": rangeBytes, "size": rangeBytes}
	case "texels":
		bind["src"], bind["dst"] = b.texelBuffer(read, "r32_uint", "r8g8b8a8_uint", "r16_uint"), b.texelBuffer(write, "r32_uint")
	case "address":
		n["uniforms"], n["groups"] = node{"src": b.buffer(read), "dst": b.buffer(write)}, 1
	case "table":
		b.bindTable(n, bind)
	case "elements":
		src := b.source(wish{formats: []string{rgba8}, samples: 1})
		dst := b.target(wish{formats: []string{rgba8}, samples: 1})
		b.write(src, write, true) // to barriers, a write to one element is a write to all
		b.define(dst)             // a small one is taken to be covered, though src may be smaller
		b.write(dst, write, true)
		bind["images"] = list{src.ref(), dst.ref()}
		n["groups"] = 1
	case "sized":
		bind["dst"], n["constants"] = b.buffer(write), node{"0": pick(b.dice, 1, 4, 32), "length": pick(b.dice, 4, 64)}
	}
}

// bindTable gives a shader the scene's one buffer of addresses. All that it leads to counts as written.
func (b *builder) bindTable(n, bind node) {
	write := inShader("compute", "shader_write")
	if buffers := b.section("buffers"); buffers["table"] == nil {
		buffers["table"] = node{"elements": list{node{"src": b.buffer(write), "dst": b.buffer(write)}}}
	}
	bind["table"] = "table"
	n["groups"] = 1
}

// inputAttachment returns an image that matches the draw's targets.
func (b *builder) inputAttachment(n node, fragment string, extent [2]int, layers int) node {
	views, _ := n["views"].(int)
	layers = cmp.Or(views, layers)
	w := wish{formats: sampledFormats, samples: map[string]int{"input": 1, "inputsamples": 4}[fragment], extent: extent, row: layers > 0, layers: layers}
	l := b.source(w)
	b.readAll(w.taken(l), usage{"shader_read_only_optimal", "fragment_shader", "input_attachment_read"})
	return l.refFor(w)
}

// readOwnDepth may give the fragment shader one aspect of the draw's own depth target, which then stays as it is.
func (b *builder) readOwnDepth(n, bind node, fragment string, last []*level) bool {
	depth, _ := n["depth"].(node)
	if i := last[0].image; depth == nil || i.samples > 1 || i.shape == "1d" || depth["resolve"] != nil || len(last) > 1 || n["views"] != nil ||
		b.dice.oneIn(3) {
		return false
	}
	readsStencil := fragment == "usample" && hasStencil(last[0].image.format)
	if !readsStencil && !slices.Contains([]string{"sample", "shadow", "input"}, fragment) {
		return false
	}
	b.define(last...)
	bind["src"] = last[0].ref()
	if readsStencil {
		b.write(last[0], usage{"depth_attachment_stencil_read_only_optimal", "fragment_shader", "shader_read"}, true)
		delete(n, "stencil")
		n["name"] = fmt.Sprint("own-stencil", len(b.passes))
		return true
	}
	delete(depth, "clear")
	depth["write"] = false
	n["name"] = fmt.Sprint("own-depth", len(b.passes))
	if n["stencil"] != nil {
		b.write(last[0], usage{"depth_read_only_stencil_attachment_optimal", "fragment_shader", "shader_read"}, true)
		return true
	}
	b.read(last[0], usage{"depth_stencil_read_only_optimal", "fragment_shader", "shader_read"})
	return true
}
