package merge

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/plan/renderpass"
	"github.com/vkrun/vkrun/internal/testkit/frames"
)

// seats merges the passes, and returns each one's render pass and subpass, and why the first render pass ends.
func seats(options Options, passes ...*plan.Pass) (places, why string) {
	steps := frames.Steps(passes...)
	Draws(plan.Schedule{Steady: steps}, options)
	var all []string
	renderPass := 0
	for _, step := range steps {
		if !step.SharesRenderPass {
			renderPass++
		}
		all = append(all, fmt.Sprintf("%d.%d", renderPass, step.Subpass))
		if why == "" {
			why = step.EndsBecause
		}
	}
	return strings.Join(all, " "), why
}

func TestWhichDrawsShare(t *testing.T) {
	a, b, z := frames.Image("a", 1, 1).Whole(), frames.Image("b", 1, 1).Whole(), frames.Depth("z").Whole()
	mips, list := frames.Image("mips", 2, 1), frames.Buffer("list").Whole()
	sample := func(view plan.View) plan.Use { return frames.Read(view, vk.PipelineStageFragmentShader) }
	to := func(color plan.View) frames.Draw { return frames.Draw{Color: color} }
	const ends = "the frame ends"
	for name, c := range map[string]struct {
		draws       []frames.Draw
		places, why string
	}{
		"one target":         {[]frames.Draw{to(a), to(a), to(a)}, "1.0 1.0 1.0", ends},
		"depth now and then": {[]frames.Draw{to(a), {Color: a, Depth: z}, to(a)}, "1.0 1.0 1.0", ends},
		"another target":     {[]frames.Draw{to(a), to(b), to(a)}, "1.0 1.1 1.2", ends},
		"an input":           {[]frames.Draw{to(a), {Color: b, Input: a}, {Color: b, Input: a}}, "1.0 1.1 1.1", ends},
		"a shared texture":   {[]frames.Draw{{Color: a, Other: sample(b)}, {Color: a, Other: sample(b)}}, "1.0 1.0", ends},
		"a sampled target":   {[]frames.Draw{to(a), {Color: b, Other: sample(a)}}, "1.0 2.0", `"b" reads a, which "a" writes`},
		"a drawn texture":    {[]frames.Draw{{Color: a, Other: sample(b)}, to(b)}, "1.0 2.0", `"b" writes b, which "a" reads`},
		"another size":       {[]frames.Draw{to(a), to(mips.Level(1))}, "1.0 2.0", `"b" draws at 32x32, not 64x64`},
		"another level":      {[]frames.Draw{to(mips.Level(0)), {Color: a, Other: sample(mips.Level(1))}}, "1.0 1.1", ends},
		"storage": {
			[]frames.Draw{{Color: a, Other: frames.Store(list)}, {Color: a, Other: frames.Store(list)}},
			"1.0 2.0", `"b" writes list, which "a" writes`,
		},
		"an input that is then sampled": {
			[]frames.Draw{{Color: a, Input: b}, {Color: a, Other: sample(b)}},
			"1.0 2.0", `"b" reads b in another way than "a", which takes a barrier`,
		},
	} {
		if places, why := seats(Options{}, frames.Draws(c.draws...)...); places != c.places || why != c.why {
			t.Errorf("%s: got %s (%s), want %s (%s)", name, places, why, c.places, c.why)
		}
	}
}

func TestWhatKeepsDrawsApart(t *testing.T) {
	a, b := frames.Image("a", 1, 2).Whole(), frames.Image("b", 1, 2).Whole()
	lavapipe := Options{Quirks: renderpass.Quirks{IsLavapipe: true}}
	for want, c := range map[string]struct {
		options Options
		change  func(first, second *plan.Pass)
	}{
		"sync: manual":       {Options{Manual: true}, func(_, _ *plan.Pass) {}},
		"merging is off":     {Options{Off: true}, func(_, _ *plan.Pass) {}},
		`the results of "a"`: {Options{}, func(first, _ *plan.Pass) { first.ReadBacks = []plan.ReadBack{{View: a}} }},
		"run once":           {Options{}, func(first, _ *plan.Pass) { first.Once = true }},
		"a written barrier":  {Options{}, func(_, second *plan.Pass) { second.Work = &plan.WrittenBarrier{} }},
		"layers or views":    {Options{}, func(_, second *plan.Pass) { second.Draw().Views = 2 }},
		"resolves depth":     {Options{}, func(first, _ *plan.Pass) { first.Draw().Depth = &plan.Attachment{Resolve: a} }},
		"once for each view": {lavapipe, func(first, second *plan.Pass) { first.Draw().Views, second.Draw().Views = 2, 2 }},
		"a command of its":   {lavapipe, func(first, _ *plan.Pass) { first.Draw().Colors[0].Resolve = frames.Layers(b.Resource, 1, 1) }},
	} {
		passes := frames.Draws(frames.Draw{Color: a}, frames.Draw{Color: b})
		c.change(passes[0], passes[1])
		if places, why := seats(c.options, passes...); places != "1.0 2.0" || !strings.Contains(why, want) {
			t.Errorf("got %s (%s), want %q", places, why, want)
		}
	}
}

func TestSubpassesAreLimited(t *testing.T) {
	var draws []frames.Draw
	for range maxSubpasses + 1 {
		draws = append(draws, frames.Draw{Color: frames.Image("each", 1, 1).Whole()})
	}
	if places, _ := seats(Options{}, frames.Draws(draws...)...); !strings.HasSuffix(places, "1.14 1.15 2.0") {
		t.Errorf("got %s", places)
	}
}

func TestOnlyWhatNothingLaterNeedsIsNeverStored(t *testing.T) {
	inner, result, kept := frames.Image("inner", 1, 1), frames.Image("result", 1, 1), frames.Depth("kept")
	kept.Persistent = true
	passes := frames.Draws(frames.Draw{Color: inner.Whole(), Depth: kept.Whole()}, frames.Draw{Color: result.Whole(), Input: inner.Whole()})
	passes[0].Uses[0].Store = true // for the second draw
	passes[1].Uses[0].Store = true
	seats(Options{}, passes...)
	if !inner.NeverStored || result.NeverStored || kept.NeverStored {
		t.Errorf("got %t, %t and %t", inner.NeverStored, result.NeverStored, kept.NeverStored)
	}
}
