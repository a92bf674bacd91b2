package graph_test

import (
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

func TestAWindowIgnoresExpectations(t *testing.T) {
	scene, _ := spec.Parse("scene.yaml", []byte(`
images: {shown: {}, checked: {}}
passes:
  - clear: {image: checked}
  - clear: {image: shown}
  - blit: {from: shown}
  - clear: {image: shown}
  - present
expect: [{image: checked, color: [0, 0, 0]}, {image: shown, color: [0, 0, 0]}, {color: [0, 0, 0]}]
`))
	for _, windowed := range []bool{false, true} {
		p, found := graph.New(scene).Compile(graph.Target{Setting: plan.Setting{Windowed: windowed}})
		if p == nil {
			t.Fatal(found)
		}
		kept, livesOn, readable := p.Resource("checked") != nil, p.Resource("shown").Last == 4, p.Swapchain.Image.Usage&vk.ImageUsageTransferSrc != 0
		if kept == windowed || livesOn == windowed || readable == windowed {
			t.Errorf("windowed %v: checked is kept %v, shown lives on %v, the swapchain can be read %v", windowed, kept, livesOn, readable)
		}
	}
}
