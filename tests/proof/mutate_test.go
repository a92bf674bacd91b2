package proof

// Slips of the kinds that people make. Most break the scene; the checker must refuse those that matter.

import (
	"path/filepath"
	"slices"

	"pgregory.net/rapid"
)

// eitherSync gives generated scenes, half of them in their manual form, in which every barrier counts.
var eitherSync = rapid.Custom(func(t *rapid.T) node {
	d := rapidDice(t)
	scene := anyScene(d)
	if d.oneIn(2) {
		if manual, _, err := writeBack(scene); err == nil {
			return manual
		}
	}
	return scene
})

var mutants = rapid.Custom(func(t *rapid.T) node {
	d, scene := rapidDice(t), eitherSync.Draw(t, "original")
	for range pick(d, 1, 1, 2, 3) {
		pick(d, changeValue, changeValue, changeValue, changeValue, changeMask, changeMask, removeValue, changePasses, changePasses, changeImage, changeImage, addKey, addKey, addBarrier, addBarrier, flipSync)(d, scene)
	}
	return scene
})

func changeValue(d dice, scene node) {
	var changeable []func()
	for _, p := range places(scene) {
		if others := alternatives(scene, p); len(others) > 0 {
			changeable = append(changeable, func() { p.set(pick(d, others...)) })
		}
	}
	pick(d, changeable...)()
}

func listOf(names []string) (l list) {
	for _, name := range names {
		l = append(l, name)
	}
	return l
}

func alternatives(scene node, p place) list {
	switch value := p.value.(type) {
	case int, float64:
		if p.key == "frame" || p.key == "color" || p.key == "position" || p.key == "data" || p.key == "elements" {
			return nil
		}
		return list{0, 1, 2, 3, 4, 5, 7, 17, 33, 0.3, -1}
	case bool:
		return list{!value}
	case string:
		buffers, _ := scene["buffers"].(node)
		shaders := slices.DeleteFunc(slices.Clone(shaderPool()), func(path string) bool { return filepath.Ext(path) != filepath.Ext(value) })
		for _, kind := range [][]string{imageNames(scene), keys(buffers), allFormats, allShapes, blendFactors, layouts, stages, accesses, shaders} {
			if slices.Contains(kind, value) {
				return listOf(kind)
			}
		}
	}
	return nil
}

func removeValue(d dice, scene node) {
	if inside := places(body(pick(d, scene["passes"].(list)...))); len(inside) > 0 {
		pick(d, inside...).remove()
	}
}

// addKey gives a key to a pass, or to a part of one that names an image.
func addKey(d dice, scene node) {
	pass := pick(d, scene["passes"].(list)...)
	var choices []func()
	offer := func(n node, values map[string]list) {
		for _, key := range keys(values) {
			choices = append(choices, func() { n[key] = clone(pick(d, values[key]...)) })
		}
	}
	for _, p := range places(pass.(node)) {
		if n, ok := p.value.(node); ok {
			offer(n, keysOf[p.key])
			if n["image"] != nil {
				offer(n, keysOf["an image"])
			}
		}
	}
	if len(choices) > 0 {
		pick(d, choices...)()
	}
}

// keysOf has keys that addKey may put into the map under that key, each with its values.
var keysOf = map[string]map[string]list{
	"an image": {"layer": {0, 1, 2, 5, 6}, "mip": {0, 1}},
	"draw": {"views": {1, 2, 3, 6}, "topology": topologies, "polygon": {"line", "point"}, "line_width": {0.5, 3, 300}, "primitive_restart": {true},
		"logic_op": {"xor"}, "sample_shading": {true, 0.5}, "alpha_to_coverage": {true}, "first_vertex": {1, 300}, "first_instance": {1, 300}, "patch_points": {1, 4, 33},
		"indices": {"order", "args", "b0", "soft.indices"}, "vertex_offset": {-1, 1, 300},
		"geometry": {"shaders/layer.geom", "shaders/adjacent.geom"}, "subgroup_size": {4, 8},
		"groups": {0, 70000}, "task_shader": {"shaders/spawn.task"}, "predicate": {"b0", "args"}, "viewport": {list{list{0, 0, 4, 4}, list{4, 4, 4, 4}}},
		"queries": {node{"samples_passed": "b0"}, node{"clipping_primitives": "b1"}, node{"task_shader_invocations": "b0"}},
		"color":   {list{}}, "stencil": {node{"back": node{"pass": "invert"}}}},
	"compute":  {"subgroup_size": {1, 4, 8, 64}, "constants": {node{"0": 0}, node{"0": 4096}, node{"length": 300}}},
	"color":    {"write_mask": {"none", "a"}, "blend": {"add", node{"src": "src1_alpha"}, node{"dst": "constant_color"}, node{"op": "max"}}, "resolve": {"i1", "i2", "swapchain"}},
	"depth":    {"write": {false}, "clamp": {true}, "resolve": {"i1", "i2", "i3"}},
	"indirect": {"count": {0, 2, 4, "args"}, "stride": {4, 16, 24}, "offset": {4, 16, 44}, "count_offset": {4, 60}},
	"seed":     {"format": {"r8g8b8_unorm", "r16_uint", "r8_uscaled", "r8g8b8a8_srgb", "r64_sfloat", "d16_unorm", "bc1_rgb_unorm_block"}, "stride": {1, 6, 4096}, "offset": {1, 2, 1020}},
	"src": {"offset": {4, 16, 1020}, "size": {4, 6, 16}, "format": {"r32_uint", "r8g8b8_unorm", "r32g32b32_sfloat", "d32_sfloat"}, "min_filter": {"linear"},
		"mip_filter": {"linear"}, "lod": {3, node{"bias": 20}}, "anisotropy": {4, 64}},
	"dst": {"offset": {4, 16, 1020}, "size": {4, 6, 16}, "format": {"r8g8b8a8_uint", "r32_sint"}},
}

