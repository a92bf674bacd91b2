package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/plan"
)

// Outline is a plan in words. It is what plan --format json prints, so its keys never change.
type Outline struct {
	Name    string     `json:"name"`
	Size    [2]uint32  `json:"size"`
	Sync    string     `json:"sync"`
	Images  []Resource `json:"images"`
	Buffers []Resource `json:"buffers"`
	Models  []Model    `json:"models,omitempty"`
	// Structures has the top levels, and the bottom level of each mesh in them.
	Structures []Resource `json:"acceleration_structures,omitempty"`
	// FirstFrames are those that differ from Passes, which is every frame after them.
	FirstFrames [][]Pass `json:"first_frames"`
	Passes      []Pass   `json:"passes"`
	WaitStage   []string `json:"acquire_wait_stage"`
	Culled      []Culled `json:"culled"`
	Memory      Memory   `json:"memory"`
	Needs       []string `json:"needs"`

	Unfold bool `json:"-"` // text and diagrams show every round of a loop
}

// Resource is an image, a buffer or an acceleration structure.
type Resource struct {
	Name       string     `json:"name"`
	Format     string     `json:"format,omitempty"`
	Size       *[2]uint32 `json:"size,omitempty"`
	Type       string     `json:"type,omitempty"` // unless it is 2d
	Depth      int        `json:"depth,omitempty"`
	Layers     int        `json:"layers,omitempty"` // if there are several
	Mips       int        `json:"mips,omitempty"`
	Samples    int        `json:"samples,omitempty"`
	Usage      []string   `json:"usage"`
	Bytes      uint64     `json:"bytes"`
	Persistent bool       `json:"persistent"`
	Placement  *Placement `json:"placement,omitempty"`
	WaitStage  []string   `json:"acquire_wait_stage,omitempty"` // of an extra window
	Structure  *Structure `json:"structure,omitempty"`
}

// Placement is where and when a transient image lives.
type Placement struct {
	Heap      int    `json:"heap"`
	Offset    uint64 `json:"offset"`
	FirstPass int    `json:"first_pass"`
	LastPass  int    `json:"last_pass"`
}

// Pass is a step: its barriers, then its uses. Number counts the scene's passes from 1.
type Pass struct {
	Number   int       `json:"number"`
	Name     string    `json:"name"`
	Label    string    `json:"label,omitempty"`  // the shader's file, for a pass that has no name
	Within   []Within  `json:"within,omitempty"` // the outermost first
	Kind     string    `json:"kind"`
	Once     bool      `json:"once,omitempty"`
	Added    string    `json:"added,omitempty"`
	Barriers []Barrier `json:"barriers"`
	Uses     []Use     `json:"uses"`
	Shaders  []Shader  `json:"shaders,omitempty"`
	Trace    *Trace    `json:"trace,omitempty"`

	// Of a draw. The barriers of all that share a render pass are listed with the first.
	RenderPass     int          `json:"render_pass,omitempty"` // counts from 1 in each frame
	Subpass        *int         `json:"subpass,omitempty"`
	Dependencies   []Dependency `json:"dependencies,omitempty"`
	RenderPassEnds string       `json:"render_pass_ends,omitempty"` // why, for its last draw

	subpasses int // of its render pass
	pos       diag.Pos
	isBarrier bool
}

// Called returns what a reader knows the pass by.
func (p Pass) Called() string { return cmp.Or(p.Label, p.Name) }

// Barrier is a barrier with its origin, written or derived, and its reason.
type Barrier struct {
	View      string   `json:"-"`
	Resource  string   `json:"resource"`
	Mip       int      `json:"mip"`
	Mips      int      `json:"mips"`
	Layers    *Span    `json:"layers,omitempty"`
	From      string   `json:"from,omitempty"`
	To        string   `json:"to,omitempty"`
	SrcStage  []string `json:"src_stage"`
	SrcAccess []string `json:"src_access"`
	DstStage  []string `json:"dst_stage"`
	DstAccess []string `json:"dst_access"`
	Origin    string   `json:"origin"`
	Needed    bool     `json:"needed"`
	Reason    string   `json:"reason"`
}

// Span is some layers of an image that has several, or some slices of a 3D image.
type Span struct {
	First int `json:"first"`
	Count int `json:"count"`
}

func layersOf(view plan.View) *Span {
	switch {
	case view.Slices > 0:
		return &Span{view.Slice, view.Slices}
	case view.Resource.Image.Layers > 1:
		return &Span{view.Layer, view.Layers}
	}
	return nil
}

