package backend

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/pixel"
)

func TestBorrowedPixelsOutlastLaterFramesAndTheirBuffersAreReused(t *testing.T) {
	g := load(t, `passes:
  - draw:
      fragment: |
        layout(binding = 0) uniform Values { float frame; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(frame / 255); }
  - present`)
	r, err := newHeadless(t, &strings.Builder{}, g).Headless(t.Context(), g, RenderOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const held = 3
	var images []*pixel.Image
	buffers := map[*byte]bool{}
	for frame := range 12 {
		if err := r.Step(); err != nil {
			t.Fatal(err)
		}
		image, err := r.BorrowPixels(r.Plan().Swapchain.Whole())
		if err != nil {
			t.Fatal(err)
		}
		if images, buffers[&image.Data[0]] = append(images, image), true; frame >= held {
			old := images[frame-held]
			if got := old.Data[len(old.Data)-2]; int(got) != frame-held {
				t.Errorf("frame %d has become %d", frame-held, got)
			}
			old.Release()
		}
	}
	if err := r.Close(); err != nil || len(buffers) != held+1 {
		t.Errorf("%d buffers: %v", len(buffers), err)
	}
}
