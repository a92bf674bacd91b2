package lower

// Follows each ray and each call of a trace to the shaders that it can run, and checks that they are there and fit.
//
// The walk starts at the raygen shader and goes breadth first, so it meets each shader at the least depth that that can run at.
// An index that the code does not show could be any, so one fitting shader is enough. With flags or a mask that
// the code does not show, a ray may pass over a shader that does not fit, so that is a warning.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
)

// The bits that Vulkan takes of a trace's operands.
const (
	hitOffsetBits = 0xf
	missIndexBits = 0xffff
)

type rayWalk struct {
	pass        *pass
	work        *plan.Trace
	recursionAt diag.Pos
	groups      [plan.TableRegions][]*plan.ShaderGroup
	depths      map[uint32]uint32 // by shader: how many traces are under way while it runs
	queue       []uint32
	kinds       map[*plan.Resource][]*plan.Instance // by top level
	reported    map[string]bool
}

// rayAt is a trace instruction, in the shader that has it.
type rayAt struct {
	trace  *spirv.Trace
	shader uint32
}

func followRays(p *pass, work *plan.Trace, recursionAt diag.Pos) {
	w := &rayWalk{
		pass:        p,
		work:        work,
		recursionAt: recursionAt,
		depths:      map[uint32]uint32{},
		kinds:       map[*plan.Resource][]*plan.Instance{},
		reported:    map[string]bool{},
	}
	for region := range w.groups {
		w.groups[region] = work.GroupsIn(plan.TableRegion(region))
	}
	for _, group := range w.groups[plan.HitRegion] {
		w.checkAttributes(group)
	}
	w.reach(work.Groups[0].General, 0)
	for ; len(w.queue) > 0 && !p.log.Full(); w.queue = w.queue[1:] {
		shader := w.queue[0]
		rays := &w.module(shader).Rays
		if !p.env.params.Spend(p.out.Pos, (len(rays.Traces)+len(rays.Calls))*len(work.Groups)) {
			return
		}
		for i := range rays.Traces {
			w.followTrace(rayAt{&rays.Traces[i], shader})
		}
		for _, call := range rays.Calls {
			w.choose(shader, plan.CallableRegion, call.Index, &call.Data, w.depths[shader])
		}
	}
}

func (w *rayWalk) module(shader uint32) *spirv.Module { return w.work.Program.Shaders[shader].Module }
func (w *rayWalk) place(shader uint32) diag.Pos       { return w.work.Program.Shaders[shader].Pos }
func (w *rayWalk) name(shader uint32) string {
	return "the " + w.module(shader).Stage.String() + " shader"
}

func (w *rayWalk) reach(shader, depth uint32) {
	if _, isReached := w.depths[shader]; !isReached {
		w.depths[shader] = depth
		w.queue = append(w.queue, shader)
	}
}

// report adds a finding once, however many rays and instances come up against it. The other shader is the related place.
func (w *rayWalk) report(isSure bool, at diag.Pos, code diag.Code, other uint32, message, hint string) {
	key := fmt.Sprint(at.File, at.Line, at.Column, message)
	if w.reported[key] {
		return
	}
	w.reported[key] = true
	add := w.pass.log.Warnf
	if isSure {
		add = w.pass.log.Errorf
	}
	found := add(at, code, "%s", message)
	found.Hint = hint
	found.Related = append(found.Related, w.pass.out.Related())
	if w.place(other) != at {
		found.Related = append(found.Related, diag.Related{Pos: w.place(other), Message: w.name(other)})
	}
}

func (w *rayWalk) followTrace(ray rayAt) {
	depth := w.depths[ray.shader] + 1
	if depth > w.work.Recursion {
		w.report(true, cmp.Or(w.recursionAt, w.place(ray.shader)), diag.Limit, ray.shader,
			fmt.Sprintf("%s traces a ray at depth %d, and the trace's recursion is %d", w.name(ray.shader), depth, w.work.Recursion),
			fmt.Sprintf("write recursion: %d, or trace all rays from a loop in the raygen shader", depth))
	}
	miss := ray.trace.Miss
	miss.Value &= missIndexBits
	w.choose(ray.shader, plan.MissRegion, miss, &ray.trace.Payload, depth)
	if offset := ray.trace.HitOffset; offset.IsKnown && offset.Value > hitOffsetBits {
		w.report(false, w.place(ray.shader), diag.OutOfBounds, ray.shader,
			fmt.Sprintf("%s adds %d to hit_group, and Vulkan takes only the lowest 4 bits of that", w.name(ray.shader), offset.Value),
			"keep the offset below 16, and put the rest in the instances' hit_group")
	}
	for _, top := range w.structuresOf(ray) {
		kinds := w.kindsOfInstance(top)
		for i := 0; i < len(kinds) && w.pass.env.params.Spend(kinds[i].Pos, len(kinds[i].Bottom.Structure.Geometries)); i++ {
			w.followToInstance(ray, kinds[i])
		}
	}
}

