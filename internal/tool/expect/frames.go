package expect

// Runs a scene's frames, and checks each expectation at its point.

import (
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Renderer runs a plan's frames, as backend.Renderer does. The scene's input may change its plan from one frame to the next.
type Renderer[R Reader] interface {
	Plan() *plan.Plan
	NextSteps() ([]plan.Step, error)
	Step() error
	StepInParts(stopsAfter func(*plan.Step) bool, look func(step int, reader R) error) error
	AfterFrame() R
}

// byPass has the expectations of one frame. Those for its end are under nil.
type byPass map[*plan.Pass][]*plan.Expectation

// schedule finds the expectations of a frame in whichever plan runs it.
type schedule struct {
	plan   *plan.Plan
	frames map[int]byPass
	last   int
}

func (s *schedule) at(p *plan.Plan, frame int) byPass {
	if p != s.plan {
		s.plan = p
		s.frames = map[int]byPass{}
		for i := range p.Expect {
			e := &p.Expect[i]
			s.last = max(s.last, e.Frame)
			if s.frames[e.Frame] == nil {
				s.frames[e.Frame] = byPass{}
			}
			s.frames[e.Frame][e.After] = append(s.frames[e.Frame][e.After], e)
		}
	}
	return s.frames[frame]
}

// Frames runs up to the last frame that has an expectation, and at least one. Without any, it runs to the end of the scene's input.
func Frames[R Reader](renderer Renderer[R], checker *Checker, scene *spec.Scene) error {
	s := &schedule{}
	for i := range scene.Expect {
		s.last = max(s.last, scene.Expect[i].Frame)
	}
	if len(scene.Expect) == 0 && len(scene.Input) > 0 {
		s.last = scene.Input[len(scene.Input)-1].Frame
	}
	for frame := 0; frame <= s.last; frame++ {
		if err := checkFrame(renderer, checker, s, frame); err != nil {
			return err
		}
	}
	return nil
}

func checkFrame[R Reader](renderer Renderer[R], checker *Checker, s *schedule, frame int) error {
	steps, err := renderer.NextSteps()
	if err != nil {
		return err
	}
	expected := s.at(renderer.Plan(), frame)
	if _, atEnd := expected[nil]; len(expected) == 0 || len(expected) == 1 && atEnd {
		err = renderer.Step()
	} else {
		err = renderer.StepInParts(func(step *plan.Step) bool { return expected[step.Pass] != nil },
			func(i int, reader R) error { return checker.check(expected[steps[i].Pass], reader) })
	}
	if err != nil {
		return err
	}
	return checker.check(s.at(renderer.Plan(), frame)[nil], renderer.AfterFrame())
}
