package backend

// Values that follow a real window, pictures that outlive its resizes, and F5.

import (
	"bytes"
	"strings"
	"testing"
)

// Red is the length of a buffer, and green counts the runs of a pass that fills another once. An odd width is invalid.
const followingScene = `
images: {canvas: {format: r8_unorm, persistent: true, on_resize: keep}}
buffers:
  halves: {count: resolution.x / 2}
  runs: {count: 1}
passes:
  - clear: {image: canvas, color: resolution.x / 255, once: true}
  - compute: {once: true, groups: 1, bind: {Runs: runs}, shader: "layout(binding = 0) buffer Runs { float runs; };\nvoid main() { runs++; }"}
  - draw:
      fragment: |
        layout(binding = 0) uniform sampler2D canvas;
        layout(binding = 1) readonly buffer Halves { float halves[]; };
        layout(binding = 2) readonly buffer Runs { float runs; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(halves.length() / 255.0, runs / 255, texture(canvas, vec2(0.9)).r, 1); }
      bind: {canvas: canvas, Halves: halves, Runs: runs}
  - present
`

func TestAnInvalidSizeKeepsTheLastGoodOne(t *testing.T) {
	r := newRig(t, followingScene)
	r.steps(shows(90, 60, [3]uint8{48, 1, 96}),
		r.resize("120", "70"), shows(119, 69, [3]uint8{60, 1, 96}),
		r.resize("151", "70"), shows(150, 69, [3]uint8{60, 1, 96}),
		r.resize("200", "50"), shows(199, 49, [3]uint8{100, 1, 96}))
	r.mustRun(RunOptions{})
	log := r.log.String()
	if !strings.Contains(log, "not 75.5") || strings.Count(log, "invalid at 151x70, so it goes on at 120x70") != 1 {
		t.Errorf("the log is %q", log)
	}
}

func TestF5StartsAgainEvenDuringAPause(t *testing.T) {
	r := newRig(t, followingScene)
	var take bytes.Buffer
	r.steps(shows(90, 60, [3]uint8{48, 1, 96}),
		r.resize("120", "70"), shows(119, 69, [3]uint8{60, 1, 96}),
		user("mousemove 5 5 key F5"), shows(119, 69, [3]uint8{60, 1, 120}),
		user("key space"), r.resize("140", "70"), shows(139, 69, [3]uint8{70, 1, 120}),
		user("key F5"), shows(139, 69, [3]uint8{70, 1, 140}))
	r.mustRun(RunOptions{FPS: 200, Record: &take})
	if count := strings.Count(take.String(), "restart: true"); count != 2 {
		t.Errorf("the recording has %d restarts", count)
	}
}

func TestASceneThatReadsF5KeepsItsState(t *testing.T) {
	r := newRig(t, strings.Replace(followingScene, "passes:", "params: {reads: key(\"f5\")}\npasses:", 1))
	r.steps(shows(90, 60, [3]uint8{48, 1, 96}),
		r.resize("120", "70"), shows(119, 69, [3]uint8{60, 1, 96}),
		user("mousemove 5 5 key F5"), r.frames(20), shows(119, 69, [3]uint8{60, 1, 96}))
	r.mustRun(RunOptions{FPS: 200})
}
