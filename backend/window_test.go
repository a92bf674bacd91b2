package backend

import (
	"image"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/live/stats"
)

func TestResizeRemakesOnlyWhatFollowsTheWindow(t *testing.T) {
	r := newRig(t, `
images:
  fixed: {format: r8_unorm, size: [2, 2]}
  seeded: {format: r8g8b8a8_unorm, persistent: true}
buffers:
  runs: {count: 1}
passes:
  - clear: {image: seeded, color: "#330000", once: true}
  - compute: {once: true, groups: 1, bind: {Runs: runs}, shader: "layout(binding = 0) buffer Runs { float runs; };\nvoid main() { runs++; }"}
  - clear: {image: fixed, color: 0.2}
  - draw:
      fragment: |
        layout(binding = 0) uniform sampler2D seeded;
        layout(binding = 1) uniform sampler2D fixed_;
        layout(binding = 2) readonly buffer Runs { float runs; };
        layout(binding = 3) uniform Frame { vec2 resolution; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(texture(seeded, vec2(1)).r, texture(fixed_, vec2(0)).r * runs, resolution.x / 255, 1); }
      bind: {seeded: seeded, fixed_: fixed, Runs: runs}
  - present
expect: {pixel: [95, 63], color: "#333360"}
`)
	var before counts
	r.steps(shows(90, 60, [3]uint8{0x33, 0x33, 96}), do(func(*Input) { before = r.counts }),
		r.resize("201", "53"), shows(200, 52, [3]uint8{0x33, 0x33, 201}))
	r.mustRun(RunOptions{})
	if r.last.ImageExtent.Width != 201 || r.last.ImageExtent.Height != 53 || r.counts.pipelines != before.pipelines || r.counts.imagesBound != before.imagesBound+1 {
		t.Errorf("%v; before %+v, after %+v", r.last.ImageExtent, before, r.counts)
	}
}

func TestSceneOfOneSizeIsStretched(t *testing.T) {
	r := newRig(t, `
images: {canvas: {format: r8g8b8a8_unorm, size: [96, 64]}}
passes: [{clear: {image: canvas, color: "#336699"}}, {copy: {from: canvas, to: swapchain}}, present]
`)
	// The surface is b8g8r8a8, so the copy's bytes show rightly only through a stand-in.
	r.steps(shows(10, 10, steel), r.resize("50", "150"), shows(49, 149, steel))
	if r.mustRun(RunOptions{}); !strings.Contains(r.log.String(), "stretched") {
		t.Errorf("no warning in %q", &r.log)
	}
}

func TestAWindowIgnoresExpectations(t *testing.T) {
	// No device has an image of 64 samples, so the scene runs only if checked is culled.
	const scene = `
images: {checked: {format: r8_unorm, samples: 64}}
passes: [{clear: {image: checked, color: 1}}, {clear: {color: "#336699"}}, present]
expect: [{image: checked, color: 1}, {pixel: [95, 63], color: "#336699"}]
`
	r, reloads := newRig(t, scene), make(chan *graph.Graph, 1)
	targets := watchCompiles(r.instance)
	r.steps(shows(10, 10, steel), r.resize("50", "40"), func(*Input) bool { return r.counts.swapchains == 2 },
		do(func(*Input) { reloads <- load(t, strings.ReplaceAll(scene, "#336699", "#ff0000")) }), shows(10, 10, [3]uint8{255, 0, 0}))
	r.mustRun(RunOptions{Reload: reloads})
	if err := r.instance.Describe(io.Discard, r.graph, r); err != nil {
		t.Error(err)
	}
	if len(*targets) == 0 || slices.ContainsFunc(*targets, func(target graph.Target) bool { return !target.Windowed }) {
		t.Errorf("compiled for %+v", *targets)
	}
	if usage := r.last.ImageUsage; usage != vk.ImageUsageColorAttachment|vk.ImageUsageTransferDst || r.counts.allocations != 0 || r.log.String() != "reloaded scene.yaml\n" {
		t.Errorf("the swapchain's usage is %s, after %d allocations, and the log has %q", usage, r.counts.allocations, &r.log)
	}
}

func TestSteadyStateCostsNothing(t *testing.T) {
	const pushed = `
passes:
  - draw:
      fragment: |
        layout(push_constant) uniform Push { mat4 turn; };
        layout(location = 0) out vec4 color;
        void main() { color = turn[0]; }
      uniforms: {turn: "rotate(time, vec3(0, 0, 1))"}
  - present
`
	const warmUp, frames = 50, 300
	for name, c := range map[string]struct {
		scene      string
		recordings int
	}{"clear": {steelScene, 0}, "animated uniforms": {countingScene, 0}, "animated push constants": {pushed, frames}} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, c.scene)
			var before, after counts
			var start, end runtime.MemStats
			r.script = func(*Input) {
				switch r.counts.presents {
				case warmUp:
					before = r.counts
					runtime.ReadMemStats(&start)
				case warmUp + frames:
					runtime.ReadMemStats(&end)
					after = r.counts
				}
			}
			r.mustRun(RunOptions{Frames: warmUp + frames, Stats: &stats.Run{}, Reload: make(chan *graph.Graph)})
			// The runtime's own goroutines, and its pools on each new processor, may allocate a few times.
			if allocations := end.Mallocs - start.Mallocs; allocations >= frames/10 {
				t.Errorf("%d Go allocations in %d frames", allocations, frames)
			}
			if after.presents == 0 || after.recordings != before.recordings+c.recordings || after.idleWaits != before.idleWaits || after.allocations != before.allocations {
				t.Errorf("before %+v, after %+v", before, after)
			}
		})
	}
}

