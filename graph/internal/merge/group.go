package merge

// The draws of one render pass, and whether another can join them.

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
)

// maxSubpasses bounds a render pass, since each attachment is listed again in every subpass that preserves it.
const maxSubpasses = 16

type group struct {
	merger   *merger
	first    *plan.Step
	subpass  int
	targets  targets                      // of that subpass
	lastUses map[*plan.Resource][]lastUse // one for each view
	counted  map[word]bool                // what the draws' queries write after the render pass
}

type lastUse struct {
	use     *plan.Use
	by      *plan.Pass
	subpass int
}

// word is four bytes of a buffer.
type word struct {
	buffer *plan.Resource
	offset uint64
}

func countedWords(draw *plan.Draw) (words []word) {
	if draw.Counters == nil {
		return nil
	}
	for _, target := range draw.Counters.Targets {
		for offset := target.Offset; offset < target.Offset+target.Size; offset += 4 {
			words = append(words, word{target.View.Resource, offset})
		}
	}
	return words
}

func newGroup(m *merger) *group {
	return &group{merger: m, lastUses: map[*plan.Resource][]lastUse{}, counted: map[word]bool{}}
}

func (g *group) add(step *plan.Step) {
	draw := step.Pass.Draw()
	switch {
	case g.first == nil:
		g.first = step
	case !g.fitsSubpass(step):
		g.subpass++
		g.targets = targets{}
	}
	g.targets.include(draw)
	for _, w := range countedWords(draw) {
		g.counted[w] = true
	}
	step.SharesRenderPass = step != g.first
	step.Subpass = g.subpass
	for i := range step.Uses {
		view := step.Uses[i].View
		others := slices.DeleteFunc(g.lastUses[view.Resource], func(last lastUse) bool { return last.use.View == view })
		g.lastUses[view.Resource] = append(others, lastUse{&step.Uses[i], step.Pass, g.subpass})
	}
}

// overlaps yields each use of the step with each of the group's that it overlaps.
func (g *group) overlaps(step *plan.Step) func(yield func(lastUse, *plan.Use) bool) {
	return func(yield func(lastUse, *plan.Use) bool) {
		for i := range step.Uses {
			use := &step.Uses[i]
			for _, earlier := range g.lastUses[use.View.Resource] {
				if earlier.use.View.Overlaps(use.View) && !yield(earlier, use) {
					return
				}
			}
		}
	}
}

// fitsSubpass reports whether a draw can be in the group's last subpass, where each attachment has one layout.
func (g *group) fitsSubpass(step *plan.Step) bool {
	for earlier, use := range g.overlaps(step) {
		if earlier.subpass == g.subpass && earlier.use.Layout != use.Layout {
			return false
		}
	}
	return g.targets.suit(step.Pass.Draw())
}

// whyNot returns why a draw cannot join the group, or "" if it can.
func (g *group) whyNot(step *plan.Step) string {
	first, draw := g.first.Pass.Draw(), step.Pass.Draw()
	name := quoted(step.Pass)
	if draw.Extent != first.Extent {
		return fmt.Sprintf("%s draws at %s, not %s", name, plan.PixelSize(draw.Extent), plan.PixelSize(first.Extent))
	}
	if draw.Layers != first.Layers || draw.Views != first.Views {
		return name + " draws to another number of layers or views"
	}
	subpass := g.subpass
	if !g.fitsSubpass(step) {
		subpass++
	}
	for earlier, use := range g.overlaps(step) {
		if !g.needsNoBarrier(earlier, lastUse{use, step.Pass, subpass}) {
			return conflict(earlier, use, name)
		}
	}
	for _, w := range countedWords(draw) {
		if g.counted[w] {
			return fmt.Sprintf("%s counts into the same bytes of %s as an earlier draw", name, w.buffer.Name)
		}
	}
	switch {
	case subpass == maxSubpasses:
		return fmt.Sprintf("it has %d subpasses, which is vkrun's limit", maxSubpasses)
	case subpass > 0 && (resolvesDepth(draw.Depth) || resolvesDepth(g.targets.depth)):
		// The validation layers do not follow the target from subpass to subpass, and SwiftShader leaves it unwritten.
		return "a render pass that resolves depth has one subpass"
	case subpass > 0 && g.merger.options.Quirks.SplitsViews(draw):
		return "this device runs it once for each view, which allows one subpass"
	}
	return ""
}

