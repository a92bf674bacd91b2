package resource

import (
	"math/bits"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func (t *Table) declareSwapchain(scene *spec.Scene, layers int) {
	preferences := &scene.Swapchain
	details := &Details{formats: preferences.Formats, SwapchainFormat: true}
	t.Swapchain = t.add(&plan.Resource{
		Kind:          plan.ImageKind,
		Name:          SwapchainName,
		Pos:           t.log.Place(scene.Window.Size.Pos),
		IsSwapchain:   true,
		FollowsWindow: true,
		Opaque:        len(preferences.CompositeAlpha) == 0 || !strings.HasSuffix(preferences.CompositeAlpha[0], "multiplied"),
		Image:         plan.Image{Extent: t.window, Levels: 1, Layers: layers, Samples: 1},
	}, details)
	for _, name := range preferences.Formats.V {
		if !vk.ValueOf[vk.Format](name).IsColor() {
			t.log.Errorf(preferences.Formats.Pos, diag.Format, "%s is no colour format, so it cannot be presented", name).
				Hintf("write b8g8r8a8_unorm or b8g8r8a8_srgb")
			details.Invalid = true
		}
	}
	for _, name := range preferences.Usage.V {
		t.Demand(t.Swapchain, Demand{Pos: preferences.Usage.Pos, Role: name, Usage: vk.ValueOf[vk.ImageUsageFlags](name)})
	}
}

// DeclareImage adds an image, and its .previous if it has history. The data is that of its file, if it has one.
func (t *Table) DeclareImage(entry spec.Entry[spec.Image], data *load.Data) {
	t.declareImage(&plan.Resource{Kind: plan.ImageKind, Name: entry.Name, Pos: entry.Pos}, entry.Value, data)
}

func (t *Table) declareImage(r *plan.Resource, image spec.Image, data *load.Data) {
	details := &Details{formats: image.Formats, KeepsContents: image.Persistent.V}
	before := t.log.Errors()
	r.Persistent = image.Persistent.V || image.History.V || image.HasFile()
	r.Image = plan.Image{Samples: image.Samples.Or(1), Levels: 1, Layers: 1}
	t.add(r, details)
	t.readOnResize(r, image)
	if image.HasFile() {
		t.adoptTexture(r, image, data)
	} else {
		t.sizeImage(r, image)
		t.shapeImage(r, image)
	}
	if !image.Formats.Written() && !image.HasFile() {
		details.formats.V = []string{"r8g8b8a8_unorm", "d32_sfloat", "d16_unorm", "d24_unorm_s8_uint", "d32_sfloat_s8_uint"}
	}
	details.Invalid = details.Invalid || image.Broken || t.log.Errors() > before
	if !details.Invalid {
		t.countLevels(r, image.Mips)
	}
	details.Invalid = details.Invalid || t.log.Errors() > before
	if image.History.V || image.Broken { // what could not be read may have been history: true
		previous := *r
		previous.Name = r.Name + PreviousSuffix
		previous.HistoryPair = r
		previous.IsPrevious = true
		r.HistoryPair = t.add(&previous, &Details{Invalid: details.Invalid})
	}
}

func (t *Table) sizeImage(r *plan.Resource, image spec.Image) {
	t.log.Exclusive(diag.KeyAt("size", image.Size.Pos), diag.KeyAt("scale", image.Scale.Pos))
	scaled := func(side uint32) uint32 { return max(uint32(float64(side)*image.Scale.Or(1)+1e-9), 1) }
	t.log.Exclusive(diag.KeyAt("size", image.Size.Pos), diag.KeyAt("follows", image.Follows.Pos))
	window := t.followedExtent(image.Follows)
	r.Image.Extent = vk.Extent2D{Width: scaled(window.Width), Height: scaled(window.Height)}
	r.FollowsWindow = !image.Size.Written() || t.scene.DeclaredByFormula(r.Name)
	t.details[r].Scale = image.Scale.V
	if image.Size.Written() {
		r.Image.Extent = vk.Extent2D{Width: uint32(image.Size.V[0]), Height: uint32(max(image.Size.V[1], 1))}
	}
	if max(r.Image.Extent.Width, r.Image.Extent.Height) > limit.ImageSide {
		t.log.Errorf(t.log.Place(image.Scale.Pos, r.Pos), diag.Limit, "%s would be %s, over the limit of %d pixels a side",
			r.Name, plan.PixelSize(r.Image.Extent), limit.ImageSide).
			Hintf("make it smaller")
	}
}

func (t *Table) countLevels(r *plan.Resource, mips spec.Value[spec.Mips]) {
	if r.Texture != nil {
		mips = t.mipsOfTexture(r, mips)
	}
	most := bits.Len32(max(r.Image.Extent.Width, r.Image.Extent.Height, uint32(r.Image.Depth)))
	r.Image.Levels = int(mips.Or(1))
	switch {
	case r.Image.Levels != 1 && r.Image.Samples > 1:
		t.log.Errorf(mips.Pos, diag.Conflict, "a multisampled image cannot have mips").Hintf("resolve it to an image that has them")
		r.Image.Levels = 1
	case mips.V == spec.AllMips:
		r.Image.Levels = most
		t.details[r].AllMips = true
	case r.Image.Levels > most:
		t.log.Errorf(mips.Pos, diag.OutOfBounds, "a %s image has at most %d mip levels", r.Image.SizeText(), most).
			Hintf("write mips: true for all of them")
	}
}
