package record

// Turns a plan's steps into commands. Each kind of work has a method: here, in transfer.go or in draw.go.

import (
	"cmp"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/plan"
)

// recorder is the plan.Recorder that makes the commands of one command buffer. If err is set, they must not be run.
type recorder struct {
	prepared      *Prepared
	vk            *api.Device
	image, parity int
	// substitutes has objects for resources that are not the plan's own, or that take the place of its own.
	substitutes map[*plan.Resource]*resource.Object

	step         *plan.Step // the one being recorded
	commands     []device.Command
	bound        bound
	pushes       bool // it has push constants whose values may change
	animatedPush bool
	err          error
}

func (p *Prepared) newRecorder(image, parity int) *recorder {
	return &recorder{prepared: p, vk: p.device.VK, image: image, parity: parity, substitutes: map[*plan.Resource]*resource.Object{}}
}

// object returns the image or buffer that a resource is in this command buffer.
func (r *recorder) object(of *plan.Resource) *resource.Object {
	switch {
	case r.substitutes[of] != nil:
		return r.substitutes[of]
	case of == r.prepared.Plan.Swapchain:
		return r.prepared.images[r.image]
	case of.IsExtraWindow:
		return r.prepared.offscreen[of]
	case of.HistoryPair != nil && r.parity == 1:
		of = of.HistoryPair
	}
	return r.prepared.resources.Object(of)
}

// failed keeps the first error, and reports whether there has been one.
func (r *recorder) failed(err error) bool {
	r.err = cmp.Or(r.err, err)
	return r.err != nil
}

func (r *recorder) add(commands ...device.Command) { r.commands = append(r.commands, commands...) }

// record adds a step's barriers, and then its work.
func (r *recorder) record(step *plan.Step) {
	r.step = step
	if r.prepared.device.HasDebugUtils() {
		label := &vk.DebugUtilsLabelEXT{SType: vk.StructureTypeDebugUtilsLabelEXT, PLabelName: vk.CString(step.Pass.Label())}
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdBeginDebugUtilsLabelEXT(buffer, label) })
		defer r.add(func(buffer vk.CommandBuffer) { r.vk.CmdEndDebugUtilsLabelEXT(buffer) })
	}
	if len(step.Barriers) > 0 {
		batch := &resource.Barriers{}
		for _, barrier := range step.Barriers {
			batch.Add(r.object(barrier.View.Resource), barrier)
		}
		r.add(batch.Command(r.prepared.device))
	}
	step.Pass.Work.Record(r)
}

func (r *recorder) Dispatch(work *plan.Dispatch) {
	compute, err := r.prepared.pipelines.Compute(r.step.Pass, work.Program)
	if r.failed(err) {
		return
	}
	r.bindPipeline(vk.PipelineBindPointCompute, compute)
	r.bindArguments(vk.PipelineBindPointCompute, work.Program, &work.Arguments)
	if work.Indirect != nil {
		indirect := r.object(work.Indirect.Buffer).Buffer
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdDispatchIndirect(buffer, indirect, work.Indirect.Offset) })
		return
	}
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdDispatch(buffer, work.Groups[0], work.Groups[1], work.Groups[2])
	})
}
