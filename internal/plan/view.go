package plan

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// View is a range of an image's subresources, as in VkImageSubresourceRange, or a whole buffer.
type View struct {
	Resource      *Resource
	Aspects       vk.ImageAspectFlags // 0 means all that the format has
	Level, Levels int
	Layer, Layers int
	// Slice and Slices narrow one level of a 3D image; Slices is 0 for all of it. Slices are no subresources:
	// they share a layout, so to barriers and culling they are a part of the level, as a rectangle is.
	Slice, Slices int
}

// Whole returns all of the resource.
func (r *Resource) Whole() View {
	return View{Resource: r, Levels: r.Image.Levels, Layers: r.Image.Layers}
}

// Level returns every layer of one mip level.
func (r *Resource) Level(level int) View {
	return View{Resource: r, Level: level, Levels: 1, Layers: r.Image.Layers}
}

// FirstLevel narrows the view to its first mip level.
func (v View) FirstLevel() View {
	v.Levels = 1
	return v
}

// FlatCount returns how many flat images the view's first level has: its layers or, in a 3D image, its slices.
func (v View) FlatCount() int { return cmp.Or(v.Slices, v.Layers*v.Resource.Image.LevelDepth(v.Level)) }

// Flat narrows the view's first level to count of its layers or slices, from the first given.
func (v View) Flat(first, count int) View {
	v.Levels = 1
	switch {
	case v.Resource.Image.Shape != Image3D:
		v.Layer, v.Layers = v.Layer+first, count
	case count < v.FlatCount():
		v.Slice, v.Slices = v.Slice+first, count
	}
	return v
}

// Format returns the image's format.
func (v View) Format() vk.Format { return v.Resource.Image.Format }

// Extent returns the size of the view's first level.
func (v View) Extent() vk.Extent2D { return v.Resource.Image.LevelExtent(v.Level) }

// AspectMask returns the view's aspects, spelled out.
func (v View) AspectMask() vk.ImageAspectFlags { return cmp.Or(v.Aspects, v.Format().Aspects()) }

// Overlaps reports whether the two views have a subresource in common.
func (v View) Overlaps(other View) bool {
	sharesAspect := v.Aspects == 0 || other.Aspects == 0 || v.Aspects&other.Aspects != 0
	sharesLevel := v.Level < other.Level+other.Levels && other.Level < v.Level+v.Levels
	sharesLayer := v.Layer < other.Layer+other.Layers && other.Layer < v.Layer+v.Layers
	return v.Resource == other.Resource && sharesAspect && sharesLevel && sharesLayer
}

// Enclosing returns the smallest view that holds both, which are of one resource.
func (v View) Enclosing(other View) View {
	all := View{Resource: v.Resource, Level: min(v.Level, other.Level), Layer: min(v.Layer, other.Layer)}
	all.Levels = max(v.Level+v.Levels, other.Level+other.Levels) - all.Level
	all.Layers = max(v.Layer+v.Layers, other.Layer+other.Layers) - all.Layer
	if v.Aspects != 0 && other.Aspects != 0 && v.Aspects|other.Aspects != v.Format().Aspects() {
		all.Aspects = v.Aspects | other.Aspects
	}
	return all
}

// Adjoins reports whether next continues the view in levels, layers or aspects, so that the two make one range.
func (v View) Adjoins(next View) bool {
	sameLevels := v.Level == next.Level && v.Levels == next.Levels
	sameLayers := v.Layer == next.Layer && v.Layers == next.Layers
	switch {
	case v.Resource != next.Resource:
		return false
	case v.Aspects != next.Aspects:
		return sameLevels && sameLayers
	}
	return sameLayers && v.Level+v.Levels == next.Level || sameLevels && v.Layer+v.Layers == next.Layer
}

func (v View) String() string {
	var parts []string
	switch v.Aspects {
	case vk.ImageAspectDepth:
		parts = []string{"depth"}
	case vk.ImageAspectStencil:
		parts = []string{"stencil"}
	}
	parts = appendRange(parts, "mip", v.Level, v.Levels, v.Resource.Image.Levels)
	parts = appendRange(parts, "layer", v.Layer, v.Layers, v.Resource.Image.Layers)
	parts = appendRange(parts, "slice", v.Slice, v.Slices, 0)
	if len(parts) == 0 {
		return v.Resource.Name
	}
	return fmt.Sprintf("%s (%s)", v.Resource.Name, strings.Join(parts, ", "))
}

func appendRange(parts []string, noun string, first, count, all int) []string {
	switch count {
	case all:
		return parts
	case 1:
		return append(parts, fmt.Sprintf("%s %d", noun, first))
	}
	return append(parts, fmt.Sprintf("%ss %d to %d", noun, first, first+count-1))
}

// Joined joins the views that adjoin the one before them. They are in the order of layers, then levels.
func Joined(views []View) (merged []View) {
	for _, view := range views {
		for n := len(merged) - 1; n >= 0 && merged[n].Adjoins(view); n-- {
			view = merged[n].Enclosing(view)
			merged = merged[:n]
		}
		merged = append(merged, view)
	}
	return merged
}
