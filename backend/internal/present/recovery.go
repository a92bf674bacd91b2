package present

// When a surface becomes stale, and when to stop trying.

import (
	"errors"
	"fmt"
	"time"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// Cause is why a surface is stale, in the words of --stats.
type Cause string

// The causes. CauseReloaded is the only one that keeps a swapchain whose settings still fit.
const (
	causeStart       Cause = "start"
	causeOutOfDate   Cause = "out of date"
	causeSuboptimal  Cause = "suboptimal"
	causeResized     Cause = "resized"
	CauseSurfaceLost Cause = "surface lost"
	CauseDeviceLost  Cause = "device lost"
	CauseReloaded    Cause = "reloaded"
)

const (
	// failuresAllowed bounds the recreations in a row that show no frame, while the window keeps its size.
	failuresAllowed = 32
	// trialFrames covers how late a driver may learn from the window system that a swapchain is suboptimal.
	trialFrames = 3
	// checkPeriod is how often a surface that is always suboptimal is asked whether it has changed.
	checkPeriod = 500 * time.Millisecond
)

type recovery struct {
	stale    Cause
	counted  *Swapchain // the last one that Rebuilt saw
	failures int
	failedAt vk.Extent2D

	// Some surfaces are suboptimal with any swapchain. So one that replaces a suboptimal one is on trial until it has
	// shown trialFrames optimal frames. On trial, it is replaced only if the surface's capabilities change.
	trialLeft    int
	nextCheck    time.Time
	capabilities vk.SurfaceCapabilitiesKHR // a field, so that the check allocates nothing
}

// Stale returns why the surface must be built again before the next frame, or "".
func (s *Surface) Stale() Cause { return s.recovery.stale }

// MarkStale asks for the surface to be built again.
func (s *Surface) MarkStale(cause Cause) { s.recovery.stale = cause }

// Rebuilt notes that the caller is ready to draw to the swapchain, so that the surface is no longer stale.
func (s *Surface) Rebuilt() {
	r := &s.recovery
	if s.Swapchain != r.counted {
		if s.stats != nil && r.counted != nil {
			s.stats.Recreated(string(r.stale))
		}
		r.counted = s.Swapchain
		r.trialLeft = 0
		if r.stale == causeSuboptimal {
			r.trialLeft = trialFrames
		}
	}
	r.stale = ""
}

// Presented notes a frame that was shown at that time. SUBOPTIMAL is a success, so the frame is finished before the swapchain is replaced.
func (s *Surface) Presented(now time.Time, ignoreSuboptimal bool) error {
	r := &s.recovery
	r.failures = 0
	switch {
	case !s.Swapchain.suboptimal:
		r.trialLeft = max(r.trialLeft-1, 0)
	case ignoreSuboptimal:
	case r.trialLeft == 0:
		r.stale = causeSuboptimal
	case now.After(r.nextCheck):
		r.nextCheck = now.Add(checkPeriod)
		if err := queryCapabilities(s.Swapchain.device.Physical, s.Handle, &r.capabilities); err != nil {
			return err
		}
		if r.capabilities != s.offered {
			r.stale = causeSuboptimal
		}
	}
	return nil
}

// CauseOf returns the cause that an error stands for, or "" if building again cannot mend it.
func CauseOf(err error) Cause {
	switch failure, ok := errors.AsType[*api.Error](err); {
	case !ok:
	case failure.Result == vk.ErrorDeviceLost:
		return CauseDeviceLost
	case failure.Result == vk.ErrorSurfaceLostKHR:
		return CauseSurfaceLost
	case failure.Result == vk.ErrorOutOfDateKHR, failure.Result == vk.ErrorFullScreenExclusiveModeLostEXT:
		return causeOutOfDate
	case failure.Call == "vkCreateSwapchainKHR" && (failure.Result == vk.ErrorInitializationFailed || failure.Result == vk.ErrorValidationFailedEXT):
		return causeResized // between the query and the creation
	}
	return ""
}

// Failed marks the surface stale after an error that has a cause, and returns how long to wait before the next try.
// It returns an error if too many tries in a row have shown no frame.
func (s *Surface) Failed(err error) (time.Duration, error) {
	r := &s.recovery
	r.stale = CauseOf(err)
	if s.size != r.failedAt {
		r.failures = 0
		r.failedAt = s.size
	}
	r.failures++
	if r.failures > failuresAllowed {
		return 0, fmt.Errorf("no frame could be shown on %d swapchains in a row: %w", failuresAllowed, err)
	}
	return time.Duration(r.failures-1) * time.Millisecond, nil
}
