package record

// Takes new values of uniforms from another plan of the same shape, and makes nothing on the device.

import (
	"bytes"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/plan"
)

// Retune gives the frames from now on the uniforms of next, which is the same scene on the same target with other values
// of params that do not shape the frame. No frame may be running. It reports false, and changes nothing, if more differs:
// such a param can still decide a shader's constants, or what a resource starts with.
//
// Nothing is recorded again, unless push constants change: Vulkan has those in the command buffer itself.
func (p *Prepared) Retune(next *plan.Plan) bool {
	// The passes that run once count only through what they write, and next may leave them out.
	steps := repeatingSteps(p.Plan)
	nextSteps := repeatingSteps(next)
	if !slices.EqualFunc(p.Plan.Resources, next.Resources, sameResource) || !slices.EqualFunc(steps, nextSteps, sameCommands) ||
		p.framesRun == 0 && len(p.Plan.Frames) > 1 {
		return false
	}
	replacements := map[*plan.Block]*plan.Block{}
	for i := range steps {
		nextBlocks := blocksOf(nextSteps[i].Pass)
		for j, block := range blocksOf(steps[i].Pass) {
			if other := replacements[block]; other != nil && other != nextBlocks[j] { // two calls share it here, but not there
				return false
			}
			replacements[block] = nextBlocks[j]
		}
	}
	if slices.ContainsFunc(p.uniforms.pushes, func(push pushBlock) bool {
		replacement := replacements[push.block]
		return replacement != nil && !bytes.Equal(push.block.Data, replacement.Data)
	}) {
		for _, recording := range p.recordings {
			if recording != nil {
				recording.stale = recording.commands != nil
			}
		}
	}
	for block, replacement := range replacements {
		block.Data, block.Animated = replacement.Data, replacement.Animated
	}
	for i := range steps {
		steps[i].Pass.Remembers = nextSteps[i].Pass.Remembers
	}
	retime(steps, nextSteps)
	p.Plan.Keys = next.Keys
	p.uniforms.reread(p.resources)
	return true
}

func repeatingSteps(p *plan.Plan) []plan.Step { return p.Frames[len(p.Frames)-1].Steps }

func sameResource(a, b *plan.Resource) bool {
	return a.Name == b.Name && a.Persistent == b.Persistent && (!a.Persistent || a.Identity == b.Identity)
}

func sameCommands(a, b plan.Step) bool {
	if !sameBuild(a.Pass.Work, b.Pass.Work) {
		return false
	}
	programA, _ := a.Pass.Work.Calls()
	programB, _ := b.Pass.Work.Calls()
	if programA == nil || programB == nil {
		return programA == programB && samePose(a, b)
	}
	return slices.EqualFunc(programA.Shaders, programB.Shaders, func(a, b plan.Shader) bool { return a.Module.Hash == b.Module.Hash }) &&
		slices.EqualFunc(blocksOf(a.Pass), blocksOf(b.Pass), samePlace)
}

// samePlace reports whether one block can take the other's place in the uniform buffer.
func samePlace(a, b *plan.Block) bool {
	return len(a.Data) == len(b.Data) && (len(a.Animated) > 0) == (len(b.Animated) > 0) &&
		slices.EqualFunc(a.Addresses, b.Addresses, func(a, b plan.Address) bool { return a.Offset == b.Offset && a.Buffer.Name == b.Buffer.Name })
}

func blocksOf(pass *plan.Pass) (blocks []*plan.Block) {
	if instances := plan.InstancesOf(pass.Work); instances != nil {
		blocks = append(blocks, instances)
	}
	_, calls := pass.Work.Calls()
	for _, arguments := range calls {
		if arguments.Push != nil {
			blocks = append(blocks, arguments.Push)
		}
		for _, descriptor := range arguments.Descriptors {
			if descriptor.Block != nil {
				blocks = append(blocks, descriptor.Block)
			}
		}
	}
	return append(blocks, plan.RecordsOf(pass.Work)...)
}

// reread takes up blocks whose Data and Animated have been replaced.
func (u *uniforms) reread(resources *resource.Set) {
	u.writeConstants(resources)
	for _, push := range u.pushes {
		copy(push.data, push.block.Data)
		writeAddresses(push.data, push.block, resources)
	}
	u.gatherMembers()
}
