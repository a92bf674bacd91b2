package caps

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/vk"
)

// IntegerSampleCounts is the one limit that is read from outside VkPhysicalDeviceLimits. Only profiles have it.
const IntegerSampleCounts = "framebufferIntegerColorSampleCounts"

// LookupLimit is vk.LookupLimit with IntegerSampleCounts.
func LookupLimit(name string) (vk.Limit, bool) {
	if name == IntegerSampleCounts {
		return vk.Limit{Name: name, Components: 1, Kind: vk.LimitMask}, true
	}
	return vk.LookupLimit(name)
}

// AtLeastAsGood compares the values of one component of a limit.
func AtLeastAsGood(kind vk.LimitKind, component int, have, want float64) bool {
	switch {
	case kind == vk.LimitMask:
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
	limit, _ := LookupLimit(name)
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
	limit, _ := LookupLimit(name)
	texts := make([]string, len(values))
	for i, value := range values {
		switch limit.Kind {
		case vk.LimitMask:
			texts[i] = vk.SampleCountFlags(value).String()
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