// Use is what a pass does to a resource.
type Use struct {
	View     string   `json:"-"`
	Resource string   `json:"resource"`
	Mip      int      `json:"mip"`
	Mips     int      `json:"mips"`
	Layers   *Span    `json:"layers,omitempty"`
	Role     string   `json:"role"`
	Reads    bool     `json:"reads"`
	Writes   bool     `json:"writes"`
	Layout   string   `json:"layout,omitempty"`
	Stage    []string `json:"stage"`
	Access   []string `json:"access"`
	Load     string   `json:"load,omitempty"`
	Store    string   `json:"store,omitempty"`

	ClearedByCommand    bool `json:"cleared_by_command,omitempty"`    // inside its render pass, by vkCmdClearAttachments
	BarrierBetweenCalls bool `json:"barrier_between_calls,omitempty"` // of a draw, one for each material
}

// Culled is a pass or a resource that was left out.
type Culled struct {
	Kind string `json:"kind"`
	Name string `json:"name"`
}

// Memory is the bytes of the images that last one frame.
type Memory struct {
	Transient       uint64 `json:"transient_bytes"`
	WithoutAliasing uint64 `json:"without_aliasing_bytes"`
	Peak            uint64 `json:"peak_alive_bytes"`
}

// NewOutline puts a plan into words.
func NewOutline(p *plan.Plan) *Outline {
	o := &Outline{
		Name:        p.Name,
		Size:        [2]uint32{p.Extent.Width, p.Extent.Height},
		Sync:        "auto",
		WaitStage:   []string{},
		Images:      []Resource{},
		Buffers:     []Resource{},
		FirstFrames: [][]Pass{},
		Culled:      []Culled{},
		Needs:       notableNeeds(p),
	}
	if p.Manual {
		o.Sync = "manual"
	}
	o.Memory.Transient, o.Memory.WithoutAliasing = p.TransientBytes()
	o.Memory.Peak = p.PeakBytes()
	o.addResources(p)
	for _, model := range p.Models {
		o.Models = append(o.Models, ModelOf(model))
	}
	for _, frame := range p.Frames {
		o.FirstFrames = append(o.FirstFrames, PassesOf(frame, p.Device))
	}
	last := len(p.Frames) - 1
	o.Passes = o.FirstFrames[last]
	o.FirstFrames = o.FirstFrames[:last]
	if p.Swapchain != nil {
		o.WaitStage = p.Frames[last].WaitStage.Names()
	}
	for _, culled := range p.Culled {
		o.Culled = append(o.Culled, Culled{culled.Kind, culled.Name})
	}
	return o
}

func (o *Outline) addResources(p *plan.Plan) {
	for _, r := range p.Resources {
		entry := Resource{Name: r.Name, Bytes: r.Bytes, Persistent: r.Persistent}
		switch r.Kind {
		case plan.BufferKind:
			entry.Usage = r.BufferUsage.Names()
			o.Buffers = append(o.Buffers, entry)
		case plan.StructureKind:
			entry.Usage = r.BufferUsage.Names()
			entry.Structure = structureOf(r.Structure)
			o.Structures = append(o.Structures, entry)
		case plan.ImageKind:
			entry.describeImage(r, p)
			o.Images = append(o.Images, entry)
		}
	}
}

func (entry *Resource) describeImage(r *plan.Resource, p *plan.Plan) {
	entry.Format = r.Image.Format.String()
	entry.Size = &[2]uint32{r.Image.Extent.Width, r.Image.Extent.Height}
	entry.Mips = r.Image.Levels
	entry.Samples = r.Image.Samples
	entry.Usage = r.Image.Usage.Names()
	entry.Depth = r.Image.Depth
	if r.Image.Shape != plan.Image2D {
		entry.Type = r.Image.Shape.String()
	}
	if r.Image.Layers > 1 {
		entry.Layers = r.Image.Layers
	}
	if r.IsExtraWindow {
		entry.WaitStage = p.Frames[len(p.Frames)-1].WaitStages[r].Names()
	}
	if r.Heap != nil {
		entry.Placement = &Placement{slices.Index(p.Heaps, r.Heap), r.Offset, r.First + 1, r.Last + 1}
	}
}

