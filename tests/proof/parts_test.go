package proof

// Counts the parts of the format that scenes have, so that the generator cannot stop making one unnoticed.

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
)

// partPatterns match the text of a scene that has the part. The keys of a map are in alphabetical order there.
var partPatterns = map[string]string{
	"once":                 `once: true`,
	"a file texture":       `file: tile`,
	"a list of files":      `file: \[`,
	"an animation":         `animation: `,
	"previous positions":   `previous_position`,
	"a second window":      `follows: side`,
	"multiview":            `views: [2-6]`,
	"multiview to stereo":  `(?s)array_layers: 2.*image: swapchain[^\n]*views: 2`,
	"a layer for each one": `layer\.vert`,
	"a resolve to a layer": `resolve: {image: \w+, layer: [1-9]`,

	"a mesh shader":              `mesh_shader: `,
	"a task shader":              `task_shader: `,
	"counted mesh commands":      `count: args.*mesh_shader: `,
	"a barrier for a mesh stage": `_stage: (task|mesh)_shader`,
	"several viewports":          `viewport: \[\[`,
	"several scissors":           `scissor: \[\[`,
	"a query in a dispatch":      `compute_shader_invocations: `,
	"several statistics":         `input_assembly_primitives: .*input_assembly_vertices: `,
	"a query with multiview":     `queries: .*views: [2-6]`,
	"a 64-bit count":             `queries: .*wide-counts`,
	"a predicated draw":          `draw: .*predicate: `,
	"a predicated dispatch":      `compute: .*predicate: `,
	"a count as a predicate":     `predicate: {buffer: (wide-)?counts`,

	"a geometry shader":             `geometry: `,
	"tessellation":                  `tess_control: `,
	"tessellation and geometry":     `geometry: .*tess_control: `,
	"multiview with other stages":   `(geometry|tess_control): .*views: `,
	"a barrier for a middle stage":  `_stage: (geometry|tessellation)`,
	"constants":                     `constants: `,
	"defines":                       `defines: `,
	"a subgroup size":               `subgroup_size: `,
	"a subgroup size in a draw":     `draw: .*subgroup_size: `,
	"patch points":                  `patch_points: `,
	"a polygon mode":                `polygon: `,
	"a bound Shadertoy channel":     `iChannel0: `,
	"a blend equation":              `blend: {`,
	"a blend constant":              `constant: `,
	"a write mask":                  `write_mask: `,
	"a logic operation":             `logic_op: `,
	"a line width":                  `line_width: `,
	"primitive restart":             `primitive_restart: `,
	"adjacency":                     `_with_adjacency`,
	"sample shading":                `sample_shading: `,
	"alpha to coverage":             `alpha_to_coverage: `,
	"a depth clamp":                 `clamp: true`,
	"a depth range":                 `depth: {[^{}]*range: `,
	"a depth resolve":               `depth: {[^{}]*resolve: `,
	"two-sided stencil":             `back: `,
	"depth tested and sampled":      `(sample|shadow)\.\w+.* name: own-depth`,
	"depth tested and an input":     `input\.frag.* name: own-depth`,
	"depth read and stencil tested": `name: own-depth.* stencil: `,
	"stencil read and depth tested": `name: own-stencil`,
	"storage in another format":     `format: rgba8`,
	"sampling in another format":    `format: r16g16_unorm, image: `,
	"objects that write storage":    `(count|store)\.frag.* objects: `,
	"colour without a shader":       `write_mask: none}\], depth: {[^{}]*}, (indirect|instances|mesh|vertex)`,
	"an address in a buffer":        `table\.comp`,
	"separate filters":              `(min|mip)_filter: `,
	"a level of detail":             `lod: `,
	"a wrap for each axis":          `wrap: \[`,
	"a buffer range":                `bind: .*offset: \d+, size: `,
	"two ranges of one buffer":      `name: ranges`,
	"a texel buffer":                `texels\.`,
	"an input attachment":           `shaders/input\.frag`,
	"an unsized array":              `many\.frag`,
	"a buffer address":              `address\.`,
	"several indirect commands":     `indirect: {buffer: args, count: 2`,
	"a count buffer":                `count: args`,
	"an indirect offset":            `compute: .*indirect: {`,
	"indices from a buffer":         `indices: order`,
	"indices from an offset":        `indices: {buffer: order`,
	"a vertex offset":               `vertex_offset: `,
	"a mesh that a pass writes":     `(?s)dst: soft\.position.*mesh: soft`,
	"a converted attribute":         `(?s)dst: soft\.seed.*mesh: soft[^\n]*fed\.vert`,
	"a divided plane":               `divisions: `,
	"one node of a model":           `node: 1`,
	"a material's texture renamed":  `src: base_color_texture`,
	"a first vertex":                `first_vertex: `,
	"a first instance":              `first_instance: `,
	"a packed vertex format":        `packed\.vert`,
}

