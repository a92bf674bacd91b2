// Package record turns a plan into command buffers. It records what the plan says, and decides nothing
// inside a frame. It knows nothing of windows: it is given the images to draw to.
//
// Recording is done once. A Prepared plan has a command buffer for each swapchain image. With history images,
// which swap after each frame, it has one for even frames and one for odd ones. Each swapchain image also has
// its own copy of the animated uniforms, in a buffer that stays mapped, so the work of a frame is to write
// those and submit. A headless run is the same with one image. A block's place in that buffer is a dynamic
// offset, so calls and images that differ only in their uniforms share a descriptor set.
//
// Push constants are part of a command buffer, so one with animated push constants is recorded again for each
// frame, and one with others once after Retune has changed those. Its commands are closures whose arguments were made beforehand, so even that allocates nothing.
//
// What happens around a frame is recorded here too: reading back, and drawing a stand-in image to the swapchain.
package record

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/plan"
)

// Options is what the successive plans of one run share.
type Options struct {
	Pipelines *pipeline.Cache
	GiveUp    func() bool // whether to end a long wait
	Stats     *stats.Run  // nil unless passes are timed
}

// Prepared is a plan that is ready to run, with its resources and its command buffers. It is for one goroutine.
type Prepared struct {
	Plan *plan.Plan
	// RepeatLast makes the plan that takes over from this one begin with the last frame again, as during a pause.
	RepeatLast bool
	// Forgotten makes that plan take nothing from this one.
	Forgotten bool

	device    *device.Device
	made      device.Cleanup
	pipelines *pipeline.Cache
	resources *resource.Set
	images    []*resource.Object                  // what the plan calls swapchain, by image index
	offscreen map[*plan.Resource]*resource.Object // the stand-in of each window, if they have any
	uniforms  *uniforms
	tables    map[*plan.Trace]*bindingTable
	keyboards []keyboard
	poses     []stagedPose
	timer     *timer
	pool      *device.CommandPool

	views          *pipeline.Cache // framebuffers, buffer views and query pools
	descriptorSets *descriptorSets
	recordings     []*recording // by frame of the plan, then image index, then parity
	parities       int          // 2 with history images, and else 1
	framesRun      int
	inputs         expression.Inputs
	readBuffer     readBuffer
}

// recording is the command buffer of one frame.
type recording struct {
	buffer   vk.CommandBuffer
	commands []device.Command // kept only if they push constants that may change
	animated bool             // they change in each frame
	stale    bool             // Retune has changed them
	laps     []lap
}

// Prepare readies a plan to draw to a swapchain's images. It shares what it can with the old one, which may be nil
// and must be idle. Call Begin before the first frame: until then the old plan can still run.
func Prepare(options Options, p *plan.Plan, images []*resource.Object, old *Prepared) (*Prepared, error) {
	prepared := newPrepared(options, p)
	return prepared.orRelease(prepared.create(options, images, old))
}

// PrepareOffscreen is Prepare with an image of its own, which has that usage too, in place of each window's.
// It has command buffers and uniforms for that many frames in flight. Only it can prepare a plan with extra windows.
func PrepareOffscreen(options Options, p *plan.Plan, imageCount int, usage vk.ImageUsageFlags, old *Prepared) (_ *Prepared, err error) {
	prepared := newPrepared(options, p)
	prepared.offscreen = map[*plan.Resource]*resource.Object{}
	for _, r := range p.Resources {
		if r.IsSwapchain && err == nil {
			description := r.Image
			description.Serve(plan.Demand{Usage: usage})
			prepared.offscreen[r], err = resource.NewOffscreen(prepared.device, &prepared.made, r.Name, description)
		}
	}
	if err == nil {
		err = prepared.create(options, slices.Repeat([]*resource.Object{prepared.offscreen[p.Swapchain]}, imageCount), old)
	}
	return prepared.orRelease(err)
}

func newPrepared(options Options, p *plan.Plan) *Prepared {
	prepared := &Prepared{Plan: p, device: options.Pipelines.Device, pipelines: options.Pipelines, parities: 1}
	if slices.ContainsFunc(p.Resources, func(r *plan.Resource) bool { return r.HistoryPair != nil }) {
		prepared.parities = 2
	}
	return prepared
}

func (p *Prepared) orRelease(err error) (*Prepared, error) {
	if err != nil {
		p.Release()
		return nil, err
	}
	return p, nil
}

