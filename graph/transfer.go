package graph

// The passes that run at the transfer stage: clear, copy, blit and mipmaps.

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/pixel"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

func transferRead(view plan.View, at diag.Pos, role string) plan.Use {
	use := plan.Use{View: view, Pos: at, Role: role, Reads: true, Scope: plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferRead}}
	if !view.Resource.IsBuffer {
		use.Layout = vk.ImageLayoutTransferSrcOptimal
	}
	return use
}

func transferWrite(view plan.View, at diag.Pos, role string, whole bool) plan.Use {
	use := plan.Use{View: view, Pos: at, Role: role, Writes: true, Whole: whole, Scope: plan.Scope{Stage: vk.PipelineStageTransfer, Access: vk.AccessTransferWrite}}
	if !view.Resource.IsBuffer {
		use.Layout = vk.ImageLayoutTransferDstOptimal
	}
	return use
}

func colorKey(name string, color *spec.Color) key {
	if color == nil {
		return key{name: name}
	}
	return key{name, color.Pos}
}

func (c *compiler) lowerClear(p *pass, source *spec.Clear) bool {
	if source.Buffer.Written() {
		return c.lowerFill(p, source)
	}
	c.inapplicable("an image", key{"value", source.Value.Pos})
	c.exclusive(colorKey("color", source.Color), key{"depth or stencil", cmp.Or(source.Depth.Pos, source.Stencil.Pos)})
	view, ok := c.levels(c.imageOrSwapchain(source.Image), source.Mip)
	if !ok {
		return false
	}
	work, image := &plan.Clear{View: view}, c.of[view.Resource]
	require := func(at diag.Pos, aspect vk.ImageAspectFlags, role string, fits func(vk.Format) string) {
		if at.Line > 0 {
			work.Aspects |= aspect
			image.demand(demand{at: at, role: role, pass: p, fits: fits})
		}
	}
	require(colorKey("", source.Color).at, vk.ImageAspectColor, "an image cleared to a color", isColor)
	require(source.Depth.Pos, vk.ImageAspectDepth, "an image cleared to a depth", hasDepth)
	require(source.Stencil.Pos, vk.ImageAspectStencil, "an image cleared to a stencil value", hasStencil)
	use := transferWrite(view, source.Image.Pos, "cleared image", false)
	use.Fills = true
	c.useImage(p, use, demand{usage: vk.ImageUsageTransferDst})
	p.Work = work
	p.later = append(p.later, func() {
		work.Aspects = cmp.Or(work.Aspects, image.Image.Format.Aspects())
		p.useOf(view).Whole = work.Aspects == image.Image.Format.Aspects()
		if work.Value = clearDepth(source.Depth.Or(1), source.Stencil.V); image.Image.Format.IsColor() {
			work.Value = c.clearColor(source.Color, view.Resource)
		}
		p.recipe = append(p.recipe, work.Value)
	})
	return true
}

func (c *compiler) lowerFill(p *pass, source *spec.Clear) bool {
	c.inapplicable("a buffer", key{"image", source.Image.Pos}, key{"mip", source.Mip.Pos}, colorKey("color", source.Color),
		key{"depth", source.Depth.Pos}, key{"stencil", source.Stencil.Pos})
	buffer := c.lookUp(source.Buffer, "buffer")
	if buffer == nil {
		return false
	}
	value, ok := elementBits(buffer.Element, source.Value.V)
	if !ok {
		c.errorf(source.Value.Pos, diag.BadValue, "%v does not fit %s, a buffer of type %s", source.Value.V, buffer.Name, buffer.Element).Hintf("change the value or the type")
	}
	p.Work, p.recipe = &plan.Fill{Buffer: buffer.Resource, Value: value}, []any{value}
	c.useBuffer(p, transferWrite(buffer.whole(), source.Buffer.Pos, "cleared buffer", false), vk.BufferUsageTransferDst)
	return true
}

