package resource

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// Kind is what a key of the scene may name.
type Kind string

// The kinds.
const (
	Image         Kind = "image"
	Buffer        Kind = "buffer"
	ImageOrBuffer Kind = "image or buffer"
	meshKind      Kind = "mesh"
)

func (k Kind) has(r *plan.Resource) bool { return k == ImageOrBuffer || k == Kind(r.Kind()) }

// LookUp finds a resource of that kind. It is nil after an error, here or in the resource's definition.
func (t *Table) LookUp(name spec.Value[string], kind Kind) *plan.Resource {
	r := t.named[name.V]
	if r == nil || !kind.has(r) {
		t.reportName(name, kind)
		return nil
	}
	if t.details[r].Invalid {
		return nil
	}
	return r
}

// ImageOrSwapchain looks up an image key, which defaults to the swapchain.
func (t *Table) ImageOrSwapchain(name spec.Value[string]) *plan.Resource {
	name.V = name.Or(SwapchainName)
	return t.LookUp(name, Image)
}

func (t *Table) reportName(name spec.Value[string], kind Kind) {
	if t.log.Full() {
		return
	}
	actual := ""
	if r := t.named[name.V]; r != nil {
		actual = r.Kind()
	} else if t.meshes[name.V] != nil {
		actual = "mesh"
	}
	base, isPrevious := strings.CutSuffix(name.V, PreviousSuffix)
	switch {
	case actual != "":
		t.log.Errorf(name.Pos, diag.WrongKind, "%s is %s, and this takes %s", name.V, diag.Article(actual), diag.Article(string(kind))).Hint = diag.Suggest("", "candidates", t.namesOf(kind))
	case isPrevious && t.named[base] != nil:
		t.log.Errorf(name.Pos, diag.UnknownName, "%s has no history, so there is no %s", base, name.V).Hintf("declare an image with history: true")
	default:
		t.log.Errorf(name.Pos, diag.UnknownName, "there is no %s named %q", kind, name.V).Hint = diag.Suggest(name.V, "declared names", t.namesOf(kind))
	}
}

func (t *Table) namesOf(kind Kind) []string {
	var names []string
	for _, r := range t.All {
		if !r.IsMeshPart && kind.has(r) {
			names = append(names, r.Name)
		}
	}
	if kind == meshKind {
		for name := range t.meshes {
			names = append(names, name)
		}
		slices.Sort(names)
	}
	return names
}

// Level returns one level of an image, the first by default. It fails for a nil image, which has been reported.
func (t *Table) Level(r *plan.Resource, mip spec.Value[int]) (plan.View, bool) {
	if r == nil {
		return plan.View{}, false
	}
	if mip.V >= r.Image.Levels {
		t.log.Errorf(mip.Pos, diag.OutOfBounds, "%s has no mip %d: its levels are 0 to %d", r.Name, mip.V, r.Image.Levels-1).Hintf("give it mips: true, or name a level that it has")
		return plan.View{}, false
	}
	return r.Level(mip.V), true
}

// Levels is Level, but with every level by default.
func (t *Table) Levels(r *plan.Resource, mip spec.Value[int]) (plan.View, bool) {
	if r != nil && !mip.Written() {
		return r.Whole(), true
	}
	return t.Level(r, mip)
}

// Rect returns a rectangle of a view, all of it by default.
func (t *Table) Rect(view plan.View, written spec.Value[[4]int]) (vk.Rect2D, bool) {
	extent := view.Extent()
	if !written.Written() {
		return vk.Rect2D{Extent: extent}, true
	}
	x, y, width, height := written.V[0], written.V[1], written.V[2], written.V[3]
	if width == 0 || height == 0 || x+width > int(extent.Width) || y+height > int(extent.Height) {
		what := fmt.Sprintf("the %dx%d rectangle at (%d, %d) is empty or", width, height, x, y)
		if width == 1 && height == 1 {
			what = fmt.Sprintf("the pixel (%d, %d) is", x, y)
		}
		t.log.Errorf(written.Pos, diag.OutOfBounds, "%s outside the bounds of %s, which is %s", what, view, plan.PixelSize(extent)).
			Hintf("pixels count from 0, and a rectangle is [x, y, width, height]")
		return vk.Rect2D{}, false
	}
	return vk.Rect2D{Offset: vk.Offset2D{X: int32(x), Y: int32(y)}, Extent: vk.Extent2D{Width: uint32(width), Height: uint32(height)}}, true
}
