package plan

import (
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Scope is a stage mask and an access mask: one side of a barrier.
type Scope struct {
	Stage  vk.PipelineStageFlags
	Access vk.AccessFlags
}

// Union returns the scope that covers both.
func (s Scope) Union(other Scope) Scope { return Scope{s.Stage | other.Stage, s.Access | other.Access} }

// Barrier is an image or buffer memory barrier.
type Barrier struct {
	View     View
	From, To vk.ImageLayout
	Src, Dst Scope
	Written  bool // the scene has it; otherwise it was derived
	Internal bool // part of a mipmaps pass, which orders its own levels under either kind of sync
	Needed   bool // there is a hazard without it
	Aliased  bool // it also waits for the images that had this memory before
	Reason   string
}

// WrittenBarrier is the work of a barrier pass: what the scene writes of the barrier, each part with its place.
// A part without a place is derived. The pass's one use says which subresources it is for.
type WrittenBarrier struct {
	From, To       vk.ImageLayout
	FromPos, ToPos diag.Pos
	Src, Dst       WrittenScope
	// HandsBack marks one that ends work which the compiler added. It leaves an image in the layout that the scene's next barrier starts from.
	HandsBack bool
}

// Discards reports whether the barrier says from: undefined.
func (b *WrittenBarrier) Discards() bool {
	return b.FromPos.Line > 0 && b.From == vk.ImageLayoutUndefined
}

// HasMasks reports whether the scene writes any stage or access mask of the barrier.
func (b *WrittenBarrier) HasMasks() bool { return b.Src.Written() || b.Dst.Written() }

// WrittenScope is one side of a written barrier.
type WrittenScope struct {
	Scope               Scope
	StagePos, AccessPos diag.Pos
}

// Written reports whether the scene writes either mask.
func (s WrittenScope) Written() bool { return s.StagePos.Line > 0 || s.AccessPos.Line > 0 }

// State is how some subresources were left: what the next barrier on them has to start from.
type State struct {
	View    View
	Layout  vk.ImageLayout
	Pending Scope
}

// States covers one resource, without overlap.
type States []State

// In returns the states of a view's subresources, each cut down to the view.
func (s States) In(view View) States {
	var inside States
	for _, state := range s {
		v := &state.View
		v.Resource = view.Resource
		if !v.Overlaps(view) {
			continue
		}
		level, layer := max(v.Level, view.Level), max(v.Layer, view.Layer)
		v.Levels = min(v.Level+v.Levels, view.Level+view.Levels) - level
		v.Layers = min(v.Layer+v.Layers, view.Layer+view.Layers) - layer
		v.Level = level
		v.Layer = layer
		inside = append(inside, state)
	}
	return inside
}