// region resolves one end of a copy or a blit.
func (c *compiler) region(source spec.Region, kind string) (region plan.Region, ok bool) {
	c.exclusive(key{"image", source.Image.Pos}, key{"buffer", source.Buffer.Pos})
	var r *resource
	switch {
	case source.Name.Written():
		r = c.lookUp(source.Name, kind)
	case source.Buffer.Written():
		r = c.lookUp(source.Buffer, "buffer")
	default:
		r = c.imageOrSwapchain(source.Image)
	}
	if r != nil && r.IsBuffer {
		return c.bufferRegion(r, source)
	}
	if region.View, ok = c.level(r, source.Mip); !ok {
		return region, false
	}
	c.inapplicable("an image", key{"offset", source.Offset.Pos}, key{"size", source.Size.Pos})
	region.Rect, ok = c.rect(region.View, source.Rect)
	return region, ok
}

func (c *compiler) bufferRegion(r *resource, source spec.Region) (plan.Region, bool) {
	c.inapplicable("a buffer", key{"mip", source.Mip.Pos}, key{"rect", source.Rect.Pos})
	offset := uint64(source.Offset.V)
	if offset+uint64(max(source.Size.V, 1)) > r.Bytes {
		c.errorf(source.Pos, diag.OutOfBounds, "that range is out of the bounds of %s, which has %d bytes", r.Name, r.Bytes).Hintf("offset and size count bytes")
		return plan.Region{}, false
	}
	return plan.Region{View: r.whole(), Offset: offset, Size: cmp.Or(uint64(source.Size.V), r.Bytes-offset)}, true
}

func coversLevel(region plan.Region) bool {
	return !region.View.Resource.IsBuffer && region.Rect.Extent == region.View.Extent()
}

func coversAll(region plan.Region) bool {
	return coversLevel(region) || region.View.Resource.IsBuffer && region.Size == region.View.Resource.Bytes
}

func (c *compiler) lowerCopy(p *pass, source *spec.Copy) bool {
	from, fromOK := c.region(source.From, "image or buffer")
	to, toOK := c.region(source.To, "image or buffer")
	if !fromOK || !toOK {
		return false
	}
	work := &plan.Copy{From: from, To: to}
	switch fromBuffer, toBuffer := from.View.Resource.IsBuffer, to.View.Resource.IsBuffer; {
	case fromBuffer && toBuffer:
		c.fitBuffers(work, source)
	case fromBuffer:
		c.fitPixels(p, &work.From, work.To, source.From.Pos)
	case toBuffer:
		c.fitPixels(p, &work.To, work.From, source.To.Pos)
	default:
		c.fitImages(p, work, source)
	}
	c.useCopy(p, work, source.From.Pos, source.To.Pos)
	return true
}

func (c *compiler) useCopy(p *pass, work *plan.Copy, fromAt, toAt diag.Pos) {
	p.Work, p.recipe = work, []any{work.From.Rect, work.From.Offset, work.To.Rect, work.To.Offset, work.From.Size}
	read, write := transferRead(work.From.View, fromAt, "copy source"), transferWrite(work.To.View, toAt, "copy destination", coversLevel(work.To))
	if work.From.View.Resource.IsBuffer {
		c.useBuffer(p, read, vk.BufferUsageTransferSrc)
	} else {
		c.useImage(p, read, demand{usage: vk.ImageUsageTransferSrc})
	}
	if work.To.View.Resource.IsBuffer {
		c.useBuffer(p, write, vk.BufferUsageTransferDst)
	} else {
		c.useImage(p, write, demand{usage: vk.ImageUsageTransferDst})
	}
	p.later = append(p.later, func() {
		from, to := c.of[work.From.View.Resource], c.of[work.To.View.Resource]
		c.plan.ExactFormat = c.plan.ExactFormat || from.asSwapchain != to.asSwapchain
		// A buffer takes one aspect of an image.
		p.useOf(work.From.View).Skips = !coversAll(work.From) || to.IsBuffer && hasTwoAspects(from.Image.Format)
		if from.IsBuffer && hasTwoAspects(to.Image.Format) {
			p.useOf(work.To.View).Whole = false // a buffer gives the depth alone
		}
	})
}

