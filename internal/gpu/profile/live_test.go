package profile

import (
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/caps/live"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/testkit/vktest"
)

// lavapipe returns the live device, and its place among the devices.
func lavapipe(t *testing.T) (*caps.Device, int) {
	instance := vktest.NewInstance(t, vk.Version14)
	d, err := live.Describe(instance.Instance, instance.GPU, vk.Version14)
	if err != nil {
		t.Fatal(err)
	}
	gpus, err := api.Enumerate("vkEnumeratePhysicalDevices", func(count *uint32, items *vk.PhysicalDevice) vk.Result {
		return instance.Instance.EnumeratePhysicalDevices(instance.Handle, count, items)
	})
	if err != nil {
		t.Fatal(err)
	}
	return d, slices.Index(gpus, instance.GPU)
}

// dropWhatOnlyOneCanKnow leaves the facts that both a driver and its export should give.
func dropWhatOnlyOneCanKnow(driver, exported *caps.Device, export string) {
	// vulkaninfo may be older than an extension of the driver.
	isUnmentioned := func(name string) bool { return !strings.Contains(export, strconv.Quote(name)) }
	for _, feature := range vk.AllFeatures() {
		if feature.Version == 0 && isUnmentioned(feature.Name) {
			delete(driver.Features, feature.Name)
		}
	}
	for _, s := range vk.PropertyStructs() {
		for _, property := range s.Members {
			name := property.Limit.Name
			isNewer := s.Core == 0 && isUnmentioned(property.Member)
			inSummaryAlone := s.Summary && !inOwnStruct(name)
			hasUnnamedStages := property.Limit.Kind == vk.LimitStages && slices.Contains(driver.Limits[name], float64(vk.ShaderStageAll))
			if isNewer || inSummaryAlone || hasUnnamedStages {
				delete(driver.Limits, name)
				delete(exported.Limits, name)
			}
		}
	}
}

func inOwnStruct(limit string) bool {
	return slices.ContainsFunc(vk.PropertyStructs(), func(s vk.PropertyStruct) bool {
		return !s.Summary && slices.ContainsFunc(s.Members, func(p vk.Property) bool { return p.Limit.Name == limit })
	})
}

func TestVulkaninfoExportEqualsTheLiveDevice(t *testing.T) {
	want, index := lavapipe(t)
	path := filepath.Join(t.TempDir(), "export.json")
	if out, err := exec.Command("vulkaninfo", "--json="+strconv.Itoa(index), "-o", path).CombinedOutput(); err != nil {
		t.Fatalf("vulkaninfo: %v\n%s", err, out)
	}
	got := loadOne(t, path)
	export, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	dropWhatOnlyOneCanKnow(want, got, string(export))
	facts := func(d *caps.Device) []any {
		formats := map[string]vk.FormatProperties{}
		for format := range vk.FormatAstc12x12SrgbBlock + 1 {
			formats[format.String()] = d.Formats(format)
		}
		return []any{d.Type, d.APIVersion, d.Extensions, d.Features, d.Limits, formats}
	}
	sixDigits := cmp.Comparer(func(a, b float64) bool { return math.Abs(a-b) <= 1e-5*max(math.Abs(a), math.Abs(b)) })
	if diff := cmp.Diff(facts(want), facts(got), sixDigits); diff != "" {
		t.Errorf("-live +export:\n%s", diff)
	}
}

func TestARealDeviceMeetsTheGuarantees(t *testing.T) {
	d, _ := lavapipe(t)
	o := newOffer()
	o.version = d.APIVersion
	o.features = maps.Clone(d.Features)
	promised := o.device("guarantees")
	var needs []caps.Need
	for name := range promised.Features {
		needs = append(needs, caps.Need{Feature: name})
	}
	delete(promised.Limits, caps.IntegerSampleCounts)
	// Lavapipe 25.0 states less of these two than the specification requires.
	delete(promised.Limits, "maxPrimitiveCount")
	delete(promised.Limits, "maxMeshMultiviewViewCount")
	for name, value := range promised.Limits {
		needs = append(needs, limitOf(name, value...))
	}
	for format := range vk.FormatAstc12x12SrgbBlock + 1 {
		if p := promised.Formats(format); p != (vk.FormatProperties{}) {
			needs = append(needs, caps.Need{Format: format, FormatFeatures: p.OptimalTilingFeatures, BufferFeatures: p.BufferFeatures})
		}
	}
	expect(t, d, needs, nil)
}

func TestGuaranteesNameWhatExists(t *testing.T) {
	features, limits := "", coreLimits
	for _, row := range requiredFeatures {
		features += " " + row.given + " " + row.features
	}
	for _, row := range raisedLimits {
		features, limits = features+" "+row.given, limits+" "+row.limits
	}
	for _, row := range mandatoryFormats {
		features += " " + row.given
		for pattern := range strings.FieldsSeq(row.formats) {
			if found := len(coreFormats(pattern)); found == 0 || found > 1 != strings.HasSuffix(pattern, "*") {
				t.Errorf("%s stands for %d formats", pattern, found)
			}
		}
	}
	for name := range strings.FieldsSeq(features) {
		if _, ok := vk.LookupFeature(name); !ok {
			t.Errorf("there is no feature %s", name)
		}
	}
	for entry := range strings.FieldsSeq(limits) {
		for name, value := range parseLimits(entry) {
			if limit, _ := vk.LookupLimit(name); limit.Components != len(value) {
				t.Errorf("%s does not fit %v", entry, limit)
			}
		}
	}
}
