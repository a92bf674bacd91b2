package resource

// The images of a scene's extra windows, and the images that take their size from one.

import (
	"cmp"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// declareWindows adds a swapchain image for each entry of windows. Each has the main swapchain's format.
func (t *Table) declareWindows(windows []spec.Entry[spec.Window]) {
	if len(windows) > limit.ExtraWindows {
		t.log.Errorf(windows[limit.ExtraWindows].Pos, diag.Limit, "the scene has %d entries under windows, over the limit of %d",
			len(windows), limit.ExtraWindows).
			Hintf("blit several images side by side to one window")
	}
	for _, window := range windows {
		if !t.claim(window.Name, window.Pos) {
			continue
		}
		size := window.Value.Size.V
		extent := cmp.Or(t.setting.WindowSizes[window.Name], vk.Extent2D{Width: uint32(size[0]), Height: uint32(size[1])})
		t.ExtraWindows = append(t.ExtraWindows, t.add(&plan.Resource{
			Kind:          plan.ImageKind,
			Name:          window.Name,
			Pos:           window.Pos,
			IsSwapchain:   true,
			IsExtraWindow: true,
			FollowsWindow: true,
			Opaque:        t.Swapchain.Opaque,
			Image:         plan.Image{Extent: extent, Levels: 1, Layers: 1, Samples: 1},
		}, &Details{formats: spec.Value[[]string]{V: []string{SwapchainName}, Pos: t.details[t.Swapchain].formats.Pos}}))
	}
}

// followedExtent returns the size of the window that an image follows.
func (t *Table) followedExtent(follows spec.Value[string]) vk.Extent2D {
	if window := t.named[follows.Or(SwapchainName)]; window != nil && window.IsSwapchain {
		return window.Image.Extent
	}
	names := []string{SwapchainName}
	for _, window := range t.ExtraWindows {
		names = append(names, window.Name)
	}
	t.log.Errorf(follows.Pos, diag.UnknownName, "there is no window named %q to follow", follows.V).
		Suggest(follows.V, "windows", names)
	return t.window
}
