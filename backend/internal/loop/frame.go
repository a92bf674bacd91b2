package loop

// One frame: acquire an image from each window, draw, and present them together.

import (
	"time"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/backend/internal/record"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// promptFrames is how many images in a row a lagging window must have ready before frames wait for it again.
// It is more than a swapchain usually has, so that a window which gives all of its own once a second still lags.
const promptFrames = 8

// present draws a frame and presents it on each window that gives an image. Without advance,
// it shows the stand-ins' last frame again, on the windows that are behind.
func (l *loop) present(advance bool) error {
	b := &l.builder
	if err := l.acquire(advance); err != nil || len(l.acquired) == 0 {
		return err
	}
	l.buffers = l.buffers[:0]
	waitStage := b.prepared.WaitStage()
	if advance {
		if err := l.nextFrame(); err != nil {
			return err
		}
	}
	l.presenter.Reset()
	for _, out := range l.acquired {
		if err := l.submit(out, waitStage); err != nil {
			return err
		}
		l.buffers = l.buffers[:0]
		l.presenter.Add(out.surface.Swapchain)
	}
	if advance {
		b.prepared.Submitted()
		l.ui.pictureStale = true
		for _, out := range b.outputs {
			out.behind = true
		}
	}
	l.presenter.Present(b.device)
	return l.judgePresent(advance)
}

// acquire fills l.acquired with the windows that give an image.
//
// The windows share one finite wait, so those that keep up show every frame together. One that misses it lags:
// it is then only asked whether it has an image, and the others no longer wait for it. If all lag, the one that lags least is waited for.
func (l *loop) acquire(advance bool) error {
	b := &l.builder
	leastLag := promptFrames
	l.acquired = l.acquired[:0]
	wanted := func(out *output) bool { return out.drawable() && (advance || out.behind) }
	for _, out := range b.outputs {
		if wanted(out) {
			leastLag = min(leastLag, out.lag)
		}
	}
	left := device.WaitSlice
	for _, out := range b.outputs {
		if !wanted(out) {
			continue
		}
		timeout := left
		if out.lag > leastLag {
			timeout = 0
		}
		index, ok, waited, err := out.surface.Swapchain.Acquire(timeout, b.options.GiveUp)
		left = max(left-waited, 0)
		if ok {
			out.index = index
			out.lag = max(out.lag-1, 0)
			l.acquired = append(l.acquired, out)
		} else if err == nil {
			out.lag = promptFrames
		} else if err := b.contain(out, err); err != nil {
			return err
		}
	}
	return nil
}

// nextFrame readies the plan's next frame. With one window it goes in l.buffers, to be submitted for that window's image.
// With several it is submitted here, since it draws only to stand-ins and waits for no window.
func (l *loop) nextFrame() (err error) {
	b := &l.builder
	image := l.acquired[0].index
	if b.slots != nil {
		image, err = b.slots.take(b.options.GiveUp)
		if err != nil {
			return err
		}
	}
	frame, err := b.prepared.Next(image, l.nextInputs())
	if err != nil {
		return err
	}
	if b.slots != nil {
		return b.slots.submit(frame, len(l.acquired) == len(b.outputs))
	}
	l.buffers = append(l.buffers, frame)
	return nil
}

// submit runs l.buffers, and then what else draws to the image that a window has acquired.
func (l *loop) submit(out *output, waitStage vk.PipelineStageFlags) error {
	if out.showStandIn != nil {
		l.buffers = append(l.buffers, out.showStandIn[out.index])
		waitStage = record.StandInWaitStage
	}
	if out == l.builder.main() {
		if commands, err := l.drawPanel(); err != nil {
			return err
		} else if commands != 0 {
			l.buffers = append(l.buffers, commands)
		}
	}
	return out.surface.Swapchain.Submit(l.buffers, waitStage)
}

// judgePresent lets each window's own result decide what becomes of it. The frame counts if any has shown it.
func (l *loop) judgePresent(advance bool) error {
	b := &l.builder
	for _, out := range l.acquired {
		err := out.surface.Swapchain.PresentError()
		if err == nil {
			out.behind = false
			if advance {
				l.shown++
				advance = false
			}
			err = out.surface.Presented(l.clock.last, b.graph.Scene().Swapchain.OnSuboptimal == "ignore")
		}
		if err := b.contain(out, err); err != nil {
			return err
		}
	}
	return nil
}

// waitForWindows returns how long to wait for events while no window can be drawn to.
func (l *loop) waitForWindows() time.Duration {
	wait := minimisedWait
	for _, out := range l.builder.outputs {
		if !out.ended() && !out.minimised {
			wait = min(wait, max(time.Until(out.retryAt), 0))
		}
	}
	return wait
}
