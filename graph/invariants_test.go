package graph_test

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/invariant"
	"github.com/vkrun/vkrun/spec"
)

// checked is the zero target, with the plan's invariants checked after each stage.
var checked = graph.Target{Setting: plan.Setting{AfterStage: invariant.Must}}

func TestBrokenInvariantsAreFound(t *testing.T) {
	scene, _ := spec.Load("testdata/plans/subpasses.yaml")
	g := graph.New(scene)
	steps := func(p *plan.Plan) []plan.Step { return p.Frames[0].Steps }
	for want, c := range map[string]struct {
		stage  plan.Stage
		damage func(*plan.Plan)
	}{
		"has no kind":      {plan.Lowered, func(p *plan.Plan) { p.Resource("albedo").Kind = 0 }},
		"no use of":        {plan.Lowered, func(p *plan.Plan) { p.Passes[0].Uses = p.Passes[0].Uses[1:] }},
		"is not listed":    {plan.Pruned, func(p *plan.Plan) { p.Resources = p.Resources[1:] }},
		"races with":       {plan.Merged, func(p *plan.Plan) { p.Schedule.Steady[4].SharesRenderPass = true }},
		"only a part":      {plan.Merged, func(p *plan.Plan) { p.Resource("lit").First = 2 }},
		"lacks the usage":  {plan.Checked, func(p *plan.Plan) { p.Resource("lit").Image.Usage = vk.ImageUsageColorAttachment }},
		"at the same time": {plan.Aliased, func(p *plan.Plan) { p.Resource("lit").Offset = p.Resource("albedo").Offset }},
		"is in undefined":  {plan.Finished, func(p *plan.Plan) { steps(p)[0].Barriers = nil }},
		"barrier inside":   {plan.Finished, func(p *plan.Plan) { steps(p)[1].Barriers = steps(p)[0].Barriers }},
		"no dependency":    {plan.Finished, func(p *plan.Plan) { steps(p)[0].RenderPass.Dependencies = nil }},
		"which was not stored": {plan.Finished, func(p *plan.Plan) {
			steps(p)[0].RenderPass.Attachment(p.Resource("lit").Whole()).Description.StoreOp = vk.AttachmentStoreOpDontCare
		}},
	} {
		p, found := g.Compile(checked)
		if p == nil {
			t.Fatal(found)
		}
		c.damage(p)
		if err := invariant.Check(c.stage, p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
