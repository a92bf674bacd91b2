package backend

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/loop"
	"github.com/vkrun/vkrun/backend/internal/pipeline"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/play"
	"github.com/vkrun/vkrun/internal/live/stats"
	"github.com/vkrun/vkrun/internal/plan"
)

// DefaultFPS is how many headless frames make a second of time.
const DefaultFPS = loop.DefaultFPS

// RenderOptions is how a graph is run headless.
type RenderOptions struct {
	Target graph.Target
	FPS    float64    // 0 means DefaultFPS
	Stats  *stats.Run // for vkrun's own commands
	// Chosen, if it is set, takes the device's name before anything is made on it, and so before its driver can crash.
	Chosen func(device string)
}

// Renderer runs a graph's frames one by one, without a window. It is for one goroutine.
type Renderer struct {
	ctx      context.Context
	chooser  *choose.Chooser
	device   *device.Device
	made     device.Cleanup
	options  record.Options
	prepared *record.Prepared
	lender   *record.Lender

	graph   *graph.Graph // with the params that the input has set so far
	target  graph.Target // likewise, with its size
	fps     float64
	player  play.Player
	script  play.Script
	applied int   // counts the script's entries whose params and size have been applied
	failure error // of applying one, after which no frame can run
}

// Headless readies a graph on the best device. Its frames play the scene's input. Once ctx ends, a frame that does not finish is abandoned.
func (i *Instance) Headless(ctx context.Context, g *graph.Graph, options RenderOptions) (_ *Renderer, err error) {
	defer publish(&err)
	chooser, err := i.chooserFor(g)
	if err != nil {
		return nil, err
	}
	r := &Renderer{
		ctx:     ctx,
		chooser: chooser,
		graph:   g,
		target:  options.Target,
		fps:     cmp.Or(options.FPS, DefaultFPS),
		script:  play.Script{Entries: g.Scene().Input},
	}
	if _, _, err := r.followScript(); err != nil {
		return nil, err
	}
	v, err := chooser.Best(r.graph, r.target, 0)
	if err == nil {
		err = r.addLaterWants(v)
	}
	if err != nil {
		return nil, err
	}
	for _, warning := range v.Warnings() {
		i.vulkan.Messages.Printf("%s", warning)
	}
	options.Stats.RunsOn(v.Physical.Caps.Name)
	if options.Chosen != nil {
		options.Chosen(v.Physical.Caps.Name)
	}
	r.device, err = v.Physical.Borrow(v.Families, v.Wants)
	if err != nil {
		return nil, err
	}
	r.options = record.Options{
		Pipelines: pipeline.NewCache(r.device, &r.made),
		Stats:     options.Stats,
		GiveUp:    func() bool { return ctx.Err() != nil },
	}
	hasStructures := slices.ContainsFunc(v.Plan.Resources, (*plan.Resource).IsStructure)
	if len(v.Plan.Heaps) > 0 || hasStructures { // their sizes were estimates until there was a logical device
		options.Target.StructureSizes = resource.StructureMeasurer(r.device)
		options.Target.Memory = resource.Measurer(r.device)
		graph.Place(v.Plan, options.Target)
	}
	if err := r.install(v.Plan); err != nil {
		return nil, errors.Join(err, r.Close()) // with the layer's errors, so that the next scene is not blamed for them
	}
	return r, nil
}

// install prepares a plan. It takes over the contents of the plan before, if there is one.
func (r *Renderer) install(p *plan.Plan) error {
	next, err := record.PrepareOffscreen(r.options, p, 1, 0, r.prepared)
	if err == nil {
		err = next.Begin()
	}
	if err != nil {
		next.Release()
		return err
	}
	r.prepared.Release()
	r.prepared = next
	return nil
}

// Plan returns the plan that is being run.
func (r *Renderer) Plan() *graph.Plan { return r.prepared.Plan }

// Device returns the device's name.
func (r *Renderer) Device() string { return r.device.Physical.Caps.Name }

// Step runs the next frame, and waits for it.
func (r *Renderer) Step() error { return r.play(r.run) }

// Pixels reads the first level and layer of a view, as the last frame left it. It is for vkrun's own commands.
func (r *Renderer) Pixels(view plan.View, stencil bool) (*pixel.Image, error) {
	image, err := r.AfterFrame().Pixels(view, stencil)
	return image, device.ExplainLoss(err)
}

// BorrowPixels is Pixels without a copy. Another goroutine may read the image while later frames run, and must then
// release it, since this waits while four are out. None may be read after Close. It is for vkrun's own commands.
func (r *Renderer) BorrowPixels(view plan.View) (*pixel.Image, error) {
	if r.lender == nil {
		r.lender = record.NewLender(&r.made)
	}
	image, err := r.lender.Pixels(r.AfterFrame(), view)
	return image, device.ExplainLoss(err)
}

// Image returns the swapchain, or an image that is expected or kept, as the last frame left it.
func (r *Renderer) Image(name string) (*image.NRGBA, error) {
	named := r.Plan().Resource(name)
	if named == nil || !named.IsImage() || !named.IsSwapchain && named.Image.Usage&vk.ImageUsageTransferSrc == 0 {
		return nil, fmt.Errorf("there is no image %q to read: name it in the target's Keep", name)
	}
	pixels, err := r.Pixels(named.Whole(), false)
	if err != nil {
		return nil, err
	}
	return pixels.Picture(), nil
}

// Buffer returns the bytes of a buffer that is expected or kept, as the last frame left it.
func (r *Renderer) Buffer(name string) ([]byte, error) {
	named := r.Plan().Resource(name)
	if named == nil || !named.IsBuffer() || named.BufferUsage&vk.BufferUsageTransferSrc == 0 {
		return nil, fmt.Errorf("there is no buffer %q to read: name it in the target's Keep", name)
	}
	data, err := r.AfterFrame().Bytes(named)
	return data, device.ExplainLoss(err)
}

// Rehearse records the plan's first frames into one command buffer, and runs nothing. The validation layer then sees
// the hazards between frames in flight, which Step's wait hides. It is for vkrun's own tests.
func (r *Renderer) Rehearse(frames int) error { return r.prepared.Rehearse(frames) }

// Recompile goes on with another plan that takes over the persistent contents, as a window does after a resize or a reload.
// Both targets must have Reloads set. It is for vkrun's own tests.
func (r *Renderer) Recompile(g *graph.Graph, target graph.Target) (err error) {
	defer publish(&err)
	r.graph = g
	r.target = target
	r.prepared.TellKept(&target.Setting)
	p, err := r.chooser.CompileFor(r.device, g, target)
	if err != nil {
		return err
	}
	return r.install(p)
}

// Close destroys what the renderer made. Its error is that of the validation layer, if it found one.
func (r *Renderer) Close() error {
	r.prepared.Release()
	r.device.Release(&r.made)
	r.device.Return()
	return r.device.Instance.Messages.TakeError()
}
