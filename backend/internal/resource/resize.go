package resource

// Carries the picture of an image that asks for it over to its new size.

import (
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// contentsFor returns what a later plan's resource takes over, or nil: the same contents, or else its picture at another size.
func (s *Set) contentsFor(r *plan.Resource) *group {
	if same := s.filled[r.Identity]; same != nil || r.Resizing == plan.StartsAfresh {
		return same
	}
	earlier := s.filled[s.identityOf[r.Lineage]]
	if earlier == nil || hasSizeOf(earlier.objects[0], r) { // then something else has changed
		return nil
	}
	return earlier
}

func hasSizeOf(o *Object, r *plan.Resource) bool { return o.Description.Extent == r.Image.Extent }

// noteLineages follows keepAbsent.
func (s *Set) noteLineages(old *Set) {
	s.identityOf = map[string]string{}
	for lineage, identity := range old.identityOf {
		if s.filled[identity] != nil {
			s.identityOf[lineage] = identity
		}
	}
	for _, r := range s.plan.Resources {
		if r.Resizing != plan.StartsAfresh {
			s.identityOf[r.Lineage] = r.Identity
		}
	}
}

// resizeContents is copyContents for an image of another size. A level that the earlier image lacks comes of its last.
func (w *uploader) resizeContents(from *group, to *Object, r *plan.Resource) {
	source := from.objects[0]
	if r.Resizing == plan.KeepsCorner {
		w.add(to.Clear(r.Whole(), transferDst, vk.ClearValue{}),
			to.Barrier(plan.Barrier{View: r.Whole(), From: transferDst, To: transferDst, Src: TransferWrite, Dst: TransferWrite}))
	}
	for _, state := range from.states {
		w.add(source.Barrier(plan.Barrier{View: state.View, From: state.Layout, To: transferSrc, Src: AnyWrite, Dst: TransferRead}))
	}
	for level := range r.Image.Levels {
		old := source.WholeArea(r.Level(min(level, source.Description.Levels-1)), transferSrc)
		w.add(resized(old, to.WholeArea(r.Level(level), transferDst), r.Resizing)...)
	}
	for _, state := range from.states {
		w.add(source.Barrier(plan.Barrier{View: state.View, From: transferSrc, To: state.Layout, Src: TransferRead}))
	}
}

func resized(from, to Area, how plan.Resizing) []device.Command {
	switch how {
	case plan.ScalesLinearly:
		return []device.Command{Blit(from, to, vk.FilterLinear)}
	case plan.ScalesToNearest:
		return []device.Command{Blit(from, to, vk.FilterNearest)}
	case plan.KeepsCorner:
		old := from.Region.Rect.Extent
		room := to.Region.Rect.Extent
		from.Region.Rect.Extent = vk.Extent2D{Width: min(old.Width, room.Width), Height: min(old.Height, room.Height)}
		to.Region.Rect = from.Region.Rect
		return []device.Command{CopyImage(from, to)}
	case plan.StartsAfresh:
	}
	return nil
}
