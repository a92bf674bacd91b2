package resource

// Keeps the contents of resources that a plan lacks, because a condition has switched off their passes.

import "github.com/vkrun/vkrun/internal/plan"

// noteWritten finds the contents that could not be had again from a file or the scene.
func (s *Set) noteWritten(old *Set) {
	s.written = map[string]string{}
	note := func(r *plan.Resource) {
		if r != nil && r.Persistent && !r.IsStructure() { // a top level must not outlive its bottom levels, and is soon built again
			s.written[r.Identity] = r.LastingName()
		}
	}
	for _, r := range s.plan.Resources {
		if old.written[r.Identity] != "" {
			note(r)
		}
	}
	for _, pass := range s.plan.Passes {
		for _, use := range pass.Uses {
			if use.Writes {
				note(use.View.Resource)
				note(use.View.Resource.HistoryPair)
			}
		}
	}
}

// keepAbsent holds on to the old set's written contents, unless this plan has a resource of the same name.
func (s *Set) keepAbsent(old *Set) {
	present := map[string]bool{}
	for _, r := range s.plan.Resources {
		present[r.LastingName()] = true
	}
	for identity, name := range old.written {
		if g := old.filled[identity]; g != nil && !present[name] {
			g.users++
			s.groups[identity] = g
			s.filled[identity] = g
			s.written[identity] = name
		}
	}
}
