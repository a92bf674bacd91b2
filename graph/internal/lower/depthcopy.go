package lower

// A copy between a depth image and a colour image. Vulkan 1.1 has none, so it is two copies, through a buffer.
//
// Only the formats tell such a copy from another, and they are chosen once every pass is lowered.
// So the first lowering finds it, and the scene is lowered again.

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// depthCopies has the bytes of a texel for each such copy, by the number of its pass.
type depthCopies map[int]int

// isDepthCopy reports whether one format has depth, and the other is a colour of as many bytes.
func isDepthCopy(a, b vk.Format) bool {
	if b.HasDepth() {
		a, b = b, a
	}
	return a.HasDepth() && b.IsColor() && !b.Info().Compressed && pixel.TexelBytes(a) == pixel.TexelBytes(b)
}

func lowerDepthCopy(p *pass, work *plan.Copy, source *spec.Copy, texelBytes int) bool {
	from := work.From
	to := work.To
	bytes := uint64(texelBytes) * uint64(from.Rect.Extent.Width) * uint64(from.Rect.Extent.Height) * uint64(from.View.FlatCount())
	if from.View.Resource.Image.Samples > 1 {
		requireOneSample(p, from.View.Resource, source.From.Pos, "copied between depth and colour")
		return false
	}
	if bytes > limit.BufferBytes {
		p.log.Errorf(source.From.Pos, diag.Limit, "this copy goes through a buffer of %s, over the limit of %s",
			plan.ByteSize(bytes), plan.ByteSize(limit.BufferBytes)).
			Hintf("copy one layer or one rect at a time")
		return false
	}
	spare := p.resources.SpareBuffer(fmt.Sprintf("texels of pass %d (spare)", p.out.Number+1), p.out.Pos, bytes)
	between := plan.Region{View: spare.Whole(), Size: bytes}
	second := p.sequel()
	p.out.Added = "a copy between depth and colour goes through a buffer"
	useCopy(p, &plan.Copy{From: from, To: between}, source.From.Pos, source.From.Pos)
	useCopy(second, &plan.Copy{From: between, To: to}, source.To.Pos, source.To.Pos)
	for _, half := range []*pass{p, second} { // the scene cannot name the buffer, so manual sync has no barrier for it
		half.draft.UseOf(between.View).AllBarriers = true
	}
	p.draft.AfterFormats(func() { warnOfDepthBits(p, from.View.Format(), to.View.Format(), source.To.Pos) })
	return true
}

// warnOfDepthBits is for a float on one side and a fraction on the other. An integer asks for the bits.
func warnOfDepthBits(p *pass, from, to vk.Format, at diag.Pos) {
	color := from
	depth := to
	if from.HasDepth() {
		color, depth = to, from
	}
	isFloatDepth := depth == vk.FormatD32Sfloat || depth == vk.FormatD32SfloatS8Uint
	keepsValues := isFloatDepth && color == vk.FormatR32Sfloat || color == vk.FormatR16Unorm
	if numeric := color.Numeric(); !keepsValues && numeric != vk.Uint && numeric != vk.Sint {
		p.log.Warnf(at, diag.Format, "a copy moves bytes, so from %s to %s it does not keep the values", from, to).
			Hintf("pair d32_sfloat with r32f, or d16_unorm with r16; for the bits, use an integer format")
	}
}
