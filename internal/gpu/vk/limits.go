package vk

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"
)

// LimitKind says which values of a limit are the better ones.
type LimitKind uint8

// The kinds of limit.
const (
	LimitMax          LimitKind = iota // greater is better
	LimitMin                           // less is better
	LimitRange                         // a least and a greatest value: wider is better
	LimitBool                          // 1 is better than 0
	LimitIndependence                  // an Independence: greater is better
	LimitMask                          // sample counts: more bits are better, as in the kinds below
	LimitStages                        // ShaderStageFlags
	LimitOperations                    // SubgroupFeatureFlags
	LimitResolveModes                  // ResolveModeFlags
)

// IsFlags reports whether a limit of this kind is a set of bits.
func (k LimitKind) IsFlags() bool { return k >= LimitMask }

// Independence is VkShaderFloatControlsIndependence, renumbered so that greater is better.
type Independence int

// The widths of float that may have modes of their own.
const (
	IndependenceNone Independence = iota
	Independence32BitOnly
	IndependenceAll
)

// IndependenceOf converts a value of VkShaderFloatControlsIndependence.
func IndependenceOf(value uint32) Independence {
	return [...]Independence{Independence32BitOnly, IndependenceAll, IndependenceNone}[min(value, 2)]
}

func (i Independence) String() string { return [...]string{"none", "32_bit_only", "all"}[i] }

// Limit is a member of VkPhysicalDeviceLimits, or of one of the PropertyStructs.
type Limit struct {
	Name       string
	Components int
	Kind       LimitKind
}

// Limits returns the members of PhysicalDeviceLimits, in the order of its fields.
func Limits() []Limit { return limits }

// LookupLimit finds a limit by Vulkan's spelling.
func LookupLimit(name string) (Limit, bool) {
	if i := slices.IndexFunc(limits, func(l Limit) bool { return l.Name == name }); i >= 0 {
		return limits[i], true
	}
	limit, found := propertyLimits()[name]
	return limit, found
}

var propertyLimits = sync.OnceValue(func() map[string]Limit {
	byName := map[string]Limit{}
	for _, s := range propertyStructs {
		for _, p := range s.Members {
			byName[p.Limit.Name] = p.Limit
		}
	}
	return byName
})

// PropertyStruct is a struct that extends VkPhysicalDeviceProperties2.
type PropertyStruct struct {
	Name       string
	Aliases    []string
	SType      StructureType
	Core       Version  // from which it needs no extension; 0 if it always does
	Extensions []string // any of which brings it
	Summary    bool     // a VulkanNN struct, which repeats the members of others
	Bytes      int
	Members    []Property // its numbers, flags and Booleans
}

// PropertyStructs returns the structs of the core, oldest first, then those of the extensions.
func PropertyStructs() []PropertyStruct { return propertyStructs }

// NumberType is how a property is stored.
type NumberType uint8

// The types of number.
const (
	Uint32 NumberType = iota
	Uint64
	Float32
)

// Property is a member of a PropertyStruct.
type Property struct {
	Member string // as the struct spells it
	Offset int
	Type   NumberType
	Limit  Limit
}

// Read returns the property's components from the bytes of its struct.
func (p Property) Read(data []byte) []float64 {
	values := make([]float64, p.Limit.Components)
	for i := range values {
		word := binary.NativeEndian.Uint32(data[p.Offset+4*i:])
		switch {
		case p.Type == Uint64:
			values[i] = float64(binary.NativeEndian.Uint64(data[p.Offset+8*i:]))
		case p.Type == Float32:
			values[i] = float64(math.Float32frombits(word))
		case p.Limit.Kind == LimitIndependence:
			values[i] = float64(IndependenceOf(word))
		default:
			values[i] = float64(word)
		}
	}
	return values
}
