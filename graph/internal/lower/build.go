package lower

// The pass that builds one acceleration structure, whether the scene writes it or it is derived.

import (
	"math"
	"slices"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

const buildStage = vk.PipelineStageAccelerationStructureBuildKHR

type buildPass struct{ source *spec.Build }

func (buildPass) shaders() []load.Shader { return nil }
func (k buildPass) mentions() []string   { return written(k.source.Structure) }

func (k buildPass) lower(p *pass) bool {
	top := p.resources.LookUp(k.source.Structure, resource.Structure)
	if top == nil || !p.env.params.Spend(p.out.Pos, len(top.Structure.Bottoms)) {
		return false
	}
	useBuild(p, top, vk.BuildAccelerationStructureModeBuildKHR)
	return true
}

// lowerInstances returns each top level's instances as a build reads them.
func lowerInstances(scene *spec.Scene, env *environment) map[*plan.Resource]*plan.Block {
	blocks := map[*plan.Resource]*plan.Block{}
	for _, entry := range scene.Structures {
		top := env.resources.Named(entry.Name)
		if top == nil || !top.IsStructure() || env.resources.Details(top).Invalid || top.Pos != entry.Pos {
			continue
		}
		instances := top.Structure.Instances
		block := &plan.Block{
			Data:       make([]byte, plan.InstanceBytes*max(len(instances), 1)), // even none need an address
			TargetSize: [2]float64{float64(env.target.Extent.Width), float64(env.target.Extent.Height)},
		}
		for i := range instances {
			field := instances[i].Store(block, i*plan.InstanceBytes)
			if transform := entry.Value.Instances[i].Transform; transform.Written() {
				env.params.FillTransform(block, field, transform.V)
			}
		}
		blocks[top] = block
	}
	return blocks
}

// splitByOpacity makes the opaque materials of each model opaque to rays. That takes a second geometry,
// which a trace with a stride would send to another hit group, so there is none in a scene that has such a trace.
func splitByOpacity(passes []*pass, env *environment) {
	if len(env.instances) == 0 {
		return
	}
	isWritten := map[*plan.Resource]bool{}
	for _, p := range passes {
		if program, _ := p.out.Work.Calls(); program != nil && slices.ContainsFunc(program.Modules(), tracesWithStride) {
			return
		}
		for _, use := range p.out.Uses {
			isWritten[use.View.Resource] = isWritten[use.View.Resource] || use.Writes
		}
	}
	for _, top := range env.resources.All {
		if env.instances[top] != nil {
			env.resources.SplitByOpacity(top, func(r *plan.Resource) bool { return isWritten[r] })
		}
	}
}

func tracesWithStride(module *spirv.Module) bool {
	return slices.ContainsFunc(module.Rays.Traces, func(t spirv.Trace) bool { return !t.HitStride.IsKnown || t.HitStride.Value != 0 })
}

// useBuild makes the pass a build or an update of a structure.
func useBuild(p *pass, r *plan.Resource, mode vk.BuildAccelerationStructureModeKHR) {
	work := &plan.Build{Structure: r, Mode: mode, Instances: p.env.instances[r]}
	p.out.Work = work
	isUpdate := mode == vk.BuildAccelerationStructureModeUpdateKHR
	p.draft.Use(plan.Use{
		View:        r.Whole(),
		Role:        "built acceleration structure",
		Reads:       isUpdate,
		Writes:      true,
		Replaces:    !isUpdate,
		AllBarriers: !r.Structure.IsTop(),
		// Every build reads its scratch memory.
		Scope: plan.Scope{Stage: buildStage, Access: vk.AccessAccelerationStructureReadKHR | vk.AccessAccelerationStructureWriteKHR},
	})
	p.draft.ReadBottoms(r, buildStage, p.out.Pos)
	for _, buffer := range inputsOf(r.Structure) {
		use := plan.Use{
			View:        buffer.Whole(),
			Role:        "build input",
			Reads:       true,
			AllBarriers: r.Structure.Flags&vk.BuildAccelerationStructureAllowUpdateKHR != 0, // no written pass moves its vertices
			Scope:       plan.Scope{Stage: buildStage, Access: vk.AccessShaderRead},
		}
		p.draft.UseBuffer(use, vk.BufferUsageAccelerationStructureBuildInputReadOnlyKHR|vk.BufferUsageShaderDeviceAddress)
	}
	if work.Instances == nil {
		return
	}
	p.draft.FollowsWindow(&work.Instances.TargetSize) // a transform that it changes counts by its numbers
	for _, field := range work.Instances.Animated {
		p.out.Remembers = p.out.Remembers || field.Program.Remembers()
	}
}

// checkBoxes is for a bottom level of boxes in a buffer that no pass writes.
func (c *constants) checkBoxes(p *pass, bottom *plan.Resource) {
	if !bottom.Structure.HasBoxes() {
		return
	}
	buffer := bottom.Structure.Geometries[0].Data
	data, _ := c.contents(buffer)
	for i := 0; i*plan.BoxBytes < len(data); i++ {
		var box [6]float32
		for k := range box {
			word, _ := c.word(buffer, uint64(i*plan.BoxBytes+4*k))
			box[k] = math.Float32frombits(word)
		}
		if fault := resource.FaultOfBox(box); fault != "" {
			p.log.Errorf(bottom.Pos, diag.BadValue, "box %d of %s %s", i, buffer.Name, fault).
				Hintf("give each box as min x, min y, min z, max x, max y, max z")
			return
		}
	}
}

// inputsOf returns the buffers that a bottom level is built from.
func inputsOf(s *plan.Structure) (buffers []*plan.Resource) {
	for _, g := range s.Geometries {
		buffers = append(buffers, g.Data)
		if g.Indices != nil {
			buffers = append(buffers, g.Indices)
		}
	}
	return buffers
}
