package barrier

// Reports the barriers that a scene gets wrong or leaves out, each with the text that would mend it.

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

type checker struct {
	log      *diag.Log
	manual   bool
	silenced map[*plan.Resource]bool // a further finding about these would echo an earlier one
}

// covers reports whether the resource is being checked. The checker is nil while deriving.
func (c *checker) covers(r *plan.Resource) bool { return c != nil && !c.silenced[r] }

// wrong reports a written barrier whose old layout or source scope is wrong, and says whether it did.
func (c *checker) wrong(n narrator, pass *plan.Pass, b *plan.Barrier, h hazard, s *state) bool {
	switch written, view := pass.Barrier(), b.View.FirstLevel(); {
	case written.From != vk.ImageLayoutUndefined && written.From != s.layout:
		found := c.log.Errorf(written.FromPos, diag.WrongLayout, "%s is in the layout %s here, not %s", view, s.layout, written.From)
		found.Hintf("write from: %s, or leave from out and it is derived", s.layout)
		if view.Resource.Image.Levels > 1 {
			found.Hint += "; mip: picks one level"
		}
		if view.Resource.Image.Layers > 1 {
			found.Hint += "; layer: picks one layer"
		}
	case b.From != b.To && !s.allowsTransition(b.Src):
		c.log.Errorf(cmp.Or(written.Src.StagePos, written.Src.AccessPos, pass.Pos), diag.WeakBarrier,
			"this barrier changes the layout of %s without waiting for %s, at %s", view, n.earlierPhrase(h), scopeText(h.src)).
			Hintf("write %s, or leave the masks out and they are derived", maskText("src", h.src))
	default:
		return false
	}
	return true
}

// missing reports the barrier that a use needs, if the scene should have had it, and says whether it did.
func (c *checker) missing(n narrator, b *plan.Barrier, h hazard, next event, s *state) bool {
	if weak := s.lastBarrier; weak != nil && b.From == b.To && weak.Barrier().HasMasks() && next.pass.Added == "" {
		c.tooWeak(n, weak, h, next, s)
		return true
	}
	if !c.manual {
		return false
	}
	var found *diag.Diagnostic
	if view := b.View.FirstLevel(); b.From != b.To {
		found = c.log.Errorf(next.use.Pos, diag.MissingBarrier, "%s is in the layout %s, but this %s needs it in %s",
			view, b.From, next.pass.Kind, b.To)
	} else {
		found = c.log.Errorf(next.use.Pos, diag.MissingBarrier, "%s of %s: this %s needs a barrier after %s",
			h.kind, view, next.pass.Kind, n.earlierPhrase(h))
	}
	barrier := "barrier: " + barrierText(b, next.use)
	found.Hintf("add before this pass: - %s", barrier)
	isNamedAsWritten := next.use.Pos.Via == nil // and not by a swap
	if edit, ok := c.log.InsertPass(next.pass.Pos, barrier); ok && isNamedAsWritten {
		found.Offer("Add the barrier", edit)
	}
	return true
}

// tooWeak reports a written barrier whose masks leave a hazard, at the side that is to blame.
func (c *checker) tooWeak(n narrator, weak *plan.Pass, h hazard, next event, s *state) {
	written := weak.Barrier()
	at := cmp.Or(written.Dst.StagePos, written.Dst.AccessPos)
	right := maskText("dst", next.use.Scope)
	if h.with.by != weak && written.Src.Written() && (h.with.chain == 0 || at.Line == 0) {
		at = cmp.Or(written.Src.StagePos, written.Src.AccessPos)
		right = maskText("src", h.src)
	}
	found := c.log.Errorf(cmp.Or(at, weak.Pos), diag.WeakBarrier, "this barrier's masks miss a hazard on %s: %s, at %s, must wait for %s",
		next.use.View, next.pass, scopeText(next.use.Scope), n.earlierPhrase(h))
	if h.with.by != weak && s.hasWrite {
		found.Message += ", at " + scopeText(h.src)
	}
	found.Hintf("write %s, or leave the masks out and they are derived", right)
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

// barrierText writes a barrier as a scene would, to be pasted.
func barrierText(b *plan.Barrier, use *plan.Use) string {
	r := b.View.Resource
	name := r.Name
	if strings.ContainsAny(name, " ,:#{}[]&*!|>'\"%@`") {
		name = strconv.Quote(name)
	}
	if b.View.Layers < r.Image.Layers && use.View.Layers == 1 {
		name += ", layer: " + strconv.Itoa(b.View.Layer)
	}
	switch {
	case r.IsStructure():
		return fmt.Sprintf("{acceleration_structure: %s}", name)
	case r.IsBuffer():
		return fmt.Sprintf("{buffer: %s}", name)
	case use.View.Levels < r.Image.Levels && !use.OwnBarriers:
		name += ", mip: " + strconv.Itoa(b.View.Level)
	}
	if r.Image.Levels > 1 && (use.View.Levels == r.Image.Levels || use.OwnBarriers) || use.View.Layers > 1 { // its parts may be in several layouts
		return fmt.Sprintf("{image: %s, to: %s}", name, b.To)
	}
	return fmt.Sprintf("{image: %s, from: %s, to: %s}", name, b.From, b.To)
}
