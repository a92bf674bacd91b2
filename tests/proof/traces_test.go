package proof

// The generator's traces. They share its acceleration structures, whose instances have any of five hit groups, or have one with boxes.

const (
	rayStage        = "ray_tracing"
	skipBoxes       = 0x200 // the ray flag
	sharedHitGroups = 5
)

func (b *builder) trace() {
	bind := node{}
	constants := node{}
	n := node{"bind": bind, "constants": constants}
	b.traceOutput(n, bind)
	if b.dice.oneIn(2) {
		n["miss"] = "traces/words.rmiss"
		bind["src"] = b.buffer(inShader(rayStage, "shader_read"))
	} else {
		n["miss"] = list{"traces/sample.rmiss"}
		bind["src"] = b.sampler(rayStage, wish{formats: sampledFormats, samples: 1})
	}
	n["callable"] = "traces/add.rcall"
	if b.dice.oneIn(3) {
		addresses := node{"src": b.buffer(inShader(rayStage, "shader_read")), "dst": b.buffer(inShader(rayStage, "shader_write"))}
		n["callable"] = node{"file": "traces/address.rcall", "record": addresses}
	}
	if b.dice.oneIn(3) {
		n["recursion"] = 2
		constants["goes_on"] = true
	}
	b.traceWorld(n, bind, constants)
	b.add("trace", n)
}

// traceOutput chooses what the raygen shader writes, and how often it runs.
func (b *builder) traceOutput(n, bind node) {
	store := inShader(rayStage, "shader_write")
	if b.dice.oneIn(2) {
		n["raygen"] = "traces/words.rgen"
		bind["dst"] = b.buffer(store)
		b.dispatch(n, bind["dst"])
	} else {
		dst := b.target(wish{formats: []string{rgba8}, samples: 1})
		n["raygen"] = "traces/pixels.rgen"
		bind["dst"] = dst.ref()
		b.dispatch(n, dst.image.name)
		b.write(dst, store, true)
	}
	if size, isGiven := n["groups"]; isGiven {
		n["size"] = size
		delete(n, "groups")
	}
}

// traceWorld chooses the acceleration structure, and hit groups that suit it.
func (b *builder) traceWorld(n, bind, constants node) {
	group := node{"closest_hit": "traces/distance.rchit", "record": node{"scale": pick[any](b.dice, 16, "16 + frame")}}
	if b.dice.oneIn(2) {
		group["any_hit"] = "traces/stripes.rahit"
	}
	if !b.dice.oneIn(3) {
		bind["world"] = b.structure(inShader(rayStage, "acceleration_structure_read"))
		constants["flags"] = skipBoxes
		var groups list
		for range sharedHitGroups {
			groups = append(groups, clone(group))
		}
		n["hit_groups"] = groups
		return
	}
	for _, mesh := range []string{"wall", "cells"} {
		b.section("meshes")[mesh] = clone(tracedMeshes[mesh])
	}
	b.section("acceleration_structures")["boxed"] = node{"instances": list{
		node{"mesh": "wall", "opaque": false},
		node{"mesh": "cells", "hit_group": 1},
	}}
	bind["world"] = "boxed"
	constants["flags"] = 0
	procedural := clone(group)
	procedural["intersection"] = "traces/cell.rint"
	n["hit_groups"] = list{group, procedural}
}
