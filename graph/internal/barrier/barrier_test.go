package barrier

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/frames"
)

const (
	fragment = vk.PipelineStageFragmentShader
	compute  = vk.PipelineStageComputeShader
)

// inputOf makes a pass of each use.
func inputOf(uses ...plan.Use) Input {
	var lists [][]plan.Use
	for _, use := range uses {
		lists = append(lists, []plan.Use{use})
	}
	passes := frames.Passes(lists...)
	in := Input{Resources: frames.Resources(passes)}
	for _, pass := range passes {
		in.Schedule.Steady = append(in.Schedule.Steady, plan.Step{Pass: pass, Uses: pass.Uses})
	}
	return in
}

func barriersOf(in Input) (lines []string) {
	derived, _ := Derive(in)
	for _, step := range derived[len(derived)-1].Steps {
		for _, b := range step.Barriers {
			line := fmt.Sprintf("%s: %s %s -> %s", step.Pass.Name, b.View, b.Src.Stage, b.Dst.Stage)
			if b.From != b.To {
				line += " to " + strings.TrimSuffix(b.To.String(), "_optimal")
			}
			lines = append(lines, line)
		}
	}
	return lines
}

func TestDerive(t *testing.T) {
	image, buffer := frames.Image("image", 1, 1).Whole(), frames.Buffer("buffer").Whole()
	chain, array, both := frames.Image("chain", 4, 1), frames.Image("array", 1, 2048), frames.Image("both", 3, 6)
	depth := frames.Image("depth", 1, 1)
	depth.Image.Format = vk.FormatD24UnormS8Uint
	stencil := depth.Whole()
	stencil.Aspects = vk.ImageAspectStencil
	for name, c := range map[string]struct {
		uses []plan.Use
		want []string
	}{
		"one barrier serves every read up to the next write": {
			[]plan.Use{frames.Render(image), frames.Read(image, fragment), frames.Read(image, compute)},
			[]string{"a: image fragment_shader|compute_shader -> color_attachment_output to color_attachment",
				"b: image color_attachment_output -> fragment_shader|compute_shader to shader_read_only"}},
		"a write waits for the reads of the frame before": {
			[]plan.Use{frames.Store(buffer), frames.Read(buffer, fragment)},
			[]string{"a: buffer fragment_shader -> compute_shader", "b: buffer compute_shader -> fragment_shader"}},
		"a write waits for a write": {
			[]plan.Use{frames.Store(buffer), frames.Store(buffer)},
			[]string{"a: buffer compute_shader -> compute_shader", "b: buffer compute_shader -> compute_shader"}},
		"reads need nothing": {[]plan.Use{frames.Read(buffer, compute), frames.Read(buffer, fragment)}, nil},
		"levels have states of their own": {
			[]plan.Use{frames.Store(chain.Whole()), frames.Read(chain.Level(0), compute), frames.Read(chain.Whole(), compute)},
			[]string{"a: chain compute_shader -> compute_shader to general", "b: chain (mip 0) compute_shader -> compute_shader to shader_read_only",
				"c: chain (mips 1 to 3) compute_shader -> compute_shader to shader_read_only"}},
		"layers have states of their own": {
			[]plan.Use{frames.Store(array.Whole()), frames.Render(frames.Layers(array, 7, 1)), frames.Read(array.Whole(), fragment)},
			[]string{"a: array fragment_shader -> compute_shader to general", "b: array (layer 7) compute_shader -> color_attachment_output to color_attachment",
				"c: array (layers 0 to 6) compute_shader -> fragment_shader to shader_read_only",
				"c: array (layer 7) color_attachment_output -> fragment_shader to shader_read_only",
				"c: array (layers 8 to 2047) compute_shader -> fragment_shader to shader_read_only"}},
		"parts that end up alike share a barrier": {
			[]plan.Use{frames.Store(both.Whole()), frames.Store(frames.Layers(both, 2, 1)), frames.Read(both.Whole(), compute)},
			[]string{"a: both compute_shader -> compute_shader to general", "b: both (mip 0, layer 2) compute_shader -> compute_shader",
				"c: both compute_shader -> compute_shader to shader_read_only"}},
		"aspects have states of their own": {
			[]plan.Use{frames.Store(depth.Whole()), frames.Store(stencil)},
			[]string{"a: depth compute_shader -> compute_shader to general", "b: depth (stencil) compute_shader -> compute_shader"}},
	} {
		if diff := cmp.Diff(c.want, barriersOf(inputOf(c.uses...))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestAnImageWaitsForTheLastUserOfItsMemory(t *testing.T) {
	first, second := frames.Image("first", 1, 1), frames.Image("second", 1, 1)
	heap := &plan.Heap{Images: []*plan.Resource{first, second}}
	for _, image := range heap.Images {
		image.Heap, image.Bytes = heap, image.Image.Estimate().Bytes
	}
	in := inputOf(frames.Render(first.Whole()), frames.Read(first.Whole(), fragment), frames.Store(second.Whole()))
	in.Heaps = []*plan.Heap{heap}
	if got, want := barriersOf(in)[2], "c: second fragment_shader|compute_shader -> compute_shader to general"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPersistentImageStartsAsAFrameEnds(t *testing.T) {
	image := frames.Image("image", 1, 1)
	image.Persistent = true
	_, start := Derive(inputOf(frames.Store(image.Whole()), frames.Read(image.Whole(), fragment)))
	if got := start[image][0].Layout; got != vk.ImageLayoutShaderReadOnlyOptimal {
		t.Errorf("it starts in %s", got)
	}
}

func TestCheck(t *testing.T) {
	at := diag.Start("test")
	stage := func(mask vk.PipelineStageFlags) plan.WrittenScope {
		return plan.WrittenScope{Scope: plan.Scope{Stage: mask}, StagePos: at}
	}
	for name, c := range map[string]struct {
		barrier *plan.WrittenBarrier
		want    diag.Code
	}{
		"none":                     {nil, diag.MissingBarrier},
		"all derived":              {&plan.WrittenBarrier{}, ""},
		"right masks":              {&plan.WrittenBarrier{Src: stage(vk.PipelineStageColorAttachmentOutput), Dst: stage(fragment)}, ""},
		"too early a source":       {&plan.WrittenBarrier{Src: stage(vk.PipelineStageVertexShader)}, diag.WeakBarrier},
		"another destination":      {&plan.WrittenBarrier{Dst: stage(compute)}, diag.WeakBarrier},
		"another layout to change": {&plan.WrittenBarrier{From: vk.ImageLayoutGeneral, FromPos: at}, diag.WrongLayout},
	} {
		image := frames.Image("image", 1, 1).Whole()
		in := inputOf(plan.Use{View: image}, frames.Render(image), plan.Use{View: image}, frames.Read(image, fragment))
		in.Manual, in.Schedule.Steady[0].Pass.Work, in.Schedule.Steady[2].Pass.Work = true, &plan.WrittenBarrier{}, c.barrier
		if c.barrier == nil {
			in.Schedule.Steady = slices.Delete(in.Schedule.Steady, 2, 3)
		}
		log := diag.NewLog("test", nil)
		Check(in, map[*plan.Resource]bool{}, log)
		if found := log.Findings(); c.want == "" && len(found) > 0 || c.want != "" && (len(found) != 1 || found[0].Code != c.want) {
			t.Errorf("%s: got %v, want %q", name, found, c.want)
		}
	}
}
