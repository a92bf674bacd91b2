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
	all := []string{"texels", "input", "input", "inputsamples", "address", "constant", "channels", "subgroup"}
	if b.has("dualSrcBlend") {
		all = append(all, "dual")
	}
	if b.has("runtimeDescriptorArray") {
		all = append(all, "many")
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
	case "many":
		bind["src"] = b.samplers()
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
	case "sized":
		bind["dst"], n["constants"] = b.buffer(write), node{"0": pick(b.dice, 1, 4, 32), "length": pick(b.dice, 4, 64)}
	}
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

// readOwnDepth may give the fragment shader the draw's own depth target, which then stays as it is.
func (b *builder) readOwnDepth(n, bind node, fragment string, last []*level) bool {
	depth, _ := n["depth"].(node)
	if i := last[0].image; depth == nil || i.samples > 1 || i.shape == "1d" || depth["resolve"] != nil || len(last) > 1 || n["views"] != nil ||
		!slices.Contains([]string{"sample", "shadow", "input"}, fragment) || b.dice.oneIn(3) {
		return false
	}
	b.define(last...)
	b.read(last[0], usage{"depth_stencil_read_only_optimal", "fragment_shader", "shader_read"})
	delete(depth, "clear")
	delete(n, "stencil")
	depth["write"], bind["src"], n["name"] = false, last[0].ref(), fmt.Sprint("own-depth", len(b.passes))
	return true
}