func (c *compiler) fitBuffers(work *plan.Copy, source *spec.Copy) {
	from, to := &work.From, &work.To
	if source.To.Size.Written() && !source.From.Size.Written() {
		from.Size = min(from.Size, to.Size)
	}
	if from.Size > to.Size || source.To.Size.Written() && from.Size != to.Size {
		c.errorf(source.To.Pos, diag.OutOfBounds, "the copy is out of bounds: %s gives %d bytes, and %s takes %d", from.View.Resource.Name, from.Size, to.View.Resource.Name, to.Size).
			Hintf("make them the same size, or copy a part: from: {buffer: %s, size: %d}", from.View.Resource.Name, min(from.Size, to.Size))
	}
	if to.Size = from.Size; from.View.Resource == to.View.Resource && from.Offset < to.Offset+to.Size && to.Offset < from.Offset+from.Size {
		c.errorf(source.To.Pos, diag.Feedback, "the copy reads and writes the same bytes of %s", from.View.Resource.Name).Hintf("copy to another buffer, or to a range that does not overlap")
	}
}

// fitPixels checks the buffer's end of a copy to or from an image.
func (c *compiler) fitPixels(p *pass, buffer *plan.Region, image plan.Region, at diag.Pos) {
	c.requireOneSample(image.View.Resource, at, "copied to or from a buffer")
	p.later = append(p.later, func() {
		texel := uint64(pixel.TexelBytes(image.View.Resource.Image.Format))
		bytes := texel * uint64(image.Rect.Extent.Width) * uint64(image.Rect.Extent.Height)
		if bytes > buffer.Size {
			c.errorf(at, diag.OutOfBounds, "the copy is out of bounds: %s pixels of %s are %d bytes, and %s has %d", sizeText(image.Rect.Extent), image.View, bytes, buffer.View.Resource.Name, buffer.Size).
				Hintf("make the buffer larger, or copy a rect of the image")
		}
		if buffer.Offset%texel != 0 || buffer.Offset%4 != 0 {
			c.errorf(at, diag.BadValue, "the offset %d is no multiple of 4 and of a pixel's %d bytes", buffer.Offset, texel).Hintf("round it to one")
		}
		buffer.Size = bytes
	})
}

func (c *compiler) fitImages(p *pass, work *plan.Copy, source *spec.Copy) {
	from, to := work.From, &work.To
	size, room := from.Rect.Extent, to.Rect.Extent
	if size.Width > room.Width || size.Height > room.Height || source.To.Rect.Written() && size != room {
		c.errorf(source.To.Pos, diag.OutOfBounds, "the copy is out of bounds: %s gives %s pixels, and %s takes %s", from.View, sizeText(size), to.View, sizeText(room)).
			Hintf("a copy does not scale: make the sizes the same, or use blit")
	}
	if to.Rect.Extent = size; from.View.Resource.Image.Samples != to.View.Resource.Image.Samples {
		c.errorf(source.To.Pos, diag.Attachment, "%s has %d samples and %s has %d, and a copy needs the same number", from.View, from.View.Resource.Image.Samples, to.View, to.View.Resource.Image.Samples).
			Hintf("use resolve on the draw that writes it")
	}
	p.later = append(p.later, func() {
		a, b := from.View.Resource.Image.Format, to.View.Resource.Image.Format
		if a != b && (!a.IsColor() || !b.IsColor() || a.Info().Bytes != b.Info().Bytes) {
			c.errorf(source.To.Pos, diag.Format, "a copy cannot turn the format %s into %s", a, b).Hintf("a copy moves bytes, so the pixels must have the same size; blit converts")
		} else if a.Info().Components[0].Name != b.Info().Components[0].Name {
			c.found.Warnf(source.To.Pos, diag.Format, "a copy moves bytes, so from %s to %s it reorders the channels", a, b).Hintf("blit converts")
		}
	})
}

