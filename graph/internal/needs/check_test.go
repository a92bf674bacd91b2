package needs

import (
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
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

func TestALackingFeatureHidesItsLimits(t *testing.T) {
	stage, elsewhere := diag.Pos{Line: 3}, diag.Pos{Line: 7}
	log := diag.NewLog("scene.yaml", nil)
	Check([]plan.Need{
		{Need: caps.Need{Limit: "maxTessellationPatchSize", Value: []float64{4}}, Pos: stage},
		{Need: caps.Need{Feature: "tessellationShader"}, Pos: stage},
		{Need: caps.Need{Limit: "maxColorAttachments", Value: []float64{8}}, Pos: elsewhere},
	}, &caps.Device{Limits: map[string][]float64{"maxTessellationPatchSize": {0}, "maxColorAttachments": {4}}}, log)
	if got := log.Findings(); len(got) != 2 || !strings.Contains(got[0].Message, "tessellationShader") || !strings.Contains(got[1].Message, "maxColorAttachments") {
		t.Errorf("got %v", got)
	}
}
