//go:build wine

package wine

import (
	"fmt"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	orange = [3]uint8{255, 204, 102}
	blue   = [3]uint8{0, 0, 255}
	green  = [3]uint8{0, 255, 0}
	black  = [3]uint8{}
)

// withShader returns a folder that has frame.spv, whose red counts the frames.
func withShader(t *testing.T) string {
	folder := t.TempDir()
	if said, err := exec.Command("glslc", "testdata/frame.frag", "-o", filepath.Join(folder, "frame.spv")).CombinedOutput(); err != nil {
		t.Fatalf("glslc: %v\n%s", err, said)
	}
	return folder
}

func TestCommandsWithoutAWindow(t *testing.T) {
	folder := withShader(t)
	write(t, folder, "drawn.yaml", "passes: [{draw: {fragment: frame.spv}}, present]\nexpect: {color: '#03ff00', frame: 3}\n")
	write(t, folder, "wrong.yaml", "passes: [{clear: {color: [0, 0, 0]}}, present]\nexpect: {color: [1, 1, 1]}\n")
	for _, step := range []struct {
		command, says string
		code          int
	}{
		{"version", "v0.0.1-test", 0},
		{"devices", "llvmpipe", 0},
		{"init clear", "clear.yaml", 0},
		{"validate --strict .", "3 scenes", 0},
		{"render clear.yaml -o clear.png", "", 0},
		{"test .", "2 passed, 1 failed", 1},
		{"inspect drawn.yaml -o drawn.html", "", 0},
	} {
		if said := start(t, folder, strings.Fields(step.command)...).finish(step.code); !strings.Contains(said, step.says) {
			t.Errorf("vkrun %s did not say %q:\n%s", step.command, step.says, said)
		}
	}
	file, err := os.Open(filepath.Join(folder, "clear.png"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	picture, err := png.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	if c := color.NRGBAModel.Convert(picture.At(320, 240)).(color.NRGBA); [3]uint8{c.R, c.G, c.B} != orange {
		t.Errorf("the picture is %v, not %v", c, orange)
	}
}

// The other tests would pass without the layer too, and so prove less than they seem to.
func TestTheLayerIsBelowWine(t *testing.T) {
	t.Setenv("VK_LOADER_DEBUG", "layer")
	said := start(t, t.TempDir(), "render", "Z:"+filepath.Join(unpacked, "examples", "clear.yaml"), "-o", "clear.png").finish(0)
	if !strings.Contains(said, "Inserted device layer \"VK_LAYER_KHRONOS_validation\"") {
		t.Errorf("the loader said:\n%s", said)
	}
}

// Loading both at once hangs only some launches, and on some machines none, so the order is checked too.
// The same goes for the crash at the end, once XInput is unloaded.
func TestLibrariesLoadInOrderAndStay(t *testing.T) {
	t.Setenv("VK_LOADER_DEBUG", "all")
	t.Setenv("WINEDEBUG", "-all,+loaddll")
	said := start(t, unpacked, `examples\clear.yaml`, "--window", "--frames", "1").finish(0)
	driver := strings.Index(said, "libvulkan_lvp.so")
	glfw := strings.Index(said, "dinput8.dll") // which glfwInit loads
	if driver < 0 || glfw < driver {
		t.Errorf("the driver is named at byte %d, and GLFW's library at %d, of:\n%s", driver, glfw, said)
	}
	unloaded := regexp.MustCompile(`Unloaded module .*`).FindAllString(said, -1)
	if len(unloaded) == 0 || strings.Contains(strings.Join(unloaded, ""), "xinput") {
		t.Errorf("GLFW should unload its libraries, but for XInput: %q", unloaded)
	}
}

func TestTwentyLaunches(t *testing.T) {
	for n := 1; n <= 20 && !t.Failed(); n++ {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			run := start(t, unpacked, `examples\clear.yaml`, "--window", "--fps", "30")
			shows(t, 320, 240, orange)
			run.escape(320, 240)
			shows(t, 320, 240, black)
		})
	}
}

func TestWatchOpensAndClosesAWindow(t *testing.T) {
	const main = "window: {size: [200, 200], position: [50, 50]}\n"
	const one = main + "passes: [{clear: {color: [0, 0, 1]}}, present]\n"
	const two = main + "windows: {side: {size: [200, 200], position: [400, 50]}}\n" +
		"passes: [{clear: {color: [0, 1, 0]}}, {clear: {image: side, color: [0, 0, 1]}}, present]\n"
	folder := t.TempDir()
	write(t, folder, "scene.yaml", one)
	run := start(t, folder, "scene.yaml", "--watch", "--fps", "30")
	shows(t, 50, 50, blue)
	write(t, folder, "scene.yaml", two)
	shows(t, 50, 50, green)
	shows(t, 599, 249, blue)
	write(t, folder, "scene.yaml", one)
	shows(t, 50, 50, blue)
	shows(t, 599, 249, black)
	run.escape(100, 100)
}

func TestWatchOutlastsABusyFolder(t *testing.T) {
	said, err := goForWindows("test", "-trimpath", "-count", "1", "-exec", "wine",
		"-run", "NobodyWaits|BusyFolder", "-v", checkout+"/internal/tool/watch")
	if err != nil || strings.Count(said, "--- PASS") != 2 {
		t.Errorf("%v:\n%s", err, said)
	}
}

func TestASliderChangesBothWindows(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "scene.yaml", `
window: {size: [400, 300], position: [100, 100]}
windows: {side: {size: [200, 200], position: [600, 100]}}
params: {level: 0}
controls: {level: {range: [0, 1]}}
passes: [{clear: {color: [0, level, 1 - level]}}, {blit: {from: swapchain, to: side}}, present]
`)
	run := start(t, folder, "scene.yaml", "--fps", "30", "--record", "input.yaml")
	shows(t, 112, 112, [3]uint8{0x1b, 0x1d, 0x23}) // the panel's ground
	shows(t, 700, 200, blue)
	xdotool(t, "mousemove", 200, 177, "mousedown", 1, "sleep", 0.2, "mousemove", 450, 177, "sleep", 0.2, "mouseup", 1)
	shows(t, 490, 390, green)
	shows(t, 700, 200, green)
	run.escape(700, 200)
	if recorded, err := os.ReadFile(filepath.Join(folder, "input.yaml")); !strings.Contains(string(recorded), "level: 1") {
		t.Errorf("the recording is %q, %v", recorded, err)
	}
}

func TestThePictureMovesOnDuringADrag(t *testing.T) {
	folder := withShader(t)
	write(t, folder, "scene.yaml", "window: {size: [300, 200], position: [100, 100]}\npasses: [{draw: {fragment: frame.spv}}, present]\n")
	run := start(t, folder, "scene.yaml", "--fps", "30")
	movesOn := func(x, y int) {
		t.Helper()
		seen := map[uint8]bool{}
		until(t, fmt.Sprintf("ten frames are shown at %d, %d", x, y), func() bool {
			if pixel := screen.Pixel(x, y); pixel[1] == 255 && pixel[2] == 0 {
				seen[pixel[0]] = true
			}
			return len(seen) >= 10
		})
	}
	movesOn(200, 200)
	// It is dragged by the title bar.
	xdotool(t, "mousemove", 220, 90, "mousedown", 1, "sleep", 0.5, "mousemove", 240, 95, "sleep", 0.5, "mousemove", 620, 90)
	defer xdotool(t, "mouseup", 1)
	movesOn(600, 200)
	xdotool(t, "mouseup", 1)
	movesOn(600, 200)
	run.escape(600, 200)
}
