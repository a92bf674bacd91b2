package stack

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/vktest"
)

func TestEachStackLoadsItsOwnDriverAndLayer(t *testing.T) {
	Each(t, func(t *testing.T, s Stack) {
		instance := vktest.NewInstance(t, vk.Version11)
		var properties vk.PhysicalDeviceProperties
		instance.Instance.GetPhysicalDeviceProperties(instance.GPU, &properties)
		name := vk.Text(properties.DeviceName[:])
		if !strings.Contains(name, map[Driver]string{Lavapipe: "llvmpipe", SwiftShader: "SwiftShader"}[s.Driver]) {
			t.Errorf("the device is %s", name)
		}
		version := vk.Version(properties.ApiVersion)
		if s.Driver == Lavapipe && s.HasNewLavapipe() != (version >= vk.Version14) {
			t.Errorf("the device has Vulkan %s, and counts as new: %t", version, s.HasNewLavapipe())
		}
		loaded, err := os.ReadFile("/proc/self/maps")
		if err != nil {
			t.Fatal(err)
		}
		current, err := chromiumFile("libVkLayer_khronos_validation.so")
		if has := strings.Contains(string(loaded), current); err != nil || has != (s.Layer == CurrentLayer) {
			t.Errorf("%s is loaded: %t (%v)", current, has, err)
		}
	})
}

func TestTheNewestStackHasVulkan14AndCanStartTheSystemsPrograms(t *testing.T) {
	OnNewest(t, func(t *testing.T, s Stack) {
		if !s.HasNewLavapipe() || s.HasOldLayer() || !slices.Contains(All(), s) {
			t.Errorf("the newest of %v is %s", All(), s)
		}
		if out, err := exec.Command("sh", "-c", "true").CombinedOutput(); err != nil {
			t.Errorf("sh: %v\n%s", err, out)
		}
		if s.Layer != Debian13 {
			return
		}
		out, err := exec.Command("glslc", "--version").CombinedOutput()
		if err != nil || !strings.Contains(string(out), "shaderc 2025.") {
			t.Errorf("glslc is not Debian 13's: %v\n%s", err, out)
		}
	})
}

func TestWhichSkipsAreExcused(t *testing.T) {
	const rays = "a.yaml: the device has no feature rayQuery"
	const geometry = "a.yaml: the device has no feature geometryShader"
	swiftShader := Stack{SwiftShader, CurrentLayer}
	for _, c := range []struct {
		on      Stack
		reasons []string
		excused bool
	}{
		{Newest(), nil, true},
		{Newest(), []string{rays}, false},
		{Stack{Lavapipe, SystemLayer}, []string{geometry}, false},
		{swiftShader, []string{rays, "vulkan14/" + geometry, geometry}, true},
		{swiftShader, []string{geometry, geometry}, false},
	} {
		if err := c.on.judgeSkips(c.reasons, 3); (err == nil) != c.excused {
			t.Errorf("%s, of 3 scenes, skips %q: %v", c.on, c.reasons, err)
		}
	}
}

func TestWhatIsMissingIsAnError(t *testing.T) {
	t.Setenv(chromiumVariable, t.TempDir())
	for _, s := range []Stack{{SwiftShader, SystemLayer}, {Lavapipe, CurrentLayer}} {
		if _, err := s.Environment(t.TempDir()); err == nil {
			t.Errorf("%s was found in an empty folder", s)
		}
	}
}

func TestAChildGetsTheSubtestsThatWereAskedFor(t *testing.T) {
	const want = "^TestA$/^x-y$/one.*"
	if got := patternFor("TestA/x-y", "A/x/one.*"); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
