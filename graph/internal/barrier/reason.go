package barrier

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

// narrator says why a barrier is there.
type narrator struct {
	frame int
	// byLine names passes by their lines, for an error. A plan has their labels, which are the same however the file is laid out.
	byLine bool
}

func (n narrator) pass(p *plan.Pass) string {
	if n.byLine {
		return p.String()
	}
	return `"` + p.StableLabel() + `"`
}

// earlier names the access that a hazard is with.
func (n narrator) earlier(h hazard) string {
	if h.with.by == nil {
		return "the acquire"
	}
	what := "the write by "
	if h.kind == writeAfterRead {
		what = "the read by "
	} else if h.with.scope.Access == 0 {
		what = "the layout change of "
	}
	if h.with.frame < n.frame {
		return what + n.pass(h.with.by) + " in the frame before"
	}
	return what + n.pass(h.with.by)
}

// earlierPhrase is earlier for a finding, which gets the place of that access too.
func (n narrator) earlierPhrase(h hazard) diag.Phrase {
	phrase := diag.Phrase{Text: n.earlier(h)}
	if h.with.by != nil {
		phrase.Speaks = diag.Related{Pos: h.with.by.Pos, Message: phrase.Text}
	}
	return phrase
}

func (n narrator) reason(b *plan.Barrier, h hazard, next *plan.Pass) string {
	switch {
	case b.From == b.To:
		return string(h.kind) + ": " + n.pass(next) + " must wait for " + n.earlier(h)
	case h.exists():
		return n.pass(next) + " needs the layout " + b.To.String() + ", and the change must wait for " + n.earlier(h)
	}
	return n.pass(next) + " needs the layout " + b.To.String()
}

// purpose says whether the next event needs a written barrier, and why or why not. The state is the one before the barrier.
func (n narrator) purpose(b *plan.Barrier, h hazard, next event, s *state) (needed bool, reason string) {
	switch used := next.worksIn(b.To); {
	case used && (b.To != s.layout || b.From == b.To && h.exists()):
		return s.needsBarrier(next.use), n.reason(b, h, next.pass)
	case used && s.hazardOf(next.use).exists():
		return s.needsBarrier(next.use), fmt.Sprintf("it discards the contents, and %s must wait for %s", n.pass(next.pass), n.earlier(h))
	case b.To != s.layout:
		return false, "no pass uses the image in " + b.To.String()
	}
	return false, "the next use has no hazard without it"
}
