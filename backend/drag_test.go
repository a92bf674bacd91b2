package backend

import (
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/spec"
)

// dragged is a window whose polls block as Win32's do during a drag, once that has begun.
type dragged struct {
	rig      *rig
	draw     func()
	dragging bool
	frames   int // that were presented during the drag
}

func (d *dragged) Show(settings spec.Window) { d.rig.Show(settings) }

func (d *dragged) Surface(instance uintptr) (uint64, error) { return d.rig.Surface(instance) }

func (d *dragged) WhileBlocked(draw func()) { d.draw = draw }

func (d *dragged) Poll(wait time.Duration) Input {
	if before := d.rig.counts.presents; !d.dragging && before >= 10 {
		d.dragging = true
		for range 5 {
			d.draw()
		}
		d.frames = d.rig.counts.presents - before
	}
	return d.rig.Poll(wait)
}

func TestFramesGoOnWhileAPollIsBlocked(t *testing.T) {
	r := newRig(t, countingScene)
	window := &dragged{rig: r}
	if err := r.instance.Run(t.Context(), r.graph, window, RunOptions{Frames: 20}); err != nil || window.frames != 5 || r.counts.presents != 20 {
		t.Errorf("%d frames during the drag, of %d; %v", window.frames, r.counts.presents, err)
	}
}

// A drag that began in a poll inside a frame could draw nothing.
func TestASlowFrameIsNotInterruptedByPolls(t *testing.T) {
	const frames = 20
	r, waits, polls := newRig(t, steelScene), 0, 0
	r.script = func(*Input) { polls++ }
	r.wrap = func(d *api.Device) {
		real := d.WaitForFences
		d.WaitForFences = func(device vk.Device, n uint32, fences *vk.Fence, all vk.Bool32, timeout uint64) vk.Result {
			if waits++; waits%4 != 0 {
				return vk.Timeout
			}
			return real(device, n, fences, all, timeout)
		}
	}
	if r.mustRun(RunOptions{Frames: frames}); waits < 3*frames || polls > 2*frames {
		t.Errorf("%d polls and %d waits in %d frames", polls, waits, frames)
	}
}
