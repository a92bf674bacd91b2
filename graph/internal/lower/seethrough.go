package lower

// A material that is blended must not hide what lies behind it, whichever is drawn first.

import (
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// isSeeThrough reports whether a material is exempt from the draw's depth writes.
// It is not in a draw that blends nothing, such as a shadow's, nor where the scene itself says write.
func (d *draw) isSeeThrough(material *mesh.Material) bool {
	if material == nil || !material.Blends {
		return false
	}
	writesByDefault := d.source.Depth != nil && !d.source.Depth.Write.Written()
	return writesByDefault && slices.ContainsFunc(d.work.Colors, func(a plan.Attachment) bool { return a.Blend.BlendEnable == vk.True })
}

// putSeeThroughLast moves those calls behind all others, since no depth keeps a later object from covering them.
func (d *draw) putSeeThroughLast() {
	if !slices.ContainsFunc(d.work.Objects, func(o plan.Object) bool { return o.SeeThrough }) {
		return
	}
	objects, calls := d.work.Objects, d.calls
	d.work.Objects, d.calls = nil, nil
	for _, seeThrough := range []bool{false, true} {
		for i := range objects {
			if objects[i].SeeThrough == seeThrough {
				d.work.Objects = append(d.work.Objects, objects[i])
				d.calls = append(d.calls, calls[i])
			}
		}
	}
}
