package device

import (
	"errors"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// The plan counts an image's texels alone, so only here does the driver's padding show.
func TestPaddingPastTheLargestAllocationIsNotAskedFor(t *testing.T) {
	offered := &caps.Device{Limits: map[string][]float64{caps.AllocationSize: {1 << 30}}}
	d := &Device{Physical: &PhysicalDevice{Caps: offered}}
	_, err := d.Allocate(new(Cleanup), Request{What: "the image vast", Needs: vk.MemoryRequirements{Size: 1<<30 + 4096}})
	_, isUnsupported := errors.AsType[*UnsupportedError](err)
	if !isUnsupported || !strings.Contains(err.Error(), "the image vast takes 1073745920") {
		t.Errorf("got %v", err)
	}
}