// choose follows an index into the miss or the callable shaders.
func (w *rayWalk) choose(from uint32, region plan.TableRegion, index spirv.Known[uint32], data *spirv.RayVariable, depth uint32) {
	groups := w.groups[region]
	if len(groups) == 0 || index.IsKnown && index.Value >= uint32(len(groups)) {
		wanted := fmt.Sprintf("a %s shader", region)
		if index.IsKnown {
			wanted = fmt.Sprintf("%s shader %d", region, index.Value)
		}
		w.report(true, w.place(from), diag.OutOfBounds, from,
			fmt.Sprintf("%s names %s, and the trace has %s", w.name(from), wanted, countedFromZero(len(groups))),
			fmt.Sprintf("add it to the list under %s:, or change the index", region))
		return
	}
	if index.IsKnown {
		groups = groups[index.Value:][:1]
	}
	fitting := slices.DeleteFunc(slices.Clone(groups), func(g *plan.ShaderGroup) bool { return !w.takes(g.General, data) })
	if len(fitting) == 0 {
		w.reportMisfit(true, from, groups[0].General, data)
	}
	for _, group := range fitting {
		w.reach(group.General, depth)
	}
}

func countedFromZero(count int) string {
	switch count {
	case 0:
		return "none"
	case 1:
		return "only number 0"
	}
	return fmt.Sprintf("only numbers 0 to %d", count-1)
}

// takes reports whether a shader can be given that payload or callable data.
func (w *rayWalk) takes(shader uint32, data *spirv.RayVariable) bool {
	incoming := w.module(shader).Rays.Incoming
	return incoming == nil || spirvenv.RayShape(incoming) == spirvenv.RayShape(data)
}

func (w *rayWalk) reportMisfit(isSure bool, from, to uint32, data *spirv.RayVariable) {
	what := "payload"
	hint := "declare one type in both; another kind of ray takes its own miss shader, " +
		"and its own hit group or gl_RayFlagsSkipClosestHitShaderEXT"
	if w.module(to).Stage == spirv.Callable {
		what = "callable data"
		hint = "declare one type in both, or call another shader"
	}
	message := fmt.Sprintf("%s's %s is %s, but %s sends it %s",
		w.name(to), what, describeRayVariable(w.module(to).Rays.Incoming), w.name(from), describeRayVariable(data))
	w.report(isSure, w.place(to), diag.Interface, from, message, hint)
}

func describeRayVariable(v *spirv.RayVariable) string {
	if v.Name == "" {
		return fmt.Sprintf("%.200s", spirvenv.RayShape(v))
	}
	return fmt.Sprintf("%.200s %s", spirvenv.RayShape(v), v.Name)
}

// structuresOf returns the top levels that a ray may be traced in.
func (w *rayWalk) structuresOf(ray rayAt) (tops []*plan.Resource) {
	for _, index := range ray.trace.Structures {
		declared := &w.module(ray.shader).Bindings[index]
		for _, d := range w.work.Arguments.Descriptors {
			r := d.View.Resource
			if d.Binding.Set == declared.Set && d.Binding.Number == declared.Binding && r != nil && r.IsStructure() {
				tops = append(tops, r)
			}
		}
	}
	return tops
}

// kindsOfInstance returns one instance for all those that run the same shaders.
func (w *rayWalk) kindsOfInstance(top *plan.Resource) []*plan.Instance {
	if w.kinds[top] != nil {
		return w.kinds[top]
	}
	seen := map[plan.Instance]bool{}
	for i := range top.Structure.Instances {
		instance := &top.Structure.Instances[i]
		kind := plan.Instance{Bottom: instance.Bottom, HitGroup: instance.HitGroup, Mask: instance.Mask, Flags: instance.Flags}
		if !seen[kind] {
			seen[kind] = true
			w.kinds[top] = append(w.kinds[top], instance)
		}
	}
	return w.kinds[top]
}