// notableNeeds leaves out the limits and formats, of which there are dozens, mostly met everywhere.
func notableNeeds(p *plan.Plan) []string {
	needs := []string{}
	for _, need := range p.Needs {
		isDerivedLimit := need.Need.Limit != "" && need.Why != plan.WhyScene
		if need.Optional || need.Need.Format != 0 || need.Need.Portable != "" || isDerivedLimit {
			continue
		}
		if text := need.Need.String(); !slices.Contains(needs, text) {
			needs = append(needs, text)
		}
	}
	return needs
}

// PassesOf puts one frame into words.
func PassesOf(frame *plan.Frame, device *caps.Device) []Pass {
	passes := make([]Pass, len(frame.Steps))
	for i, step := range frame.Steps {
		pass := Pass{
			Number:    step.Pass.Number + 1,
			Name:      step.Pass.StableLabel(),
			Within:    within(step.Pass.Pos),
			pos:       step.Pass.Pos,
			Kind:      step.Pass.Kind,
			Once:      step.Pass.Once,
			Added:     step.Pass.Added,
			isBarrier: step.Pass.Barrier() != nil,
			Barriers:  make([]Barrier, len(step.Barriers)),
			Uses:      make([]Use, len(step.Uses)),
		}
		if label := step.Pass.Label(); label != pass.Name {
			pass.Label = label
		}
		for k, barrier := range step.Barriers {
			pass.Barriers[k] = barrierOf(barrier)
		}
		for k := range step.Uses {
			pass.Uses[k] = useOf(&step, &step.Uses[k])
		}
		pass.Shaders = shadersOf(step.Pass)
		pass.Trace = traceOf(step.Pass, device)
		pass.placeInRenderPass(&step)
		passes[i] = pass
	}
	return passes
}

func barrierOf(b plan.Barrier) Barrier {
	barrier := Barrier{
		View:      b.View.String(),
		Resource:  b.View.Resource.Name,
		Mip:       b.View.Level,
		Mips:      b.View.Levels,
		Layers:    layersOf(b.View),
		Origin:    "derived",
		Needed:    b.Needed,
		Reason:    b.Reason,
		SrcStage:  b.Src.Stage.Names(),
		SrcAccess: b.Src.Access.Names(),
		DstStage:  b.Dst.Stage.Names(),
		DstAccess: b.Dst.Access.Names(),
	}
	if b.Written {
		barrier.Origin = "written"
	}
	if b.View.Resource.IsImage() {
		barrier.From, barrier.To = b.From.String(), b.To.String()
	}
	return barrier
}

func useOf(step *plan.Step, u *plan.Use) Use {
	use := Use{
		View:     u.View.String(),
		Resource: u.View.Resource.Name,
		Mip:      u.View.Level,
		Mips:     u.View.Levels,
		Layers:   layersOf(u.View),
		Role:     u.Role,
		Reads:    u.Reads,
		Writes:   u.Writes,
		Stage:    u.Scope.Stage.Names(),
		Access:   u.Scope.Access.Names(),
	}
	if u.View.Resource.IsImage() {
		use.Layout = u.Layout.String()
	}
	if draw := step.Pass.Draw(); u.Attachment {
		use.describeAttachment(step, u)
	} else if draw != nil {
		use.BarrierBetweenCalls = u.Writes && draw.SelfDependency != 0
	}
	return use
}

// Summary describes a resource in a line.
func (r Resource) Summary() string {
	if r.Structure != nil {
		return r.Structure.summary(r.Bytes)
	}
	if r.Size == nil {
		return plan.ByteSize(r.Bytes)
	}
	text := fmt.Sprintf("%s %dx%d", r.Format, r.Size[0], r.Size[1])
	if r.Depth > 0 {
		text += fmt.Sprint("x", r.Depth)
	} else if r.Type != "" {
		text += " " + r.Type
	}
	if r.Layers > 1 {
		text += fmt.Sprintf(", %d layers", r.Layers)
	}
	if r.Mips > 1 {
		text += fmt.Sprintf(", %d mips", r.Mips)
	}
	if r.Samples > 1 {
		text += fmt.Sprintf(", %d samples", r.Samples)
	}
	return text
}

// Life says how long a resource's contents last.
func (r Resource) Life() string {
	switch at := r.Placement; {
	case at != nil:
		return fmt.Sprintf("passes %d to %d, heap %d at %s", at.FirstPass, at.LastPass, at.Heap, plan.ByteSize(at.Offset))
	case r.Persistent:
		return "persistent"
	case r.WaitStage != nil:
		return "presented in its own window, acquired at " + Mask(r.WaitStage)
	}
	return "presented"
}
