package stats

import (
	"fmt"
	"slices"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
)

// Sampler gives the passes' times over one period after another. The zero Sampler starts at the start of the run.
type Sampler struct{ before map[*Pass]Pass }

// Sample is the mean time in a frame of a written pass, with all its rounds and uses.
type Sample struct {
	Label string
	Time  time.Duration
}

// Sample returns the times of the passes that have run since the last call, in their order. The run may be nil.
func (s *Sampler) Sample(r *Run) (samples []Sample) {
	if r == nil {
		return nil
	}
	passes := slices.SortedStableFunc(slices.Values(r.Passes), func(a, b *Pass) int { return a.Number - b.Number })
	before := s.before
	indexes := map[diag.Pos]int{}
	counts := map[int]int{}
	s.before = make(map[*Pass]Pass, len(passes))
	for _, pass := range passes {
		s.before[pass] = *pass
		frames := pass.Frames - before[pass].Frames
		at := pass.Pos
		if frames == 0 {
			continue
		}
		at.Via = nil
		index, known := indexes[at]
		if !known {
			index = len(samples)
			indexes[at] = len(samples)
			samples = append(samples, Sample{Label: pass.Label})
		}
		counts[index]++
		samples[index].Time += (pass.Total - before[pass].Total) / time.Duration(frames)
	}
	for index, count := range counts {
		if count > 1 {
			samples[index].Label += fmt.Sprintf(" ×%d", count)
		}
	}
	return samples
}