// hit is a ray that meets one geometry of an instance.
type hit struct {
	ray      rayAt
	instance *plan.Instance
	isBoxes  bool
	isOpaque bool
}

func (h hit) flags() spirv.RayFlags { return h.ray.trace.Ray.Flags.Value } // none if they are not known

func (h hit) isSure() bool { return h.ray.trace.Ray.Flags.IsKnown && h.ray.trace.Ray.CullMask.IsKnown }

// needsGroup reports whether the hit counts, and would run a shader if there were one.
func (h hit) needsGroup() bool {
	flags := h.flags()
	switch {
	case h.isBoxes && flags&spirv.RaySkipBoxes != 0, !h.isBoxes && flags&spirv.RaySkipTriangles != 0:
		return false
	case h.isOpaque && flags&spirv.RayCullOpaque != 0, !h.isOpaque && flags&spirv.RayCullNoOpaque != 0:
		return false
	}
	return h.isBoxes || !h.isOpaque || flags&spirv.RaySkipClosestHit == 0
}

// receivers returns the shaders of a group that get the hit's payload.
func (h hit) receivers(group *plan.ShaderGroup) (shaders []uint32) {
	if group.AnyHit != vk.ShaderUnusedKHR && !h.isOpaque {
		shaders = append(shaders, group.AnyHit)
	}
	if group.ClosestHit != vk.ShaderUnusedKHR && h.flags()&spirv.RaySkipClosestHit == 0 {
		shaders = append(shaders, group.ClosestHit)
	}
	return shaders
}

func (h hit) suits(group *plan.ShaderGroup) bool {
	return h.isBoxes == (group.Intersection != vk.ShaderUnusedKHR)
}

func isOpaqueTo(flags spirv.RayFlags, instance *plan.Instance, geometry plan.Geometry) bool {
	switch {
	case flags&(spirv.RayOpaque|spirv.RayNoOpaque) != 0:
		return flags&spirv.RayOpaque != 0
	case instance.Flags&(vk.GeometryInstanceForceOpaqueKHR|vk.GeometryInstanceForceNoOpaqueKHR) != 0:
		return instance.Flags&vk.GeometryInstanceForceOpaqueKHR != 0
	}
	return geometry.Flags&vk.GeometryOpaqueKHR != 0
}

func (w *rayWalk) followToInstance(ray rayAt, instance *plan.Instance) {
	trace := ray.trace
	if mask := trace.Ray.CullMask; instance.Mask == 0 || mask.IsKnown && uint8(mask.Value)&instance.Mask == 0 {
		return
	}
	for number, geometry := range instance.Bottom.Structure.Geometries {
		h := hit{ray, instance, geometry.Type == vk.GeometryTypeAabbsKHR, isOpaqueTo(trace.Ray.Flags.Value, instance, geometry)}
		if h.needsGroup() {
			added := trace.HitOffset.Value&hitOffsetBits + uint32(number)*(trace.HitStride.Value&hitOffsetBits)
			w.followHit(h, added, trace.HitOffset.IsKnown && (number == 0 || trace.HitStride.IsKnown))
		}
	}
}

// followHit takes what the ray adds to the instance's hit_group. Unless that is exact, it is the least.
func (w *rayWalk) followHit(h hit, added uint32, isExact bool) {
	groups := w.groups[plan.HitRegion]
	index := h.instance.HitGroup + added
	if index >= uint32(len(groups)) {
		w.reportMissingGroup(h, added)
		return
	}
	groups = groups[index:]
	if isExact {
		groups = groups[:1]
	} else if !w.pass.env.params.Spend(h.instance.Pos, len(groups)) {
		return
	}
	first := slices.IndexFunc(groups, h.suits)
	if first < 0 {
		w.reportWrongKind(h, index)
		return
	}
	payload := &h.ray.trace.Payload
	misfits := func(shader uint32) bool { return !w.takes(shader, payload) }
	fits := false
	for _, group := range groups {
		if receivers := h.receivers(group); h.suits(group) && !slices.ContainsFunc(receivers, misfits) {
			fits = true
			w.run(h, receivers, isExact)
		}
	}
	if !fits {
		receivers := h.receivers(groups[first])
		w.reportMisfit(h.isSure(), h.ray.shader, receivers[slices.IndexFunc(receivers, misfits)], payload)
	}
}

