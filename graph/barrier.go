package graph

// Written barriers: what the scene leaves out of one is derived, and what it writes is checked.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

type writtenBarrier struct {
	source   *spec.Barrier
	from, to vk.ImageLayout // undefined where not written
	discards bool
	src, dst plan.Scope
}

func (b *writtenBarrier) hasSource() bool {
	return b.source.SrcStage.Written() || b.source.SrcAccess.Written()
}

func (b *writtenBarrier) hasDestination() bool {
	return b.source.DstStage.Written() || b.source.DstAccess.Written()
}

// usage returns what the barrier's layouts ask of the image.
func (b *writtenBarrier) usage() vk.ImageUsageFlags {
	from, _ := layoutRules(b.from) // a persistent image may start in it, with no pass that needs it
	to, _ := layoutRules(b.to)
	return from | to
}

func (c *compiler) lowerBarrier(p *pass, source *spec.Barrier) bool {
	b := &writtenBarrier{source: source, from: enum[vk.ImageLayout](source.From.V), to: enum[vk.ImageLayout](source.To.V), discards: source.From.V == "undefined"}
	b.src = c.writtenScope("src", source.SrcStage, source.SrcAccess)
	b.dst = c.writtenScope("dst", source.DstStage, source.DstAccess)
	var r *resource
	if source.Buffer.Written() {
		c.inapplicable("a buffer", key{"image", source.Image.Pos}, key{"mip", source.Mip.Pos}, key{"from", source.From.Pos}, key{"to", source.To.Pos})
		r = c.lookUp(source.Buffer, "buffer")
	} else {
		r = c.imageOrSwapchain(source.Image)
	}
	view, ok := c.levels(r, source.Mip)
	if !ok {
		return false
	}
	if source.To.Written() {
		c.checkLayout(p, r, b.to, source.To.Pos)
	}
	if b.from != vk.ImageLayoutUndefined && r.Persistent && !r.IsBuffer { // any other image's is compared with the layout that it is in
		c.checkLayout(p, r, b.from, source.From.Pos)
	}
	p.barrier, p.Uses = b, []plan.Use{{View: view, Pos: p.Pos}}
	return true
}

func (c *compiler) writtenScope(side string, stage, access spec.Value[[]string]) plan.Scope {
	scope := plan.Scope{Stage: flags[vk.PipelineStageFlags](stage.V), Access: flags[vk.AccessFlags](access.V)}
	if impossible := scope.Access &^ possibleAt(scope.Stage); stage.Written() && impossible != 0 {
		c.errorf(access.Pos, diag.StageAccess, "the stage %s cannot make the access %s", scope.Stage, impossible).
			Hintf("that access is made at %s: change %s_stage or %s_access", strings.Join(stagesFor(impossible).Names(), " or "), side, side)
	}
	return scope
}

func (c *compiler) checkLayout(p *pass, r *resource, layout vk.ImageLayout, at diag.Pos) {
	what := demand{at: at, role: "an image in the layout " + layout.String(), pass: p}
	switch layout {
	case vk.ImageLayoutUndefined:
		c.errorf(at, diag.WrongLayout, "an image cannot be changed to the layout undefined").Hintf("from: undefined discards the contents; to is the layout that the next pass needs")
	case vk.ImageLayoutPresentSrcKHR:
		if r != c.swapchain {
			c.errorf(at, diag.WrongLayout, "only the swapchain can be in the layout present_src, not %s", r.Name).Hintf("blit %s to the swapchain", r.Name)
		}
	case vk.ImageLayoutColorAttachmentOptimal:
		what.fits = isColor
	case vk.ImageLayoutDepthStencilAttachmentOptimal, vk.ImageLayoutDepthStencilReadOnlyOptimal:
		what.fits = func(format vk.Format) string {
			if format.HasStencil() {
				return ""
			}
			return hasDepth(format)
		}
	}
	r.demand(what)
}

// newLayout returns the layout that a written barrier, the next touch of that cell, changes to.
func (t *tracker) newLayout(b *writtenBarrier, r *resource, cell int, current vk.ImageLayout) vk.ImageLayout {
	if b.source.To.Written() || r.IsBuffer {
		return b.to
	}
	layout := cmp.Or(current, vk.ImageLayoutGeneral)
	t.ahead(r, cell, 1, func(next touch) bool {
		if next.pass.barrier == nil {
			layout = next.Layout
		}
		return false
	})
	return layout
}

