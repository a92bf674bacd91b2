package backend

import (
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/expression"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/stats"
	"github.com/vkrun/vkrun/internal/vk"
)

// stage is a plan made ready to run: its resources, and its frames recorded for each slot.
// A slot is one of the target's images, with its own uniforms.
type stage struct {
	*commandPool
	plan     *plan.Plan
	library  *library
	store    *store
	uniforms *uniforms
	images   []*object // what the plan calls swapchain, by slot
	timer    *timer    // nil unless passes are timed
	made     cleanup

	parts           *library // framebuffers and descriptor sets, which go with the resources
	descriptorPools map[vk.DescriptorSetLayout]*descriptorPool
	recordings      []*recording // by frame of the plan, then slot, then parity
	parities        int          // 2 with history images, which swap after each frame
	ran             int          // frames
	rewind          bool         // the next stage is to run the last frame again
	inputs          expression.Inputs
	readBuffer      *object
	readMemory      cleanup
}

type recording struct {
	buffer vk.CommandBuffer
	// again holds the commands if they must be recorded for each frame.
	again []command
	times []*stats.Pass // by step
}

// stageOptions is what a stage takes from the run that it is part of.
type stageOptions struct {
	library *library
	giveUp  func() bool
	stats   *stats.Run
}

// newStage makes a stage that has not begun. It takes over what it can from the old one, which may be nil, and must be idle.
func newStage(options stageOptions, p *plan.Plan, images []*object, old *stage) (s *stage, begin func() error, err error) {
	d := options.library.device
	s = &stage{plan: p, library: options.library, images: images, parities: 1, descriptorPools: map[vk.DescriptorSetLayout]*descriptorPool{}}
	defer func(made *cleanup) {
		if err != nil {
			d.takeApart(made.release)
		}
	}(&s.made)
	oldStore := old.handOver()
	var upload *upload
	if s.store, upload, err = d.newStore(&s.made, p, oldStore); err != nil {
		return nil, nil, err
	}
	if s.uniforms, err = newUniforms(p, len(images), s.store, oldStore); err != nil {
		return nil, nil, err
	}
	s.parts = d.newLibrary(&s.made)
	s.made.add(s.readMemory.release)
	if s.timer, err = d.newTimer(&s.made, options.stats, p, len(images)); err != nil {
		return nil, nil, err
	}
	if s.commandPool, err = d.newCommandPool(&s.made, d.graphics, options.giveUp); err != nil {
		return nil, nil, err
	}
	if slices.ContainsFunc(p.Resources, func(r *plan.Resource) bool { return r.HistoryPair != nil }) {
		s.parities = 2
	}
	s.recordings = make([]*recording, len(p.Frames)*len(images)*s.parities)
	for i := range len(images) * s.parities { // the frames that run only once are recorded when their slot is known
		if _, err = s.recording(len(p.Frames)-1, i/s.parities, i%s.parities); err != nil {
			return nil, nil, err
		}
	}
	return s, func() error {
		if err := upload.run(s.commandPool); err != nil {
			return err
		}
		s.uniforms.writeConstants()
		return nil
	}, nil
}

// handOver returns the store, knowing how the last frame left it. The stage may be nil.
func (s *stage) handOver() *store {
	if s == nil {
		return nil
	}
	if s.ran > 0 {
		ranOncePasses := s.ran == 1 && len(s.plan.Frames) > 1 // they will not run again, so that frame cannot either
		s.store.settle(s.plan, s.plan.Frame(s.ran-1), (s.ran-1)%s.parities == 1, s.rewind && !ranOncePasses)
	}
	return s.store
}

func (s *stage) release() {
	if s != nil {
		s.takeApart(s.made.release)
	}
}

func (s *stage) recorder(slot, parity int) *recorder {
	return &recorder{stage: s, slot: slot, objectOf: func(r *plan.Resource) *object {
		if r == s.plan.Swapchain {
			return s.images[slot]
		}
		if r.HistoryPair != nil && parity == 1 {
			r = r.HistoryPair
		}
		return s.store.objects[r]
	}}
}

func (s *stage) recording(frame, slot, parity int) (*recording, error) {
	kept := &s.recordings[(frame*len(s.images)+slot)*s.parities+parity]
	if *kept != nil {
		return *kept, nil
	}
	r, steps, made := s.recorder(slot, parity), s.plan.Frames[frame].Steps, &recording{}
	s.timer.start(r)
	for i := range steps {
		r.step(&steps[i])
		s.timer.lap(r, made, steps[i].Pass)
	}
	if r.err != nil {
		return nil, r.err
	}
	var err error
	if made.buffer, err = s.recorded(fmt.Sprintf("%s, image %d", s.plan.Name, slot), r.commands); err != nil {
		return nil, err
	}
	if r.animated {
		made.again = r.commands
	}
	*kept = made
	return made, nil
}

// next readies the next frame in a slot whose last one is over. The caller submits it, and then calls submitted.
func (s *stage) next(slot int, in *expression.Inputs) (vk.CommandBuffer, error) {
	recording, err := s.recording(min(s.ran, len(s.plan.Frames)-1), slot, s.ran%s.parities)
	if err != nil {
		return 0, err
	}
	s.timer.collect(slot, recording)
	s.update(slot, in)
	if recording.again != nil {
		err = s.record(recording.buffer, recording.again)
	}
	return recording.buffer, err
}

func (s *stage) update(slot int, in *expression.Inputs) {
	s.inputs = *in
	s.inputs.Resolution = [2]float64{float64(s.plan.Extent.Width), float64(s.plan.Extent.Height)}
	s.uniforms.update(slot, &s.inputs)
}

func (s *stage) submitted() { s.ran++ }
