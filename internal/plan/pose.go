package plan

import (
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/content/expression"
)

// Pose fills a buffer with the joint matrices and the morph weights of an animation, which loops.
// The host works them out before the frame, in mapped memory of that frame's own, and the command copies them from there.
type Pose struct {
	Rig    *rig.Rig
	Time   *expression.Program // in seconds
	Buffer *Resource
}

func (w *Pose) Record(r Recorder)             { r.Pose(w) }
func (*Pose) Calls() (*Program, []*Arguments) { return nil, nil }
func (*Pose) isWork()                         {}
