package lower

import (
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

type copyPass struct{ source *spec.Copy }

func (copyPass) shaders() []load.Shader { return nil }

func (k copyPass) mentions() []string {
	from, to := k.source.From, k.source.To
	return written(from.Name, from.Image, from.Buffer, to.Name, to.Image, to.Buffer)
}

func (k copyPass) lower(p *pass) bool {
	source := k.source
	from, fromOK := lowerRegion(p, source.From, resource.ImageOrBuffer)
	to, toOK := lowerRegion(p, source.To, resource.ImageOrBuffer)
	if !fromOK || !toOK {
		return false
	}
	work := &plan.Copy{From: from, To: to}
	before := p.log.Errors()
	switch from.View.Resource.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		switch to.View.Resource.Kind {
		case plan.StructureKind: // its name is refused here
		case plan.BufferKind:
			fitBuffers(p, work, source)
		case plan.ImageKind:
			fitPixels(p, &work.From, work.To, source.From.Pos)
		}
	case plan.ImageKind:
		switch to.View.Resource.Kind {
		case plan.StructureKind: // its name is refused here
		case plan.BufferKind:
			fitPixels(p, &work.To, work.From, source.To.Pos)
		case plan.ImageKind:
			fitImages(p, work, source)
		}
	}
	if p.log.Errors() > before {
		return false
	}
	if texelBytes := p.env.depthCopies[p.out.Number]; texelBytes > 0 {
		return lowerDepthCopy(p, work, source, texelBytes)
	}
	useCopy(p, work, source.From.Pos, source.To.Pos)
	return true
}

func useCopy(p *pass, work *plan.Copy, fromAt, toAt diag.Pos) {
	p.out.Work = work
	read := plan.TransferRead(work.From.View, fromAt, "copy source")
	write := plan.TransferWrite(work.To.View, toAt, "copy destination", coversLevel(work.To))
	switch work.From.View.Resource.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		p.draft.UseBufferRange(read, vk.BufferUsageTransferSrc, work.From.Offset, work.From.Offset+work.From.Size)
	case plan.ImageKind:
		p.draft.UseImage(read, resource.Demand{Usage: vk.ImageUsageTransferSrc})
	}
	switch work.To.View.Resource.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		p.draft.UseBufferRange(write, vk.BufferUsageTransferDst, work.To.Offset, work.To.Offset+work.To.Size)
	case plan.ImageKind:
		p.draft.UseImage(write, resource.Demand{Usage: vk.ImageUsageTransferDst})
	}
	p.draft.AfterFormats(func() {
		from, to := work.From.View.Resource, work.To.View.Resource
		p.draft.ExactFormat = p.resources.Details(from).SwapchainFormat != p.resources.Details(to).SwapchainFormat
		takesOneAspect := to.IsBuffer() && resource.HasTwoAspects(from.Image.Format)
		p.draft.UseOf(work.From.View).ReadsPart = !coversAll(work.From) || takesOneAspect
		if from.IsBuffer() && resource.HasTwoAspects(to.Image.Format) {
			p.draft.UseOf(work.To.View).Replaces = false // a buffer gives the depth alone
		}
	})
}

func fitBuffers(p *pass, work *plan.Copy, source *spec.Copy) {
	from, to := &work.From, &work.To
	if source.To.Size.Written() && !source.From.Size.Written() {
		from.Size = min(from.Size, to.Size)
	}
	if from.Size > to.Size || source.To.Size.Written() && from.Size != to.Size {
		p.log.Errorf(source.To.Pos, diag.OutOfBounds, "the copy is out of bounds: %s gives %d bytes, and %s takes %d",
			from.View.Resource.Name, from.Size, to.View.Resource.Name, to.Size).
			Hintf("make them the same size, or copy a part: from: {buffer: %s, size: %d}", from.View.Resource.Name, min(from.Size, to.Size))
	}
	to.Size = from.Size
	overlap := from.Offset < to.Offset+to.Size && to.Offset < from.Offset+from.Size
	if from.View.Resource == to.View.Resource && overlap {
		p.log.Errorf(source.To.Pos, diag.Feedback, "the copy reads and writes the same bytes of %s", from.View.Resource.Name).
			Hintf("copy to another buffer, or to a range that does not overlap")
	}
}

