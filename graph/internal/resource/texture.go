package resource

// An image from a file. The file's type, format and levels are its defaults.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/texture"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func (t *Table) adoptTexture(r *plan.Resource, image spec.Image, data *load.Data) {
	unwanted := []diag.Key{diag.KeyAt("scale", image.Scale.Pos), diag.KeyAt("follows", image.Follows.Pos)}
	if image.Type.V != "cube" || image.Files.Written() || data != nil && !data.FromPanorama {
		unwanted = append(unwanted, diag.KeyAt("size", image.Size.Pos))
	} else if sides := image.Sides.V; len(sides) > 2 || len(sides) == 2 && sides[0] != sides[1] {
		t.log.Errorf(image.Size.Pos, diag.BadValue, "a cube needs a size of the form [side, side], since its faces are square").
			Hintf("write that size, or none")
	}
	if r.Image.Samples > 1 {
		unwanted = append(unwanted, diag.KeyAt("samples", image.Samples.Pos))
	}
	if image.History.V {
		unwanted = append(unwanted, diag.KeyAt("history", image.History.Pos))
	}
	t.log.Inapplicable("an image from a file", unwanted...)
	details := t.details[r]
	details.Invalid = data == nil
	if details.Invalid {
		return
	}
	source := data.Texture
	r.Texture = source
	details.Digest = data.Digest
	r.Image.Extent = vk.Extent2D{Width: uint32(source.Width), Height: uint32(source.Height)}
	r.Image.Layers = source.Layers
	switch {
	case source.Cube:
		r.Image.Shape = plan.ImageCube
	case source.Dimensions == 3:
		r.Image.Shape = plan.Image3D
		r.Image.Depth = source.Depth
	case source.Dimensions == 1 && !source.Format.Info().Compressed: // few devices have 1D images of blocks
		r.Image.Shape = plan.Image1D
	}
	if image.Layers.Or(source.Layers) != source.Layers {
		t.log.Errorf(image.Layers.Pos, diag.Conflict, "the file of %s gives it %d layers, not %d", r.Name, source.Layers, image.Layers.V).
			Hintf("remove layers")
	}
	if !details.formats.Written() {
		details.formats.V = formatNames(source.Formats())
		if source.Unapplied != "" {
			t.log.Warnf(cmp.Or(image.File.Pos, image.Files.Pos), diag.Asset, "%s is used as it is stored, though %s", r.Name, source.Unapplied).
				Hintf("export it again without that; or allow for it in the shader, and write format: %s to say so", source.Format)
		}
	}
	t.Demand(r, Demand{
		Pos:  cmp.Or(image.File.Pos, image.Files.Pos),
		Role: "the file's pixels",
		Fits: func(format vk.Format) string { return holds(format, source) },
	})
}

// warnOfRounding is for an image from a file that falls back to a format which the scene does not name.
func (t *Table) warnOfRounding(r *plan.Resource) {
	if r.Texture == nil || t.setting.Device == nil || texture.Keeps(r.Image.Format, r.Texture.Format) {
		return
	}
	formats := t.details[r].formats
	isFallback := slices.Contains(formats.V, "unorm") && r.Image.Format.Numeric() == vk.Sfloat
	if formats.Written() && !isFallback {
		return
	}
	t.log.Warnf(r.Pos, diag.Format, "%s cannot use %s in the format %s as the scene does, so its values are rounded to %s",
		t.setting.Device.Name, r.Name, r.Texture.Format, r.Image.Format).
		Hintf("many devices cannot filter such a format: bind it with filter: nearest and make no mips, or write format: %s to accept this",
			r.Image.Format)
}

func formatNames(formats []vk.Format) (names []string) {
	for _, format := range formats {
		names = append(names, format.String())
	}
	return names
}

// holds says why an image in that format cannot be filled from a texture, or "". Blocks go to the device as they are.
func holds(format vk.Format, source *texture.Texture) string {
	family := func(f vk.Format) string { return strings.Split(f.String(), "_")[0] }
	have, want := source.Format.Info(), format.Info()
	switch {
	case have.Compressed && (family(format) != family(source.Format) || have.Block != want.Block || have.Bytes != want.Bytes):
		return "the file holds blocks of " + source.Format.String() + ", which vkrun does not convert"
	case want.Compressed && !have.Compressed:
		return "the file holds plain texels, which vkrun does not compress"
	}
	return IsColor(format)
}

// formatsByCurve returns what format: srgb or format: unorm stands for. For a file of blocks, it is those blocks with that curve.
func formatsByCurve(source *texture.Texture, srgb bool) []vk.Format {
	switch {
	case source != nil && texture.WithCurve(source.Format, srgb).Info().Compressed:
		return []vk.Format{texture.WithCurve(source.Format, srgb)}
	case srgb:
		return []vk.Format{vk.FormatR8G8B8A8Srgb}
	case source != nil && source.IsDeep() && source.Format.Numeric() == vk.Unorm:
		return []vk.Format{vk.FormatR16G16B16A16Unorm, vk.FormatR32G32B32A32Sfloat, vk.FormatR16G16B16A16Sfloat}
	}
	return []vk.Format{vk.FormatR8G8B8A8Unorm}
}

// mipsOfTexture returns the levels of an image from a file. Those that the file lacks are blitted, which blocks cannot be.
func (t *Table) mipsOfTexture(r *plan.Resource, written spec.Value[spec.Mips]) spec.Value[spec.Mips] {
	stored := spec.Mips(len(r.Texture.Levels))
	isBlocks := r.Texture.Format.Info().Compressed
	mips := spec.Value[spec.Mips]{V: stored, Pos: cmp.Or(written.Pos, r.Pos)}
	switch {
	case isBlocks && written.V > stored:
		t.log.Errorf(written.Pos, diag.OutOfBounds, "the file of %s has %d mip levels, and more cannot be made in the format %s",
			r.Name, stored, r.Texture.Format).
			Hintf("remove mips, or encode the file with its levels")
	case isBlocks && written.V == spec.AllMips:
	case written.Written():
		mips.V = written.V
	case r.Texture.WantsMips && !isBlocks:
		mips.V = spec.AllMips
	}
	return mips
}
