// Package plan is the compiled frame as plain data. graph makes it; backend and the reports read it.
package plan

import (
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Plan is the command list of a scene on one target.
type Plan struct {
	Name   string
	Extent vk.Extent2D
	Manual bool
	Device *caps.Device // that it is compiled for, or nil
	// MayRegainPasses is set if params shape the frame, so that a later plan may use resources that this one lacks.
	MayRegainPasses bool

	Passes       []*Pass     // those that are needed, without the clears that the Schedule adds
	Resources    []*Resource // those that are needed
	Swapchain    *Resource   // nil if the scene presents nothing
	ExtraWindows []*Resource // the images of the scene's other windows, which present shows too
	Heaps        []*Heap
	// ExactFormat is set when the swapchain's bytes are copied or viewed, so that another format would show other colours.
	ExactFormat bool

	Schedule Schedule
	// Start is the layouts in which the upload leaves each persistent resource.
	Start map[*Resource]States
	// Frames are the first frames in order; the last of them repeats for ever.
	// There is more than one only when some pass runs once.
	Frames []*Frame
	Models []Model
	Culled []Culled
	Needs  []Need
	Expect []Expectation // of the frames that it runs, if the scene's input gives others another shape
	Keys   input.Keys    // those that its expressions read
}

// Frame returns what frame number n runs.
func (p *Plan) Frame(n int) *Frame { return p.Frames[min(n, len(p.Frames)-1)] }

// KeepsState reports whether the repeating frame writes anything that outlives it, or has a uniform that depends on earlier frames.
func (p *Plan) KeepsState() bool {
	for _, step := range p.Frames[len(p.Frames)-1].Steps {
		if step.Pass.Remembers {
			return true
		}
		for _, use := range step.Uses {
			r := use.View.Resource
			isRemade := r.IsRemade || r.IsStructure() // which is up to date wherever it is read
			if use.Writes && r.Persistent && !isRemade {
				return true
			}
		}
	}
	return false
}

// StartsSpecially reports whether a pass runs once whose result may depend on which frame is the first. A derived build's does not.
func (p *Plan) StartsSpecially() bool {
	return slices.ContainsFunc(p.Frames[0].Steps, func(step Step) bool {
		_, isBuild := step.Pass.Work.(*Build)
		isDerivedBuild := isBuild && step.Pass.Added != ""
		return step.Pass.Once && !isDerivedBuild
	})
}

// Resource returns the image or buffer of that name, or nil.
func (p *Plan) Resource(name string) *Resource {
	for _, r := range p.Resources {
		if r.Name == name {
			return r
		}
	}
	return nil
}

// TransientBytes returns the memory of the images that last one frame: as placed, and if none shared any.
func (p *Plan) TransientBytes() (aliased, apart uint64) {
	for _, heap := range p.Heaps {
		aliased += heap.Bytes
		for _, image := range heap.Images {
			apart += image.Bytes
		}
	}
	return aliased, apart
}

// PeakBytes returns the most transient memory that is alive during any one pass, which no placement can beat.
func (p *Plan) PeakBytes() uint64 {
	changes := map[int]int64{}
	end := 0
	for _, heap := range p.Heaps {
		for _, image := range heap.Images {
			changes[image.First] += int64(image.Bytes)
			changes[image.Last+1] -= int64(image.Bytes)
			end = max(end, image.Last)
		}
	}
	var alive, peak int64
	for pass := range end + 1 {
		alive += changes[pass]
		peak = max(peak, alive)
	}
	return uint64(peak)
}

// Schedule is the passes that run, in order, before any barrier is derived.
type Schedule struct {
	First  []Step // the first frame, or nil if no pass runs once
	Steady []Step // every other frame
}

// Frames returns the steps of the first frame, if it differs, and those of the others.
func (s Schedule) Frames() [][]Step {
	if s.First == nil {
		return [][]Step{s.Steady}
	}
	return [][]Step{s.First, s.Steady}
}

// Frame is one frame's steps.
type Frame struct {
	Steps []Step
	// WaitStage is where the frame waits for the swapchain image to be acquired.
	WaitStage vk.PipelineStageFlags
	// WaitStages has that stage for each window's image.
	WaitStages map[*Resource]vk.PipelineStageFlags
	// End is the state of each resource that outlives the frame.
	End map[*Resource]States
}

// Step is its barriers, which vkinfo.Calls groups into calls of vkCmdPipelineBarrier, and then a pass.
// Each field says which stage fills it.
type Step struct {
	// contents
	Pass        *Pass
	Uses        []Use  // the pass's, with the load operations of this frame, and after barrier with its layouts
	ClearRanges []View // of a clear, each with the aspects that it fills

	// merge, for a draw
	SharesRenderPass bool // with the step before, whose barriers include this one's
	Subpass          int
	EndsBecause      string // why its render pass ends with it, or ""

	// barrier
	Barriers     []Barrier
	Dependencies []AttachmentDependency // on earlier subpasses
	// After is the state of what the pass's ReadBacks name and, in a capture, of its buffers and the images that it wrote.
	After map[*Resource]States

	// renderpass, for a draw
	RenderPass       *RenderPass
	AttachmentClears []vk.ClearAttachment // its clears of what the render pass has loaded already
}

// Use returns the step's use of the view.
func (s *Step) Use(view View) *Use { return FindUse(s.Uses, view) }

// Culled is a pass or a resource that was left out.
type Culled struct {
	Pos  diag.Pos
	Kind string
	Name string
}

// Need is something the device must offer, and the place in the scene that asks for it.
type Need struct {
	Need     caps.Need
	Pos      diag.Pos
	Why      string
	Optional bool // enabled where it is offered
	Advised  bool // a driver that lacks it still runs the scene, so there it is a warning; for a profile it is an error
}

// WhyScene is the Why of a need that the scene states itself.
const WhyScene = "the scene"

// ReadBack is a read by the host after a frame or a pass: an expectation's, or that of a resource that the target keeps.
type ReadBack struct {
	View  View
	Pos   diag.Pos
	Frame int
}