func (t *tracker) applyWritten(p *pass, view plan.View) (barriers []plan.Barrier) {
	r := t.of[view.Resource]
	for level := view.Level; level < view.Level+view.Levels; level++ {
		s := &t.states[r.cell+level]
		b := t.complete(p, r, level)
		s.pass(&b, p, t.frame)
		s.latest, s.renewed = p, s.renewed || !p.Once
		t.cursor[r.cell+level]++
		barriers = appendLevel(barriers, b)
	}
	return barriers
}

// complete fills in a written barrier for one level.
func (t *tracker) complete(p *pass, r *resource, level int) plan.Barrier {
	written, cell := p.barrier, r.cell+level
	s := &t.states[cell]
	b := plan.Barrier{View: plan.View{Resource: r.Resource, Level: level, Levels: 1}, Written: true, From: s.layout, To: t.newLayout(written, r, cell, s.layout)}
	if written.discards {
		b.From = vk.ImageLayoutUndefined
	}
	dst, next := t.upcoming(r, cell, 1, b.To)
	if dst.Stage == 0 {
		dst = idleDestination(b.To, next)
	}
	b.Dst = completed(written.dst, written.source.DstStage.Written(), written.source.DstAccess.Written(), dst)
	h, src := s.beforeTransition(), s.outstanding()
	if b.From != b.To {
		src = h.src
	} else if h = (hazard{}); next.Use != nil && next.pass.barrier == nil && serves(b.To, next.Layout) {
		h = s.hazardOf(next.Use)
	}
	b.Src = completed(written.src, written.source.SrcStage.Written(), written.source.SrcAccess.Written(), src)
	if t.explainWritten(&b, h, next, s); b.Needed && p.Once && r.Persistent && t.cursor[cell] == 0 {
		b.Needed, b.Reason = false, "without it the image would start in the layout that its first pass needs"
	}
	if t.judging && !r.doubt && !r.broken {
		t.judgeWritten(p, &b, h, s)
	}
	if b.From != b.To && !s.allowsTransition(b.Src) {
		b.Src = b.Src.Union(src)
	}
	t.finish(&b, s)
	return b
}

// idleDestination is for a barrier that no use follows in its layout. It keeps the chain to the next barrier.
func idleDestination(layout vk.ImageLayout, next touch) plan.Scope {
	if next.Use != nil && next.pass.barrier != nil {
		if stage := spelledOut(next.pass.barrier.src.Stage) & deviceStages; stage != 0 {
			return plan.Scope{Stage: stage}
		}
	}
	_, usual := layoutRules(layout)
	return usual
}

// completed takes the masks that are written, and derives the others so that they go with them.
func completed(written plan.Scope, hasStage, hasAccess bool, derived plan.Scope) plan.Scope {
	if !hasStage {
		written.Stage = derived.Stage | stagesFor(written.Access&^possibleAt(derived.Stage))
	}
	if !hasAccess {
		written.Access = derived.Access & possibleAt(written.Stage)
	}
	return written
}

func (t *tracker) explainWritten(b *plan.Barrier, h hazard, next touch, s *state) {
	usable := next.Use != nil && next.pass.barrier == nil && serves(b.To, next.Layout)
	switch {
	case usable && (b.To != s.layout || b.From == b.To && h.exists()):
		b.Needed, b.Reason = s.needsBarrier(next.Use), t.reason(b, h, next.pass)
	case usable && s.hazardOf(next.Use).exists():
		b.Needed, b.Reason = s.needsBarrier(next.Use), fmt.Sprintf("it discards the contents, and %s must wait for %s", t.nameOf(next.pass), t.culprit(h))
	case b.To != s.layout:
		b.Reason = "no pass uses the image in " + b.To.String()
	default:
		b.Reason = "the next use has no hazard without it"
	}
}

