package present

import (
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/spec"
)

func TestNegotiate(t *testing.T) {
	formats := func(texts ...string) func(*Offer) {
		return func(o *Offer) {
			o.formats = nil
			for _, text := range texts {
				format, space, _ := strings.Cut(text, " ")
				o.formats = append(o.formats, vk.SurfaceFormatKHR{Format: enum[vk.Format](format), ColorSpace: enum[vk.ColorSpaceKHR](space)})
			}
		}
	}
	format := func(name string) func(*Settings) {
		return func(s *Settings) { s.Format.Format = enum[vk.Format](name) }
	}
	extent := func(width, height uint32) func(*Settings) {
		return func(s *Settings) { s.Extent = vk.Extent2D{Width: width, Height: height} }
	}
	applicationChooses := func(most uint32) func(*Offer) {
		return func(o *Offer) {
			o.Capabilities.CurrentExtent = vk.Extent2D{Width: math.MaxUint32, Height: math.MaxUint32}
			o.Capabilities.MaxImageExtent = vk.Extent2D{Width: most, Height: most}
		}
	}
	for _, c := range []struct {
		name, wanted string
		offer        func(*Offer)
		want         func(*Settings)
		warns        bool
	}{
		{name: "defaults"},
		{name: "first preference", wanted: "formats: [b8g8r8a8_srgb, b8g8r8a8_unorm]", want: format("b8g8r8a8_srgb")},
		{name: "same encoding", wanted: "formats: r8g8b8a8_srgb", offer: formats("b8g8r8a8_unorm", "b8g8r8a8_srgb"),
			want: format("b8g8r8a8_srgb"), warns: true},
		{name: "same numbers", offer: formats("r16g16b16a16_sfloat", "r5g6b5_unorm_pack16"),
			want: format("r5g6b5_unorm_pack16"), warns: true},
		{name: "else the first", offer: formats("b8g8r8a8_srgb", "r8g8b8a8_srgb"), want: format("b8g8r8a8_srgb"), warns: true},
		{name: "any format", offer: formats("undefined"), want: format("r8g8b8a8_unorm")},
		{name: "colour space first", wanted: "color_space: hdr10_st2084", offer: formats("b8g8r8a8_unorm", "a2b10g10r10_unorm_pack32 hdr10_st2084"),
			warns: true,
			want: func(s *Settings) {
				s.Format = vk.SurfaceFormatKHR{Format: enum[vk.Format]("a2b10g10r10_unorm_pack32"), ColorSpace: enum[vk.ColorSpaceKHR]("hdr10_st2084")}
			}},
		{name: "colour space missing", wanted: "color_space: hdr10_st2084",
			offer: formats("r8g8b8a8_unorm display_p3_nonlinear", "b8g8r8a8_unorm"), warns: true},
		{name: "present mode", wanted: "present_modes: [mailbox, immediate]",
			want: func(s *Settings) { s.Mode = vk.PresentModeImmediateKHR }},
		{name: "fifo last", warns: true, wanted: "present_modes: mailbox"},
		{name: "few images", warns: true, wanted: "image_count: 1", want: func(s *Settings) { s.Images = 2 }},
		{name: "no most", wanted: "image_count: 9", want: func(s *Settings) { s.Images = 9 }},
		{name: "fixed count", offer: func(o *Offer) { o.Capabilities.MaxImageCount = 2 }, want: func(s *Settings) { s.Images = 2 }},
		{name: "layers", wanted: "array_layers: 4", offer: func(o *Offer) { o.Capabilities.MaxImageArrayLayers = 2 },
			want: func(s *Settings) { s.Layers = 2 }},
		{name: "application's extent", offer: applicationChooses(4096), want: extent(300, 200)},
		{name: "clamped extent", offer: applicationChooses(256), want: extent(256, 200)},
		{name: "minimised", offer: func(o *Offer) { o.Capabilities.CurrentExtent.Height = 0 }, want: extent(0, 0)},
		{name: "current transform", warns: true, want: func(s *Settings) { s.Transform = vk.SurfaceTransformRotate90KHR },
			offer: func(o *Offer) {
				o.Capabilities.SupportedTransforms = vk.SurfaceTransformRotate90KHR
				o.Capabilities.CurrentTransform = vk.SurfaceTransformRotate90KHR
			}},
		{name: "alpha", want: func(s *Settings) { s.Alpha = vk.CompositeAlphaInheritKHR },
			offer: func(o *Offer) {
				o.Capabilities.SupportedCompositeAlpha = vk.CompositeAlphaPreMultipliedKHR | vk.CompositeAlphaInheritKHR
			}},
		{name: "no translucency", wanted: "composite_alpha: pre_multiplied", warns: true},
		{name: "passed on", wanted: "clipped: false, sharing: exclusive, frames_in_flight: 3",
			want: func(s *Settings) { s.Clipped, s.Concurrent, s.FramesInFlight = false, false, 3 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			size := vk.Extent2D{Width: 640, Height: 480}
			offer := &Offer{modes: []vk.PresentModeKHR{vk.PresentModeFifoKHR, vk.PresentModeImmediateKHR}, Capabilities: vk.SurfaceCapabilitiesKHR{
				MinImageCount: 2, CurrentExtent: size, MaxImageArrayLayers: 1, SupportedTransforms: vk.SurfaceTransformIdentityKHR, SupportedCompositeAlpha: vk.CompositeAlphaOpaqueKHR}}
			formats("b8g8r8a8_srgb", "b8g8r8a8_unorm")(offer)
			want := Settings{Format: offer.formats[1], Mode: vk.PresentModeFifoKHR, Extent: size, Images: 3, Layers: 1,
				Transform: vk.SurfaceTransformIdentityKHR, Alpha: vk.CompositeAlphaOpaqueKHR, Clipped: true, Concurrent: true, FramesInFlight: 2}
			if c.offer != nil {
				c.offer(offer)
			}
			if c.want != nil {
				c.want(&want)
			}
			scene, found := spec.Parse("scene.yaml", []byte("passes: present\nswapchain: {"+c.wanted+"}"))
			if len(found) > 0 {
				t.Fatal(found)
			}
			preferences := &scene.Swapchain
			got := negotiate(preferences, offer, vk.Extent2D{Width: 300, Height: 200}, device.Families{Graphics: 0, Present: 1})
			if warning := Warnings(preferences, got); got != want || (warning != nil) != c.warns {
				t.Errorf("got  %+v\nwant %+v\nwarning: %s", got, want, warning)
			}
		})
	}
}