func (p *Prepared) create(options Options, images []*resource.Object, old *Prepared) (err error) {
	d := p.device
	oldResources := old.handOver()
	p.images = images
	p.resources, err = resource.NewSet(d, &p.made, p.Plan, oldResources)
	if err != nil {
		return err
	}
	p.uniforms, err = newUniforms(d, p.Plan, len(images), p.resources, oldResources)
	if err != nil {
		return err
	}
	err = p.createPoses()
	if err != nil {
		return err
	}
	err = p.createTables()
	if err != nil {
		return err
	}
	err = p.createKeyboards()
	if err != nil {
		return err
	}
	p.views, p.descriptorSets = pipeline.NewCache(d, &p.made), newDescriptorSets(d, &p.made)
	p.made.Add(p.readBuffer.made.Release)
	p.timer, err = newTimer(d, &p.made, options.Stats, p.Plan, len(images))
	if err != nil {
		return err
	}
	p.pool, err = d.NewCommandPool(&p.made, d.Families.Graphics, options.GiveUp)
	if err != nil {
		return err
	}
	// Only the frame that repeats is recorded now. The frames before it run once, on an image that is not known yet.
	p.recordings = make([]*recording, len(p.Plan.Frames)*len(images)*p.parities)
	if slices.ContainsFunc(p.Plan.Frames[0].Steps, updatesStructure) { // the validation layer wants its build recorded first
		_, err = p.recording(0, 0, 0)
	}
	for i := 0; i < len(images)*p.parities && err == nil; i++ {
		_, err = p.recording(len(p.Plan.Frames)-1, i/p.parities, i%p.parities)
	}
	return err
}

// Begin gives the resources and the uniforms their first contents. After it succeeds, the old plan may only be released.
func (p *Prepared) Begin() error {
	if err := p.resources.Upload(p.pool); err != nil {
		return err
	}
	p.uniforms.writeConstants(p.resources)
	return nil
}

// TellKept says which contents live on, for compiling the plan that is to take over from this one.
func (p *Prepared) TellKept(setting *plan.Setting) {
	setting.Kept = nil
	setting.KeptResized = nil
	if !p.Forgotten {
		resources := p.handOver()
		setting.Kept = resources.Holds
		setting.KeptResized = resources.HoldsResized
	}
}

// handOver returns the resources, with a note of how the last frame left them. If p is nil or forgotten, they are nil.
func (p *Prepared) handOver() *resource.Set {
	if p == nil || p.Forgotten {
		return nil
	}
	if last := p.framesRun - 1; last >= 0 {
		hadOncePasses := last == 0 && len(p.Plan.Frames) > 1 // they will not run again, so that frame cannot be repeated
		p.resources.NoteLastFrame(p.Plan.Frame(last), last%p.parities == 1, p.RepeatLast && !hadOncePasses)
	}
	return p.resources
}

// Release destroys all that no later plan shares. It does nothing if p is nil.
func (p *Prepared) Release() {
	if p != nil {
		p.device.Release(&p.made)
	}
}

// recording returns the command buffer of a frame of the plan, and records it the first time.
func (p *Prepared) recording(frame, image, parity int) (*recording, error) {
	kept := &p.recordings[(frame*len(p.images)+image)*p.parities+parity]
	if *kept != nil {
		return *kept, nil
	}
	r := p.newRecorder(image, parity)
	steps := p.Plan.Frames[frame].Steps
	made := &recording{}
	r.uploadKeyboards(frame)
	r.stopwatch = p.timer.start(r, made)
	r.record(steps...)
	if r.err != nil {
		return nil, r.err
	}
	var err error
	made.buffer, err = p.pool.NewBuffer(fmt.Sprintf("%s, image %d", p.Plan.Name, image), r.commands...)
	if err != nil {
		return nil, err
	}
	if r.pushes {
		made.commands, made.animated = r.commands, r.animatedPush
	}
	*kept = made
	return made, nil
}

// FramesRun returns how many frames of this plan have been submitted.
func (p *Prepared) FramesRun() int { return p.framesRun }

// WaitStage returns the stage at which the next frame must wait for its swapchain image.
func (p *Prepared) WaitStage() vk.PipelineStageFlags { return p.Plan.Frame(p.framesRun).WaitStage }

// Next readies the next frame for a swapchain image, whose last frame must be over. The caller submits it, and then calls Submitted.
func (p *Prepared) Next(image int, in *expression.Inputs) (vk.CommandBuffer, error) {
	recording, err := p.recording(min(p.framesRun, len(p.Plan.Frames)-1), image, p.framesRun%p.parities)
	if err != nil {
		return 0, err
	}
	p.timer.collect(image, recording)
	p.updateUniforms(image, in)
	if recording.animated || recording.stale {
		recording.stale = false
		err = p.pool.Record(recording.buffer, recording.commands)
	}
	return recording.buffer, err
}

func (p *Prepared) updateUniforms(image int, in *expression.Inputs) {
	p.inputs = *in
	p.uniforms.update(image, &p.inputs)
	p.updatePoses(image, &p.inputs)
	p.updateKeyboards(image, in)
}

// Submitted counts the frame that Next readied.
func (p *Prepared) Submitted() { p.framesRun++ }

// Run runs the next frame on the first image, and waits for it.
func (p *Prepared) Run(in *expression.Inputs) error {
	buffer, err := p.Next(0, in)
	if err != nil {
		return err
	}
	if err := p.pool.Submit(buffer); err != nil {
		return err
	}
	p.Submitted()
	return p.pool.Wait()
}
