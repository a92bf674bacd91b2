package contents

import "github.com/vkrun/vkrun/internal/plan"

// MeasureLives sets each resource's First and Last, out of that many passes in the scene.
// One that must not share memory lives through the whole frame, as all do with noAliasing.
func MeasureLives(frame Frame, passes int, noAliasing bool) {
	end := passes - 1
	parts := frame.partition()
	for _, r := range frame.Resources {
		r.First = end
		r.Last = 0
	}
	usedEveryFrame := make([]bool, parts.Len())
	ownMemory := map[*plan.Resource]bool{}
	for _, pass := range frame.Passes {
		barrier := pass.Barrier()
		for _, use := range pass.Uses {
			r := use.View.Resource
			startsLife := barrier != nil && barrier.Discards()
			for part := range parts.Parts(use.View) {
				startsLife = startsLife || !usedEveryFrame[part]
				usedEveryFrame[part] = usedEveryFrame[part] || !pass.Once
			}
			// An image's first barrier must wait for the last user of its memory, which written masks would not.
			if startsLife && barrier != nil && barrier.HasMasks() {
				ownMemory[r] = true
			}
			r.First, r.Last = min(r.First, pass.Number), max(r.Last, pass.Number)
		}
	}
	for _, r := range frame.Resources {
		if r.Persistent || ownMemory[r] || noAliasing {
			r.First, r.Last = 0, end
		} else if r.ReadBack || r.Last < r.First {
			r.Last = end
		}
	}
}
