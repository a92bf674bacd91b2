package needs

import (
	"testing"

	"github.com/vkrun/vkrun/internal/caps"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/vk"
)

func TestAnAdvisedNeedFailsAProfileAndWarnsOfADriver(t *testing.T) {
	advised := []plan.Need{{Need: caps.Need{Feature: "largePoints"}, Advised: true}}
	for instance, errors := range map[vk.Version]int{0: 1, vk.Version13: 0} {
		log := diag.NewLog("scene.yaml", nil)
		if Check(advised, &caps.Device{InstanceVersion: instance}, log); log.Errors() != errors || log.Len() != 1 {
			t.Errorf("with the instance %s: got %v", instance, log.Findings())
		}
	}
}
