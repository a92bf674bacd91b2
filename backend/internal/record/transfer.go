package record

// Records clears, fills, copies, blits and resolves.

import (
	"cmp"

	"github.com/vkrun/vkrun/backend/internal/resource"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

func (r *recorder) Clear(work *plan.Clear) {
	image := r.object(work.View.Resource)
	layout := r.step.Use(work.View).Layout
	for _, view := range r.step.ClearRanges {
		r.add(image.Clear(view, layout, work.Value))
	}
}

func (r *recorder) Fill(work *plan.Fill) {
	r.add(r.object(work.Buffer).FillRange(work.Offset, cmp.Or(work.Size, vk.WholeSize), work.Value))
}

func (r *recorder) Copy(work *plan.Copy) {
	switch from, to := work.From.View.Resource, work.To.View.Resource; {
	case from.IsBuffer() && to.IsBuffer():
		r.add(resource.CopyBuffer(r.object(from), r.object(to), vk.BufferCopy{
			SrcOffset: work.From.Offset,
			DstOffset: work.To.Offset,
			Size:      work.From.Size,
		}))
	case from.IsBuffer():
		r.add(resource.CopyBufferToImage(r.object(from), work.From.Offset, r.area(work.To)))
	case to.IsBuffer():
		r.add(resource.CopyImageToBuffer(r.area(work.From), r.object(to), work.To.Offset))
	default:
		r.add(resource.CopyImage(r.area(work.From), r.area(work.To)))
	}
}

func (r *recorder) Blit(work *plan.Blit) {
	r.add(resource.Blit(r.area(work.From), r.area(work.To), work.Filter))
}

func (r *recorder) Resolve(work *plan.Resolve) {
	from, to := r.object(work.From.Resource), r.object(work.To.Resource)
	for i := range work.From.FlatCount() {
		r.add(resource.Resolve(from.WholeArea(work.From.Flat(i, 1), transferSrc), to.WholeArea(work.To.Flat(i, 1), transferDst)))
	}
}

func (r *recorder) area(region plan.Region) resource.Area {
	return resource.Area{Image: r.object(region.View.Resource), Layout: r.step.Use(region.View).Layout, Region: region}
}
