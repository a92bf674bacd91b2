package caps

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// IntegerSampleCounts is a limit that only profiles have. A driver is asked about each format instead.
const IntegerSampleCounts = "framebufferIntegerColorSampleCounts"

// AllocationSize is the limit on the bytes of one VkDeviceMemory.
const AllocationSize = "maxMemoryAllocationSize"

// LargestAllocation returns that limit. A device that does not state it has none.
func (d *Device) LargestAllocation() uint64 {
	if stated := d.number(AllocationSize); stated > 0 && stated < math.MaxInt64 {
		return uint64(stated)
	}
	return math.MaxUint64
}

// number returns a limit of one component, or 0 if the device does not state it.
func (d *Device) number(name string) float64 {
	if value := d.Limits[name]; len(value) > 0 {
		return value[0]
	}
	return 0
}

// AtLeastAsGood compares the values of one component of a limit.
func AtLeastAsGood(kind vk.LimitKind, component int, have, want float64) bool {
	switch {
	case kind.IsFlags():
		return uint32(have)&uint32(want) == uint32(want)
	case kind == vk.LimitMin, kind == vk.LimitRange && component == 0:
		return have <= want
	}
	return have >= want
}

func (d *Device) lacksLimit(name string, want []float64) string {
	have := d.Limits[name]
	if len(have) == 0 {
		return "does not state the limit " + name
	}
	limit, _ := vk.LookupLimit(name)
	for i := range have {
		if len(want) != 1 && i >= len(want) {
			break
		}
		if !AtLeastAsGood(limit.Kind, i, have[i], want[min(i, len(want)-1)]) {
			needed := limitText(name, want)
			if limit.Kind == vk.LimitMin {
				needed = "at most " + needed
			}
			return fmt.Sprintf("has %s %s, and %s is needed", name, limitText(name, have), needed)
		}
	}
	return ""
}

func limitText(name string, values []float64) string {
	limit, _ := vk.LookupLimit(name)
	texts := make([]string, len(values))
	for i, value := range values {
		switch limit.Kind {
		case vk.LimitMask:
			texts[i] = vk.SampleCountFlags(value).String()
		case vk.LimitStages:
			texts[i] = vk.ShaderStageFlags(value).String()
		case vk.LimitOperations:
			texts[i] = vk.SubgroupFeatureFlags(value).String()
		case vk.LimitResolveModes:
			texts[i] = vk.ResolveModeFlags(value).String()
		case vk.LimitIndependence:
			texts[i] = vk.Independence(value).String()
		case vk.LimitBool:
			texts[i] = strconv.FormatBool(value != 0)
		default:
			texts[i] = strconv.FormatFloat(value, 'f', -1, 64)
		}
	}
	if len(texts) == 1 {
		return texts[0]
	}
	return "[" + strings.Join(texts, ", ") + "]"
}
