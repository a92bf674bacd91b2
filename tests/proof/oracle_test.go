package proof

// The properties mean something only if the layer objects to a plan that is wrong.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

const oracleScene = `
window: {size: [8, 8]}
images:
  a: {format: r8g8b8a8_unorm}
  b: {format: r8g8b8a8_unorm}
  c: {format: r8g8b8a8_unorm}
buffers:
  in: {count: 4}
  out: {count: 4}
passes:
  - clear: {name: fill, buffer: in}
  - compute: {name: step, shader: shaders/step.comp, bind: {src: in, dst: out}, groups: 1}
  - draw: {name: paint, fragment: shaders/holes.frag, color: a}
  - draw: {name: filter, fragment: shaders/sample.frag, color: b, bind: {src: a}}
  - blit: {name: move, from: b, to: c}
  - blit: {name: show, from: c}
  - present
`

// checkShaderWrites covers a blind spot: the layer keeps quiet when a shader writes what the same stage wrote last.
// Between two such writes, a barrier must lead from that stage's writes back to that stage.
func checkShaderWrites(p *plan.Plan) error {
	const shaders = vk.PipelineStageVertexShader | vk.PipelineStageTessellationControlShader | vk.PipelineStageTessellationEvaluationShader |
		vk.PipelineStageGeometryShader | vk.PipelineStageFragmentShader | vk.PipelineStageComputeShader |
		vk.PipelineStageTaskShaderEXT | vk.PipelineStageMeshShaderEXT | vk.PipelineStageRayTracingShaderKHR
	type write struct {
		stage           vk.PipelineStageFlags
		flushed, waited bool
	}
	last := map[plan.View]write{}
	for n := range rehearsed {
		memory := func(view plan.View) plan.View {
			if pair := view.Resource.HistoryPair; pair != nil && n%2 == 1 {
				view.Resource = pair
			}
			return view
		}
		maps.DeleteFunc(last, func(view plan.View, _ write) bool { return view.Resource.IsSwapchain })
		for _, step := range p.Frame(n).Steps {
			for _, b := range bySubresource(step.Barriers) {
				w := last[memory(b.View)]
				w.flushed = w.flushed || writesAt(b.Src, w.stage)
				w.waited = w.waited || w.flushed && writesAt(b.Dst, w.stage)
				last[memory(b.View)] = w
			}
			for _, use := range step.Uses {
				for _, view := range subresources(use.View) {
					at := memory(view)
					if w := last[at]; use.Writes && use.Scope.Stage&w.stage != 0 && !w.waited {
						return fmt.Errorf("a shader's write does not wait for the last: %s in %s, frame %d", use.View, step.Pass, n)
					}
					if delete(last, at); use.Scope.Access&vk.AccessShaderWrite != 0 { // a depth target may be sampled at that stage too
						last[at] = write{stage: use.Scope.Stage & shaders}
					}
				}
			}
		}
	}
	return nil
}

func writesAt(scope plan.Scope, stage vk.PipelineStageFlags) bool {
	if stage != vk.PipelineStageComputeShader && stage != vk.PipelineStageRayTracingShaderKHR {
		stage |= vk.PipelineStageAllGraphics
	}
	return scope.Stage&(stage|vk.PipelineStageAllCommands) != 0 && scope.Access&(vk.AccessShaderWrite|vk.AccessMemoryWrite) != 0
}

func TestUnorderedShaderWritesAreFound(t *testing.T) {
	g, err := loadText(oracleScene)
	if err != nil {
		t.Fatal(err)
	}
	p, _ := g.Compile(graph.Target{})
	if err := checkShaderWrites(p); err != nil {
		t.Fatal(err)
	}
	if damageBarrier(p, "step", "out", func(b *plan.Barrier) { b.Src.Access = 0 }); checkShaderWrites(p) == nil {
		t.Error("the damage went unnoticed")
	}
}

func TestTheLayerObjectsToDamagedPlans(t *testing.T) { onEachStack(t, layerObjects) }

func layerObjects(t *testing.T) {
	noSource := func(b *plan.Barrier) { b.Src = plan.Scope{Stage: vk.PipelineStageTopOfPipe} }
	for _, c := range []struct {
		name, pass, resource string
		damage               func(*plan.Barrier) // nil deletes it
		frames               int                 // the fewest in which it shows
		objection            string
	}{
		{"deleted", "step", "in", nil, 1, "READ-AFTER-WRITE"},
		{"without its source access", "step", "in", func(b *plan.Barrier) { b.Src.Access = 0 }, 1, "READ-AFTER-WRITE"},
		{"without its destination access", "filter", "a", func(b *plan.Barrier) { b.Dst.Access = 0 }, 1, "READ-AFTER-WRITE"},
		{"to the wrong layout", "show", "c", func(b *plan.Barrier) { b.To = vk.ImageLayoutGeneral }, 1, "srcImageLayout"},
		{"not waiting for the acquire", "show", "swapchain", noSource, 1, "WRITE-AFTER-READ"},
		{"not waiting for the memory's last user", "move", "c", noSource, 1, "WRITE-AFTER-"},
		{"deleted between frames", "fill", "in", nil, 2, "WRITE-AFTER-READ"},
		{"without its source between frames", "fill", "in", noSource, 2, "WRITE-AFTER-READ"},
		{"a layout change that does not wait for the last frame", "paint", "a", noSource, 2, "WRITE-AFTER-READ"},
	} {
		if c.resource == "c" && c.pass == "move" && !on.HasOldLayer() {
			continue // that layer does not see that two images share memory
		}
		t.Run(c.name, func(t *testing.T) {
			g, err := loadText(oracleScene)
			if err != nil {
				t.Fatal(err)
			}
			rehearse := func(frames int) error {
				return withRenderer(g, graph.Target{}, func(r *backend.Renderer) error {
					damageBarrier(r.Plan(), c.pass, c.resource, c.damage)
					return r.Rehearse(frames)
				})
			}
			if err := rehearse(c.frames - 1); err != nil {
				t.Errorf("with a frame less: %v", err)
			}
			if err := rehearse(c.frames); !errors.Is(err, backend.ErrValidation) || !strings.Contains(err.Error(), c.objection) {
				t.Errorf("got %v, want %s", err, c.objection)
			}
		})
	}
}

// damageBarrier moves the barrier to a call of its own, where it borrows no stages from the others.
func damageBarrier(p *plan.Plan, pass, resource string, damage func(*plan.Barrier)) {
	steps := p.Frames[0].Steps
	at := slices.IndexFunc(steps, func(s plan.Step) bool { return s.Pass.Name == pass })
	i := slices.IndexFunc(steps[at].Barriers, func(b plan.Barrier) bool { return b.View.Resource.Name == resource })
	alone := plan.Step{Pass: &plan.Pass{Kind: "barrier", Work: plan.NoCommands{}}}
	if b := steps[at].Barriers[i]; damage != nil {
		damage(&b)
		alone.Barriers = []plan.Barrier{b}
	}
	steps[at].Barriers = slices.Delete(steps[at].Barriers, i, i+1)
	p.Frames[0].Steps = slices.Insert(steps, at, alone)
}
