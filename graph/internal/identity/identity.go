// Package identity sums up what decides a persistent resource's first contents: its definition, and the passes that
// fill it once. A later plan takes over the contents of a resource with the same identity.
//
// A pass counts by a hash of every field of its finished work, so a new field joins in by itself. The exceptions are
// places in the scene's text, and what follows the window's size, since a resize must leave a buffer's contents alone.
package identity

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/plan"
)

// OncePass is a pass that runs once.
type OncePass struct {
	Pass     *plan.Pass
	StandIns StandIns
}

// StandIns maps the address of a field that follows the window's size to what is hashed in its place:
// whatever else decides that field.
type StandIns map[any]any

// Assign gives the resources their identities. The passes are in the order in which they run.
// firstContents tells apart what a resource holds before any pass has run.
func Assign(resources []*plan.Resource, passes []OncePass, firstContents func(*plan.Resource) string) {
	contents := map[*plan.Resource]string{}
	for _, r := range resources {
		if r.Persistent {
			contents[r] = firstContents(r)
		}
	}
	for _, once := range passes {
		result := resultOf(once, contents)
		for _, use := range once.Pass.Uses {
			if r := use.View.Resource; use.Writes {
				contents[r] = sum(contents[r], result)
			}
		}
	}
	for _, r := range resources {
		if r.Persistent {
			r.Identity = definition(r) + " " + contents[r]
		}
		if r.Resizing != plan.StartsAfresh {
			i := r.Image
			r.Lineage = fmt.Sprintf("%q %v", r.LastingName(), []any{i.Format, i.Shape, i.Depth, i.Layers, i.Samples, r.HistoryPair != nil})
		}
	}
	tieToTargets(resources)
	for _, r := range resources { // a history image and its .previous live on together, or not at all
		if r.HistoryPair != nil && !r.IsPrevious {
			r.Identity += r.HistoryPair.Identity
			r.HistoryPair.Identity = r.Identity + " previous"
		}
	}
}

// tieToTargets makes a buffer in which passes put addresses start again whenever one of those could go stale.
// A buffer keeps its address for as long as it keeps its identity and its usage.
func tieToTargets(resources []*plan.Resource) {
	ties := map[*plan.Resource]string{}
	for _, r := range resources {
		if !r.ReceivesAddresses {
			continue
		}
		h := newHasher(nil)
		for _, target := range r.Reaches {
			h.add(target.Identity)
			h.add(target.BufferUsage)
			h.add(target.ReceivesAddresses)
		}
		ties[r] = h.sum()
	}
	for r, tie := range ties {
		r.Identity += " " + tie
	}
}

// resultOf sums up a pass's work, and the contents that it starts from.
func resultOf(once OncePass, contents map[*plan.Resource]string) string {
	h := newHasher(once.StandIns)
	h.add(once.Pass.Work)
	for _, use := range once.Pass.Uses {
		r := use.View.Resource
		if use.Reads {
			h.add(definition(r))
		}
		if !use.Replaces { // a depth target, say, decides what a draw leaves in its other targets
			h.add(contents[r])
		}
	}
	return h.sum()
}

// definition leaves out the usage, since contents can be copied to an object with another.
func definition(r *plan.Resource) string {
	switch r.Kind {
	case plan.ImageKind:
		i := r.Image
		return fmt.Sprintf("image %q %v", r.LastingName(), []any{i.Format, i.Shape, i.Extent, i.Depth, i.Levels, i.Layers, i.Samples})
	case plan.StructureKind: // whatever decides its size
		s := r.Structure
		h := newHasher(nil)
		h.add([]any{s.Flags, len(s.Instances), s.Geometries})
		return fmt.Sprintf("acceleration structure %q %s", r.LastingName(), h.sum())
	case plan.BufferKind:
		return fmt.Sprintf("buffer %q %d", r.LastingName(), r.Bytes)
	}
	return r.Name
}

func sum(parts ...string) string {
	h := newHasher(nil)
	h.add(parts)
	return h.sum()
}
