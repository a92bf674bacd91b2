package resource

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// Spare returns a resource like r, which holds its contents while two resources exchange theirs.
func (t *Table) Spare(r *plan.Resource) *plan.Resource {
	details := t.details[r]
	if details.spare == nil {
		details.spare = &plan.Resource{
			Name:          r.Name + " (spare)",
			Pos:           r.Pos,
			FormatPos:     r.FormatPos,
			IsSpare:       true,
			Kind:          r.Kind,
			Persistent:    r.IsBuffer(),
			Bytes:         r.Bytes,
			Elements:      plan.Elements{Type: r.Elements.Type, Layout: r.Elements.Layout},
			Image:         r.Image,
			FollowsWindow: r.FollowsWindow,
		}
		t.All = append(t.All, details.spare)
		t.details[details.spare] = &Details{formatOf: r}
	}
	return details.spare
}

// CheckSwap reports two resources that cannot change places. It takes their formats to be chosen.
func (t *Table) CheckSwap(swap spec.Swap) {
	first := t.LookUp(swap.First, ImageOrBuffer)
	second := t.LookUp(swap.Second, ImageOrBuffer)
	if first == nil || second == nil {
		return
	}
	switch {
	case first.IsExtraWindow || second.IsExtraWindow:
		t.log.Errorf(swap.First.Pos, diag.WrongKind, "a window cannot change places with another image").
			Hintf("swap two images of the scene's, and blit the first to the window")
	case first.IsSwapchain || second.IsSwapchain:
		t.log.Errorf(swap.First.Pos, diag.WrongKind, "the swapchain cannot change places with another image").
			Hintf("swap two images of the scene's, and blit the first to the swapchain")
	case first.IsPrevious || second.IsPrevious:
		t.log.Errorf(swap.First.Pos, diag.WrongKind, "the last frame of a history image cannot change places with another image").
			Hintf("swap two images with persistent: true instead")
	case !Alike(first, second) || first.Image.Format != second.Image.Format:
		t.log.Errorf(swap.First.Pos, diag.Conflict, "swap takes two like resources, but %s is %s and %s is %s",
			first.Name, summary(first), second.Name, summary(second)).
			Hintf("declare them alike; a YAML anchor saves writing it twice")
	default:
		return
	}
	t.OrderUnknown[first] = true
	t.OrderUnknown[second] = true
}

// Alike reports whether each of two resources can hold the other's contents, their formats aside.
func Alike(a, b *plan.Resource) bool {
	shapeA := a.Image
	shapeB := b.Image
	shapeB.Format = shapeA.Format
	shapeB.Usage = shapeA.Usage
	sameBuffer := a.Bytes == b.Bytes && a.Elements.Type == b.Elements.Type
	sameImage := shapeA == shapeB && a.FollowsWindow == b.FollowsWindow
	return a.Kind == b.Kind && sameBuffer && sameImage
}

func summary(r *plan.Resource) (text string) {
	switch r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		text = fmt.Sprintf("a buffer of %d bytes of %s", r.Bytes, r.Elements.Type)
	case plan.ImageKind:
		text = imageSummary(r)
	}
	return text
}

func imageSummary(r *plan.Resource) string {
	text := fmt.Sprintf("a %s image in %s", plan.PixelSize(r.Image.Extent), r.Image.Format)
	for _, count := range []struct {
		n    int
		noun string
	}{{r.Image.Levels, "mips"}, {r.Image.Layers, "layers"}, {r.Image.Samples, "samples"}} {
		if count.n > 1 {
			text += fmt.Sprintf(" with %d %s", count.n, count.noun)
		}
	}
	if r.FollowsWindow {
		text += " that follows the window"
	}
	return text
}
