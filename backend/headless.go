package backend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/stats"
	"github.com/vkrun/vkrun/internal/vk"
)

// DefaultFPS is how many headless frames make a second of time.
const DefaultFPS = 60

// RenderOptions is how a graph is run headless.
type RenderOptions struct {
	Target graph.Target
	FPS    float64    // 0 means DefaultFPS
	Stats  *stats.Run // for vkrun's own commands
}

// Renderer runs a graph's frames one by one, without a window. It is for one goroutine.
type Renderer struct {
	stage  *stage
	ctx    context.Context
	fps    float64
	made   cleanup
	buffer vk.CommandBuffer
	submit vk.SubmitInfo
	inputs expression.Inputs

	skipped int
}

// Headless readies a graph on the best device. Once ctx ends, a frame that does not finish is abandoned.
func (i *Instance) Headless(ctx context.Context, g *graph.Graph, options RenderOptions) (*Renderer, error) {
	v, err := i.choose(g, options.Target, 0)
	if err != nil {
		return nil, err
	}
	i.warnOfFormats(v.reasons)
	d, err := i.sharedDevice(v)
	if err != nil {
		return nil, err
	}
	r := &Renderer{ctx: ctx, fps: cmp.Or(options.FPS, DefaultFPS)}
	r.submit = vk.SubmitInfo{SType: vk.StructureTypeSubmitInfo, CommandBufferCount: 1, PCommandBuffers: &r.buffer}
	if err := r.open(d, g, v.plan, options); err != nil {
		d.takeApart(r.made.release)
		i.returnDevice(d)
		return nil, errors.Join(err, i.messages.takeError()) // so that the next scene is not blamed
	}
	return r, nil
}

// warnOfFormats passes on the warnings that only a device can bring about.
func (i *Instance) warnOfFormats(found diag.List) {
	for _, d := range found {
		if d.Code == diag.Unsupported {
			i.messages.printf("%s", d)
		}
	}
}

// compile compiles a graph for this device.
func (d *device) compile(g *graph.Graph, target graph.Target) (*plan.Plan, error) {
	target.Device, target.Memory = d.adapter.Device, d.measure
	p, found := g.Compile(target)
	if p == nil {
		return nil, &UnsupportedError{Message: fmt.Sprintf("%s cannot run %s", d.adapter.Name, g.Scene().File), Diagnostics: found.Errors()}
	}
	return p, nil
}

func (r *Renderer) open(d *device, g *graph.Graph, p *plan.Plan, options RenderOptions) (err error) {
	if len(p.Heaps) > 0 { // their sizes were estimates until there was a device
		if p, err = d.compile(g, options.Target); err != nil {
			return err
		}
	}
	return r.enter(stageOptions{library: d.newLibrary(&r.made), stats: options.Stats, giveUp: func() bool { return r.ctx.Err() != nil }}, p)
}

// enter makes the stage for a plan. It takes over the contents and the frame count of the stage before, if there is one.
func (r *Renderer) enter(options stageOptions, p *plan.Plan) (err error) {
	var target *object
	if p.Swapchain != nil {
		if target, err = options.library.newOffscreen(&r.made, p.Swapchain.Image); err != nil {
			return err
		}
	}
	next, begin, err := newStage(options, p, []*object{target}, r.stage)
	if err != nil {
		return err
	}
	r.made.add(next.made.release)
	if r.stage != nil {
		r.skipped += r.stage.ran
	}
	r.stage = next
	return begin()
}

// newOffscreen makes an image that stands for the swapchain's, and can be read back.
func (d *device) newOffscreen(made *cleanup, description plan.Image) (*object, error) {
	description.Usage |= vk.ImageUsageTransferSrc
	o, err := d.newOwnImage(made, "swapchain", description)
	if err == nil {
		o.offscreen = true
	}
	return o, err
}

// Plan returns the plan that is being run.
func (r *Renderer) Plan() *graph.Plan { return r.stage.plan }

// Device returns the device's name.
func (r *Renderer) Device() string { return r.stage.adapter.Name }

func (r *Renderer) advanceClock() *expression.Inputs {
	frame := float64(r.skipped + r.stage.ran)
	r.inputs = expression.Inputs{Frame: frame, Time: frame / r.fps, Delta: 1 / r.fps}
	return &r.inputs
}

// Skip leaves out the frames before that one, if no frame can leave anything behind for a later one.
// It returns the number of the frame that Step runs next.
func (r *Renderer) Skip(to int) int {
	if p := r.stage.plan; len(p.Frames) == 1 && !p.KeepsState() {
		r.skipped = max(r.skipped, to-r.stage.ran)
	}
	return r.skipped + r.stage.ran
}

