package loop

// Compiles the graph for the windows as they are.

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/vkrun/vkrun/backend/internal/choose"
	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
)

// target is what every compile for a window starts from. The panel can change any plan, so each is ready for another to take over.
func (b *builder) target() graph.Target {
	return graph.Target{Setting: plan.Setting{Windowed: true, Reloads: true}}
}

func (b *builder) compileFor(target graph.Target) (*plan.Plan, error) {
	compiled, err := b.chooser.CompileFor(b.device, b.graph, target)
	if err == nil && b.graph.Scene().FollowsWindow() {
		err = choose.Serves(b.device, compiled) // a condition on the size may have switched a pass on
	}
	if err == nil {
		b.compiledFor = target
	}
	return compiled, err
}

// hasExtraWindows reports whether a graph is drawn to stand-ins whatever its surfaces offer.
func hasExtraWindows(g *graph.Graph) bool { return len(g.Scene().Windows) > 0 }

// compile compiles the graph, and reports whether the plan can draw straight to the swapchain of the first candidate.
func (b *builder) compile(first *candidate) (compiled *plan.Plan, direct bool, err error) {
	target := b.target()
	scene := b.graph.Scene()
	if b.prepared != nil {
		b.prepared.TellKept(&target.Setting)
	}
	target, b.keepError = b.keeping(target)
	if !hasExtraWindows(b.graph) {
		exact := withSizeOf(target, first.output)
		exact.Format = first.settings.Format.Format
		compiled, err = b.compileFor(exact)
		if err == nil {
			b.sizeFault = ""
		}
		if err == nil && compiled.Swapchain != nil && (!compiled.ExactFormat || exact.Format.String() == scene.Swapchain.Formats.V[0]) {
			image := &compiled.Swapchain.Image
			hasUsage := image.Usage&^first.offer.Capabilities.SupportedUsageFlags == 0
			return compiled, hasUsage && !image.Mutable && image.Layers <= int(first.settings.Layers), nil
		}
	}
	compiled, err = b.compileForStandIns(target)
	if err == nil && compiled.Swapchain == nil {
		return nil, false, device.Unsupported("%s presents nothing, so a window has nothing to show; vkrun test runs it", scene.File)
	}
	return compiled, false, err
}

// compileForStandIns takes the scene's own format, with which it was checked. It takes each window's size too,
// unless the scene is valid only at that window's own.
func (b *builder) compileForStandIns(target graph.Target) (*plan.Plan, error) {
	atWindowSizes := target
	for _, out := range b.outputs {
		atWindowSizes = withSizeOf(atWindowSizes, out)
	}
	compiled, err := b.compileFor(atWindowSizes)
	refusal, refused := errors.AsType[*device.UnsupportedError](err)
	if !refused {
		b.sizeFault = ""
		return compiled, err
	}
	if b.graph.Scene().FollowsWindow() {
		if compiled := b.compileAtLastSizes(target, refusal); compiled != nil {
			return compiled, nil
		}
	}
	compiled, err = b.compileFor(target)
	if err != nil {
		return nil, err
	}
	for _, out := range b.outputs {
		wider := withSizeOf(target, out)
		next, err := b.compileFor(wider)
		refusal, refused := errors.AsType[*device.UnsupportedError](err)
		if !refused {
			compiled = next
			target = wider
		} else if image := compiled.Resource(out.name); image != nil {
			b.warnOnce(fmt.Sprintf("%s: the scene works only at its own size, so it is drawn at %s and stretched to %s",
				refusal.Diagnostics[0].Pos, plan.PixelSize(image.Image.Extent), out))
		}
	}
	return compiled, nil
}

// compileAtLastSizes keeps a scene whose values follow the window at the last sizes that suited it, or else at its own,
// and says why. It returns nil if those do not suit it either.
func (b *builder) compileAtLastSizes(target graph.Target, refusal *device.UnsupportedError) *plan.Plan {
	target.Width = b.compiledFor.Width
	target.Height = b.compiledFor.Height
	target.WindowSizes = b.compiledFor.WindowSizes
	compiled, err := b.compileFor(target)
	if err != nil {
		return nil
	}
	why := refusal.Diagnostics.Sorted()[0]
	if fault := why.Pos.String(); fault != b.sizeFault { // a drag brings many sizes with one fault
		b.sizeFault = fault
		var sizes []string
		for _, out := range b.outputs {
			sizes = append(sizes, plan.PixelSize(out.extent))
		}
		b.chooser.Instance.Messages.Printf("%s\nvkrun: the scene is invalid at %s, so it goes on at %s, stretched",
			why, strings.Join(sizes, " and "), plan.PixelSize(compiled.Extent))
	}
	return compiled
}

// withSizeOf returns the target with one window's size. That is zero, and so the scene's own, if it never had any pixels.
func withSizeOf(target graph.Target, out *output) graph.Target {
	if out.name == mainImage {
		target.Width, target.Height = int(out.extent.Width), int(out.extent.Height)
		return target
	}
	sizes := map[string]vk.Extent2D{out.name: out.extent}
	maps.Copy(sizes, target.WindowSizes)
	target.WindowSizes = sizes
	return target
}
