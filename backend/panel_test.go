package backend

// The panel and real input, on a real X server.

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/spec"
)

// The panel's first rows at a scale of 1, and a pixel of the picture beside it.
const (
	sliderLeft, sliderRight = 16, 243
	firstControl, rowPitch  = 77, 23
	clearX, clearY          = 300, 10
)

var panelGround = [3]uint8{0x1b, 0x1d, 0x23}

// Red is a uniform. Green counts the frames in which the left button was down. Blue is 255 once the loop has had more rounds.
const tunedScene = `
params: {red: 0, rounds: 1}
controls: {red: {range: [0, 1]}, rounds: {range: [1, 4]}}
buffers: {state: {count: 2}}
passes:
  - repeat:
      count: rounds
      passes:
        - compute:
            bind: {State: state}
            groups: 1
            uniforms: {round: i}
            shader: |
              layout(binding = 0) buffer State { float clicks, most; };
              layout(binding = 1) uniform U { vec4 mouse_drag; float round; };
              void main() { clicks += float(mouse_drag.w > 0 && round == 0); most = max(most, round); }
  - draw:
      bind: {State: state}
      fragment: |
        layout(binding = 0) readonly buffer State { float clicks, most; };
        layout(binding = 1) uniform U { float red; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(red, clicks / 255, most / 255, 1); }
  - present
`

func wide(t *testing.T, text string) *graph.Graph {
	return graph.New(parse(t, "window: {title: rig, size: [320, 300]}\n"+text))
}

func newWideRig(t *testing.T, text string) *rig {
	r := newRig(t, text)
	r.graph = wide(t, text)
	return r
}

// user does what xdotool's arguments say.
func user(format string, args ...any) func(*Input) bool {
	return do(func(*Input) { _, _ = screen.Do(strings.Fields(fmt.Sprintf(format, args...))...) })
}

func picture(red, green, blue uint8) func(*Input) bool {
	return shows(clearX, clearY, [3]uint8{red, green, blue})
}

func (r *rig) frames(count int) func(*Input) bool {
	until := 0
	return func(*Input) bool {
		if until == 0 {
			until = r.counts.presents + count
		}
		return r.counts.presents >= until
	}
}

func TestSlidersChangeTheRunningScene(t *testing.T) {
	r := newWideRig(t, tunedScene)
	var before counts
	var printed string
	r.steps(shows(12, 12, panelGround), user("mousemove %d 100 click --repeat 3 --delay 0 1", clearX), picture(0, 3, 0),
		r.frames(10), do(func(*Input) { before = r.counts }),
		user("mousemove %d %d mousedown 1 mousemove 107 %[2]d", sliderLeft, firstControl), picture(102, 3, 0),
		user("mousemove 310 200 mouseup 1"), picture(255, 3, 0),
		do(func(*Input) {
			if now := r.counts; now.recordings != before.recordings || now.idleWaits != before.idleWaits || now.allocations != before.allocations {
				t.Errorf("a slider on a uniform cost something: before %+v, after %+v", before, now)
			}
		}),
		// A count takes only whole numbers, so 2.9 is 3. The clicks from before are kept, and those on the panel are not counted.
		user("mousemove 160 %d click 1", firstControl+rowPitch), picture(255, 3, 2),
		user("key F2"), func(*Input) bool { return printed != "" },
		user("key space"), r.frames(1), user("mousemove %d %d click 1", sliderLeft, firstControl), picture(0, 3, 2),
		user("key Tab"), shows(12, 12, [3]uint8{0, 3, 2}))
	r.mustRun(RunOptions{FPS: 200, Print: func(yaml string) { printed = yaml }})
	if want := "params:\n  red: 1\n  rounds: 3\n"; printed != want || r.counts.swapchains != 1 {
		t.Errorf("printed %q, want %q; %+v", printed, want, r.counts)
	}
}

// clickAt is a click that the next turn of the loop is sure to see.
func clickAt(x, y float64) func(*Input) bool {
	return do(func(s *Input) {
		s.Events.List = append(s.Events.List, input.Event{Kind: input.Move, At: [2]float64{x, y}},
			input.Event{Kind: input.Press, Key: input.MouseLeft}, input.Event{Kind: input.Release, Key: input.MouseLeft})
	})
}

