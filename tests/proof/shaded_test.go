package proof

// The generator's draws and dispatches. Each shader gives the same result in any order of its invocations.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/testkit/stack"
)

// sampler binds one mip level, or all of them if they are written and the pass has no other use for them.
func (b *builder) sampler(stage string, w wish) node {
	l := b.source(w)
	n, all := l.refFor(w), l.refFor(w)
	delete(all, "mip")
	if !slices.ContainsFunc(l.image.named(all), func(other *level) bool { return other.mip != l.mip && (b.busy[other] || !b.readable(other)) }) && !b.dice.oneIn(3) {
		n = all
	}
	for _, l := range l.image.named(n) {
		b.busy[l] = true
	}
	b.readAll(l.image.named(n), sampled(stage))
	if hasDepth(l.image.format) || b.dice.oneIn(2) {
		n["filter"] = "nearest"
	}
	if b.dice.oneIn(3) {
		b.samplerState(n, l.image.format)
	}
	if l.image.format == rgba8 && b.dice.oneIn(6) {
		n["format"] = pick(b.dice, "r8g8b8a8_srgb", "b8g8r8a8_unorm", "r16g16_unorm")
	}
	return n
}

func (b *builder) draw() {
	n, bind := node{}, node{}
	fragment := pick(b.dice, "", "tint", "holes", "two", "uint", "sample", "sample", "usample", "shadow", "samples", "buffers", "count", "store", "material")
	if b.layered && b.dice.oneIn(4) {
		fragment = pick(b.dice, keys(layeredSamplers)...)
	}
	if b.dice.oneIn(4) {
		fragment = b.otherFragment()
	}
	layers := 0
	if b.layered && b.dice.oneIn(3) {
		layers = pick(b.dice, 2, 2, 3, 6)
		if b.dice.oneIn(2) {
			n["views"], fragment = layers-b.dice.below(2), pick(b.dice, fragment, "view")
		}
	}
	targets := b.attach(n, fragment, layers)
	if fragment != "" {
		n["fragment"] = "shaders/" + fragment + ".frag"
	}
	if fragment == "sample" {
		n["fragment"] = pick[any](b.dice, n["fragment"], "shaders/sample-webgl.frag", node{"file": "shaders/sample.hlsl", "entry": "shade"})
	}
	extent := targets[0][0].extent()
	if b.readOwnDepth(n, bind, fragment, targets[len(targets)-1]) {
		targets = targets[:len(targets)-1]
	} else if strings.HasPrefix(fragment, "input") {
		bind["src"] = b.inputAttachment(n, fragment, extent, layers)
	} else {
		b.bindFragment(n, bind, fragment)
	}
	if fragment == "material" {
		b.section("meshes")["model"] = node{"file": "squares.gltf", "fit": true}
		n["vertex"], n["mesh"] = "shaders/mesh.vert", "model"
		b.otherMaterials(n, bind)
	} else if layers > 0 && n["views"] == nil && b.has("shaderOutputLayer") && b.dice.oneIn(2) {
		n["vertex"], n["vertices"], n["instances"] = "shaders/layer.vert", 3, layers
	} else if fragment != "channels" && !b.otherGeometry(n, bind, extent) && (fragment == "" || b.dice.oneIn(2)) {
		// Shadertoy's inputs have the vertex shaders' bindings.
		b.geometry(n, bind)
	}
	if n["vertex"] != "shaders/layer.vert" && b.has("geometryShader") {
		b.middleStages(n, bind, layers)
	}
	b.animate(n)
	b.state(n, fragment)
	if len(bind) > 0 {
		n["bind"] = bind
	}
	if n["vertex"] != "shaders/panes.vert" && b.dice.oneIn(5) {
		n[pick(b.dice, "scissor", "viewport")] = b.rect(extent, b.within(extent))
	}
	if b.dice.oneIn(8) {
		n["cull"] = pick(b.dice, "back", "front")
	}
	if writingStages(fragment, bind) <= 1 && b.dice.oneIn(4) {
		n["objects"] = list{node{}, b.object(fragment)}
	}
	for _, levels := range targets {
		u := colorWrite
		if hasDepth(levels[0].image.format) {
			u = depthWrite
		}
		views, _ := n["views"].(int)
		b.writeAll(levels, u, levels[0].slices() > max(cmp.Or(views, layers), 1))
	}
	b.predicate(n)
	b.queries(n, "draw")
	b.add("draw", n)
}

