package proof

// The generator's meshes as data: passes that write their buffers, indices from a buffer, and materials as tables.

import (
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/plan"
)

var (
	vertexRead = usage{"", "vertex_input", "vertex_attribute_read"}
	indexRead  = usage{"", "vertex_input", "index_read"}
)

// someIndices stay inside corners, whichever first index and vertex offset a command has.
var someIndices = list{0, 1, 2, 2, 1, 0, 1, 2, 0, 0, 2, 1}

// softPart declares the mesh that passes write, and returns one of its buffers.
func (b *builder) softPart(part string, u usage) string {
	attributes := clone(corners)
	attributes["seed"] = list{1, 2, 3, 4, 5, 6}
	b.section("meshes")["soft"] = node{"attributes": attributes, "indices": slices.Clone(someIndices)}
	name := "soft." + part
	b.maybeBufferBarrier(name, u)
	return name
}

func (b *builder) writeMesh() {
	switch b.dice.below(4) {
	case 0:
		b.add("clear", node{"buffer": b.softPart(pick(b.dice, "seed", "indices"), transferWrite), "value": b.dice.below(3)})
	case 1:
		b.add("copy", node{"from": b.softPart("position", transferRead), "to": b.buffer(transferWrite)})
	case 2:
		b.add("clear", node{"buffer": b.indexBuffer(transferWrite), "value": b.dice.below(3)})
	default:
		part := b.softPart(pick(b.dice, "position", "position", "seed"), inShader("compute", "shader_write"))
		b.add("compute", node{"shader": "shaders/sway.comp", "bind": node{"dst": part}, "over": part})
	}
}

// otherMesh may give a draw of the shaders mesh.vert or fed.vert another mesh.
func (b *builder) otherMesh(n node, vertex string) {
	switch {
	case n["primitive_restart"] != nil || vertex != "mesh" && vertex != "fed":
	case b.dice.oneIn(3):
		b.softPart("indices", indexRead)
		n["mesh"] = "soft"
		if vertex == "fed" {
			b.softPart("seed", vertexRead)
			delete(n, "attributes")
			delete(n, "vertices")
		} else {
			b.softPart("position", vertexRead)
		}
	case vertex == "mesh" && b.dice.oneIn(6):
		b.section("meshes")["sheet"] = node{"shape": "plane", "divisions": pick[any](b.dice, 2, list{3, 2})}
		n["mesh"] = "sheet"
	}
}

// indexBuffer returns the scene's one buffer of indices.
func (b *builder) indexBuffer(u usage) string {
	if buffers := b.section("buffers"); buffers["order"] == nil {
		types := []string{"uint", "uint16"}
		if b.has("indexTypeUint8") {
			types = append(types, "uint8")
		}
		buffers["order"] = node{"type": pick(b.dice, types...), "data": slices.Clone(someIndices)}
	}
	b.maybeBufferBarrier("order", u)
	return "order"
}

// maybeIndices gives a draw its indices from a buffer.
func (b *builder) maybeIndices(n node) {
	if !b.dice.oneIn(4) {
		return
	}
	n["indices"] = b.indexBuffer(indexRead)
	if b.dice.oneIn(2) {
		n["indices"] = node{"buffer": n["indices"], "offset": 4}
	}
	if n["indirect"] == nil && b.dice.oneIn(2) {
		n["vertex_offset"] = 1 + b.dice.below(3)
	}
}

// otherMaterials may give a draw of the model another way to its materials, or only one node of it.
func (b *builder) otherMaterials(n, bind node) {
	switch b.dice.below(4) {
	case 0:
		n["fragment"] = "shaders/sample.frag"
		bind["src"] = "base_color_texture"
	case 1:
		n["fragment"] = "shaders/lookup.frag"
		bind["materials"] = "model.materials"
		bind["triangles"] = "model.triangle_materials"
		bind["textures"] = "model.textures"
	case 2:
		b.section("meshes")["branch"] = node{"file": "squares.gltf", "node": 1}
		n["mesh"] = "branch"
	}
}

// isConvertedSeed reports whether a buffer is the copy that an input of integers reads. No scene writes its barriers.
func isConvertedSeed(r *plan.Resource) bool { return strings.HasPrefix(r.Name, "soft.seed.") }
