package profile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/khronos"
)

func loadOne(t *testing.T, arg string) *caps.Device {
	t.Helper()
	devices, found := Load(arg)
	if len(devices) != 1 {
		t.Fatalf("%s: %d devices, and %v", arg, len(devices), found)
	}
	return devices[0]
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func limitOf(name string, value ...float64) caps.Need { return caps.Need{Limit: name, Value: value} }

func expect(t *testing.T, d *caps.Device, met, unmet []caps.Need) {
	t.Helper()
	for _, n := range met {
		if lack := d.Lacks(n); lack != "" {
			t.Errorf("%s %s", d.Name, lack)
		}
	}
	for _, n := range unmet {
		if d.Lacks(n) == "" {
			t.Errorf("%s has %s", d.Name, n)
		}
	}
}

func TestExportIsTakenAtItsWord(t *testing.T) {
	d := loadOne(t, "testdata/export.json")
	if d.Name != "VP_TEST_export" || d.Type != vk.PhysicalDeviceTypeIntegratedGpu || d.APIVersion.String() != "1.2.7" {
		t.Errorf("got %s, %s, %s", d.Name, d.Type, d.APIVersion)
	}
	expect(t, d, []caps.Need{
		{Feature: "wideLines"}, {Capability: "Int8"}, {Portable: "events"}, {Capability: "GroupNonUniformVote"}, {Capability: "DenormPreserve"},
		{Feature: "shaderDeviceClock"}, limitOf("subgroupSupportedStages", float64(vk.ShaderStageFragment)), limitOf("maxPushDescriptors", 32),
		limitOf("roundingModeIndependence", float64(vk.Independence32BitOnly)),
		{Format: vk.FormatA4R4G4B4UnormPACK16, ShaderFeatures: vk.FormatFeature2StorageWriteWithoutFormat},
		limitOf("maxImageDimension2D", 2048), limitOf("sparseAddressSpaceSize", 256), limitOf("framebufferDepthSampleCounts", 8),
		{Format: vk.FormatR8Unorm, Usage: vk.ImageUsageColorAttachment, Samples: 2},
		{Format: vk.FormatR8Uint, BufferFeatures: vk.FormatFeatureVertexBuffer},
		{Format: vk.FormatA4R4G4B4UnormPACK16, Usage: vk.ImageUsageSampled},
	}, []caps.Need{
		{Feature: "geometryShader"}, {Feature: "shaderFloat64"}, {Feature: "multiview"}, {Portable: "triangleFans"},
		limitOf("subgroupSupportedStages", float64(vk.ShaderStageVertex)), limitOf("roundingModeIndependence", float64(vk.IndependenceAll)),
		limitOf("maxImageDimension2D", 4096), limitOf("lineWidthRange", 4), {Format: vk.FormatR8G8B8A8Unorm},
		{Format: vk.FormatR8Unorm, Usage: vk.ImageUsageColorAttachment, Samples: 4},
	})
}

func TestAlternativesInheritanceAndGuarantees(t *testing.T) {
	depth := caps.Need{Format: vk.FormatD32Sfloat, Usage: vk.ImageUsageDepthStencilAttachment}
	shared := []caps.Need{
		{Extension: "VK_KHR_swapchain"}, {Feature: "logicOp"}, {Feature: "multiview"}, {Capability: "GroupNonUniform"},
		limitOf("maxComputeWorkGroupSize", 512, 512, 64), limitOf("maxViewports", 16), limitOf("maxImageDimension2D", 4096),
		{Format: vk.FormatBC7SrgbBlock, Usage: vk.ImageUsageSampled},
		{Format: vk.FormatD16Unorm, Usage: vk.ImageUsageDepthStencilAttachment, Samples: 4},
	}
	later := []caps.Need{
		{Extension: "VK_KHR_shader_clock"}, {Feature: "wideLines"}, {Feature: "synchronization2"}, depth,
		limitOf("maxComputeWorkGroupSize", 1024, 1, 1), limitOf("maxColorAttachments", 5), limitOf("maxPushConstantsSize", 256),
		{Format: vk.FormatR8Unorm, Usage: vk.ImageUsageStorage},
	}
	never := []caps.Need{
		limitOf("maxVertexInputBindings", 9), {Format: vk.FormatEacR11UnormBlock},
		{Format: vk.FormatR32Sfloat, FormatFeatures: vk.FormatFeatureSampledImageFilterLinear},
		{Format: vk.FormatR32Uint, Usage: vk.ImageUsageColorAttachment, Samples: 4},
	}
	for _, arg := range []string{"testdata/family.json#VP_TEST_base", "testdata/heir.json"} {
		expect(t, loadOne(t, arg), shared, append(later, never...))
	}
	expect(t, loadOne(t, "testdata/family.json#VP_TEST_next"), append(shared, later...), never)
	if devices, _ := Load("testdata/family.json"); len(devices) != 2 || devices[1].Name != "VP_TEST_next" {
		t.Errorf("the whole file gives %v", devices)
	}
}

func TestKhronosRoadmap(t *testing.T) {
	d := loadOne(t, khronos.Path(t, khronos.Roadmap)+"#VP_KHR_roadmap_2022")
	expect(t, d, []caps.Need{{Feature: "samplerAnisotropy"}, limitOf("maxImageDimension2D", 8192), {Capability: "GroupNonUniformQuad"}},
		[]caps.Need{{Feature: "geometryShader"}, limitOf("maxImageDimension2D", 8193), {Capability: "GroupNonUniformRotateKHR"}})
	d = loadOne(t, khronos.Path(t, khronos.Roadmap)+"#VP_KHR_roadmap_2024")
	expect(t, d, []caps.Need{{Feature: "samplerAnisotropy"}, {Feature: "maintenance5"}, {Capability: "GroupNonUniformRotateKHR"}}, nil)
}

func TestUTF16AndAHashInThePath(t *testing.T) {
	text := "\xff\xfe"
	for _, c := range `{"profiles": {"a": {"api-version": "1.1.0"}}}` {
		text += string(c) + "\x00"
	}
	path := write(t, filepath.Join(t.TempDir(), "gpu#1.json"), text)
	if loadOne(t, path).Name != "a" || loadOne(t, path+"#a").Name != "a" {
		t.Error("the profile has the wrong name")
	}
}

func withBlock(block string) string {
	return `{"profiles": {"a": {"api-version": "1.1.0", "capabilities": ["c"]}}, "capabilities": {"c":` + "\n" + block + "}}"
}

func repeated(format string, count int) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = fmt.Sprintf(format, i)
	}
	return strings.Join(parts, ",")
}