// writingStages counts the shaders of a draw that write storage. The barriers between its objects can order one.
func writingStages(fragment string, bind node) (count int) {
	for _, writes := range []bool{slices.Contains([]string{"count", "store", "address"}, fragment), bind["marks"] != nil, bind["tally"] != nil} {
		if writes {
			count++
		}
	}
	return count
}

// attach chooses the targets, which have that many layers, or for 0 are one of any image's.
// They count as written only once the draw's inputs are chosen too.
func (b *builder) attach(n node, fragment string, layers int) (targets [][]*level) {
	views, _ := n["views"].(int)
	w := wish{formats: floatFormats, shapes: allShapes, row: layers > 0, layers: layers, swapchain: views > 0}
	if views > 0 {
		w.shapes = []string{"1d", "2d", "cube"}
	}
	take := func(w wish) (*level, node) {
		l := b.target(w)
		ref, levels := l.flat(), w.taken(l)
		if w.row {
			ref = l.rowRef()
		}
		if views > 0 && views < layers {
			first := b.dice.below(2)
			ref["layer"], levels = first, levels[first:first+views]
		}
		targets = append(targets, levels)
		return l, ref
	}
	if fragment == "uint" {
		w.formats = uintFormats
	}
	var colors list
	count := map[string]int{"": -1, "two": 1}[fragment] + 1
	if fragment == "" && b.dice.oneIn(3) {
		count = 1
	}
	for range count {
		l, color := take(w)
		w.samples, w.extent = l.image.samples, l.extent()
		if b.dice.oneIn(3) {
			color["clear"] = b.color(l.image.format)
		}
		if fragment != "uint" && len(colors) == 0 && b.dice.oneIn(4) {
			color["blend"] = pick[any](b.dice, "alpha", "premultiplied", "add", b.blendEquation(), b.blendEquation())
		}
		if fragment == "dual" {
			color["blend"] = node{"src": "one", "dst": pick(b.dice, "src1_color", "one_minus_src1_alpha")}
		}
		if b.dice.oneIn(8) {
			color["write_mask"] = pick(b.dice, "rgb", "ga", "r", "none")
		}
		if fragment == "" {
			color["write_mask"] = "none"
		}
		if l.image.samples > 1 && !b.dice.oneIn(3) {
			resolved := w
			resolved.formats, resolved.samples, resolved.shapes = []string{l.image.format}, 1, nil
			_, color["resolve"] = take(resolved)
		}
		colors = append(colors, color)
		n["color"] = colors
	}
	if w.formats = depthFormats; fragment == "" || b.dice.oneIn(3) {
		l, depth := take(w)
		b.depth(n, l, depth)
		// Lavapipe resolves depth only from and to the start of an image, and SwiftShader only one layer.
		anywhere, can := on.Driver == stack.SwiftShader, l.layer == 0 && views%max(layers, 1) == 0
		if anywhere {
			can = cmp.Or(views, layers) < 2
		}
		if l.image.samples > 1 && can && b.dice.oneIn(2) {
			resolved := w
			resolved.formats, resolved.samples, resolved.extent, resolved.shapes = []string{l.image.format}, 1, l.extent(), nil
			resolved.base, resolved.firstLayer = !anywhere, !anywhere
			_, depth["resolve"] = take(resolved)
		}
	}
	return targets
}

