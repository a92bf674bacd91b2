package stack

import (
	"os"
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
		if name := vk.Text(properties.DeviceName[:]); !strings.Contains(name, map[Driver]string{Lavapipe: "llvmpipe", SwiftShader: "SwiftShader"}[s.Driver]) {
			t.Errorf("the device is %s", name)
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

func TestWhatIsMissingIsAnError(t *testing.T) {
	t.Setenv(chromiumVariable, t.TempDir())
	for _, s := range []Stack{{SwiftShader, SystemLayer}, {Lavapipe, CurrentLayer}} {
		if _, err := s.Environment(t.TempDir()); err == nil {
			t.Errorf("%s was found in an empty folder", s)
		}
	}
}

func TestAChildGetsTheSubtestsThatWereAskedFor(t *testing.T) {
	if got, want := patternFor("TestA/x-y", "A/x/one.*"), "^TestA$/^x-y$/one.*"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
