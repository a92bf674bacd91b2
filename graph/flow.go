package graph

// Follows the contents of each resource through a frame: what has been written when a pass starts.

import (
	"iter"
	"slices"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

// step is a pass in one kind of frame.
type step struct {
	*pass
	uses []plan.Use
}

// content is what is known of one level at a point of the frame.
type content struct {
	written     bool
	managed     bool  // a written barrier has touched it, so the scene orders it by itself
	discardedBy *pass // a barrier from undefined
}

// flow follows one frame.
type flow struct {
	*compiler
	report, first bool
	cells         []content
	steps         []step
}

func (c *compiler) cellsOf(view plan.View) iter.Seq[int] {
	first := c.of[view.Resource].cell + view.Level
	return func(yield func(int) bool) {
		for cell := first; cell < first+view.Levels && yield(cell); cell++ {
		}
	}
}

// framesOf returns the steps of the first frame, which is nil if no pass runs once, and of every other.
func (c *compiler) framesOf(passes []*pass, report bool) (first, steady []step) {
	hasOnce := slices.ContainsFunc(passes, func(p *pass) bool { return p.Once })
	if hasOnce {
		first = c.follow(passes, report, true, false)
	}
	return first, c.follow(passes, report, !hasOnce, true)
}

// follow goes through a frame that stands for the first, for the later ones, or for both.
func (c *compiler) follow(passes []*pass, report, first, later bool) []step {
	f := &flow{compiler: c, report: report, first: first, cells: make([]content, c.cells), steps: make([]step, 0, len(passes))}
	for _, r := range c.resources {
		for cell := range c.cellsOf(r.whole()) {
			f.cells[cell].written = r.startsWritten()
		}
	}
	for _, p := range passes {
		if p.failed || p.Once && later {
			continue
		}
		s := step{p, slices.Clone(p.Uses)}
		for i := range s.uses {
			f.apply(p, &s.uses[i])
		}
		f.steps = append(f.steps, s)
	}
	for _, read := range c.readBacks {
		if read.frame == 0 && first || read.frame > 0 && later {
			f.requireWritten(read.view, read.at, "checked")
		}
	}
	for _, r := range c.resources {
		if r.outlivesFrame() {
			f.requireWritten(r.whole(), r.Pos, "kept for the next frame")
		}
	}
	return f.steps
}

func (f *flow) apply(p *pass, use *plan.Use) {
	if p.barrier != nil {
		for cell := range f.cellsOf(use.View) {
			if f.cells[cell].managed = true; p.barrier.discards && f.cells[cell].written {
				f.cells[cell].written, f.cells[cell].discardedBy = false, p
			}
		}
		return
	}
	if use.Reads {
		verb := "read"
		if p.Kind == "present" {
			verb = "presented"
		}
		f.requireWritten(use.View, use.Pos, verb)
	}
	if !use.Writes {
		return
	}
	start := f.cells[f.of[use.View.Resource].cell+use.View.Level]
	use.Fresh = true
	for cell := range f.cellsOf(use.View) {
		if f.cells[cell].written {
			use.Fresh = false
		} else {
			use.FreshLevels |= 1 << (cell - f.of[use.View.Resource].cell)
		}
		f.cells[cell].written = true
	}
	switch {
	case use.Target && !use.Fresh && !use.Whole && use.Layout == vk.ImageLayoutColorAttachmentOptimal:
		use.Scope.Access |= vk.AccessColorAttachmentRead
	case use.Target && !use.Fresh && !use.Whole:
		use.Scope.Access |= vk.AccessDepthStencilAttachmentRead
	case use.Fresh && !use.Whole && !use.Fills && !start.managed && !f.plan.Manual:
		f.zeroFirst(p, use.View)
		use.Fresh, use.FreshLevels = false, 0
	}
}

// zeroFirst adds a clear before a write that covers a part of an image, so that the rest is not left to chance.
func (f *flow) zeroFirst(p *pass, view plan.View) {
	work := &plan.Clear{View: view, Aspects: view.Resource.Image.Format.Aspects()}
	if !view.Resource.Image.Format.IsColor() {
		work.Value = clearDepth(1, 0)
	}
	use := transferWrite(view, p.Pos, "cleared image", true)
	use.Store, use.Fresh = true, true
	added := &pass{Pass: &plan.Pass{Pos: p.Pos, Number: p.Number, Kind: "clear", Name: "zero " + view.Resource.Name, Once: p.Once, Work: work,
		Added: `"` + p.Label() + `" writes only a part of it`, Uses: []plan.Use{use}}}
	f.steps = append(f.steps, step{added, added.Uses})
	if f.report {
		f.of[view.Resource].demand(demand{at: p.Pos, role: "a cleared image", pass: p, usage: vk.ImageUsageTransferDst})
	}
}

func (f *flow) requireWritten(view plan.View, at diag.Pos, verb string) {
	r := f.of[view.Resource]
	level := slices.IndexFunc(f.cells[r.cell+view.Level:][:view.Levels], func(c content) bool { return !c.written })
	if !f.report || level < 0 || r.doubt || r.broken {
		return
	}
	r.doubt = true
	missing := plan.View{Resource: r.Resource, Level: view.Level + level, Levels: 1}
	if barrier := f.cells[r.cell+missing.Level].discardedBy; barrier != nil {
		f.errorf(barrier.barrier.source.From.Pos, diag.Discarded, "from: undefined discards the contents of %s, which are then %s on line %d", missing, verb, at.Line).
			Hintf("write the layout that the image is in, or leave from out and it is derived")
		return
	}
	found := f.errorf(at, diag.ReadBeforeWrite, "%s is %s before any pass writes it", missing, verb)
	switch {
	case !f.first:
		found.Message = missing.String() + " is " + verb + " in every frame, but written only once, and its contents last one frame"
		found.Hintf("remove once, or write to an image with persistent: true")
	case missing.Level > 0 && f.cells[r.cell].written:
		found.Hintf("fill its levels first: mipmaps: {image: %s}", r.Name)
	case r.Twin != nil:
		found.Hintf("the last frame's contents are %s.previous", r.Name)
	case r == f.swapchain:
		found.Hintf("clear it, draw to it or blit to it first")
	default:
		found.Hintf("write it in an earlier pass, or give it persistent: true to keep it between frames")
	}
}
