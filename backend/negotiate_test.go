package backend

import (
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/vk"
)

func TestNegotiate(t *testing.T) {
	formats := func(texts ...string) func(*surfaceOffer) {
		return func(o *surfaceOffer) {
			o.formats = nil
			for _, text := range texts {
				format, space, _ := strings.Cut(text, " ")
				o.formats = append(o.formats, vk.SurfaceFormatKHR{Format: enum[vk.Format](format), ColorSpace: enum[vk.ColorSpaceKHR](space)})
			}
		}
	}
	format := func(name string) func(*settings) {
		return func(s *settings) { s.format.Format = enum[vk.Format](name) }
	}
	extent := func(width, height uint32) func(*settings) {
		return func(s *settings) { s.extent = vk.Extent2D{Width: width, Height: height} }
	}
	applicationChooses := func(most uint32) func(*surfaceOffer) {
		return func(o *surfaceOffer) {
			o.CurrentExtent, o.MaxImageExtent = vk.Extent2D{Width: math.MaxUint32, Height: math.MaxUint32}, vk.Extent2D{Width: most, Height: most}
		}
	}
	for _, c := range []struct {
		name, wanted string
		offer        func(*surfaceOffer)
		want         func(*settings)
		warns        bool
	}{
		{name: "defaults"},
		{name: "first preference", wanted: "formats: [b8g8r8a8_srgb, b8g8r8a8_unorm]", want: format("b8g8r8a8_srgb")},
		{name: "same encoding", wanted: "formats: r8g8b8a8_srgb", offer: formats("b8g8r8a8_unorm", "b8g8r8a8_srgb"), want: format("b8g8r8a8_srgb"), warns: true},
		{name: "same numbers", offer: formats("r16g16b16a16_sfloat", "r5g6b5_unorm_pack16"), want: format("r5g6b5_unorm_pack16"), warns: true},
		{name: "else the first", offer: formats("b8g8r8a8_srgb", "r8g8b8a8_srgb"), want: format("b8g8r8a8_srgb"), warns: true},
		{name: "any format", offer: formats("undefined"), want: format("r8g8b8a8_unorm")},
		{name: "colour space first", wanted: "color_space: hdr10_st2084", offer: formats("b8g8r8a8_unorm", "a2b10g10r10_unorm_pack32 hdr10_st2084"), warns: true,
			want: func(s *settings) {
				s.format = vk.SurfaceFormatKHR{Format: enum[vk.Format]("a2b10g10r10_unorm_pack32"), ColorSpace: enum[vk.ColorSpaceKHR]("hdr10_st2084")}
			}},
		{name: "colour space missing", wanted: "color_space: hdr10_st2084", offer: formats("r8g8b8a8_unorm display_p3_nonlinear", "b8g8r8a8_unorm"), warns: true},
		{name: "present mode", wanted: "present_modes: [mailbox, immediate]", want: func(s *settings) { s.mode = vk.PresentModeImmediateKHR }},
		{name: "fifo last", wanted: "present_modes: mailbox"},
		{name: "few images", wanted: "image_count: 1", want: func(s *settings) { s.images = 2 }},
		{name: "no most", wanted: "image_count: 9", want: func(s *settings) { s.images = 9 }},
		{name: "fixed count", offer: func(o *surfaceOffer) { o.MaxImageCount = 2 }, want: func(s *settings) { s.images = 2 }},
		{name: "layers", wanted: "array_layers: 4", offer: func(o *surfaceOffer) { o.MaxImageArrayLayers = 2 }, want: func(s *settings) { s.layers = 2 }},
		{name: "application's extent", offer: applicationChooses(4096), want: extent(300, 200)},
		{name: "clamped extent", offer: applicationChooses(256), want: extent(256, 200)},
		{name: "minimised", offer: func(o *surfaceOffer) { o.CurrentExtent.Height = 0 }, want: extent(0, 0)},
		{name: "current transform", want: func(s *settings) { s.transform = vk.SurfaceTransformRotate90KHR },
			offer: func(o *surfaceOffer) {
				o.SupportedTransforms, o.CurrentTransform = vk.SurfaceTransformRotate90KHR, vk.SurfaceTransformRotate90KHR
			}},
		{name: "alpha", want: func(s *settings) { s.alpha = vk.CompositeAlphaInheritKHR },
			offer: func(o *surfaceOffer) {
				o.SupportedCompositeAlpha = vk.CompositeAlphaPreMultipliedKHR | vk.CompositeAlphaInheritKHR
			}},
		{name: "passed on", wanted: "clipped: false, sharing: exclusive, frames_in_flight: 3", want: func(s *settings) { s.clipped, s.concurrent, s.framesInFlight = false, false, 3 }},
	} {
		t.Run(c.name, func(t *testing.T) {
			size := vk.Extent2D{Width: 640, Height: 480}
			offer := &surfaceOffer{modes: []vk.PresentModeKHR{vk.PresentModeFifoKHR, vk.PresentModeImmediateKHR}, SurfaceCapabilitiesKHR: vk.SurfaceCapabilitiesKHR{
				MinImageCount: 2, CurrentExtent: size, MaxImageArrayLayers: 1, SupportedTransforms: vk.SurfaceTransformIdentityKHR, SupportedCompositeAlpha: vk.CompositeAlphaOpaqueKHR}}
			formats("b8g8r8a8_srgb", "b8g8r8a8_unorm")(offer)
			want := settings{format: offer.formats[1], mode: vk.PresentModeFifoKHR, extent: size, images: 3, layers: 1,
				transform: vk.SurfaceTransformIdentityKHR, alpha: vk.CompositeAlphaOpaqueKHR, clipped: true, concurrent: true, framesInFlight: 2}
			if c.offer != nil {
				c.offer(offer)
			}
			if c.want != nil {
				c.want(&want)
			}
			preferences := &parse(t, "passes: present\nswapchain: {"+c.wanted+"}").Swapchain
			got := negotiate(preferences, offer, vk.Extent2D{Width: 300, Height: 200}, queues{0, 1})
			if warning := formatWarning(preferences, got.format); got != want || (warning != "") != c.warns {
				t.Errorf("got  %+v\nwant %+v\nwarning: %s", got, want, warning)
			}
		})
	}
}