func (b *builder) depth(n node, l *level, depth node) {
	if n["depth"] = depth; b.dice.oneIn(2) {
		depth["clear"] = 0.875
	}
	if b.dice.oneIn(3) {
		depth["write"], depth["compare"] = b.dice.oneIn(2), pick(b.dice, "always", "less_or_equal", "greater")
	}
	if hasStencil(l.image.format) && b.dice.oneIn(2) {
		stencil := node{"reference": 1, "compare": pick(b.dice, "always", "not_equal"), "pass": pick(b.dice, "replace", "increment_and_wrap")}
		if n["stencil"] = stencil; b.dice.oneIn(2) {
			stencil["clear"] = 2
		}
		if b.dice.oneIn(2) {
			stencil["back"] = node{"reference": 1 + b.dice.below(2), "pass": pick(b.dice, "decrement_and_wrap", "invert", "keep")}
		}
	}
	if b.dice.oneIn(6) {
		depth["clamp"] = true
	}
	if b.dice.oneIn(6) {
		depth["range"] = pick(b.dice, list{0.25, 0.75}, list{1, 0})
	}
}

func (b *builder) bindFragment(n, bind node, fragment string) {
	switch fragment {
	case "tint":
		n["uniforms"] = node{"tint": 0.25}
	case "sample":
		bind["src"] = b.sampler("fragment", wish{formats: sampledFormats, samples: 1})
	case "usample":
		bind["src"] = b.sampler("fragment", wish{formats: slices.Concat(uintFormats, stencilFormats), samples: 1})
	case "shadow":
		bind["src"] = b.sampler("fragment", wish{formats: depthFormats, samples: 1})
	case "samples":
		bind["src"] = b.sampler("fragment", wish{formats: sampledFormats, samples: 4})
	case "buffers":
		bind["src"], bind["block"] = b.bufferRange(inShader("fragment", "shader_read")), b.bufferRange(inShader("fragment", "uniform_read"))
	case "count":
		bind["dst"] = b.buffer(inShader("fragment", "shader_write"))
	case "store":
		bind["dst"] = b.updated("fragment").ref()
	default:
		if w, ok := layeredSamplers[fragment]; ok {
			bind["src"] = b.sampler("fragment", w)
		}
		b.bindOtherFragment(n, bind, fragment)
	}
}

// updated returns a storage image that a shader reads and writes.
func (b *builder) updated(stage string) *level {
	l := b.target(wish{formats: uintFormats[:1], samples: 1})
	b.define(l)
	b.write(l, inShader(stage, "shader_write"), true)
	return l
}

func (b *builder) object(fragment string) node {
	switch fragment {
	case "tint":
		return node{"uniforms": node{"tint": 0.75}}
	case "many", "picked":
		return node{"bind": node{"src": b.samplers()}}
	case "sample":
		return node{"bind": node{"src": b.sampler("fragment", wish{formats: sampledFormats, samples: 1})}}
	}
	return node{}
}

// corners has enough vertices for the first vertex and the vertex offset of any indirect command.
var corners = node{"position": list{list{-1, -1}, list{1, -1}, list{-1, 1}, list{1, 1}, list{0, 1}, list{1, 0}}}

