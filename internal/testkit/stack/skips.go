package stack

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// newerThanOldLavapipe matches the reason for a skip that only a new lavapipe is sure to avoid.
// Reasons name their scene, so a scene that needs something else of the kind goes in a folder called vulkan14.
func newerThanOldLavapipe() *regexp.Regexp {
	return regexp.MustCompile(strings.Join([]string{
		`vulkan14/`,
		`Vulkan 1\.4`,
		`runtimeDescriptorArray|descriptorBindingPartiallyBound`,
		`accelerationStructure|rayQuery|rayTracing|VK_KHR_(acceleration_structure|ray_)`,
		`meshShader|taskShader|VK_EXT_mesh_shader`,
	}, "|"))
}

// CheckSkipped fails the test if too many of its scenes were skipped for something that the driver lacks.
// A new lavapipe may skip none, so every scene runs somewhere, and an old one only for what is newer than it.
// SwiftShader may skip a third of the rest too: it has no geometry or tessellation shaders, among other things.
func (s Stack) CheckSkipped(t testing.TB, reasons []string, scenes int) {
	t.Helper()
	if err := s.judgeSkips(reasons, scenes); err != nil {
		t.Error(err)
	} else if len(reasons) > 0 {
		t.Logf("%d of %d scenes were skipped:\n%s", len(reasons), scenes, strings.Join(reasons, "\n"))
	}
}

func (s Stack) judgeSkips(reasons []string, scenes int) error {
	unexcused := reasons
	if !s.HasNewLavapipe() {
		unexcused = slices.DeleteFunc(slices.Clone(reasons), newerThanOldLavapipe().MatchString)
	}
	allowed := 0
	if s.Driver == SwiftShader {
		allowed = scenes / 3
	}
	if len(unexcused) <= allowed {
		return nil
	}
	list := strings.Join(unexcused, "\n")
	return fmt.Errorf("%d of %d scenes were skipped, and at most %d may be:\n%s", len(unexcused), scenes, allowed, list)
}