func (c *compiler) requireOneSample(image *plan.Resource, at diag.Pos, what string) {
	if image.Image.Samples > 1 {
		c.errorf(at, diag.Attachment, "%s has %d samples, so it cannot be %s", image.Name, image.Image.Samples, what).
			Hintf("add resolve: to the draw that writes it, and use the resolved image")
	}
}

func (c *compiler) lowerBlit(p *pass, source *spec.Blit) bool {
	from, fromOK := c.region(source.From, "image")
	to, toOK := c.region(source.To, "image")
	if !fromOK || !toOK {
		return false
	}
	c.requireOneSample(from.View.Resource, c.place(source.From.Pos, p.Pos), "blitted")
	c.requireOneSample(to.View.Resource, c.place(source.To.Pos, p.Pos), "blitted to")
	c.useBlit(p, &plan.Blit{From: from, To: to}, source)
	return true
}

func (c *compiler) useBlit(p *pass, work *plan.Blit, source *spec.Blit) {
	p.Work, p.recipe = work, []any{work.From.Rect, work.To.Rect, source.Filter.V}
	c.useImage(p, transferRead(work.From.View, source.From.Pos, "blit source"), demand{
		usage: vk.ImageUsageTransferSrc,
		features: func(format vk.Format) vk.FormatFeatureFlags {
			return vk.FormatFeatureBlitSrc | filterFeature(blitFilter(source.Filter, format))
		},
		fits: func(format vk.Format) string {
			if source.Filter.V == "linear" && (!format.IsColor() || scalarOf(format) != spirv.Float) {
				return "integers and depths cannot be blitted with filter: linear"
			}
			return ""
		},
	})
	c.useImage(p, transferWrite(work.To.View, source.To.Pos, "blit destination", coversLevel(work.To)),
		demand{usage: vk.ImageUsageTransferDst, features: always(vk.FormatFeatureBlitDst)})
	p.later = append(p.later, func() {
		a, b := work.From.View.Resource.Image.Format, work.To.View.Resource.Image.Format
		work.Filter, p.useOf(work.From.View).Skips = blitFilter(source.Filter, a), !coversLevel(work.From)
		if a != b && (!a.IsColor() || !b.IsColor() || scalarOf(a) != scalarOf(b)) {
			c.errorf(c.place(source.To.Pos, p.Pos), diag.Format, "a blit cannot turn the format %s of %s into the %s of %s", a, work.From.View, b, work.To.View).
				Hintf("a blit keeps depth, int, uint and float apart: draw with a shader that samples it instead")
		}
	})
}

func blitFilter(written spec.Value[string], format vk.Format) vk.Filter {
	if written.V == "nearest" || !format.IsColor() || scalarOf(format) != spirv.Float {
		return vk.FilterNearest
	}
	return vk.FilterLinear
}

func filterFeature(filter vk.Filter) vk.FormatFeatureFlags {
	if filter == vk.FilterLinear {
		return vk.FormatFeatureSampledImageFilterLinear
	}
	return 0
}

func (c *compiler) lowerMipmaps(p *pass, source *spec.Pass) bool {
	name := source.Mipmaps.Image
	image := c.lookUp(name, "image")
	if image == nil {
		return false
	}
	if image.Image.Levels == 1 && !image.allMips {
		c.errorf(name.Pos, diag.Conflict, "%s has no mips to fill", image.Name).Hintf("declare it with mips: true")
	}
	level := func(n int) plan.Region {
		return plan.Region{View: plan.View{Resource: image.Resource, Level: n, Levels: 1}, Rect: vk.Rect2D{Extent: image.Image.LevelExtent(n)}}
	}
	for n := 1; n < image.Image.Levels; n++ {
		if n > 1 {
			p = c.newPass(source, p.Number)
		}
		c.useBlit(p, &plan.Blit{From: level(n - 1), To: level(n)}, &spec.Blit{From: spec.Region{Pos: name.Pos}, To: spec.Region{Pos: name.Pos}})
		p.Uses[0].OwnBarriers, p.Uses[1].OwnBarriers = true, true
	}
	return true
}