func TestErrors(t *testing.T) {
	const limits = `{"properties": {"VkPhysicalDeviceProperties": {"limits": {%s}}}}`
	for _, c := range []struct{ text, want string }{
		{"", "1:1: error[syntax]"},
		{"{\n  \"é\": ?}", "2:8: error[syntax]"},
		{"[]", `1:1: error[missing-key]: the file has no "profiles"`},
		{`{"profiles": {"a": 1}}`, `1:20: error[missing-key]: profile "a" has no api-version`},
		{`{"profiles": {"a": {"api-version": "one"}}}`, "1:36: error[bad-value]"},
		{`{"profiles": {"a": {"api-version": "1.1", "capabilities": ["x"]}}}`, `1:60: error[unknown-name]: the file has no capabilities named "x"`},
		{`{"profiles": {"a": {"api-version": "1.1", "profiles": ["a"]}}}`, `1:56: error[conflict]: profile "a" inherits from itself`},
		{`{"profiles": {"a": {"api-version": "1.1", "profiles": ["b"]}}}`, `other.json:1:56: error[conflict]`},
		{`{"profiles": {"a": {"api-version": "1.1", "profiles": ["../z"]}}}`, `1:56: error[unknown-name]: profile "../z" is in neither`},
		{withBlock(`{"extensions": 3}`), "2:16: error[wrong-type]: extensions must be an object"},
		{withBlock(`{"features": {"VkPhysicalDeviceFeatures": {"logicOp": "yes"}}}`), "2:55: error[wrong-type]: logicOp must be true or false"},
		{withBlock(fmt.Sprintf(limits, `"maxViewports": "NaN"`)), "2:75: error[wrong-type]: maxViewports must be a number"},
		{withBlock(fmt.Sprintf(limits, `"pointSizeRange": 1`)), "pointSizeRange must be a list of 2 numbers"},
		{withBlock(fmt.Sprintf(limits, `"storageImageSampleCounts": ["four"]`)), "must be a flag's name"},
		{strings.Repeat("[", 100) + strings.Repeat("]", 100), "1:65: error[limit]"},
		{strings.Repeat("[", 20000), "error[limit]"},
		{"[" + strings.Repeat("0,", limit.ProfileValues) + "0]", "error[limit]: the profile has more values"},
		{`{"profiles": {` + repeated(`"p%d": {}`, limit.Profiles+1) + `}}`, "error[limit]: the file has more profiles"},
		{strings.Replace(withBlock(`{"extensions": {`+repeated(`"e%d": 1`, 2000)+`}}`), `["c"`, "["+strings.Repeat(`"c",`, 2000)+`"c"`, 1),
			"error[limit]: the profiles combine"},
	} {
		folder := t.TempDir()
		write(t, filepath.Join(folder, "other.json"), `{"profiles": {"b": {"api-version": "1.1", "profiles": ["a"]}}}`)
		devices, found := Load(write(t, filepath.Join(folder, "p.json"), c.text))
		if devices != nil || len(found) != 1 || !strings.Contains(found[0].String(), c.want) || found[0].Hint == "" {
			t.Errorf("%.80s: got %v, want %s", c.text, found, c.want)
		}
	}
	if _, found := Load("testdata/family.json#VP_TEST_bose"); len(found) != 1 || !strings.Contains(found[0].Hint, `"VP_TEST_base"`) {
		t.Errorf("a wrong name gives %v", found)
	}
	if _, found := Load("testdata/absent.json"); !found.HasErrors() {
		t.Error("a missing file gives no error")
	}
}

func FuzzLoad(f *testing.F) {
	for _, name := range []string{"export", "family", "heir"} {
		text, err := os.ReadFile("testdata/" + name + ".json")
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	f.Fuzz(func(t *testing.T, text string) {
		devices, found := load("testdata/fuzzed.json", text, "")
		if (len(devices) == 0) != found.HasErrors() {
			t.Fatalf("%d devices, and %v", len(devices), found)
		}
		for _, d := range found {
			if d.Line < 1 || d.Column < 1 {
				t.Errorf("no place in %v", d)
			}
		}
		for _, d := range devices {
			if len(d.Limits["maxComputeWorkGroupSize"]) != 3 {
				t.Errorf("limits are %v", d.Limits)
			}
		}
	})
}