func TestASliderOnPushConstantsRecordsEachCommandBufferOnce(t *testing.T) {
	r := newWideRig(t, strings.Replace(tunedScene, "layout(binding = 1) uniform U { float red; }", "layout(push_constant) uniform U { float red; }", 1))
	var before counts
	r.steps(shows(12, 12, panelGround), r.frames(10), do(func(*Input) { before = r.counts }), clickAt(sliderRight, firstControl), picture(255, 0, 0), r.frames(20),
		do(func(*Input) {
			if now := r.counts; now.recordings != before.recordings+int(r.last.MinImageCount) || now.idleWaits != before.idleWaits || now.allocations != before.allocations {
				t.Errorf("with %d images: before %+v, after %+v", r.last.MinImageCount, before, now)
			}
		}))
	r.mustRun(RunOptions{FPS: 200})
}

func TestResetTakesBackAChangeThatIsStillCompiling(t *testing.T) {
	r, printed := newWideRig(t, tunedScene), ""
	const resetX, resetY = 222, 55
	r.steps(shows(12, 12, panelGround), clickAt(sliderRight, firstControl), picture(255, 0, 0),
		clickAt(sliderRight, firstControl+rowPitch), clickAt(resetX, resetY), func(*Input) bool { return screen.Pixel(clearX, clearY)[0] == 0 },
		user("key F2"), func(*Input) bool { return printed != "" })
	if r.mustRun(RunOptions{FPS: 200, Print: func(yaml string) { printed = yaml }}); !strings.HasPrefix(printed, "# nothing differs") {
		t.Errorf("printed %q", printed)
	}
}