func (w *rayWalk) run(h hit, shaders []uint32, isExact bool) {
	from := h.ray.shader
	for _, shader := range shaders {
		w.reach(shader, w.depths[from]+1)
	}
	if isExact && h.isSure() && h.ray.trace.Always && slices.Contains(shaders, from) {
		w.report(false, w.place(from), diag.Limit, from,
			fmt.Sprintf("%s always traces a ray that can run it again, so nothing keeps the depth within a recursion of %d",
				w.name(from), w.work.Recursion),
			"count the depth in the payload and test it, or give a shadow ray gl_RayFlagsSkipClosestHitShaderEXT")
	}
}

func (w *rayWalk) reportMissingGroup(h hit, added uint32) {
	has := countedFromZero(len(w.groups[plan.HitRegion]))
	message := fmt.Sprintf("this instance of %s has hit_group %d, and %s has %s", h.instance.Mesh, h.instance.HitGroup, w.pass.out, has)
	hint := "add it under hit_groups:, or change hit_group"
	if added > 0 {
		message = fmt.Sprintf("this instance of %s has hit_group %d, to which %s adds %d, and %s has %s",
			h.instance.Mesh, h.instance.HitGroup, w.name(h.ray.shader), added, w.pass.out, has)
		hint = "a ray adds its sbtRecordOffset, and its sbtRecordStride for each part of the mesh: make both 0, or add those hit groups"
	}
	w.report(h.isSure() || added == 0, h.instance.HitGroupPos, diag.OutOfBounds, h.ray.shader, message, hint)
}

func (w *rayWalk) reportWrongKind(h hit, index uint32) {
	message := fmt.Sprintf("%s is triangles, and hit group %d of %s has an intersection shader", h.instance.Mesh, index, w.pass.out)
	hint := "give this instance a hit_group without intersection:, which is only for boxes"
	if h.isBoxes {
		message = fmt.Sprintf("%s is boxes, and hit group %d of %s has no intersection shader", h.instance.Mesh, index, w.pass.out)
		hint = "add intersection: to that group, or give this instance another hit_group"
	}
	w.report(h.isSure(), h.instance.HitGroupPos, diag.Interface, h.ray.shader, message, hint)
}

// checkAttributes compares what a group's hit shaders read with what its intersection shader writes, or what a triangle gives.
func (w *rayWalk) checkAttributes(group *plan.ShaderGroup) {
	for _, shader := range []uint32{group.AnyHit, group.ClosestHit} {
		if shader == vk.ShaderUnusedKHR || w.module(shader).Rays.Attributes == nil {
			continue
		}
		read := w.module(shader).Rays.Attributes
		reads := fmt.Sprintf("%s's hit attributes are %s", w.name(shader), describeRayVariable(read))
		if group.Intersection == vk.ShaderUnusedKHR {
			if !holdsBarycentrics(read) {
				w.report(true, w.place(shader), diag.Interface, shader, reads+", but a triangle's are a vec2",
					"declare hitAttributeEXT vec2 barycentrics; or for boxes, add intersection: to the group")
			}
			continue
		}
		const hint = "declare the same hitAttributeEXT in both, and assign it before reportIntersectionEXT"
		switch written := w.module(group.Intersection).Rays.Attributes; {
		case written == nil:
			w.report(true, w.place(shader), diag.Interface, group.Intersection, reads+", but the intersection shader writes none", hint)
		case spirvenv.RayShape(written) != spirvenv.RayShape(read):
			w.report(true, w.place(shader), diag.Interface, group.Intersection,
				reads+", but the intersection shader's are "+describeRayVariable(written), hint)
		}
	}
}

// holdsBarycentrics allows a vec3 too, which many shaders declare and read two components of.
func holdsBarycentrics(attributes *spirv.RayVariable) bool {
	return slices.Contains([]string{"vec2", "vec3", "float[2]", "{float, float}"}, spirvenv.RayShape(attributes))
}
