package record

// Turns a plan's steps into commands. Each kind of work has a method: here, in transfer.go or in draw.go.

import (
	"cmp"
	"fmt"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/renderpass"
	"github.com/vkrun/vkrun/internal/plan/vkinfo"
)

// recorder is the plan.Recorder that makes the commands of one command buffer. If err is set, they must not be run.
type recorder struct {
	prepared      *Prepared
	vk            *api.Device
	image, parity int
	// substitutes has objects for resources that are not the plan's own, or that take the place of its own.
	substitutes map[*plan.Resource]*resource.Object

	step         *plan.Step           // the one being recorded
	renderPass   *pipeline.RenderPass // the last to begin
	viewMask     uint32               // of the render pass that is being recorded, or 0
	viewRun      uint32               // how often that render pass has run before, for other views
	stopwatch    *stopwatch           // nil unless the passes are timed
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

// record adds the commands of some steps, among which each render pass is whole.
func (r *recorder) record(steps ...plan.Step) {
	for run := range plan.Runs(steps) {
		r.recordRun(run)
		r.stopwatch.lap(r, run[len(run)-1].Pass)
	}
}

// recordOwn is record for steps that are no part of the plan, and so have no render pass yet.
func (r *recorder) recordOwn(steps ...plan.Step) {
	renderpass.Describe(steps, r.prepared.Plan.Device)
	r.record(steps...)
}

// recordRun adds a step's barriers, and then its work or its render pass.
func (r *recorder) recordRun(run []plan.Step) {
	first := &run[0]
	label := first.Pass.Label()
	if len(run) > 1 {
		label = fmt.Sprint("render pass ", first.RenderPass.Number)
	}
	r.labelled(label, func() {
		r.barriers(first.Barriers)
		r.resetQueries(run)
		if first.RenderPass != nil {
			r.recordRenderPass(run)
		} else {
			r.step = first
			first.Pass.Work.Record(r)
		}
		r.copyQueryResults(run)
	})
}

func (r *recorder) barriers(barriers []plan.Barrier) {
	for _, call := range vkinfo.Calls(barriers) {
		batch := &resource.Barriers{}
		for _, barrier := range call {
			batch.Add(r.object(barrier.View.Resource), barrier)
		}
		r.add(batch.Command(r.prepared.device))
	}
}

// labelled names the commands that record adds, for debuggers and the validation layer.
func (r *recorder) labelled(name string, record func()) {
	if !r.prepared.device.HasDebugUtils() {
		record()
		return
	}
	label := &vk.DebugUtilsLabelEXT{SType: vk.StructureTypeDebugUtilsLabelEXT, PLabelName: vk.CString(name)}
	r.add(func(buffer vk.CommandBuffer) { r.vk.CmdBeginDebugUtilsLabelEXT(buffer, label) })
	record()
	r.add(func(buffer vk.CommandBuffer) { r.vk.CmdEndDebugUtilsLabelEXT(buffer) })
}

func (r *recorder) Dispatch(work *plan.Dispatch) {
	compute, err := r.prepared.pipelines.Compute(r.step.Pass, work.Program)
	if r.failed(err) {
		return
	}
	r.bindPipeline(vk.PipelineBindPointCompute, compute)
	r.bindArguments(vk.PipelineBindPointCompute, work.Program, &work.Arguments)
	r.counted(work.Counters, work.Predicate, func() { r.dispatchCall(work) })
}

func (r *recorder) dispatchCall(work *plan.Dispatch) {
	if work.Indirect != nil {
		indirect := r.object(work.Indirect.Buffer).Buffer
		r.add(func(buffer vk.CommandBuffer) { r.vk.CmdDispatchIndirect(buffer, indirect, work.Indirect.Offset) })
		return
	}
	r.add(func(buffer vk.CommandBuffer) {
		r.vk.CmdDispatch(buffer, work.Groups[0], work.Groups[1], work.Groups[2])
	})
}
