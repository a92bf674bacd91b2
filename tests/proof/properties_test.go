package proof

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// A property returns nil if it holds, a refusal if the checker refuses the scene itself, or an excuse.
type property func(scene node, counts tally) error

// tally counts what a run covered.
type tally map[string]int

func autoIsClean(scene node, counts tally) error {
	g, p, err := accept(scene, graph.Target{})
	if err != nil {
		return err
	}
	if err := checkEconomy(p); err != nil {
		return err
	}
	got, err := run(g, graph.Target{})
	if err != nil {
		return err
	}
	plain, err := run(g, graph.Target{NoAliasing: true, NoCulling: true, Setting: plan.Setting{NoMerging: true}})
	if err != nil {
		return err
	}
	counts.addPlan(p)
	counts["results compared"] += len(got)
	return got.compare(plain, "with aliasing, culling and merging")
}

func (counts tally) addPlan(p *plan.Plan) {
	for _, step := range p.Frames[0].Steps {
		counts["steps: "+step.Pass.Kind]++
		counts["barriers"] += len(step.Barriers)
	}
	counts.addRenderPasses(p)
	aliased, apart := p.TransientBytes()
	for name, is := range map[string]bool{"with aliasing": aliased < apart, "with culling": len(p.Culled) > 0, "with once": len(p.Frames) > 1,
		"with history": slices.ContainsFunc(p.Resources, func(r *plan.Resource) bool { return r.HistoryPair != nil }), "with a swapchain": p.Swapchain != nil} {
		if is {
			counts["graphs "+name]++
		}
	}
}

// checkEconomy looks for derived barriers that do too much. A resource with written barriers is as the scene made it.
func checkEconomy(p *plan.Plan) error {
	managed, wasRead := map[string]bool{}, map[plan.View]bool{}
	for _, frame := range p.Frames {
		for _, step := range frame.Steps {
			for _, b := range step.Barriers {
				name := strings.TrimSuffix(b.View.Resource.Name, ".previous")
				managed[name] = managed[name] || b.Written
			}
		}
	}
	for _, frame := range p.Frames {
		clear(wasRead)
		for i, step := range frame.Steps {
			for _, b := range bySubresource(step.Barriers) {
				if both := b.Src.Union(b.Dst); !b.Written && (both.Stage&(vk.PipelineStageAllCommands|vk.PipelineStageAllGraphics) != 0 || both.Access&(vk.AccessMemoryRead|vk.AccessMemoryWrite) != 0) {
					return fmt.Errorf("a catch-all mask: on %s before %s", b.View, step.Pass)
				}
				if !managed[strings.TrimSuffix(b.View.Resource.Name, ".previous")] && b.From == b.To && wasRead[b.View] && !nextUse(frame.Steps[i:], b.View).WritesMemory() {
					return fmt.Errorf("a barrier between two reads: on %s before %s", b.View, step.Pass)
				}
			}
			for _, use := range step.Uses {
				for _, view := range subresources(use.View) {
					wasRead[view] = !use.WritesMemory()
				}
			}
		}
	}
	return nil
}

// nextUse returns the use that a barrier is for, which may be that of a later draw in the render pass.
func nextUse(steps []plan.Step, view plan.View) *plan.Use {
	return steps[slices.IndexFunc(steps, func(step plan.Step) bool { return step.Use(view) != nil })].Use(view)
}

func manualIsExact(scene node, counts tally) error {
	manual, barriers, err := writeBack(scene)
	if err != nil {
		return err
	}
	g, _, err := accept(manual, graph.Target{})
	if err != nil {
		return fmt.Errorf("written back, it is %s\n%s", err.Error(), text(manual))
	}
	got, err := run(g, graph.Target{})
	if err != nil {
		return fmt.Errorf("written back, %w\n%s", err, text(manual))
	}
	auto, err := load(scene)
	if err != nil {
		return err
	}
	want, err := baseline(auto)
	if err != nil {
		return err
	}
	if err := got.compare(want, "when written back"); err != nil {
		return err
	}
	counts["barriers written back in full"] += len(barriers)
	return checkNeeded(manual, barriers, counts)
}

