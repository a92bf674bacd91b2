package record

import (
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// sameBuild reports whether two builds differ at most in the numbers of their instances. It holds too if neither is a build.
func sameBuild(first, second plan.Work) bool {
	a, isBuild := first.(*plan.Build)
	b, isBuildToo := second.(*plan.Build)
	if !isBuild || !isBuildToo {
		return isBuild == isBuildToo
	}
	return a.Structure.Name == b.Structure.Name && a.Mode == b.Mode && (a.Instances == nil || samePlace(a.Instances, b.Instances))
}

func updatesStructure(step plan.Step) bool {
	build, isBuild := step.Pass.Work.(*plan.Build)
	return isBuild && build.Mode == vk.BuildAccelerationStructureModeUpdateKHR
}

func (r *recorder) Build(work *plan.Build) {
	structure := work.Structure.Structure
	o := r.object(work.Structure)
	places := vkinfo.BuildPlaces{Structure: o.Structure, Scratch: o.Scratch, Buffers: map[*plan.Resource]uint64{}}
	if work.Instances != nil {
		uniforms := r.prepared.uniforms
		places.Instances = uniforms.buffer.Address() + uniforms.offset(work.Instances, r.image)
	}
	for _, g := range structure.Geometries {
		places.Buffers[g.Data] = r.object(g.Data).Address()
		if g.Indices != nil {
			places.Buffers[g.Indices] = r.object(g.Indices).Address()
		}
	}
	build := vkinfo.Build(structure, work.Mode, places)
	ranges := vk.First(build.Ranges)
	commands := r.vk.Optional()
	r.add(func(buffer vk.CommandBuffer) {
		commands.CmdBuildAccelerationStructuresKHR(buffer, 1, &build.Info, &ranges)
	})
}