func (t *tracker) judgeWritten(p *pass, b *plan.Barrier, h hazard, s *state) {
	written := p.barrier
	switch {
	case written.from != vk.ImageLayoutUndefined && written.from != s.layout:
		found := t.errorf(written.source.From.Pos, diag.WrongLayout, "%s is in the layout %s here, not %s", b.View, s.layout, written.from)
		if found.Hintf("write from: %s, or leave from out and it is derived", s.layout); b.View.Resource.Image.Levels > 1 {
			found.Hint += "; mip: picks one level"
		}
	case b.From != b.To && !s.allowsTransition(b.Src):
		t.errorf(cmp.Or(written.source.SrcStage.Pos, written.source.SrcAccess.Pos, p.Pos), diag.WeakBarrier,
			"this barrier changes the layout of %s without waiting for %s, at %s", b.View, t.culprit(h), scopeText(h.src)).
			Hintf("write %s, or leave the masks out and they are derived", maskText("src", h.src))
	default:
		return
	}
	t.judged(b.View.Resource)
}

// judged keeps a fault from being reported again for the image's other levels, or in the next frame.
func (t *tracker) judged(r *plan.Resource) {
	if r.Image.Levels > 1 || r.Persistent || t.now != t.next {
		t.of[r].doubt = true
	}
}

// judgeMissing reports the barrier b that a use needs, if the scene should have had it.
func (t *tracker) judgeMissing(b *plan.Barrier, h hazard, p *pass, use *plan.Use, s *state) {
	if weak := s.latest; weak != nil && b.From == b.To && (weak.barrier.hasSource() || weak.barrier.hasDestination()) && p.Added == "" {
		t.reportWeak(weak, h, p, use, s)
		t.judged(b.View.Resource)
		return
	}
	if !t.plan.Manual {
		return
	}
	var found *diag.Diagnostic
	if b.From != b.To {
		found = t.errorf(use.Pos, diag.MissingBarrier, "%s is in the layout %s, but this %s needs it in %s", b.View, b.From, p.Kind, b.To)
	} else {
		found = t.errorf(use.Pos, diag.MissingBarrier, "%s of %s: this %s needs a barrier after %s", h.kind, b.View, p.Kind, t.culprit(h))
	}
	found.Hintf("add before this pass: - barrier: %s", barrierText(b, use))
	t.judged(b.View.Resource)
}

func (t *tracker) reportWeak(weak *pass, h hazard, p *pass, use *plan.Use, s *state) {
	source := weak.barrier.source
	at, masks := cmp.Or(source.DstStage.Pos, source.DstAccess.Pos), maskText("dst", use.Scope)
	if h.with.by != weak && weak.barrier.hasSource() && (h.with.ordered == 0 || at.Line == 0) {
		at, masks = cmp.Or(source.SrcStage.Pos, source.SrcAccess.Pos), maskText("src", h.src)
	}
	found := t.errorf(cmp.Or(at, weak.Pos), diag.WeakBarrier, "this barrier's masks miss a hazard on %s: %s, at %s, must wait for %s", use.View, p, scopeText(use.Scope), t.culprit(h))
	if h.with.by != weak && s.pending {
		found.Message += ", at " + scopeText(h.src)
	}
	found.Hintf("write %s, or leave the masks out and they are derived", masks)
}

func scopeText(scope plan.Scope) string {
	if scope.Access == 0 {
		return "the stage " + scope.Stage.String()
	}
	return fmt.Sprintf("the stage %s with %s", scope.Stage, scope.Access)
}

func maskText(side string, scope plan.Scope) string {
	list := func(names []string) string {
		if len(names) == 1 {
			return names[0]
		}
		return "[" + strings.Join(names, ", ") + "]"
	}
	text := side + "_stage: " + list(scope.Stage.Names())
	if scope.Access != 0 {
		text += ", " + side + "_access: " + list(scope.Access.Names())
	}
	return text
}

// barrierText writes a barrier as YAML to paste.
func barrierText(b *plan.Barrier, use *plan.Use) string {
	name := b.View.Resource.Name
	if strings.ContainsAny(name, " ,:#{}[]&*!|>'\"%@`") {
		name = strconv.Quote(name)
	}
	switch {
	case b.View.Resource.IsBuffer:
		return fmt.Sprintf("{buffer: %s}", name)
	case use.View.Levels < b.View.Resource.Image.Levels && !use.OwnBarriers:
		name += ", mip: " + strconv.Itoa(b.View.Level)
	case b.View.Resource.Image.Levels > 1: // its levels may be in several layouts
		return fmt.Sprintf("{image: %s, to: %s}", name, b.To)
	}
	return fmt.Sprintf("{image: %s, from: %s, to: %s}", name, b.From, b.To)
}