// checkNeeded damages some of the needed barriers, each in its own copy of the scene.
func checkNeeded(manual node, barriers []written, counts tally) error {
	const most = 3
	barriers = slices.DeleteFunc(barriers, func(b written) bool { return !b.Barrier.Needed })
	for i := len(barriers) - 1; i >= 0; i -= 1 + len(barriers)/most {
		b := barriers[i]
		for _, damage := range damages(b) {
			damaged := clone(manual)
			passes := damaged["passes"].(list)
			if damage == "removed" {
				damaged["passes"] = slices.Delete(passes, b.index, b.index+1)
			} else {
				side := strings.TrimPrefix(damage, "without ")
				body(passes[b.index])[side+"_stage"] = map[string]string{"src": "top_of_pipe", "dst": "bottom_of_pipe"}[side]
				body(passes[b.index])[side+"_access"] = "none"
			}
			if _, err := compile(damaged, graph.Target{}); err == nil {
				return fmt.Errorf("accepted with a needed barrier %s: pass %d of\n%s", damage, b.index+1, text(manual))
			}
			counts["refused with a needed barrier "+damage]++
		}
	}
	return nil
}

// damages leaves out the masks that hold nothing, and those that the scene or aliasing may have made stronger than they need be.
// A mipmaps pass makes up for a weak destination with barriers of its own.
func damages(b written) []string {
	all := []string{"removed"}
	if !b.Barrier.Written && !b.Barrier.Aliased && b.Barrier.Src.Stage != vk.PipelineStageTopOfPipe {
		all = append(all, "without src")
	}
	if !b.Barrier.Written && b.Barrier.Dst.Access != 0 && b.before != "mipmaps" {
		all = append(all, "without dst")
	}
	return all
}

func acceptedIsClean(scene node, counts tally) error {
	g, p, err := accept(scene, graph.Target{})
	if err != nil {
		return err
	}
	if p.Manual {
		counts["graphs under sync: manual"]++
	}
	return onOwnDevice(func() error {
		if hasWildCounts(p) {
			counts["graphs recorded but not run"]++
			return withRenderer(g, graph.Target{}, func(r *backend.Renderer) error { return r.Rehearse(rehearsed) })
		}
		_, err := run(g, graph.Target{})
		return err
	})
}

// hasWildCounts reports whether an indirect command may ask for billions of invocations.
func hasWildCounts(p *plan.Plan) bool {
	for _, step := range p.Frames[0].Steps {
		for _, use := range step.Uses {
			if use.View.Resource.BufferUsage&vk.BufferUsageIndirectBuffer != 0 && (use.Writes || use.View.Resource.Name != "args") {
				return true
			}
		}
	}
	return false
}

// interruptionsAreClean captures one frame, recompiles before the next two, and last of all resizes.
func interruptionsAreClean(scene node, counts tally) error {
	g, _, err := accept(scene, graph.Target{})
	if err != nil {
		return err
	}
	want, err := baseline(g)
	if err != nil {
		return err
	}
	reloading := graph.Target{Setting: plan.Setting{Reloads: true}}
	capturing := graph.Target{Setting: plan.Setting{Reloads: true, Capture: true}}
	got := results{}
	err = withRenderer(g, capturing, func(r *backend.Renderer) error {
		steps := []func() error{
			func() error { return r.Capture(func(int, plan.View, *pixel.Image) { counts["images captured"]++ }) },
			func() error { return recompileAndStep(r, g, reloading) },
			r.Step,
			func() error { return recompileAndStep(r, g, reloading) },
		}
		for frame, step := range steps {
			if err := step(); err != nil {
				return err
			}
			if err := got.read(r, frame); err != nil {
				return err
			}
		}
		return resize(r, g, reloading, counts)
	})
	if err != nil {
		return err
	}
	maps.DeleteFunc(want, func(key string, _ []byte) bool { return strings.HasPrefix(key, midFrame) }) // the capture took that frame
	return got.compare(want, "after a capture and a reload")
}

func recompileAndStep(r *backend.Renderer, g *graph.Graph, target graph.Target) error {
	if err := r.Recompile(g, target); err != nil {
		return fmt.Errorf("recompiling: %s", err.Error())
	}
	return r.Step()
}

func resize(r *backend.Renderer, g *graph.Graph, target graph.Target, counts tally) error {
	target.Width, target.Height = side+1, side+1
	if p, _ := g.Compile(target); p == nil { // fixed sizes no longer match those that follow the window
		return nil
	}
	counts["graphs resized"]++
	if err := recompileAndStep(r, g, target); err != nil {
		return err
	}
	return errors.Join(r.Step(), r.Rehearse(rehearsed))
}
