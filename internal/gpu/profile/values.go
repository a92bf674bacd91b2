package profile

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Exporters differ: numbers come in quotes, booleans as 0 and 1, flags as lists or numbers,
// and an empty object as [] or null. The readers here take all of that.

func (s *source) wrongType(n *node, wanted string) {
	s.errorf(n.offset, diag.WrongType, "%.80s must be %s", cmp.Or(n.key, "this item"), wanted).
		Hintf("correct the value, or export the profile again")
}

func (s *source) members(n *node) []*node {
	if len(items(n)) == 0 {
		return nil
	}
	if n.kind != object {
		s.wrongType(n, "an object")
		return nil
	}
	return n.children
}

// items returns a list's items. One item may stand alone.
func items(n *node) []*node {
	switch {
	case n == nil || n.kind == null:
		return nil
	case n.kind == array:
		return n.children
	}
	return []*node{n}
}

func (s *source) name(n *node) (string, bool) {
	if n.kind != scalar {
		s.wrongType(n, "a name")
	}
	return n.text, n.kind == scalar
}

func (s *source) boolean(n *node) bool {
	switch n.text {
	case "true", "1", "VK_TRUE":
		return true
	case "false", "0", "VK_FALSE":
	default:
		s.wrongType(n, "true or false")
	}
	return false
}

func parseNumber(text string) (float64, bool) {
	if value, err := strconv.ParseFloat(text, 64); err == nil {
		return value, !math.IsNaN(value) && !math.IsInf(value, 0)
	}
	value, err := strconv.ParseUint(text, 0, 64)
	return float64(value), err == nil
}

func (s *source) number(n *node) float64 {
	value, ok := parseNumber(n.text)
	if !ok {
		s.wrongType(n, "a number")
	}
	return value
}

// flags reads names of bits, or a mask. It skips names from later versions of Vulkan.
func flags[T vk.Named](s *source, n *node) T {
	var all T
	for _, item := range items(n) {
		text, _ := s.name(item)
		if mask, err := strconv.ParseUint(text, 0, 64); err == nil {
			all |= T(mask)
		} else if bit, ok := vk.Parse[T](strings.Replace(text, "_FEATURE_2_", "_FEATURE_", 1)); ok {
			if bit&(bit-1) == 0 { // exporters list VK_SHADER_STAGE_ALL as soon as any stage is there
				all |= bit
			}
		} else if item.kind == scalar && !strings.HasPrefix(text, "VK_") {
			s.wrongType(item, "a flag's name, which begins with VK_")
		}
	}
	return all
}

// shaderFeatures reads the bits of caps.ShaderFormatFeatures, which lie beyond those of flags.
func shaderFeatures(n *node) (all vk.FormatFeatureFlags2) {
	for _, item := range items(n) {
		mask, _ := strconv.ParseUint(item.text, 0, 64)
		for _, f := range caps.ShaderFormatFeatures() {
			if mask&uint64(f.Bit) != 0 || strings.Contains(item.text, strings.ToUpper(f.Name)) {
				all |= f.Bit
			}
		}
	}
	return all
}

// independence reads a VkShaderFloatControlsIndependence, by name or by number.
func independence(text string) vk.Independence {
	switch value, err := strconv.ParseUint(text, 0, 32); {
	case err == nil:
		return vk.IndependenceOf(uint32(value))
	case strings.Contains(text, "INDEPENDENCE_ALL"):
		return vk.IndependenceAll
	case strings.Contains(text, "INDEPENDENCE_32_BIT_ONLY"):
		return vk.Independence32BitOnly
	}
	return vk.IndependenceNone
}

// limitValue returns a limit's components, or nil.
func (s *source) limitValue(n *node, limit vk.Limit) []float64 {
	switch {
	case n.kind == null:
		return nil
	case limit.Kind == vk.LimitMask:
		return []float64{float64(flags[vk.SampleCountFlags](s, n))}
	case limit.Kind == vk.LimitStages:
		return []float64{float64(flags[vk.ShaderStageFlags](s, n))}
	case limit.Kind == vk.LimitOperations:
		return []float64{float64(flags[vk.SubgroupFeatureFlags](s, n))}
	case limit.Kind == vk.LimitResolveModes:
		return []float64{float64(flags[vk.ResolveModeFlags](s, n))}
	case limit.Kind == vk.LimitIndependence:
		return []float64{float64(independence(n.text))}
	case limit.Kind == vk.LimitBool && s.boolean(n):
		return []float64{1}
	case limit.Kind == vk.LimitBool:
		return []float64{0}
	case len(items(n)) != limit.Components && limit.Components == 1:
		s.wrongType(n, "a number")
		return nil
	case len(items(n)) != limit.Components:
		s.wrongType(n, "a list of "+strconv.Itoa(limit.Components)+" numbers")
		return nil
	}
	var values []float64
	for _, item := range items(n) {
		values = append(values, s.number(item))
	}
	return values
}
