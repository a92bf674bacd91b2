package proof

// The generator's acceleration structures, and the passes that build them, move their meshes and cast rays in them.

import "fmt"

const buildStage = "acceleration_structure_build"

var tracedMeshes = map[string]node{
	"wall":    {"attributes": node{"position": list{list{0, 0, 1}, list{2, 0, 1}, list{0, 2, 1}}}},
	"cells":   {"boxes": list{list{0, 0, 0, 1, 1, 950}}},
	"block":   {"shape": "cube"},
	"squares": {"file": "squares.gltf", "fit": true},
}

// castRays adds a few such passes.
func (b *builder) castRays() {
	for range 1 + b.dice.below(3) {
		clear(b.busy)
		pick(b.dice, b.queryInCompute, b.queryInCompute, b.queryInDraw, b.pushTracedMesh, b.pushTracedMesh, b.build, b.trace, b.trace)()
	}
}

// structure returns one of two, which may share meshes.
func (b *builder) structure(u usage) string {
	name := fmt.Sprint("world", b.dice.below(2))
	if structures := b.section("acceleration_structures"); structures[name] == nil {
		instances := list{b.structureInstance("wall")}
		for range b.dice.below(3) {
			instances = append(instances, b.structureInstance(pick(b.dice, keys(tracedMeshes)...)))
		}
		structures[name] = node{"instances": instances}
	}
	if b.wantsBarrier() {
		b.add("barrier", b.masks(node{"acceleration_structure": name}, u))
	}
	return name
}

func (b *builder) structureInstance(mesh string) node {
	b.section("meshes")[mesh] = clone(tracedMeshes[mesh])
	n := node{"mesh": mesh}
	if b.dice.oneIn(2) {
		n["transform"] = pick(b.dice, "scale(vec3(2))", "scale(vec3(1+frame))", "scale(vec3(frame))")
	}
	if b.dice.oneIn(3) {
		n[pick(b.dice, "mask", "index", "hit_group")] = b.dice.below(sharedHitGroups)
	}
	if b.dice.oneIn(4) {
		n["opaque"] = b.dice.oneIn(2)
	}
	if b.dice.oneIn(6) {
		return node{"repeat": node{"count": b.dice.below(3), "instances": list{n}}}
	}
	return n
}

func (b *builder) queryInCompute() {
	bind := node{"dst": b.buffer(inShader("compute", "shader_write"))}
	world := b.structure(inShader("compute", "acceleration_structure_read"))
	if b.dice.oneIn(4) {
		bind["hit_world"] = world
		b.add("compute", node{"shader": "rays/shade.comp", "bind": bind, "groups": 1})
		return
	}
	bind["world"] = world
	b.add("compute", node{"shader": "rays/query.comp", "bind": bind, "groups": 1})
}

func (b *builder) queryInDraw() {
	target := b.target(wish{formats: floatFormats, samples: 1})
	bind := node{"world": b.structure(inShader("fragment", "acceleration_structure_read"))}
	b.writeFlat(target, colorWrite, false)
	b.add("draw", node{"fragment": "rays/query.frag", "bind": bind, "color": list{target.flat()}})
}

func (b *builder) pushTracedMesh() {
	b.section("meshes")["wall"] = clone(tracedMeshes["wall"])
	b.maybeBufferBarrier("wall.position", inShader("compute", "shader_write"))
	b.add("compute", node{"shader": "rays/push.comp", "bind": node{"dst": "wall.position"}, "groups": 1})
}

func (b *builder) build() {
	b.add("build", node{"acceleration_structure": b.structure(usage{"", buildStage, "acceleration_structure_write"})})
}