func resolvesDepth(depth *plan.Attachment) bool { return depth != nil && depth.Resolve.Resource != nil }

// needsNoBarrier reports whether two uses that overlap can be in one render pass.
func (g *group) needsNoBarrier(earlier, later lastUse) bool {
	a, b := earlier.use, later.use
	switch {
	case a.IsQueryResult && b.IsQueryResult: // whyNot compares their bytes
		return true
	case a.IsPixelLocal() && b.IsPixelLocal():
		return a.View == b.View && !g.isResolvedLate(later)
	case a.Writes || b.Writes || a.Layout != b.Layout:
		return false
	case a.Attachment || b.Attachment: // it is sampled too, which no dependency by region could order
		return a.View == b.View && a.Scope == b.Scope && earlier.subpass == later.subpass
	}
	return a.View == b.View || !g.merger.managed[a.View.Resource]
}

func (g *group) isResolvedLate(target lastUse) bool {
	return slices.ContainsFunc(target.by.Draw().Colors, func(color plan.Attachment) bool {
		return color.Resolve == target.use.View && g.merger.options.Quirks.ResolvesLate(color)
	})
}

func conflict(earlier lastUse, use *plan.Use, name string) string {
	switch {
	case earlier.use.IsQueryResult:
		return fmt.Sprintf("%s %s %s, which gets a count of %s only after the render pass", name, verb(use), use.View, quoted(earlier.by))
	case earlier.use.Writes:
		return fmt.Sprintf("%s %s %s, which %s writes", name, verb(use), use.View, quoted(earlier.by))
	case use.Writes:
		return fmt.Sprintf("%s writes %s, which %s reads", name, use.View, quoted(earlier.by))
	}
	return fmt.Sprintf("%s reads %s in another way than %s, which takes a barrier", name, use.View, quoted(earlier.by))
}

func verb(use *plan.Use) string {
	if use.Writes && use.Attachment {
		return "draws to"
	}
	if use.Writes {
		return "writes"
	}
	return "reads"
}

func (g *group) noteStores(stored map[*plan.Resource]bool) {
	for image, uses := range g.lastUses {
		for _, last := range uses {
			if last.use.Attachment {
				stored[image] = stored[image] || last.use.Store
			}
		}
	}
}

// targets is the attachments of a subpass.
type targets struct {
	colors  []plan.Attachment
	depth   *plan.Attachment
	inputs  []plan.View
	samples int
}

func (t *targets) include(draw *plan.Draw) {
	t.colors = draw.Colors
	t.inputs = draw.Inputs
	t.samples = draw.Samples
	if draw.Depth != nil {
		t.depth = draw.Depth
	}
}

// suit reports whether a draw has those targets. Depth may be missing on either side, since a pipeline can turn its tests off.
func (t *targets) suit(draw *plan.Draw) bool {
	if !slices.EqualFunc(t.colors, draw.Colors, continues) || !slices.Equal(t.inputs, draw.Inputs) || t.samples != draw.Samples {
		return false
	}
	return t.depth == nil || draw.Depth == nil || continues(*t.depth, *draw.Depth)
}

// continues reports whether a later draw has the same target. A subpass resolves at its end, so a resolve must go on too.
func continues(earlier, later plan.Attachment) bool {
	return earlier.View == later.View && (earlier.Resolve.Resource == nil || earlier.Resolve == later.Resolve)
}
