package backend

import (
	"errors"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/testkit/stack"
)

func TestTheLayerSeesWhatShadersAccessEveryTime(t *testing.T) {
	stack.Each(t, func(t *testing.T, _ stack.Stack) {
		var log strings.Builder
		g := load(t, `
buffers: {first: {count: 1}, second: {count: 1}}
passes:
  - compute: {groups: 1, bind: {Out: first}, shader: "layout(binding = 0) writeonly buffer Out { float o; };\nvoid main() { o = 1; }"}
  - compute:
      groups: 1
      bind: {In: first, Out: second}
      shader: "layout(binding = 0) readonly buffer In { float i; };\nlayout(binding = 1) writeonly buffer Out { float o; };\nvoid main() { o = i; }"
`)
		i := newHeadless(t, &log, g)
		dropping := false
		i.vulkan.OnDevice = func(d *api.Device) {
			real := d.CmdPipelineBarrier
			d.CmdPipelineBarrier = func(buffer vk.CommandBuffer, src, dst vk.PipelineStageFlags, flags vk.DependencyFlags,
				nm uint32, m *vk.MemoryBarrier, nb uint32, b *vk.BufferMemoryBarrier, ni uint32, images *vk.ImageMemoryBarrier) {
				if !dropping || src != vk.PipelineStageComputeShader {
					real(buffer, src, dst, flags, nm, m, nb, b, ni, images)
				}
			}
		}
		if err := runOnce(t.Context(), i, g); err != nil {
			t.Fatalf("with every barrier: %v\n%s", err, &log)
		}
		dropping = true
		for run := range 12 { // by default, a current layer reports a fault only ten times
			if err := runOnce(t.Context(), i, g); !errors.Is(err, ErrValidation) || !strings.Contains(err.Error(), "READ-AFTER-WRITE") {
				t.Fatalf("run %d without the barrier between the dispatches: %v", run, err)
			}
		}
	})
}