func changeMask(d dice, scene node) {
	var barriers []node
	for _, pass := range scene["passes"].(list) {
		if barrier, ok := pass.(node)["barrier"].(node); ok {
			barriers = append(barriers, barrier)
		}
	}
	if len(barriers) == 0 {
		return
	}
	barrier, side := pick(d, barriers...), pick(d, "src", "dst")
	switch d.below(5) {
	case 0:
		barrier[side+"_stage"] = pick(d, stages...)
		delete(barrier, side+"_access")
	case 1:
		barrier[side+"_access"] = pick(d, accesses...)
		delete(barrier, side+"_stage")
	case 2:
		barrier[side+"_stage"], barrier[side+"_access"] = pick(d, stages...), pick(d, "none", "memory_read", "memory_write")
	case 3:
		barrier[side+"_access"] = "none"
	default:
		barrier[pick(d, "from", "to")] = pick(d, layouts...)
	}
}

func addBarrier(d dice, scene node) {
	barrier := node{"image": pick(d, imageNames(scene)...) + pick(d, "", "", "", "", ".previous")}
	for _, part := range []struct {
		key    string
		values list
	}{{"from", listOf(layouts)}, {"to", listOf(layouts)}, {"to", listOf(layouts)}, {"src_stage", listOf(stages)}, {"dst_stage", listOf(stages)},
		{"src_access", listOf(accesses)}, {"dst_access", listOf(accesses)}, {"once", list{true}}, {"mip", list{0, 1}}, {"layer", list{0, 1, 5}}} {
		if d.oneIn(4) {
			barrier[part.key] = pick(d, part.values...)
		}
	}
	passes := scene["passes"].(list)
	scene["passes"] = slices.Insert(passes, d.below(len(passes)), any(node{"barrier": barrier}))
}

func changePasses(d dice, scene node) {
	passes := scene["passes"].(list)
	i, j := d.below(len(passes)), d.below(len(passes))
	switch d.below(5) {
	case 0:
		if len(passes) > 1 {
			scene["passes"] = slices.Delete(passes, i, i+1)
		}
	case 1:
		scene["passes"] = slices.Insert(passes, pick(d, i, j), clone(passes[i]))
	case 2:
		j = max(i-1, 0)
		fallthrough
	case 3:
		passes[i], passes[j] = passes[j], passes[i]
	default:
		body(passes[i])["once"] = body(passes[i])["once"] != true
	}
}

func changeImage(d dice, scene node) {
	images, _ := scene["images"].(node)
	if len(images) == 0 {
		return
	}
	image := images[pick(d, keys(images)...)].(node)
	switch key := pick(d, "persistent", "history", "mips", "samples", "format", "size", "type", "layers"); key {
	case "type":
		size := list{pick(d, 4, 8), pick(d, 4, 8), pick(d, 1, 2, 6)}
		delete(image, "scale")
		image[key] = pick(d, allShapes...)
		image["size"] = size[:map[any]int{"1d": 1, "2d": 2, "cube": 1, "3d": 3}[image[key]]]
	case "layers":
		image[key] = pick(d, 1, 2, 3, 6, 12)
	case "samples":
		image[key] = pick(d, 1, 2, 4, 8)
	case "format":
		image[key] = pick(d, "r8g8b8_unorm", "r5g6b5_unorm_pack16", "a2b10g10r10_unorm_pack32", "b10g11r11_ufloat_pack32", "e5b9g9r9_ufloat_pack32",
			"r32g32b32_sfloat", "r32g32b32a32_sint", "r8g8_snorm", "r8_uscaled", "r64_uint", "x8_d24_unorm_pack32", "d16_unorm_s8_uint", "swapchain")
	case "size":
		delete(image, "scale")
		image[key] = list{1 + d.below(17), 1 + d.below(17)}
	default:
		image[key] = image[key] != true
	}
}

func flipSync(_ dice, scene node) {
	if scene["sync"] == "manual" {
		scene["sync"] = "auto"
	} else {
		scene["sync"] = "manual"
	}
}

func imageNames(scene node) []string {
	images, _ := scene["images"].(node)
	windows, _ := scene["windows"].(node)
	return slices.Concat(keys(images), keys(windows), []string{"swapchain"})
}
