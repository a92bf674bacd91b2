package graph

import (
	"github.com/vkrun/vkrun/graph/internal/alias"
	"github.com/vkrun/vkrun/graph/internal/barrier"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/renderpass"
)

// Place lays out a plan's transient images in memory, and derives the barriers and render passes, which depend on what shares memory.
// Compile ends with it. Call it again once a device gives the real sizes, with those in the target's Memory.
// It is for vkrun's own commands.
func Place(p *Plan, target Target) {
	placeImages(p, target)
	measureStructures(p, target)
	target.Reached(plan.Aliased, p)

	p.Frames, p.Start = barrier.Derive(barrier.Input{
		Resources: p.Resources,
		Schedule:  p.Schedule,
		Heaps:     p.Heaps,
		Manual:    p.Manual,
		Capture:   target.Capture,
	})
	for _, frame := range p.Frames {
		renderpass.Describe(frame.Steps, p.Device)
	}
	target.Reached(plan.Finished, p)
}

func measureStructures(p *Plan, target Target) {
	for _, r := range p.Resources {
		if !r.IsStructure() {
			continue
		}
		r.Structure.Sizes = r.Structure.Estimate()
		if target.StructureSizes != nil {
			r.Structure.Sizes = target.StructureSizes(r.Structure)
		}
		r.Bytes = r.Structure.Sizes.BufferBytes()
	}
}

func placeImages(p *Plan, target Target) {
	var transient []*plan.Resource
	var images []alias.Image
	for _, r := range p.Resources {
		if !r.IsImage() {
			continue
		}
		memory := r.Image.Estimate()
		if target.Memory != nil && !r.IsSwapchain {
			memory = target.Memory(r.Image)
		}
		r.Bytes = memory.Bytes
		if !r.Persistent && !r.IsSwapchain {
			transient = append(transient, r)
			images = append(images, alias.Image{
				Bytes:     memory.Bytes,
				Alignment: memory.Alignment,
				First:     r.First,
				Last:      r.Last,
				Class:     alias.Class{MemoryTypes: memory.Types, Lazy: memory.Lazy, FollowsWindow: r.FollowsWindow},
			})
		}
	}
	p.Heaps = nil
	for _, placed := range alias.Place(images) {
		heap := &plan.Heap{Bytes: placed.Bytes, Types: placed.Class.MemoryTypes, Lazy: placed.Class.Lazy}
		for _, tenant := range placed.Images {
			r := transient[tenant.Index]
			r.Heap = heap
			r.Offset = tenant.Offset
			heap.Images = append(heap.Images, r)
		}
		p.Heaps = append(p.Heaps, heap)
	}
}