var compiledPatterns = map[string]*regexp.Regexp{}

func partsOf(scene node) map[string]bool {
	parts, written := map[string]bool{}, text(scene)
	for name, pattern := range partPatterns {
		if compiledPatterns[name] == nil {
			compiledPatterns[name] = regexp.MustCompile(pattern)
		}
		parts[name] = compiledPatterns[name].MatchString(written)
	}
	images, _ := scene["images"].(node)
	for _, image := range images {
		for _, key := range imageKeys {
			parts[shapeOf(image)+" with "+key] = parts[shapeOf(image)+" with "+key] || image.(node)[key] != nil
		}
	}
	passes, _ := scene["passes"].(list)
	for _, pass := range passes {
		for _, p := range places(pass.(node)) {
			if ref, _ := p.value.(node); images[fmt.Sprint(ref["image"])] != nil {
				parts[keys(pass.(node))[0]+" on "+shapeOf(images[ref["image"].(string)])+map[bool]string{true: ", one layer"}[ref["layer"] != nil]] = true
			}
		}
	}
	return parts
}

var imageKeys = []string{"mips", "history", "persistent", "samples"}

func shapeOf(image any) string {
	shape, _ := image.(node)["type"].(string)
	if shape == "" {
		shape = "2d"
	}
	if image.(node)["layers"] != nil {
		shape += " array"
	}
	return shape
}

func wantedParts() []string {
	wanted := append(keys(partPatterns), "2d with samples", "2d array with samples")
	for _, shape := range []string{"1d", "1d array", "2d", "2d array", "3d", "cube", "cube array"} {
		wanted = append(wanted, shape+" with mips", shape+" with history", shape+" with persistent", shape+" in shared memory")
		for _, kind := range []string{"clear", "draw", "compute", "copy", "blit", "mipmaps", "barrier"} {
			wanted = append(wanted, kind+" on "+shape)
			layered := strings.HasSuffix(shape, "array") || shape == "cube"
			if layered && (kind != "compute" || shape != "1d array") || shape == "3d" && strings.Contains("clear draw copy blit", kind) {
				wanted = append(wanted, kind+" on "+shape+", one layer")
			}
		}
	}
	return wanted
}

func TestTheGeneratorMakesEveryPart(t *testing.T) {
	warmShaderCache()
	const most = 5000
	missing := map[string]bool{}
	for _, name := range append(wantedParts(), shaderPool()...) {
		missing[name] = true
	}
	for seed := uint64(0); seed < most && len(missing) > 0; seed++ {
		scene := generate(seededDice(seed))
		p, err := compile(scene, graph.Target{})
		if err != nil {
			if setAside(err, false) == "" {
				t.Fatalf("%v\n%s", err, text(scene))
			}
			continue
		}
		parts, written := partsOf(scene), text(scene)
		for _, heap := range p.Heaps {
			for _, r := range heap.Images {
				if images, _ := scene["images"].(node); len(heap.Images) > 1 {
					parts[shapeOf(images[r.Name])+" in shared memory"] = true
				}
			}
		}
		for name := range missing {
			if parts[name] || strings.HasPrefix(name, "shaders/") && strings.Contains(written, name) {
				delete(missing, name)
			}
		}
	}
	if len(missing) > 0 {
		t.Errorf("none of %d scenes has: %s", most, strings.Join(keys(missing), "; "))
	}
}

func (counts tally) addParts(scene node) {
	parts := partsOf(scene)
	for name := range partPatterns {
		if parts[name] {
			counts["graphs with "+name]++
		}
	}
}