// The X server shows whatever values it is given, so the surface only has to claim the colour space.
func TestThePanelFollowsTheColorSpace(t *testing.T) {
	// From the formulas of IEC 61966-2-1 and ITU-R BT.2087, BT.2100 and BT.2408, for the ground and the blue of a slider.
	for space, want := range map[vk.ColorSpaceKHR][2][3]uint8{
		vk.ColorSpaceExtendedSrgbLinearEXT: {{3, 3, 4}, {9, 32, 100}},
		vk.ColorSpaceHDR10ST2084EXT:        {{51, 51, 56}, {87, 96, 122}},
		vk.ColorSpaceHDR10HlgEXT:           {{25, 25, 29}, {65, 80, 136}},
	} {
		t.Run(space.String(), func(t *testing.T) {
			r := newWideRig(t, "swapchain: {color_space: "+space.String()+"}\n"+strings.Replace(tunedScene, "red: 0,", "red: 1,", 1))
			r.claimColorSpace(space)
			var got [2][3]uint8
			r.steps(picture(255, 0, 0), r.frames(10), do(func(*Input) { got = [2][3]uint8{screen.Pixel(12, 12), screen.Pixel(130, firstControl)} }))
			if r.mustRun(RunOptions{FPS: 200}); got != want {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestThePanelAndTheKeyboardOutliveTheDevice(t *testing.T) {
	r := newWideRig(t, `
params: {blue: 0}
controls: {blue: {}}
passes:
  - draw:
      bind: {keys: keyboard}
      fragment: |
        layout(binding = 0) uniform sampler2D keys;
        layout(binding = 1) uniform U { float blue; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(texelFetch(keys, ivec2(75, 2), 0).r, 0, blue, 1); }
  - present
`)
	r.steps(shows(12, 12, panelGround), user("mousemove %d %d click 1 key k", sliderRight, firstControl), picture(255, 0, 255),
		do(func(*Input) { r.submit = at(r.counts.submits+1, vk.ErrorDeviceLost) }), func(*Input) bool { return r.counts.devices == 2 },
		user("key k"), picture(0, 0, 255), shows(12, 12, panelGround))
	r.mustRun(RunOptions{FPS: 200})
}

func TestThePanelLooksTheSameOnAnSRGBSwapchainAndGrowsWithTheScale(t *testing.T) {
	r := newWideRig(t, "swapchain: {formats: b8g8r8a8_srgb}\n"+tunedScene)
	scale := 1.0
	r.steps(shows(12, 12, panelGround), picture(0, 0, 0), do(func(*Input) { scale = 2 }), shows(12, 12, [3]uint8{}), shows(clearX, 22, panelGround))
	steps := r.script
	r.script = func(state *Input) { steps(state); state.Scale = scale }
	r.mustRun(RunOptions{FPS: 200})
}

func TestAHiddenPanelCostsNothing(t *testing.T) {
	r := newWideRig(t, tunedScene)
	const frames = 200
	var before, after counts
	var start, end runtime.MemStats
	r.steps(shows(12, 12, panelGround), user("key Tab"), shows(12, 12, [3]uint8{}), r.frames(20),
		do(func(*Input) { before = r.counts; runtime.ReadMemStats(&start) }), r.frames(frames),
		do(func(*Input) { runtime.ReadMemStats(&end); after = r.counts }))
	r.mustRun(RunOptions{Record: &bytes.Buffer{}})
	if allocations := end.Mallocs - start.Mallocs; allocations >= frames/10 || after.recordings != before.recordings || after.buffers-before.buffers != after.presents-before.presents {
		t.Errorf("%d Go allocations; before %+v, after %+v", allocations, before, after)
	}
}

// chooseFirstImage pauses a blue scene at its start. The panel then has no times, so its list of images is always at one place.
func (r *rig) chooseFirstImage(then ...func(*Input) bool) []func(*Input) bool {
	const title, afterSwapchain = 55, 94
	return append([]func(*Input) bool{do(func(s *Input) { s.Pause = true }), picture(0, 0, 255), user("mousemove 100 %d key Tab", title), shows(12, 12, panelGround),
		user("click 1"), shows(12, afterSwapchain, panelGround), user("mousemove 100 %d click 1", afterSwapchain)}, then...)
}

func TestAnImageShowsInPlaceOfThePicture(t *testing.T) {
	r := newWideRig(t, `
images: {first: {size: [8, 8]}, second: {size: [8, 8]}}
passes:
  - clear: {image: first, color: "#ff8000"}
  - clear: {image: second, color: "#0000ff"}
  - blit: {from: first, to: {image: second, rect: [0, 7, 1, 1]}}
  - blit: {from: second}
  - present
`)
	r.steps(r.chooseFirstImage(picture(255, 0x80, 0),
		user("mousemove 40 170"), shows(59, 189, panelGround), // the value under the pointer
		user("key Tab"), picture(0, 0, 255))...)
	r.mustRun(RunOptions{})
}

func TestACompressedTextureShowsToo(t *testing.T) {
	// A DDS of one BC1 block, all of whose texels have its first colour: green.
	file := make([]byte, 128+8)
	copy(file, "DDS ")
	for offset, word := range map[int]uint32{4: 124, 8: 0x1007, 12: 4, 16: 4, 76: 32, 80: 4, 84: binary.LittleEndian.Uint32([]byte("DXT1")), 108: 0x1000, 128: 0x07e0} {
		binary.LittleEndian.PutUint32(file[offset:], word)
	}
	path := filepath.Join(t.TempDir(), "green.dds")
	if err := os.WriteFile(path, file, 0o666); err != nil {
		t.Fatal(err)
	}
	r := newWideRig(t, `
images: {blocks: {file: '`+path+`'}}
passes:
  - draw:
      bind: {blocks: blocks}
      fragment: |
        layout(binding = 0) uniform sampler2D blocks;
        layout(location = 0) out vec4 color;
        void main() { color = texture(blocks, vec2(0)).rbga; }
  - present
`)
	r.steps(r.chooseFirstImage(picture(0, 255, 0))...)
	r.mustRun(RunOptions{})
}

func TestASaveWinsOverItsSliderAndErrorsShow(t *testing.T) {
	r, reloads, problems := newWideRig(t, tunedScene), make(chan *graph.Graph, 1), make(chan spec.Diagnostics, 1)
	save := func(pairs ...string) func(*Input) bool {
		g := wide(t, strings.NewReplacer(pairs...).Replace(tunedScene))
		return do(func(*Input) { reloads <- g })
	}
	_, broken := spec.Parse("scene.yaml", []byte("pases: []"))
	r.steps(shows(12, 12, panelGround), user("mousemove %d %d click 1", sliderRight, firstControl), picture(255, 0, 0),
		save("most / 255", "0.2"), picture(255, 0, 51),
		save("red: 0,", "red: 0.4,"), picture(102, 0, 0),
		do(func(*Input) { problems <- broken }), shows(clearX, 298, panelGround),
		do(func(*Input) { problems <- nil }), shows(clearX, 298, [3]uint8{102, 0, 0}))
	r.mustRun(RunOptions{FPS: 200, Reload: reloads, Problems: problems})
}

func TestAKeyThatTheSceneReadsIsItsOwn(t *testing.T) {
	r := newWideRig(t, `
passes:
  - draw:
      uniforms: {keys: 'vec3(key_toggled("escape"), key_toggled("space"), key_toggled("tab"))'}
      fragment: |
        layout(binding = 0) uniform U { vec3 keys; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(keys, 1); }
  - present
`)
	reached := false
	r.steps(r.frames(2), user("mousemove 5 5 key --delay 0 space Tab"), shows(12, 12, [3]uint8{0, 255, 255}),
		user("key Escape"), func(s *Input) bool { reached = reached || s.Closed; return picture(255, 255, 255)(s) }, r.frames(5))
	if r.mustRun(RunOptions{FPS: 200}); reached {
		t.Error("Escape closed the window")
	}
}

// Every frame's time, input and params leave their mark on the last picture.
func TestARecordingReplaysToTheSamePixels(t *testing.T) {
	const scene = `
camera: orbit
params: {gain: 0.5, rounds: 1}
controls: {gain: {}, rounds: {range: [1, 4], step: 1}}
buffers: {sum: {type: uint, count: 1}}
images: {trail: {history: true}}
passes:
  - repeat:
      count: rounds
      passes:
        - compute:
            bind: {Sum: sum}
            groups: 1
            uniforms: {seen: 'time + 3 * delta + gain + eye.x + view[3].z + wheel + key("k") + mouse_drag.w + mouse_delta.x + resolution.x + frame'}
            shader: |
              layout(binding = 0) buffer Sum { uint sum; };
              layout(binding = 1) uniform U { float seen; };
              void main() { sum = sum * 2654435761u + floatBitsToUint(seen); }
  - draw:
      color: trail
      bind: {Sum: sum, before: trail.previous}
      fragment: |
        layout(binding = 0) readonly buffer Sum { uint sum; };
        layout(binding = 1) uniform sampler2D before;
        layout(location = 0) out vec4 color;
        void main() { color = gl_FragCoord.x < 1 ? unpackUnorm4x8(sum) : texelFetch(before, ivec2(gl_FragCoord.xy) - ivec2(1, 0), 0); }
  - blit: {from: trail}
  - present
`
	r := newWideRig(t, scene)
	var take bytes.Buffer
	var shown *image.NRGBA
	polls := 0
	settle := func(*Input) bool { polls++; return polls%30 == 0 }
	r.steps(shows(12, 12, panelGround), user("mousemove 290 100 mousedown 1 mousemove 280 120 mouseup 1 click 4 key k"), r.frames(8),
		user("mousemove 60 %d click 1", firstControl), r.frames(3), user("mousemove 200 %d click 1", firstControl+rowPitch), r.frames(20),
		user("key F5"), r.frames(5),
		r.resize("330", "280"), func(*Input) bool { return r.counts.swapchains == 2 }, r.frames(5),
		user("key space"), settle, user("mousemove 290 100 click 5 mousemove 100 %d click 1", firstControl), settle, user("key Right"), settle,
		user("key F12"), func(*Input) bool { return shown != nil })
	r.mustRun(RunOptions{FPS: 100, Record: &take, Screenshot: func(picture *image.NRGBA) { shown = picture }})
	for _, want := range []string{"press: [k]", "wheel: 1", "set: {rounds: 3}", "restart: true", "size: [330, 280]", "redraw: true, set: {gain:"} {
		if !strings.Contains(take.String(), want) {
			t.Errorf("the recording lacks %q", want)
		}
	}

	path := filepath.Join(t.TempDir(), "take.yaml")
	if err := os.WriteFile(path, take.Bytes(), 0o666); err != nil {
		t.Fatal(err)
	}
	entries, found := spec.LoadInput(path)
	replay := wide(t, scene)
	if found = append(found, replay.Scene().SetInput(entries)...); len(found) > 0 {
		t.Fatal(found)
	}
	r.instance.vulkan.OnDevice = nil
	renderer, err := r.instance.Headless(t.Context(), replay, RenderOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer renderer.Close()
	for frame := 0; frame <= entries[len(entries)-1].Frame && err == nil; frame++ {
		err = renderer.Step()
	}
	if replayed, readErr := renderer.Image("swapchain"); err != nil || readErr != nil || !bytes.Equal(replayed.Pix, shown.Pix) {
		t.Errorf("the replay differs (%v, %v):\n%s", err, readErr, &take)
	}
}