// Step runs the next frame, and waits for it.
func (r *Renderer) Step() (err error) {
	s := r.stage
	if err := r.ctx.Err(); err != nil {
		return err
	}
	if r.buffer, err = s.next(0, r.advanceClock()); err != nil {
		return err
	}
	if err = s.submit(s.graphicsQueue, &r.submit, s.done); err == nil {
		s.submitted()
		err = s.wait(s.done, s.giveUp)
	}
	return explainLoss(err)
}

func explainLoss(err error) error {
	if failedWith(err, vk.ErrorDeviceLost) {
		return fmt.Errorf("the device was lost (%w); a shader that runs too long or reads out of bounds can cause that", err)
	}
	return err
}

// Capture runs the next frame pass by pass, and shows each image after each pass that writes it.
// The target must have had Capture set. It is for vkrun's own commands.
func (r *Renderer) Capture(show func(step int, view plan.View, image *pixel.Image)) error {
	s := r.stage
	frame, parity := s.plan.Frame(s.ran), s.ran%s.parities
	s.update(0, r.advanceClock())
	for i := range frame.Steps {
		step, work := &frame.Steps[i], s.recorder(0, parity)
		if work.step(step); work.err != nil {
			return work.err
		}
		if err := s.run(work.commands); err != nil {
			return explainLoss(err)
		}
		for _, use := range step.Uses {
			if !use.Writes || use.View.Resource.IsBuffer || use.View.Resource.Image.Samples > 1 && use.View.Resource.Image.Format == vk.FormatS8Uint {
				continue
			}
			image, err := s.recorder(0, parity).readPixels(use.View, step.After[use.View.Resource].In(use.View)[0], false)
			if err != nil {
				return explainLoss(err)
			}
			show(i, use.View, image)
		}
	}
	s.submitted()
	return nil
}

// afterFrame returns a recorder that sees the resources as the last frame did, and how that frame left the view.
func (r *Renderer) afterFrame(view plan.View) (*recorder, plan.State, error) {
	s := r.stage
	if s.ran == 0 {
		return nil, plan.State{}, fmt.Errorf("%s cannot be read before the first frame", view)
	}
	states := s.plan.Frame(s.ran - 1).End[view.Resource].In(view)
	if states == nil || !view.Resource.IsBuffer && states[0].Layout == vk.ImageLayoutUndefined {
		return nil, plan.State{}, fmt.Errorf("%s holds nothing after frame %d: expect it or keep it, and write it in that frame", view, s.ran-1)
	}
	return s.recorder(0, (s.ran-1)%s.parities), states[0], nil
}

// Pixels reads one level of an image as the last frame left it. It is for vkrun's own commands.
func (r *Renderer) Pixels(view plan.View, stencil bool) (*pixel.Image, error) {
	recorder, state, err := r.afterFrame(view)
	if err != nil {
		return nil, err
	}
	image, err := recorder.readPixels(view, state, stencil)
	return image, explainLoss(err)
}

// Image returns the swapchain, or an image that is expected or kept, as the last frame left it.
func (r *Renderer) Image(name string) (*image.NRGBA, error) {
	resource := r.stage.plan.Resource(name)
	if resource == nil || resource.IsBuffer || resource != r.stage.plan.Swapchain && resource.Image.Usage&vk.ImageUsageTransferSrc == 0 {
		return nil, fmt.Errorf("there is no image %q to read: name it in the target's Keep", name)
	}
	pixels, err := r.Pixels(resource.Level(0), false)
	if err != nil {
		return nil, err
	}
	return pixels.Picture(), nil
}

// Buffer returns the bytes of a buffer that is expected or kept, as the last frame left it.
func (r *Renderer) Buffer(name string) ([]byte, error) {
	resource := r.stage.plan.Resource(name)
	if resource == nil || !resource.IsBuffer || resource.BufferUsage&vk.BufferUsageTransferSrc == 0 {
		return nil, fmt.Errorf("there is no buffer %q to read: name it in the target's Keep", name)
	}
	recorder, state, err := r.afterFrame(resource.Level(0))
	if err != nil {
		return nil, err
	}
	data, err := recorder.readBytes(resource, state)
	return data, explainLoss(err)
}

// Close destroys what the renderer made. Its error is that of the validation layer, if it found one.
func (r *Renderer) Close() error {
	d := r.stage.device
	d.takeApart(r.made.release)
	d.instance.returnDevice(d)
	return d.instance.messages.takeError()
}
