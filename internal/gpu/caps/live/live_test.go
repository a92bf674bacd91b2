package live

import (
	"maps"
	"slices"
	"testing"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/vktest"
)

func describe(t testing.TB, version vk.Version) (*vktest.Instance, *caps.Device) {
	instance := vktest.NewInstance(t, version)
	d, err := Describe(instance.Instance, instance.GPU, version)
	if err != nil {
		t.Fatal(err)
	}
	return instance, d
}

func TestDeviceWithEveryFeature(t *testing.T) {
	for _, version := range []vk.Version{vk.Version11, vk.Version12, vk.Version13, vk.Version14} {
		t.Run(version.String(), func(t *testing.T) {
			instance, d := describe(t, version)
			if !d.Features["multiview"] || !d.Features["timelineSemaphore"] || !d.Features["synchronization2"] {
				t.Errorf("features of the core and of extensions are missing from %v", d.Features)
			}
			var features, extensions []string
			for _, name := range slices.Concat(slices.Sorted(maps.Keys(d.Features)), d.ImpliedFeatures()) {
				f, e, least := d.Enabling(caps.Need{Feature: name})
				if len(caps.InstanceExtensionsFor(e)) > 0 { // this instance has no surface extensions
					continue
				}
				if least > version {
					t.Errorf("%s was found at %s, yet takes %s", name, version, least)
				}
				features, extensions = append(features, f...), append(extensions, e...)
			}
			create(t, instance, d, features, extensions)
		})
	}
}

func create(t *testing.T, instance *vktest.Instance, d *caps.Device, features, extensions []string) {
	extensions = d.WithDependencies(extensions, d.InstanceVersion)
	instance.NewDevice(t, vk.DeviceCreateInfo{
		PNext:                 FeatureChain(d, d.InstanceVersion, features),
		EnabledExtensionCount: uint32(len(extensions)), PpEnabledExtensionNames: vk.CStrings(extensions),
	})
}

// The layer refuses each of these unless the chain turns on more than was asked for.
func TestTiedFeaturesComeAlong(t *testing.T) {
	instance, d := describe(t, vk.Version12)
	create(t, instance, d, []string{"variablePointers", "multiviewGeometryShader", "hostQueryReset"},
		[]string{"VK_KHR_shader_draw_parameters", "VK_KHR_draw_indirect_count", "VK_EXT_shader_viewport_index_layer"})
}

func enabledIn(head *link) []string {
	var names []string
	for l := head; l != nil; l = l.next {
		i := max(0, slices.IndexFunc(vk.FeatureStructs(), func(s vk.FeatureStruct) bool { return s.SType == l.sType }))
		for bit, name := range vk.FeatureStructs()[i].Members {
			if l.bits[bit] == vk.True {
				names = append(names, name)
			}
		}
	}
	return slices.Sorted(slices.Values(names))
}

func TestChainHoldsWhatIsAskedAndThePortabilitySubset(t *testing.T) {
	d := &caps.Device{
		APIVersion: vk.Version12,
		Extensions: map[string]bool{caps.PortabilitySubset: true},
		Features: map[string]bool{
			"wideLines": true, "logicOp": true, "events": true, "variablePointers": true, "variablePointersStorageBuffer": true,
		},
	}
	got := enabledIn((*link)(FeatureChain(d, vk.Version11, []string{"wideLines", "variablePointers", "geometryShader", "nonsense"})))
	if want := []string{"events", "variablePointers", "variablePointersStorageBuffer", "wideLines"}; !slices.Equal(got, want) {
		t.Errorf("enabled %v", got)
	}
	for _, s := range vk.FeatureStructs() {
		if len(s.Members) > len(link{}.bits) {
			t.Errorf("%s does not fit in a link", s.Name)
		}
	}
}

func TestPropertiesOfTheCoreAndOfExtensions(t *testing.T) {
	_, d := describe(t, vk.Version13)
	for _, n := range []caps.Need{
		{Limit: "subgroupSupportedStages", Value: []float64{float64(vk.ShaderStageCompute)}},
		{Limit: "maxMultiviewViewCount", Value: []float64{6}}, {Limit: "maxPushDescriptors", Value: []float64{32}},
		{Format: vk.FormatR8G8B8A8Unorm, ShaderFeatures: vk.FormatFeature2StorageWriteWithoutFormat},
		{Format: vk.FormatD16Unorm, ShaderFeatures: vk.FormatFeature2SampledImageDepthComparison},
	} {
		if lack := d.Lacks(n); lack != "" {
			t.Errorf("%s %s", d.Name, lack)
		}
	}
	for _, s := range vk.PropertyStructs() {
		if !s.Summary && uintptr(s.Bytes) > unsafe.Sizeof(propertyLink{}) {
			t.Errorf("%s does not fit in a link", s.Name)
		}
	}
}

func TestImagesAreAskedAboutOnce(t *testing.T) {
	instance, d := describe(t, vk.Version11)
	asked := 0
	ask := instance.Instance.GetPhysicalDeviceImageFormatProperties
	instance.Instance.GetPhysicalDeviceImageFormatProperties = func(gpu vk.PhysicalDevice, format vk.Format, kind vk.ImageType, tiling vk.ImageTiling,
		usage vk.ImageUsageFlags, flags vk.ImageCreateFlags, bounds *vk.ImageFormatProperties) vk.Result {
		asked++
		return ask(gpu, format, kind, tiling, usage, flags, bounds)
	}
	for samples, met := range map[int]bool{1: true, 4: true, 64: false} {
		n := caps.Need{Format: vk.FormatR8G8B8A8Unorm, Usage: vk.ImageUsageColorAttachment, Samples: samples}
		if lack := d.Lacks(n); (lack == "") != met {
			t.Errorf("%s: got %q", n, lack)
		}
	}
	if asked != 1 {
		t.Errorf("the driver was asked %d times", asked)
	}
}

func TestVulkan10InstanceGetsOnlyItsOwnFeatures(t *testing.T) {
	if _, d := describe(t, vk.Version10); !d.Features["robustBufferAccess"] || d.Features["multiview"] {
		t.Errorf("features are %v", d.Features)
	}
}

func BenchmarkDescribe(b *testing.B) {
	instance := vktest.NewInstance(b, vk.Version13)
	for b.Loop() {
		if _, err := Describe(instance.Instance, instance.GPU, vk.Version13); err != nil {
			b.Fatal(err)
		}
	}
}
