package renderpass

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/frames"
)

// inSubpasses returns the draws as steps of one render pass, each in a subpass of its own.
func inSubpasses(draws ...frames.Draw) []plan.Step {
	steps := frames.Steps(frames.Draws(draws...)...)
	for i := range steps {
		steps[i].Subpass = i
	}
	return steps
}

func operations(pass *plan.RenderPass) string {
	var all []string
	for _, a := range pass.Attachments {
		all = append(all, fmt.Sprintf("%s %s/%s", a.View, a.Description.LoadOp, a.Description.StoreOp))
	}
	return strings.Join(all, ", ")
}

func TestTheFirstUseLoadsAndTheLastStores(t *testing.T) {
	image := func(name string) plan.View { return frames.Image(name, 1, 1).Whole() }
	inner, result, given := image("inner"), image("result"), image("given")
	for quirks, want := range map[Quirks]string{
		{}:                     "inner clear/dont_care, given load/store, result dont_care/store",
		{HasStoreOpNone: true}: "inner clear/dont_care, given load/none, result dont_care/store",
	} {
		steps := inSubpasses(frames.Draw{Color: inner, Input: given}, frames.Draw{Color: result, Input: inner})
		steps[0].Use(inner).Fresh = true
		steps[0].Use(inner).Store = true
		steps[1].Use(result).Replaces = true
		steps[1].Use(result).Store = true
		pass := describe(steps, quirks)
		if got := operations(pass); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
		layouts := pass.Attachments[0].Description
		if layouts.InitialLayout != vk.ImageLayoutColorAttachmentOptimal || layouts.FinalLayout != vk.ImageLayoutShaderReadOnlyOptimal {
			t.Errorf("inner goes from %s to %s", layouts.InitialLayout, layouts.FinalLayout)
		}
	}
}

func TestDepthAndStencilLoadApart(t *testing.T) {
	depth := frames.Depth("depth")
	depth.Image.Format = vk.FormatD32SfloatS8Uint
	const clear, load = vk.AttachmentLoadOpClear, vk.AttachmentLoadOpLoad
	for cleared, want := range map[vk.ImageAspectFlags][2]vk.AttachmentLoadOp{
		0: {load, load}, vk.ImageAspectDepth: {clear, load}, vk.ImageAspectStencil: {load, clear},
	} {
		steps := inSubpasses(frames.Draw{Color: frames.Image("color", 1, 1).Whole(), Depth: depth.Whole()})
		steps[0].Pass.Draw().Depth.Cleared = cleared
		got := describe(steps, Quirks{}).Attachments[1].Description
		if got.LoadOp != want[0] || got.StencilLoadOp != want[1] {
			t.Errorf("clearing %d gives %s and %s", cleared, got.LoadOp, got.StencilLoadOp)
		}
	}
}

func TestALaterClearIsACommand(t *testing.T) {
	target := frames.Image("target", 1, 1).Whole()
	steps := inSubpasses(frames.Draw{Color: target}, frames.Draw{Color: target})
	for i := range steps {
		steps[i].Pass.Draw().Colors[0].Cleared = vk.ImageAspectColor
		steps[i].Pass.Draw().Colors[0].Value[0] = uint32(i + 1)
	}
	pass := describe(steps, Quirks{})
	want := []vk.ClearAttachment{{AspectMask: vk.ImageAspectColor, ClearValue: vk.ClearValue{2}}}
	if pass.Attachments[0].ClearValue[0] != 1 || steps[0].AttachmentClears != nil || !slices.Equal(steps[1].AttachmentClears, want) {
		t.Errorf("got %v, then %v and %v", pass.Attachments[0].ClearValue, steps[0].AttachmentClears, steps[1].AttachmentClears)
	}
}

func TestASkippedAttachmentIsPreservedAndChained(t *testing.T) {
	a, b, c := frames.Image("a", 1, 1).Whole(), frames.Image("b", 1, 1).Whole(), frames.Image("c", 1, 1).Whole()
	steps := inSubpasses(frames.Draw{Color: a}, frames.Draw{Color: b}, frames.Draw{Color: c, Input: a})
	write, read := steps[0].Use(a).Scope, steps[2].Use(a).Scope
	steps[2].Dependencies = []plan.AttachmentDependency{{From: 0, Barrier: plan.Barrier{View: a, Src: write, Dst: read}}}
	pass := describe(steps, Quirks{})
	if got := fmt.Sprint(pass.Subpasses[1].Preserve, pass.Subpasses[2].Preserve); got != "[0] []" {
		t.Errorf("preserved: %s", got)
	}
	want := []plan.Dependency{
		{From: 0, To: 1, Barrier: plan.MemoryBarrier{Src: write, Dst: write, Flags: vk.DependencyByRegion}},
		{From: 1, To: 2, Barrier: plan.MemoryBarrier{Src: write, Dst: read, Flags: vk.DependencyByRegion}},
	}
	if !slices.Equal(pass.Dependencies, want) {
		t.Errorf("got %v, want %v", pass.Dependencies, want)
	}
}

func TestLavapipeResolvesLateAndRunsEachView(t *testing.T) {
	samples, target := frames.Image("samples", 1, 2).Whole(), frames.Layers(frames.Image("target", 1, 3), 1, 2)
	for quirks, want := range map[Quirks]string{
		{}:                 "samples load/dont_care, target (layers 1 to 2) dont_care/dont_care [3] 0",
		{IsLavapipe: true}: "samples load/store [1 2] 2",
	} {
		steps := inSubpasses(frames.Draw{Color: samples, Other: frames.Render(target)})
		steps[0].Pass.Draw().Colors[0].Resolve = target
		steps[0].Pass.Draw().Views = 2
		pass := describe(steps, quirks)
		if got := fmt.Sprintf("%s %d %d", operations(pass), pass.ViewMasks, len(pass.LateResolves)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
