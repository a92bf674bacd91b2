package backend

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/backend/internal/device"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// addOldGPU lists the real device a second time, as a discrete GPU that has only Vulkan 1.1.
func addOldGPU(i *Instance) {
	cpu := i.vulkan.Physical[0]
	offered := *cpu.Caps
	offered.Name = "Old Card"
	offered.Type = vk.PhysicalDeviceTypeDiscreteGpu
	offered.APIVersion = vk.Version11
	i.vulkan.Physical = append(i.vulkan.Physical, &device.PhysicalDevice{
		Instance: cpu.Instance,
		Index:    len(i.vulkan.Physical),
		Handle:   cpu.Handle,
		Caps:     &offered,
		Families: cpu.Families,
		Memory:   cpu.Memory,
	})
}

func TestAFallToTheCPUIsWarnedOf(t *testing.T) {
	const warning = "warning[unsupported]: the scene runs on the CPU"
	for choice, warns := range map[string]bool{
		`device: {api_version: "1.2"}`:             true,
		`device: {api_version: "1.2", types: cpu}`: false,
		`device: {api_version: "1.1"}`:             false,
	} {
		var log strings.Builder
		g := load(t, choice+"\n"+steelScene)
		i := newHeadless(t, &log, g)
		addOldGPU(i)
		if err := runOnce(t.Context(), i, g); err != nil {
			t.Fatal(err)
		}
		if strings.Contains(log.String(), warning) != warns || strings.Contains(log.String(), "Old Card") != warns {
			t.Errorf("%s: the log is %q", choice, &log)
		}
	}
	r := newRig(t, `device: {api_version: "1.2"}`+"\n"+steelScene)
	addOldGPU(r.instance)
	r.mustRun(RunOptions{Frames: 1})
	if !strings.Contains(r.log.String(), "scene.yaml:2:23: "+warning) {
		t.Errorf("in a window, the log is %q", &r.log)
	}
}
