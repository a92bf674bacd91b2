package contents

import (
	"fmt"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/frames"
)

type uses = [][]plan.Use

func read(view plan.View) plan.Use { return frames.Read(view, vk.PipelineStageFragmentShader) }

// frameOf makes a frame after which the host reads one view.
func frameOf(result plan.View, of uses) Frame {
	passes := frames.Passes(of...)
	return Frame{Resources: frames.Resources(passes), Passes: passes, ReadBacks: []plan.ReadBack{{View: result, Pos: diag.Start("test")}}}
}

func names(passes []*plan.Pass) (text string) {
	for _, pass := range passes {
		text += pass.Name
	}
	return text
}

func TestCull(t *testing.T) {
	x, out, array, state := frames.Image("x", 1, 1).Whole(), frames.Image("out", 1, 1).Whole(), frames.Image("array", 1, 4), frames.Buffer("state").Whole()
	for name, c := range map[string]struct {
		uses uses
		want string
	}{
		"a chain stays":                 {uses{{frames.Render(x)}, {read(x), frames.Render(out)}}, "ab"},
		"what nothing reads goes":       {uses{{frames.Render(x)}, {frames.Render(out)}}, "b"},
		"what is replaced goes":         {uses{{frames.Render(x)}, {read(x), frames.Render(out)}, {frames.Render(out)}}, "c"},
		"what is blended over stays":    {uses{{frames.Render(out)}, {frames.Blend(out)}}, "ab"},
		"what persists stays":           {uses{{frames.Store(state)}, {frames.Render(out)}}, "ab"},
		"a layer that is not read goes": {uses{{frames.Render(frames.Layers(array, 0, 1))}, {frames.Render(frames.Layers(array, 1, 1))}, {read(frames.Layers(array, 1, 1)), frames.Render(out)}}, "bc"},
	} {
		log := diag.NewLog("test", nil)
		live, _ := Cull(frameOf(out, c.uses), CullOptions{}, log)
		if got := names(live.Passes); got != c.want || log.Len() != len(c.uses)-len(c.want) {
			t.Errorf("%s: %s stay, want %s; the warnings are %v", name, got, c.want, log.Findings())
		}
	}
}

func TestAFinishedOncePassIsLeftOutButNotUnneeded(t *testing.T) {
	state := frames.Buffer("state").Whole()
	for kept, want := range map[bool]string{false: "ab", true: "b"} {
		frame := frameOf(state, uses{{frames.Store(state)}, {frames.Store(state)}})
		frame.Passes[0].Once = true
		live, culled := Cull(frame, CullOptions{Kept: func(*plan.Resource) bool { return kept }}, diag.NewLog("test", nil))
		if names(live.Passes) != want || len(culled.Unneeded) > 0 {
			t.Errorf("kept %v: %s stay, want %s", kept, names(live.Passes), want)
		}
	}
}

func TestLoadAndStoreOperations(t *testing.T) {
	out, unread := frames.Image("out", 1, 1).Whole(), frames.Image("unread", 1, 1).Whole()
	live, _ := Cull(frameOf(out, uses{{frames.Blend(out), frames.Render(unread)}, {frames.Blend(out)}}), CullOptions{}, diag.NewLog("test", nil))
	var got []string
	for _, step := range Schedule(live).Steady {
		for _, use := range step.Uses {
			got = append(got, fmt.Sprint(use.Load(false), "/", use.Store))
		}
	}
	if got, want := strings.Join(got, " "), "clear/true dont_care/false load/true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestAFirstPartialWriteGetsAClear(t *testing.T) {
	out := frames.Image("out", 1, 1).Whole()
	steps := Schedule(frameOf(out, uses{{frames.Store(out)}, {frames.Store(out)}})).Steady
	if len(steps) != 3 || steps[0].Pass.Name != "zero out" {
		t.Errorf("got %d steps, the first of which is %s", len(steps), steps[0].Pass)
	}
}

func TestAReadBeforeAnyWriteIsReportedOnce(t *testing.T) {
	array, out, log := frames.Image("array", 1, 4), frames.Image("out", 1, 1).Whole(), diag.NewLog("test", nil)
	Check(frameOf(out, uses{{frames.Render(frames.Layers(array, 0, 3))}, {read(array.Whole()), frames.Render(out)}, {read(array.Whole())}}), map[*plan.Resource]bool{}, log)
	if got, want := fmt.Sprint(log.Findings()), "[test:2:1: error[read-before-write]: array (layer 3) is read before any pass writes it]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestLives(t *testing.T) {
	x, y, out := frames.Image("x", 1, 1), frames.Image("y", 1, 1), frames.Image("out", 1, 1)
	out.ReadBack = true
	frame := frameOf(out.Whole(), uses{{frames.Render(x.Whole())}, {read(x.Whole()), frames.Render(y.Whole())}, {read(y.Whole()), frames.Render(out.Whole())}, {}})
	for noAliasing, want := range map[bool]string{false: "0 1 1 2 2 3", true: "0 3 0 3 0 3"} {
		if MeasureLives(frame, 4, noAliasing); fmt.Sprint(x.First, x.Last, y.First, y.Last, out.First, out.Last) != want {
			t.Errorf("got %d, want %s", []int{x.First, x.Last, y.First, y.Last, out.First, out.Last}, want)
		}
	}
}
