package expect

// Runs a scene's frames, and checks each expectation at its point.

import (
	"maps"
	"slices"

	"github.com/vkrun/vkrun/internal/plan"
)

// Renderer runs a plan's frames, as backend.Renderer does.
type Renderer[R Reader] interface {
	Plan() *plan.Plan
	Step() error
	StepInParts(stopsAfter func(*plan.Step) bool, look func(step int, reader R) error) error
	AfterFrame() R
}

// byPass has the expectations of one frame. Those for its end are under nil.
type byPass map[*plan.Pass][]*plan.Expectation

// Frames runs up to the last frame that has an expectation, and at least one.
func Frames[R Reader](renderer Renderer[R], checker *Checker) error {
	frames := map[int]byPass{0: {}}
	for i := range renderer.Plan().Expect {
		e := &renderer.Plan().Expect[i]
		if frames[e.Frame] == nil {
			frames[e.Frame] = byPass{}
		}
		frames[e.Frame][e.After] = append(frames[e.Frame][e.After], e)
	}
	for frame := range slices.Max(slices.Collect(maps.Keys(frames))) + 1 {
		if err := checkFrame(renderer, checker, frame, frames[frame]); err != nil {
			return err
		}
	}
	return nil
}

func checkFrame[R Reader](renderer Renderer[R], checker *Checker, frame int, expected byPass) (err error) {
	steps := renderer.Plan().Frame(frame).Steps
	if _, atEnd := expected[nil]; len(expected) == 0 || len(expected) == 1 && atEnd {
		err = renderer.Step()
	} else {
		err = renderer.StepInParts(func(step *plan.Step) bool { return expected[step.Pass] != nil },
			func(i int, reader R) error { return checker.check(expected[steps[i].Pass], reader) })
	}
	if err != nil {
		return err
	}
	return checker.check(expected[nil], renderer.AfterFrame())
}
