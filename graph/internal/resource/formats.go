package resource

import (
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// ChooseFormats gives each image its format, and its demands as they stand for that format.
func (t *Table) ChooseFormats() {
	for _, r := range t.All {
		details := t.details[r]
		if r.IsImage() && !details.Invalid && !r.IsPrevious {
			t.addDemandsOutsideFrame(r)
			t.chooseFormat(r)
			for _, d := range details.demands {
				r.Demands = append(r.Demands, d.settled(r.Image.Format))
			}
			r.Resizing = t.chooseResizing(r)
			if previous := r.HistoryPair; previous != nil {
				previous.Resizing = r.Resizing
				previous.Image.Format = r.Image.Format
				t.details[previous].SwapchainFormat = details.SwapchainFormat
				t.details[previous].Invalid = details.Invalid
			}
		}
		if details.Invalid {
			t.OrderUnknown[r] = true
		}
	}
}

// addDemandsOutsideFrame adds what uploading, capturing and reloading ask of an image, and the demands on its .previous.
func (t *Table) addDemandsOutsideFrame(r *plan.Resource) {
	if r.HistoryPair != nil {
		t.details[r].demands = append(t.details[r].demands, t.details[r.HistoryPair].demands...)
	}
	if r.Persistent {
		t.Demand(r, Demand{Pos: r.Pos, Role: "its first contents", TakesBlocks: r.Texture != nil, Usage: vk.ImageUsageTransferDst})
	}
	if r.Texture != nil && r.Image.Levels > r.StoredLevels() {
		t.Demand(r, Demand{
			Pos:   r.Pos,
			Role:  "its mips",
			Usage: vk.ImageUsageTransferSrc,
			Features: func(format vk.Format) vk.FormatFeatureFlags {
				return vk.FormatFeatureBlitSrc | vk.FormatFeatureBlitDst | FilterFeature(BlitFilter(spec.Value[string]{}, format))
			},
		})
	}
	isBlocks := r.Texture != nil && r.Texture.Format.Info().Compressed // on one driver, the upload must blit from those
	if t.setting.Capture || t.setting.Reloads && r.Persistent || isBlocks {
		t.Demand(r, Demand{Pos: r.Pos, Role: "a copy of its contents", TakesBlocks: true, Usage: vk.ImageUsageTransferSrc})
	}
	if t.setting.Capture && r.Image.Samples > 1 { // multisampled depth can be read only by a shader
		t.Demand(r, Demand{Pos: r.Pos, Role: "a picture of its samples", Usage: vk.ImageUsageSampled})
	}
}

// candidates returns the formats that an image may have, best first.
func (t *Table) candidates(r *plan.Resource) (formats []vk.Format) {
	if r.IsSwapchain && t.setting.Format != vk.FormatUndefined {
		return []vk.Format{t.setting.Format}
	}
	details := t.details[r]
	if original := details.formatOf; original != nil {
		details.Invalid = t.details[original].Invalid
		details.SwapchainFormat = t.details[original].SwapchainFormat
		return []vk.Format{original.Image.Format}
	}
	for _, name := range details.formats.V {
		switch name {
		case SwapchainName:
			formats = append(formats, t.Swapchain.Image.Format)
			details.SwapchainFormat = true
			details.Invalid = t.details[t.Swapchain].Invalid
		case "srgb", "unorm":
			formats = append(formats, formatsByCurve(r.Texture, name == "srgb")...)
		default:
			formats = append(formats, vk.ValueOf[vk.Format](name))
		}
	}
	return formats
}

func (t *Table) chooseFormat(r *plan.Resource) {
	candidates := t.candidates(r)
	if t.details[r].Invalid {
		return
	}
	fitting := slices.DeleteFunc(slices.Clone(candidates), func(format vk.Format) bool { return !t.fits(r, format) })
	if len(fitting) == 0 {
		t.reportMisfits(r, candidates[0])
		return
	}
	if t.details[r].prefersStencil {
		fitting = stencilFirst(fitting)
	}
	// If the device offers none, the first is taken, and the check of the needs says what it lacks.
	offered := slices.IndexFunc(fitting, func(format vk.Format) bool { return t.offered(r, format) })
	r.Image.Format = fitting[max(offered, 0)]
	t.warnOfRounding(r)
	if offered < 0 && r == t.Swapchain && t.setting.Format == vk.FormatUndefined {
		t.replaceSwapchainFormat()
	}
	if bytes := r.Image.Estimate().Bytes; bytes > limit.ImageBytes {
		t.log.Errorf(r.Pos, diag.Limit, "%s would take %s, over the limit of %s", r.Name, plan.ByteSize(bytes), plan.ByteSize(limit.ImageBytes)).
			Hintf("make it smaller")
	}
}

func stencilFirst(formats []vk.Format) []vk.Format {
	with := slices.DeleteFunc(slices.Clone(formats), func(format vk.Format) bool { return !format.HasStencil() })
	return slices.Concat(with, slices.DeleteFunc(formats, vk.Format.HasStencil))
}

func (t *Table) fits(r *plan.Resource, format vk.Format) bool {
	return !slices.ContainsFunc(t.details[r].demands, func(d Demand) bool { return d.objection(format) != "" })
}

func (t *Table) reportMisfits(r *plan.Resource, format vk.Format) {
	for _, d := range t.details[r].demands {
		if d.objection(format) == "" || d.Unreliable {
			continue
		}
		found := t.log.Errorf(d.Pos, diag.Format, "%s has the format %s, which cannot serve as %s: %s",
			r.Name, format, d.Role, d.objection(format))
		if d.ViewFormat != "" {
			found.Message = fmt.Sprintf("%s has the format %s, and a view of it in %s cannot serve as %s: %s",
				r.Name, format, d.ViewFormat, d.Role, d.objection(format))
			found.Hintf("change the binding's format, or leave that out")
		} else if d.Usage == vk.ImageUsageStorage && format == vk.FormatR8G8B8A8Srgb {
			found.Hintf("bind it as {image: %s, format: rgba8}, and encode sRGB in the shader; or change its format", r.Name)
		} else if r.IsSwapchain {
			found.Hintf("change swapchain.formats, or use another image")
		} else if format.Info().Compressed && r.Texture != nil && holds(format, r.Texture) == "" {
			found.Hintf("blit it to another image first, and use that")
		} else {
			found.Hintf("change the format on line %d, or use another image", r.FormatPos.Line)
			found.Relate(r.FormatPos, "the format of "+r.Name)
		}
	}
	t.details[r].Invalid = true
}

// offered reports whether the device can make the image in that format. An unknown device can.
func (t *Table) offered(r *plan.Resource, format vk.Format) bool {
	device := t.setting.Device
	image := r.Image
	image.Format = format
	if device == nil {
		return true
	}
	need := caps.Need{Format: format}
	for _, d := range t.details[r].demands {
		demand := d.settled(format)
		image.Serve(demand)
		if demand.ViewFormat == vk.FormatUndefined { // a view's features are the same whichever format the image has
			need.FormatFeatures |= demand.Features
			need.ShaderFeatures |= demand.ShaderFeatures
		}
	}
	return image.Usage == 0 || device.Lacks(need) == "" && device.Lacks(image.Need()) == ""
}

// replaceSwapchainFormat falls back to an 8-bit format in a headless run, as a window does when its surface offers none of the scene's.
func (t *Table) replaceSwapchainFormat() {
	r := t.Swapchain
	fallback := vk.FormatR8G8B8A8Unorm
	if r.Image.Format.IsSRGB() {
		fallback = vk.FormatR8G8B8A8Srgb
	}
	if formats := t.details[r].formats; t.fits(r, fallback) && t.offered(r, fallback) {
		r.Image.Format = fallback
		t.log.Warnf(t.log.Place(formats.Pos), diag.Unsupported, "%s cannot draw the frame in %s, so it is drawn in %s",
			t.setting.Device.Name, strings.Join(formats.V, " or "), fallback).
			Hintf("add %s to swapchain.formats", fallback)
	}
}
