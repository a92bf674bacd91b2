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
		Check(advised, &caps.Device{InstanceVersion: instance}, log)
		if log.Errors() != errors || log.Len() != 1 {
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
	got := log.Findings()
	if len(got) != 2 || !strings.Contains(got[0].Message, "tessellationShader") || !strings.Contains(got[1].Message, "maxColorAttachments") {
		t.Errorf("got %v", got)
	}
}

func TestWhatIsNewerThanTheRegistryGetsToTry(t *testing.T) {
	const newer = "VK_KHR_shader_from_the_future"
	shader := []plan.Need{
		{Need: caps.Need{Capability: "Capability9999"}, Pos: diag.Pos{Line: 3}},
		{Need: caps.Need{SPIRVExtension: "SPV_KHR_from_the_future"}, Pos: diag.Pos{Line: 3}},
	}
	required := plan.Need{Need: caps.Need{Extension: newer}}
	optional := plan.Need{Need: caps.Need{Extension: newer}, Optional: true}
	unrelated := plan.Need{Need: caps.Need{Extension: "VK_KHR_swapchain"}}
	with := &caps.Device{Extensions: map[string]bool{newer: true, "VK_KHR_swapchain": true}}
	without := &caps.Device{}
	const doesNotKnow = "vkrun does not know the SPIR-V extension SPV_KHR_from_the_future"
	for name, c := range map[string]struct {
		listed plan.Need
		device *caps.Device
		want   string
		errors int
	}{
		"not listed, and no device": {unrelated, nil, doesNotKnow, 0},
		"not listed":                {unrelated, with, doesNotKnow, 1},
		"required":                  {required, with, "", 0},
		"required, and absent":      {required, without, "has no extension " + newer, 1},
		"optional":                  {optional, with, "", 0},
		"optional, and absent":      {optional, without, doesNotKnow, 1},
	} {
		log := diag.NewLog("scene.yaml", nil)
		Check(append([]plan.Need{c.listed}, shader...), c.device, log)
		got := log.Findings()
		saysIt := len(got) == 1 && c.want != "" && strings.Contains(got[0].Message, c.want)
		isSilent := len(got) == 0 && c.want == ""
		if log.Errors() != c.errors || !saysIt && !isSilent {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
