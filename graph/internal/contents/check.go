package contents

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
)

type checker struct {
	log      *diag.Log
	silenced map[*plan.Resource]bool // a further finding about these would echo an earlier one
}

// unwritten is a need of contents that are not there.
type unwritten struct {
	view        plan.View
	at          diag.Pos
	verb        string // what is done with the view: "read", "presented"
	discardedBy *plan.WrittenBarrier

	onlyInLaterFrames bool // the first frame has them, from a once pass
	startIsWritten    bool // the image's first level has contents
}

func (c *checker) report(u unwritten) {
	r := u.view.Resource
	if c.silenced[r] {
		return
	}
	c.silenced[r] = true
	if u.discardedBy != nil {
		c.log.Errorf(u.discardedBy.FromPos, diag.Discarded, "from: undefined discards the contents of %s, which are then %s on line %d",
			u.view, u.verb, u.at.Line).
			Relate(u.at, "the contents are "+u.verb+" here").
			Hintf("write the layout that the image is in, or leave from out and it is derived")
		return
	}
	found := c.log.Errorf(u.at, diag.ReadBeforeWrite, "%s is %s before any pass writes it", u.view, u.verb)
	switch {
	case u.onlyInLaterFrames:
		found.Message = u.view.String() + " is " + u.verb + " in every frame, but written only once, and its contents last one frame"
		found.Hintf("remove once, or write to an image with persistent: true")
	case u.view.Level > 0 && u.startIsWritten:
		found.Hintf("fill its levels first: mipmaps: {image: %s}", r.Name)
	case u.view.Layer > 0 && u.startIsWritten:
		found.Hintf("write its other layers too, or name a written one with layer:")
	case r.HistoryPair != nil:
		found.Hintf("the last frame's contents are %s.previous", r.Name)
	case r.IsExtraWindow:
		found.Hintf("present shows every window: write it first, as in blit: {from: IMAGE, to: %s}, or remove it from windows", r.Name)
	case r.IsSwapchain:
		found.Hintf("clear it, draw to it or blit to it first")
	default:
		found.Hintf("write it in an earlier pass, or give it persistent: true to keep it between frames")
	}
}
