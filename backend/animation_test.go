package backend

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/plan"
)

// slidingScene has a model whose third vertex is at an x of its time.
func slidingScene(time string) string {
	const model = "../internal/tool/suite/testdata/scenes/moving.gltf"
	return fmt.Sprintf("meshes: {m: {file: %s, node: skinned, animation: slide, time: %s}}\n", model, time) + `passes:
  - draw:
      mesh: m
      vertex: |
        layout(location = 0) in vec3 position;
        void main() { gl_Position = vec4(position, 1); }
      fragment: |
        layout(location = 0) out vec4 color;
        void main() { color = vec4(1); }
  - present
`
}

func keeping(buffers ...string) graph.Target {
	return graph.Target{Keep: buffers, Setting: plan.Setting{Reloads: true}}
}

func newSlider(t *testing.T, time string, target graph.Target) *Renderer {
	g := load(t, slidingScene(time))
	r, err := newHeadless(t, &strings.Builder{}, g).Headless(t.Context(), g, RenderOptions{Target: target})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := r.Close(); err != nil {
			t.Error(err)
		}
	})
	return r
}

// stepTo runs a frame, and checks how far the model has slid in a buffer.
func stepTo(t *testing.T, r *Renderer, buffer string, want float32) {
	t.Helper()
	if err := r.Step(); err != nil {
		t.Fatal(err)
	}
	data, err := r.Buffer(buffer)
	if err != nil {
		t.Fatal(err)
	}
	if got := math.Float32frombits(binary.LittleEndian.Uint32(data[24:])); got != want {
		t.Errorf("%s has slid to %v, want %v", buffer, got, want)
	}
}

func TestAnAnimationSkipsFramesUnlessItsPastIsUsed(t *testing.T) {
	r := newSlider(t, "frame", keeping("m.position"))
	if next := r.Skip(5); next != 5 {
		t.Errorf("the next frame is %d, want 5", next)
	}
	stepTo(t, r, "m.position", 5)
	for time, buffer := range map[string]string{"frame": "m.previous_position", "previous(frame)": "m.position"} {
		if next := newSlider(t, time, keeping(buffer)).Skip(5); next != 0 {
			t.Errorf("with the time %s and %s, the next frame is %d, want 0", time, buffer, next)
		}
	}
}

func TestPreviousPositionsLiveThroughAReload(t *testing.T) {
	const previous = "m.previous_position"
	r := newSlider(t, "frame + 1", keeping(previous))
	stepTo(t, r, previous, 1)
	stepTo(t, r, previous, 1)
	if err := r.Recompile(load(t, slidingScene("frame + 4")), keeping(previous)); err != nil {
		t.Fatal(err)
	}
	stepTo(t, r, previous, 2)
	stepTo(t, r, previous, 6)
	if err := r.Rehearse(4); err != nil {
		t.Error(err)
	}
}

func TestAConstantTimeMovesAModelOnce(t *testing.T) {
	r := newSlider(t, "3", keeping("m.position"))
	stepTo(t, r, "m.position", 3)
	stepTo(t, r, "m.position", 3)
	for _, step := range r.Plan().Frame(1).Steps {
		if step.Pass.Added != "" {
			t.Errorf("the second frame runs %s", step.Pass)
		}
	}
	if r.Plan().Resource("m.normal") != nil {
		t.Error("the normals are moved, though nothing uses them")
	}
}

func TestAnAnimationRecordsNothingAgain(t *testing.T) {
	r := newRig(t, slidingScene("frame / 8")+"expect: {buffer: m.previous_position, equals: m.position}\n")
	var settled counts
	r.script = func(*Input) {
		if r.counts.presents == 20 {
			settled = r.counts
		}
	}
	if err := r.run(RunOptions{Frames: 40}); err != nil {
		t.Fatal(err)
	}
	if settled.recordings == 0 || r.counts.recordings != settled.recordings {
		t.Errorf("%d command buffers were recorded in 20 frames, and %d in 40", settled.recordings, r.counts.recordings)
	}
}