func (b *builder) geometry(n, bind node) {
	vertex := pick(b.dice, "mesh", "mesh", "fed", "packed", "pull", "mark", "height")
	n["vertex"], n["vertices"] = "shaders/"+vertex+".vert", 3
	switch vertex {
	case "mesh":
		delete(n, "vertices")
		name := pick(b.dice, "cube", "triangle", "strips")
		if n["mesh"], b.section("meshes")[name] = name, (node{"shape": "cube"}); name == "triangle" {
			b.section("meshes")[name] = node{"attributes": clone(corners)}
		} else if name == "strips" {
			b.section("meshes")[name] = node{"attributes": clone(corners), "indices": list{0, 1, 2, 1, 0, 2, 0xffffffff, 3, 4, 5}}
			n["primitive_restart"], n["topology"] = true, pick(b.dice, "triangle_strip", "triangle_fan", "line_strip")
		}
	case "fed", "packed":
		seed := node{"buffer": b.buffer(vertexRead), "per": pick(b.dice, "vertex", "instance")}
		if n["attributes"] = (node{"seed": seed}); vertex == "packed" {
			seed["format"] = pick(b.dice, "r8g8b8a8_snorm", "r8_unorm", "r16g16_unorm", "a2b10g10r10_unorm_pack32", "b8g8r8a8_unorm")
		}
	case "pull":
		bind["pulled"], bind["shift"] = b.buffer(inShader("vertex", "shader_read")), b.buffer(inShader("vertex", "uniform_read"))
	case "mark":
		bind["marks"] = b.buffer(inShader("vertex", "shader_write"))
	case "height":
		bind["heights"] = b.sampler("vertex", wish{formats: sampledFormats, samples: 1})
	}
	b.otherMesh(n, vertex)
	b.drawCounts(n)
	b.maybeIndices(n)
}

func (b *builder) drawCounts(n node) {
	if b.dice.oneIn(4) {
		delete(n, "vertices")
		n["indirect"] = b.drawCommands()
		return
	}
	for _, key := range []string{"instances", "first_vertex", "first_instance"} {
		if b.dice.oneIn(4) {
			n[key] = 2
		}
	}
}

func (b *builder) compute() {
	shader, bind := pick(b.dice, "fill", "filter", "filter", "bump", "gather", "step", "args", "ranges", "texels", "address", "sized",
		"table", "elements"), node{}
	n, store := node{"shader": "shaders/" + shader + ".comp", "bind": bind}, inShader("compute", "shader_write")
	if shader != "table" { // which may write any buffer
		b.predicate(n)
	}
	switch shader {
	case "fill", "filter":
		dst := b.target(wish{formats: pick(b.dice, []string{rgba8}, []string{rgba8}, []string{"b8g8r8a8_srgb", "r32_uint"}), samples: 1})
		view := dst.ref()
		if dst.image.format != rgba8 {
			view["format"] = "rgba8"
		}
		bind["dst"] = view
		if shader == "filter" {
			bind["src"] = b.sampler("compute", wish{formats: sampledFormats, samples: 1})
		}
		b.dispatch(n, dst.image.name)
		// over measures the smallest level that the pass binds.
		src, _ := bind["src"].(node)
		b.write(dst, store, n["over"] == nil || n["predicate"] != nil || src["image"] == dst.image.name)
	case "bump":
		dst := b.updated("compute")
		bind["dst"] = dst.ref()
		b.dispatch(n, dst.image.name)
	case "gather":
		src := b.source(wish{formats: []string{rgba8}, samples: 1})
		b.read(src, inShader("compute", "shader_read"))
		bind["src"], bind["dst"] = src.ref(), b.buffer(store)
		b.dispatch(n, bind["dst"])
	case "step":
		bind["src"], bind["dst"] = b.buffer(inShader("compute", "shader_read")), b.buffer(store)
		b.dispatch(n, bind["dst"])
	case "args":
		bind["dst"], n["groups"] = b.arguments(store), 1
	default:
		b.otherCompute(n, bind, shader)
	}
	if b.dice.oneIn(8) {
		n["subgroup_size"] = subgroupSize()
	}
	if shader != "table" {
		b.queries(n, "compute")
	}
	b.add("compute", n)
}

func (b *builder) dispatch(n node, over any) {
	switch b.dice.below(4) {
	case 2:
		n["groups"] = list{1 + b.dice.below(2), 1}
	case 3:
		if n["indirect"] = b.arguments(indirectRead); b.commands > 1 && b.dice.oneIn(2) {
			n["indirect"] = node{"buffer": n["indirect"], "offset": commandBytes}
		}
	default:
		n["over"] = over
	}
}
