package backend

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/live/stats"
)

func TestEachDrawOfARenderPassIsTimed(t *testing.T) {
	const scene = `
images: {eyes: {layers: 2, size: [8, 8]}}
x-add: &add
  color: {image: eyes, blend: add}
  views: VIEWS
  fragment: |
    layout(location = 0) out vec4 color;
    void main() { color = vec4(0.2); }
passes: [{draw: *add}, {draw: *add}, {draw: *add}]
expect: {image: eyes, layer: 0, color: [0.6, 0.6, 0.6]}
`
	for _, views := range []string{"1", "2"} {
		g := load(t, strings.Replace(scene, "VIEWS", views, 1))
		run := &stats.Run{}
		r, err := newHeadless(t, &strings.Builder{}, g).Headless(t.Context(), g, RenderOptions{Stats: run})
		if err != nil {
			t.Fatal(err)
		}
		if !r.Plan().Frames[0].Steps[2].SharesRenderPass {
			t.Error("the draws are not merged")
		}
		for _, step := range []func() error{r.Step, r.Step, r.Close} {
			if err := step(); err != nil {
				t.Fatal(err)
			}
		}
		if len(run.Passes) != 3 {
			t.Errorf("%d passes were timed", len(run.Passes))
		}
		for number, pass := range run.Passes {
			if pass.Frames != 2 || pass.Total <= 0 {
				t.Errorf("with %s views, draw %d took %v in %d frames", views, number, pass.Total, pass.Frames)
			}
		}
	}
}
