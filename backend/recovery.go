package backend

// What the loop does about each way in which presenting can fail.

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/internal/vk/api"
)

// Why the swapchain is made again.
const (
	causeStart       = "start"
	causeOutOfDate   = "out of date"
	causeSuboptimal  = "suboptimal"
	causeResized     = "resized"
	causeSurfaceLost = "surface lost"
	causeDeviceLost  = "device lost"
	causeReloaded    = "reloaded"
)

const (
	// failuresAllowed bounds the recreations in a row that show no frame, while the window keeps its size.
	failuresAllowed = 32
	lossesAllowed   = 2 // within lossPeriod
	lossPeriod      = time.Minute
	// framesToTell is how late a driver may learn from the window system that a swapchain is suboptimal.
	framesToTell = 3
	// surfaceCheckPeriod is how often a surface that is always suboptimal is asked whether it has changed.
	surfaceCheckPeriod = 500 * time.Millisecond
)

type recovery struct {
	stale    string // the cause, if there must be a new build
	counted  *swapchain
	failures int
	failedAt vk.Extent2D
	losses   []time.Time

	// doubts is how many optimal frames a swapchain that replaced a suboptimal one has still to show.
	// Until it has, it is kept even if it is suboptimal too.
	doubts       int
	nextCheck    time.Time
	capabilities vk.SurfaceCapabilitiesKHR
}

func (l *loop) rebuilt() {
	if l.swapchain != l.counted {
		if l.stats != nil && l.counted != nil {
			l.stats.Recreated(l.stale)
		}
		if l.counted, l.doubts = l.swapchain, 0; l.stale == causeSuboptimal {
			l.doubts = framesToTell
		}
	}
	if l.previous != nil {
		l.library.sweep()
		l.instance.messages.printf("reloaded %s", l.graph.Scene().File)
	}
	l.stale, l.previous = "", nil
}

// presented takes note of a frame that was shown.
func (l *loop) presented(suboptimal bool) error {
	l.failures = 0
	switch {
	case !suboptimal:
		l.doubts = max(l.doubts-1, 0)
	case l.graph.Scene().Swapchain.OnSuboptimal == "ignore":
	case l.doubts == 0:
		l.stale = causeSuboptimal
	case l.last.After(l.nextCheck):
		l.nextCheck = l.last.Add(surfaceCheckPeriod)
		if err := l.instance.surfaceCapabilities(l.device.adapter, l.surface, &l.capabilities); err != nil {
			return err
		}
		if l.capabilities != l.offered {
			l.stale = causeSuboptimal
		}
	}
	return nil
}

// causeOf says what a failure, which may be nil, calls for. It is "" if nothing can mend it.
func causeOf(failure *api.Error) string {
	switch {
	case failure == nil:
	case failure.Result == vk.ErrorDeviceLost:
		return causeDeviceLost
	case failure.Result == vk.ErrorSurfaceLostKHR:
		return causeSurfaceLost
	case failure.Result == vk.ErrorOutOfDateKHR, failure.Result == vk.ErrorFullScreenExclusiveModeLostEXT:
		return causeOutOfDate
	case failure.Call == "vkCreateSwapchainKHR" && (failure.Result == vk.ErrorInitializationFailed || failure.Result == vk.ErrorValidationFailedEXT):
		return causeResized // between the query and the creation
	}
	return ""
}

// recover prepares the next build, or returns the error if the run cannot go on.
func (l *loop) recover(err error) error {
	failure, _ := errors.AsType[*api.Error](err)
	cause := causeOf(failure)
	switch cause {
	case "":
		return err
	case causeDeviceLost:
		return l.recoverDevice(err)
	case causeSurfaceLost:
		l.pauseReload() // the new surface may need a new device
		if err := l.dropSurface(); err != nil {
			return l.recover(err)
		}
	}
	l.stale = cause
	if l.size != l.failedAt {
		l.failures, l.failedAt = 0, l.size
	}
	if l.failures++; l.failures > failuresAllowed {
		return fmt.Errorf("no frame could be shown on %d swapchains in a row: %w", failuresAllowed, err)
	}
	l.poll(time.Duration(l.failures-1) * time.Millisecond)
	return nil
}

func (l *loop) recoverDevice(err error) error {
	now := time.Now()
	l.losses = append(slices.DeleteFunc(l.losses, func(at time.Time) bool { return now.Sub(at) > lossPeriod }), now)
	if len(l.losses) > lossesAllowed {
		return fmt.Errorf("for the third time within a minute, %w", explainLoss(err))
	}
	l.instance.messages.warnf("the device was lost (%v); starting again from the first frame", err)
	l.restart(causeDeviceLost)
	return nil
}

// restart drops the device, and with it all that persisted, so frame counts from 0 again.
func (l *loop) restart(cause string) {
	l.pauseReload()
	l.dropDevice()
	l.stale, l.frame = cause, 0
}
