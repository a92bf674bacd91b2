package vk

import (
	"encoding/json"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

func TestNames(t *testing.T) {
	for _, c := range []struct {
		value fmt.Stringer
		want  string
	}{
		{ErrorDeviceLost, "VK_ERROR_DEVICE_LOST"}, {Result(-999), "VkResult(-999)"},
		{FormatB8G8R8A8Unorm, "b8g8r8a8_unorm"}, {Format(999), "999"},
		{ImageLayoutPresentSrcKHR, "present_src"}, {ColorSpaceSrgbNonlinearKHR, "srgb_nonlinear"},
		{AccessShaderRead | AccessTransferWrite, "shader_read|transfer_write"}, {ImageUsageFlags(0), "none"},
		{ImageUsageSampled | 1<<30, "sampled|1073741824"}, {CullModeFrontAndBack, "front_and_back"},
		{SampleCount1 | SampleCount4, "1|4"}, {CompositeAlphaPreMultipliedKHR, "pre_multiplied"},
		{Version12, "1.2"}, {MakeVersion(1, 3, 239), "1.3.239"},
	} {
		if got := c.value.String(); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	if text, _ := json.Marshal([]any{PresentModeMailboxKHR, QueueGraphics | QueueCompute}); string(text) != `["mailbox","graphics|compute"]` {
		t.Errorf("JSON is %s", text)
	}
}

// parsesBack checks that every value is found by its short name and by the C header's.
func parsesBack[T interface {
	Named
	fmt.Stringer
}](t *testing.T, prefix string) {
	for _, name := range NamesOf[T]() {
		if value, ok := Parse[T](name); !ok || value.String() != name {
			t.Errorf("%s parses as %s, %v", name, value, ok)
		}
	}
	for _, c := range headerConstants {
		isFormatFeature := prefix == "VK_FORMAT_" && strings.HasPrefix(c.expression, "VK_FORMAT_FEATURE")
		ofAnotherType := isFormatFeature || strings.Contains(c.expression, "_FEATURE_2_")
		if !strings.HasPrefix(c.expression, prefix) || ofAnotherType {
			continue
		}
		if value, ok := Parse[T](c.expression); !ok || int64(value) != c.value {
			t.Errorf("%s parses as %s, %v", c.expression, value, ok)
		}
	}
	if _, ok := Parse[T](prefix); ok {
		t.Errorf("%s alone parses", prefix)
	}
}

func TestParse(t *testing.T) {
	parsesBack[Format](t, "VK_FORMAT_")
	parsesBack[FormatFeatureFlags](t, "VK_FORMAT_FEATURE_")
	parsesBack[ImageLayout](t, "VK_IMAGE_LAYOUT_")
	parsesBack[PipelineStageFlags](t, "VK_PIPELINE_STAGE_")
	parsesBack[AccessFlags](t, "VK_ACCESS_")
	parsesBack[PresentModeKHR](t, "VK_PRESENT_MODE_")
	parsesBack[ColorSpaceKHR](t, "VK_COLOR_SPACE_")
	parsesBack[SurfaceTransformFlagsKHR](t, "VK_SURFACE_TRANSFORM_")
	parsesBack[DescriptorType](t, "VK_DESCRIPTOR_TYPE_")
	parsesBack[SampleCountFlags](t, "VK_SAMPLE_COUNT_")
}

func TestParseVersion(t *testing.T) {
	for text, want := range map[string]Version{"1.1": Version11, "1.3.204": Version13 + 204} {
		if got, ok := ParseVersion(text); !ok || got != want {
			t.Errorf("%q is %v, %v", text, got, ok)
		}
	}
	for _, text := range []string{"", "1", "1.", "1.2.3.4", "1.-2", "+1.2", "1.1024", "1.2.4096", "128.0", "a.b"} {
		if got, ok := ParseVersion(text); ok {
			t.Errorf("%q is %v", text, got)
		}
	}
}

func TestFormatComponents(t *testing.T) {
	for format, want := range map[Format][]Component{
		FormatB10G11R11UfloatPACK32: {{'B', 10, Ufloat}, {'G', 11, Ufloat}, {'R', 11, Ufloat}},
		FormatB5G5R5A1UnormPACK16:   {{'B', 5, Unorm}, {'G', 5, Unorm}, {'R', 5, Unorm}, {'A', 1, Unorm}},
		FormatR64G64Uint:            {{'R', 64, Uint}, {'G', 64, Uint}},
		FormatD24UnormS8Uint:        {{'D', 24, Unorm}, {'S', 8, Uint}},
		FormatX8D24UnormPACK32:      {{'D', 24, Unorm}},
		FormatUndefined:             nil,
	} {
		if got := format.Info().Components; !slices.Equal(got, want) {
			t.Errorf("%s has %v", format, got)
		}
	}
	for _, e := range formats {
		bits := 0
		for _, c := range e.info.Components {
			bits += c.Bits
		}
		padded := strings.Contains(e.format.String(), "x") || e.format == FormatE5B9G9R9UfloatPACK32
		if !e.info.Compressed && !e.info.Planar && !padded && bits != 8*e.info.Bytes {
			t.Errorf("%s has %d bits in %d bytes", e.format, bits, e.info.Bytes)
		}
		if e.format.IsSRGB() != strings.Contains(e.format.String(), "srgb") {
			t.Errorf("%s: IsSRGB is %v", e.format, e.format.IsSRGB())
		}
	}
}

func TestFormatKinds(t *testing.T) {
	for format, want := range map[Format][3]bool{
		FormatR8Unorm: {true, false, false}, FormatBC7SrgbBlock: {true, false, false}, FormatD32Sfloat: {false, true, false},
		FormatS8Uint: {false, false, true}, FormatD32SfloatS8Uint: {false, true, true}, Format(-1): {},
	} {
		if got := [3]bool{format.IsColor(), format.HasDepth(), format.HasStencil()}; got != want {
			t.Errorf("%s: colour, depth and stencil are %v", format, got)
		}
	}
}

func TestCStrings(t *testing.T) {
	array := unsafe.Slice(CStrings([]string{"é", ""}), 2)
	got := []string{GoString(array[0]), GoString(array[1]), GoString(nil), Text([]byte("ab\x00c")), Text([]byte("full"))}
	if want := []string{"é", "", "", "ab", "full"}; !slices.Equal(got, want) || CStrings(nil) != nil {
		t.Errorf("got %q", got)
	}
}

func TestTables(t *testing.T) {
	counts := map[Version]int{}
	for _, f := range Features() {
		counts[f.Version]++
	}
	if !maps.Equal(counts, map[Version]int{Version10: 55, Version11: 12, Version12: 47, Version13: 15, Version14: 21}) {
		t.Errorf("features by version: %v", counts)
	}
	for i, limit := range Limits() {
		field := reflect.TypeFor[PhysicalDeviceLimits]().Field(i)
		if !strings.EqualFold(field.Name, limit.Name) || field.Type.Kind() == reflect.Array && field.Type.Len() != limit.Components {
			t.Errorf("limit %v is field %s", limit, field.Name)
		}
	}
	for _, e := range Extensions() {
		for _, name := range append([]string{e.Name}, e.Requires...) {
			if _, ok := LookupExtension(name); !ok {
				t.Errorf("%s: %s is not found", e.Name, name)
			}
		}
	}
	if rotate, _ := LookupExtension("VK_KHR_shader_subgroup_rotate"); !slices.Equal(rotate.Features, []string{"shaderSubgroupRotate"}) {
		t.Errorf("%s brings %v", rotate.Name, rotate.Features)
	}
	for _, entry := range spirvCapabilities {
		for _, e := range CapabilityEnables(entry.name) {
			if _, known := LookupFeature(e.Feature); known != (e.Feature != "") || e == (Enable{}) {
				t.Errorf("%s is enabled by %+v", entry.name, e)
			}
		}
	}
}