func TestPauseStepAndScreenshot(t *testing.T) {
	r := newRig(t, countingScene)
	var pictures []*image.NRGBA
	var held uint8
	polls := 0
	wait := func(*Input) bool { polls++; return polls%5 == 0 }
	r.steps(
		func(*Input) bool { return r.counts.presents == 5 },
		do(func(s *Input) { s.Pause, held = true, uint8(r.counts.presents+1) }), wait,
		do(func(s *Input) { s.Exposed, s.Screenshot = true, true }), wait,
		func(s *Input) bool { return shows(10, 10, [3]uint8{held, 0x66, 0})(s) },
		r.resize("120", "90"), func(s *Input) bool { return shows(119, 89, [3]uint8{held, 0x66, 0})(s) },
		do(func(s *Input) { s.Step = true }), wait,
		do(func(s *Input) { s.Screenshot = true }), wait,
		do(func(s *Input) { s.Pause = true }),
		func(*Input) bool { return screen.Pixel(10, 10)[0] > held+5 },
		do(func(s *Input) { s.Screenshot = true }), wait,
	)
	r.mustRun(RunOptions{FPS: 500, Screenshot: func(picture *image.NRGBA) { pictures = append(pictures, picture) }})
	if len(pictures) != 3 || r.counts.swapchains != 2 {
		t.Fatalf("%d screenshots, %+v", len(pictures), r.counts)
	}
	if a, b, c := pictures[0].NRGBAAt(95, 63), pictures[1].NRGBAAt(0, 0), pictures[2].NRGBAAt(0, 0); a.R != held || b.R != held+1 || c.R <= held+5 || c.G != 0x66 || a.A != 255 {
		t.Errorf("held at %d, and the screenshots show %v, %v and %v", held, a, b, c)
	}
}

func TestRealKeysAndMouse(t *testing.T) {
	r := newRig(t, `
passes:
  - draw:
      fragment: |
        layout(binding = 0) uniform Input { vec3 mouse; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(mouse.xy / 255, mouse.z, 1); }
  - present
`)
	press := func(args ...string) func(*Input) bool {
		return do(func(*Input) { _, _ = screen.Do(args...) })
	}
	r.steps(func(*Input) bool { return r.counts.presents > 0 }, press("mousemove", "40", "30"), shows(1, 1, [3]uint8{40, 30, 0}),
		press("mousedown", "1"), shows(1, 1, [3]uint8{40, 30, 255}), func(s *Input) bool { return s.Drag == [4]float64{40, 34, 40, -34} }, press("mouseup", "1"),
		press("key", "space"), func(s *Input) bool { return s.Pause },
		press("key", "Right"), func(s *Input) bool { return s.Step },
		press("key", "F12"), func(s *Input) bool { return s.Screenshot },
		press("key", "Escape"), func(s *Input) bool { return s.Closed })
	r.mustRun(RunOptions{})
}

func TestReloadKeepsWhatDidNotChange(t *testing.T) {
	r, reloads := newRig(t, countingScene), make(chan *graph.Graph, 1)
	send := func(pairs ...string) func(*Input) bool {
		g := load(t, strings.NewReplacer(pairs...).Replace(countingScene))
		return do(func(*Input) { reloads <- g })
	}
	var counted uint8
	green := func(want uint8, red func(uint8) bool) func(*Input) bool {
		return func(*Input) bool {
			pixel := screen.Pixel(10, 10)
			if pixel[1] == want && !red(pixel[0]) {
				t.Errorf("the screen shows %v, and the count was %d", pixel, counted)
			}
			return pixel[1] == want
		}
	}
	r.steps(
		func(*Input) bool {
			counted = screen.Pixel(10, 10)[0]
			return counted > 20 && screen.Pixel(10, 10)[1] == 0x66
		},
		// Another shader, and a new use of the image: its contents carry on.
		send("step, 0, 0", "0, 1, 0", "  - present", "  - draw: {color: {image: sum, blend: add}, fragment: \"layout(location = 0) out vec4 c;\\nvoid main() { c = vec4(0); }\"}\n"+
			"  - compute: {shader: \"layout(binding = 0, rgba8) uniform image2D i;\\nvoid main() { imageStore(i, ivec2(3), vec4(0)); }\", bind: {i: sum}, groups: 1}\n  - present"),
		green(0xff, func(red uint8) bool { return red >= counted }),
		// One that the device cannot run changes nothing.
		send("images:", "device: {extensions: VK_NV_ray_tracing}\nimages:"),
		func(*Input) bool { return strings.Contains(r.log.String(), "keeps running") },
		// Another seed starts the state again.
		send("#006600", "#002200", "1 / 255", "0"),
		green(0x22, func(red uint8) bool { return red == 0 }),
		do(func(*Input) {
			if r.counts.devices != 1 || r.counts.swapchains != 1 {
				t.Errorf("got %+v", r.counts)
			}
		}),
		send("#006600", "#004400", "images:", "device: {features: robustBufferAccess}\nimages:"),
		green(0x44, func(uint8) bool { return r.counts.devices == 2 }),
	)
	r.mustRun(RunOptions{Reload: reloads, FPS: 200})
}

func TestMinimisedWindowDrawsNothing(t *testing.T) {
	r := newRig(t, steelScene)
	var before counts
	polls := 0
	r.steps(func(*Input) bool { before = r.counts; return r.counts.presents == 3 },
		func(s *Input) bool {
			if s.Width, s.Height = 0, 0; r.counts.acquires > before.acquires+1 {
				t.Errorf("before %+v, now %+v", before, r.counts)
			}
			polls++
			return polls == 5
		},
		func(*Input) bool { return r.counts.presents > 10 })
	r.mustRun(RunOptions{})
}