// fitPixels checks the buffer's end of a copy to or from an image.
func fitPixels(p *pass, buffer *plan.Region, image plan.Region, at diag.Pos) {
	requireOneSample(p, image.View.Resource, at, "copied to or from a buffer")
	p.draft.AfterFormats(func() {
		texel := uint64(pixel.TexelBytes(image.View.Format()))
		bytes := texel * uint64(image.Rect.Extent.Width) * uint64(image.Rect.Extent.Height) * uint64(image.View.FlatCount())
		size := plan.PixelSize(image.Rect.Extent)
		if count := image.View.FlatCount(); count > 1 {
			size += fmt.Sprint("x", count)
		}
		if bytes > buffer.Size {
			p.log.Errorf(at, diag.OutOfBounds, "the copy is out of bounds: %s pixels of %s are %d bytes, and %s has %d",
				size, image.View, bytes, buffer.View.Resource.Name, buffer.Size).
				Hintf("make the buffer larger, or copy a rect of the image")
		}
		if buffer.Offset%texel != 0 || buffer.Offset%4 != 0 {
			p.log.Errorf(at, diag.BadValue, "the offset %d is no multiple of 4 and of a pixel's %d bytes", buffer.Offset, texel).
				Hintf("round it to one")
		}
		buffer.Size = bytes
	})
}

func fitImages(p *pass, work *plan.Copy, source *spec.Copy) {
	from := work.From
	to := &work.To
	size, room := from.Rect.Extent, to.Rect.Extent
	overflows := size.Width > room.Width || size.Height > room.Height
	if overflows || source.To.Rect.Written() && size != room {
		p.log.Errorf(source.To.Pos, diag.OutOfBounds, "the copy is out of bounds: %s gives %s pixels, and %s takes %s",
			from.View, plan.PixelSize(size), to.View, plan.PixelSize(room)).
			Hintf("a copy does not scale: make the sizes the same, or use blit")
	}
	if (from.View.Resource.Image.Shape == plan.Image1D) != (to.View.Resource.Image.Shape == plan.Image1D) {
		p.log.Errorf(source.To.Pos, diag.WrongKind, "a 1D image can be copied only to or from another").
			Hintf("use blit, or copy through a buffer")
	}
	requireAsManyLayers(p, from.View, to.View, source.To.Pos)
	to.Rect.Extent = size
	if from.View.Resource.Image.Samples != to.View.Resource.Image.Samples {
		p.log.Errorf(source.To.Pos, diag.Attachment, "%s has %d samples and %s has %d, and a copy needs the same number",
			from.View, from.View.Resource.Image.Samples, to.View, to.View.Resource.Image.Samples).
			Hintf("use resolve on the draw that writes it")
	}
	p.draft.AfterFormats(func() {
		a, b := from.View.Format(), to.View.Format()
		sameTexelSize := a.IsColor() && b.IsColor() && a.Info().Bytes == b.Info().Bytes
		if isDepthCopy(a, b) {
			p.env.depthCopies[p.out.Number] = pixel.TexelBytes(a)
		} else if a != b && !sameTexelSize {
			p.log.Errorf(source.To.Pos, diag.Format, "a copy cannot turn the format %s into %s", a, b).
				Hintf("a copy moves bytes, so the pixels must have the same size; blit converts")
		} else if a.Info().Components[0].Name != b.Info().Components[0].Name {
			p.log.Warnf(source.To.Pos, diag.Format, "a copy moves bytes, so from %s to %s it reorders the channels", a, b).
				Hintf("blit converts")
		}
	})
}
