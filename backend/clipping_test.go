package backend

import (
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func TestClippingIsOffWhenHiddenPixelsMatter(t *testing.T) {
	const shade = `fragment: "layout(location = 0) out vec4 c;\nvoid main() { c = vec4(1); }"`
	const count = `fragment: "layout(binding = 0) buffer Tally { uint n; };\nlayout(location = 0) out vec4 c;\nvoid main() { c = vec4(atomicAdd(n, 1)); }"`
	for name, c := range map[string]struct {
		scene   string
		clipped vk.Bool32
	}{
		"a clear":         {steelScene, vk.True},
		"turned off":      {steelScene + "swapchain: {clipped: false}", vk.False},
		"blending":        {"passes: [{clear: {color: [0, 0, 0]}}, {draw: {color: {image: swapchain, blend: add}, " + shade + "}}, present]", vk.True},
		"discarded depth": {"images: {z: {format: d16_unorm}}\npasses: [{draw: {color: swapchain, depth: z, " + shade + "}}, present]", vk.True},
		"kept depth":      {"images: {z: {format: d16_unorm, persistent: true}}\npasses: [{draw: {color: swapchain, depth: z, " + shade + "}}, present]", vk.False},
		"a side effect":   {"buffers: {tally: {type: uint, count: 1}}\npasses: [{draw: {bind: {Tally: tally}, " + count + "}}, present]", vk.False},
		"a blit from it": {"images: {small: {format: r8g8b8a8_unorm, size: [8, 8]}}\n" +
			"passes: [{clear: {color: [0, 0, 0]}}, {blit: {from: swapchain, to: small}}, {blit: {from: small}}, present]", vk.False},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, c.scene)
			if r.mustRun(RunOptions{Frames: 1}); r.last.Clipped != c.clipped {
				t.Errorf("clipped is %d", r.last.Clipped)
			}
		})
	}
}
