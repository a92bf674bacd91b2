package spirvenv

// The rules for rays, as far as the code shows their operands.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/vkrun/vkrun/internal/shader/spirv"
)

const (
	mostHitKind = 127
	// Every device with ray-tracing pipelines has room for these attributes.
	leastAttributeBytes = 32
)

// rayCapabilities is those that a scene can serve.
var rayCapabilities = [...]string{
	"RayQueryKHR", "RayTracingKHR", "RayTraversalPrimitiveCullingKHR", "RayCullMaskKHR",
	"RayQueryPositionFetchKHR", "RayTracingPositionFetchKHR",
}

// FetchesPositions reports whether a module reads the corners of a triangle from an acceleration structure.
func FetchesPositions(m *spirv.Module) bool {
	return slices.Contains(m.Capabilities, "RayQueryPositionFetchKHR") || slices.Contains(m.Capabilities, "RayTracingPositionFetchKHR")
}

// exclusiveFlags lists the sets of ray flags of which a ray may have only one.
var exclusiveFlags = [...]struct {
	flags spirv.RayFlags
	names string
}{
	{spirv.RaySkipTriangles | spirv.RaySkipBoxes, "SkipTriangles and SkipAABB"},
	{
		spirv.RaySkipTriangles | spirv.RayCullBackFacing | spirv.RayCullFrontFacing,
		"SkipTriangles, CullBackFacingTriangles and CullFrontFacingTriangles",
	},
	{spirv.RayOpaque | spirv.RayNoOpaque | spirv.RayCullOpaque | spirv.RayCullNoOpaque, "Opaque, NoOpaque, CullOpaque and CullNoOpaque"},
}

// raysOf returns the rays of a module's traces and queries.
func raysOf(m *spirv.Module) []spirv.Ray {
	rays := slices.Clone(m.Rays.Queries)
	for _, trace := range m.Rays.Traces {
		rays = append(rays, trace.Ray)
	}
	return rays
}

func (r *refuser) rays(i int, m *spirv.Module) {
	shader := shaderName(m)
	before := len(r.found)
	for _, ray := range raysOf(m) {
		if len(r.found) == before {
			r.ray(i, shader, ray)
		}
	}
	for _, kind := range m.Rays.HitKinds {
		if kind.IsKnown && kind.Value > mostHitKind {
			r.refuse(i, "use a kind from 0 to 127", "%s reports a hit of kind %d, and those above 127 are Vulkan's own", shader, kind.Value)
		}
	}
	callsShaders := len(m.Rays.Traces)+len(m.Rays.Calls)+len(m.Rays.HitKinds) > 0
	if callsShaders && m.HasMode("MaximallyReconvergesKHR") {
		r.refuse(i, "remove maximally_reconverges", "%s asks for maximal reconvergence, which a call of another shader rules out", shader)
	}
	if m.Rays.MakesStructure {
		r.refuse(i, "declare it as a uniform accelerationStructureEXT, and bind it",
			"%s makes an acceleration structure from a number, so nothing shows that it is one", shader)
	}
	if record := m.Rays.Record; record != nil && record.Writes {
		r.refuse(i, "write to a storage buffer", "%s writes to its shader record, which is read-only", shader)
	}
}

func (r *refuser) ray(i int, shader string, ray spirv.Ray) {
	for _, set := range exclusiveFlags {
		if ray.Flags.IsKnown && bits.OnesCount32(ray.Flags.Value&set.flags) > 1 {
			r.refuse(i, "keep one of them", "%s gives a ray more than one of the flags %s", shader, set.names)
		}
	}
	isNaN := func(n spirv.Known[float32]) bool { return n.IsKnown && math.IsNaN(float64(n.Value)) }
	isNotFinite := func(n spirv.Known[float32]) bool { return isNaN(n) || n.IsKnown && math.IsInf(float64(n.Value), 0) }
	isNegative := func(n spirv.Known[float32]) bool { return n.IsKnown && n.Value < 0 }
	const order = "the arguments are the origin, tMin, the direction and tMax, and 0 <= tMin <= tMax"
	switch {
	case slices.ContainsFunc(ray.Origin[:], isNotFinite), slices.ContainsFunc(ray.Direction[:], isNotFinite):
		r.refuse(i, "use finite numbers", "%s gives a ray an origin or a direction that is not finite", shader)
	case isNaN(ray.TMin), isNaN(ray.TMax):
		r.refuse(i, order, "%s gives a ray a tMin or a tMax that is not a number", shader)
	case isNegative(ray.TMin), isNegative(ray.TMax):
		r.refuse(i, order, "%s gives a ray a negative tMin or tMax", shader)
	case ray.TMin.IsKnown && ray.TMax.IsKnown && ray.TMin.Value > ray.TMax.Value:
		r.refuse(i, order, "%s gives a ray a tMin of %v, which is past its tMax of %v", shader, ray.TMin.Value, ray.TMax.Value)
	}
}

func (d deriver) rays() {
	if attributes := d.module.Rays.Attributes; attributes != nil && attributes.Bytes() > leastAttributeBytes {
		d.limit("maxRayHitAttributeSize", "hit attributes", float64(attributes.Bytes()))
	}
	for _, ray := range raysOf(d.module) {
		skips := ray.Flags.IsKnown && ray.Flags.Value&(spirv.RaySkipTriangles|spirv.RaySkipBoxes) != 0
		d.featureIf(skips, "rayTraversalPrimitiveCulling", "ray flags")
	}
}

// RayShape spells the type of a payload, of callable data or of hit attributes, so that two match if they are spelt alike.
// A struct of one member counts as that member, since HLSL has only structs there.
func RayShape(v *spirv.RayVariable) string {
	t := v.Type
	for len(t.Members) == 1 {
		t = t.Members[0].Type
	}
	return shape(t)
}
