package gltf

// Ties a mesh's vertices to the nodes, joints and morph targets that an animation moves.

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
)

// rigger goes through the moving vertices twice. The first time it checks and counts, before the mesh takes its memory.
type rigger struct {
	keys *keyReader

	nodes       []int32               // the rig's for each of the file's, or rig.None if it stands still
	skinMoves   map[integer]bool      // by skin
	firstJoints map[integer]uint32    // by skin
	rigidJoints map[[2]integer]uint32 // by node and instance

	isCounting                          bool
	slots, pairs, influenced, displaced int // joints that vertices have room for, vertices times targets, and what those give
}

// openRig finds every fault of the animation and of what it moves. The placements are in the order of their vertices.
func (b *builder) openRig(placements []placement) (*rigger, error) {
	keys, err := b.readKeys(&rig.Rig{Index: int(b.model.animation.at.index)})
	if err != nil {
		return nil, err
	}
	r := &rigger{
		keys:        keys,
		skinMoves:   map[integer]bool{},
		firstJoints: map[integer]uint32{},
		rigidJoints: map[[2]integer]uint32{},
		isCounting:  true,
	}
	r.addNodes()
	for _, p := range placements {
		if err := r.addPlacement(p); err != nil {
			return nil, err
		}
	}
	if r.influenced == 0 {
		b.doubts = append(b.doubts, asset.Errorf("choose another animation or node", "%s moves nothing that is shown", b.model.animation.at))
	}
	return r, nil
}

// addNodes adds those that a channel moves, and all under them.
func (r *rigger) addNodes() {
	r.nodes = slices.Repeat([]int32{rig.None}, len(r.keys.builder.doc.Nodes))
	isAnimated := make([]bool, len(r.keys.builder.doc.Nodes))
	for t := range r.keys.targets {
		isAnimated[t.node] = isAnimated[t.node] || t.path != rig.Weights
	}
	for _, i := range r.keys.builder.doc.descend(tops(r.keys.builder.model.file.parents), false) {
		source := &r.keys.builder.doc.Nodes[i]
		next := rig.Node{Name: string(source.Name), Parent: rig.None, Fixed: mesh.Identity()}
		parent := r.keys.builder.model.file.parents[i]
		if parent != noParent {
			next.Parent = r.nodes[parent]
		}
		if next.Parent == rig.None && !isAnimated[i] {
			continue
		}
		if next.Parent == rig.None && parent != noParent {
			next.Fixed = r.keys.builder.model.file.world[parent]
		}
		next.Rest = unmoved()
		if source.Matrix != nil { // then its parent moves, since no channel may
			next.Fixed = mesh.FromMatrix(source.Matrix)
		} else {
			next.Rest, _ = source.parts(place{}) // Parse has checked them
		}
		r.nodes[i] = int32(len(r.keys.rig.Nodes))
		r.keys.rig.Nodes = append(r.keys.rig.Nodes, next)
	}
	for i := range r.keys.rig.Channels {
		if c := &r.keys.rig.Channels[i]; c.Path != rig.Weights {
			c.Target = uint32(r.nodes[c.Target])
		}
	}
}

// addJoint adds one that follows a node of the file.
func (r *rigger) addJoint(node integer, inverseBind mesh.Transform) (uint32, error) {
	if len(r.keys.rig.Joints) == limit.RigJoints {
		return 0, overLimit(fmt.Sprintf("with node %d, the model", node), limit.RigJoints, "joints and moving parts")
	}
	if r.nodes[node] == rig.None {
		inverseBind = r.keys.builder.model.file.world[node].After(inverseBind)
	}
	r.keys.rig.Joints = append(r.keys.rig.Joints, rig.Joint{Node: r.nodes[node], InverseBind: inverseBind})
	return uint32(len(r.keys.rig.Joints) - 1), nil
}

// addSkin returns the first of the skin's joints.
func (r *rigger) addSkin(s *skin) (uint32, error) {
	if first, ok := r.firstJoints[s.at.index]; ok {
		return first, nil
	}
	first := uint32(len(r.keys.rig.Joints))
	r.firstJoints[s.at.index] = first
	for i, node := range s.nodes {
		inverse := s.inverseBind(i)
		if !isFinite(slices.Concat(inverse[0][:], inverse[1][:], inverse[2][:], inverse[3][:])) {
			return 0, invalid("element %d of %s, an inverse bind matrix of %s, is not finite", i, s.inverses.at, s.at)
		}
		if _, err := r.addJoint(node, inverse); err != nil {
			return 0, err
		}
	}
	return first, nil
}

// movement is how one placement moves.
type movement struct {
	placement  placement
	geometry   *geometry
	pose       pose    // at rest, but without the morph targets if those are animated
	targets    []morph // the animated ones
	weights    uint32  // the first of theirs
	firstJoint uint32  // of its skin
	instance   func(i uint32) mesh.Transform
}

// movementOf returns nil for a placement that stands still.
func (r *rigger) movementOf(p placement) (m *movement, err error) {
	m = &movement{placement: p, geometry: r.keys.builder.geometries[p.primitive]}
	m.pose, err = r.keys.builder.pose(p, m.geometry)
	if err != nil {
		return nil, err
	}
	channel, morphs := r.keys.targets[target{p.node, rig.Weights}]
	if !morphs && r.nodes[p.node] == rig.None && !r.moves(m.pose.skin) {
		return nil, nil
	}
	if morphs {
		m.pose.morphs = nil
		m.weights = r.keys.rig.Channels[channel].Target
		m.targets = make([]morph, len(m.geometry.source.Targets))
	}
	r.slots += 4 * len(m.pose.influences) * len(m.geometry.vertices) * p.instances
	r.pairs += len(m.targets) * len(m.geometry.vertices) * p.instances
	subject := fmt.Sprintf("with %s at node %d, the model", p.primitive, p.node)
	switch {
	case r.slots > limit.RigInfluences:
		return nil, overLimit(subject, limit.RigInfluences, "joint weights")
	case r.pairs > limit.RigMorphs:
		return nil, overLimit(subject, limit.RigMorphs, "vertices times animated morph targets")
	}
	for i := range m.targets {
		m.targets[i], err = r.keys.builder.morph(m.geometry, i)
		if err != nil {
			return nil, err
		}
	}
	if m.pose.skin != nil {
		m.firstJoint, err = r.addSkin(m.pose.skin)
		if err != nil {
			return nil, err
		}
	}
	m.instance, err = r.keys.builder.instances(p, mesh.Identity())
	return m, err
}

func (r *rigger) moves(s *skin) bool {
	if s == nil {
		return false
	}
	if _, known := r.skinMoves[s.at.index]; !known {
		r.skinMoves[s.at.index] = slices.ContainsFunc(s.nodes, func(node integer) bool { return r.nodes[node] != rig.None })
	}
	return r.skinMoves[s.at.index]
}

func (r *rigger) addPlacement(p placement) error {
	m, err := r.movementOf(p)
	if err != nil {
		return err
	}
	if m == nil {
		for i := 0; i < p.instances*len(r.keys.builder.geometries[p.primitive].vertices) && !r.isCounting; i++ {
			r.startVertex()
		}
		return nil
	}
	for instance := range uint32(p.instances) {
		if err := r.addInstance(m, instance); err != nil {
			return err
		}
	}
	return nil
}

func (r *rigger) startVertex() {
	r.keys.rig.Starts = append(r.keys.rig.Starts, rig.Start{Influence: uint32(len(r.keys.rig.Influences)), Delta: uint32(len(r.keys.rig.Deltas))})
}

func (r *rigger) addInstance(m *movement, instance uint32) error {
	first := uint32(len(r.keys.rig.Starts))
	var rigid *uint32 // the joint for vertices that no skin moves
	for _, element := range m.geometry.vertices {
		if !r.isCounting {
			r.bind(m, element, uint32(len(r.keys.rig.Starts)))
			r.startVertex()
		}
		isSkinned, err := r.addInfluences(m, element)
		if err == nil && !isSkinned && rigid == nil {
			rigid, err = r.rigidJoint(m, instance)
		}
		if err := cmp.Or(err, r.addDeltas(m, element)); err != nil {
			return err
		}
		if !isSkinned {
			r.addInfluence(*rigid, 1)
		}
	}
	if m.geometry.isFlat && !r.isCounting {
		r.addFlatTriangles(m, first, instance)
	}
	return nil
}

func (r *rigger) rigidJoint(m *movement, instance uint32) (*uint32, error) {
	key := [2]integer{m.placement.node, integer(instance)}
	joint, ok := r.rigidJoints[key]
	if ok {
		return &joint, nil
	}
	joint, err := r.addJoint(m.placement.node, m.instance(instance))
	r.rigidJoints[key] = joint
	return &joint, err
}

func (r *rigger) addInfluence(joint uint32, weight float64) {
	r.influenced++
	if !r.isCounting {
		r.keys.rig.Influences = append(r.keys.rig.Influences, rig.Influence{Joint: joint, Weight: float32(weight)})
	}
}

// addInfluences adds the joints of a vertex's skin, and reports whether it has any.
func (r *rigger) addInfluences(m *movement, element uint32) (bool, error) {
	first := len(r.keys.rig.Influences)
	var total float64
	for _, set := range m.pose.influences {
		joints, weights := set.joints.value(element), set.weights.value(element)
		for i, weight := range weights {
			switch {
			case weight == 0:
				continue
			case weight < 0 || !isFinite(weights[i:i+1]):
				return false, invalid("element %d of %s, the weights of %s, has the weight %v", element, set.weights.at, m.geometry.at, weight)
			case joints[i] >= float64(len(m.pose.skin.nodes)):
				return false, m.pose.skin.lacks(joints[i], set, m.geometry.at)
			}
			r.addInfluence(m.firstJoint+uint32(joints[i]), weight)
			total += weight
		}
	}
	for i := first; i < len(r.keys.rig.Influences); i++ {
		r.keys.rig.Influences[i].Weight = float32(float64(r.keys.rig.Influences[i].Weight) / total)
	}
	return total > 0, nil
}

func (r *rigger) addDeltas(m *movement, element uint32) error {
	for i := range m.targets {
		target := &m.targets[i]
		delta := rig.Delta{Position: narrow(target.positions, element)}
		if m.geometry.normals != nil {
			delta.Normal = narrow(target.normals, element)
		}
		if m.geometry.tangents != nil {
			delta.Tangent = narrow(target.tangents, element)
		}
		if delta == (rig.Delta{}) {
			continue
		}
		var sum float64
		for c := range 3 {
			sum += float64(delta.Position[c]) + float64(delta.Normal[c]) + float64(delta.Tangent[c])
		}
		if !isFinite([]float64{sum}) {
			return invalid("element %d of morph target %d of %s is not a finite number", element, i, m.geometry.at)
		}
		r.displaced++
		if r.displaced > limit.RigDeltas {
			return overLimit(fmt.Sprintf("with %s at node %d, the model", m.geometry.at, m.placement.node), limit.RigDeltas, "displacements by morph targets")
		}
		if !r.isCounting {
			delta.Weight = m.weights + uint32(i)
			r.keys.rig.Deltas = append(r.keys.rig.Deltas, delta)
		}
	}
	return nil
}

// narrow returns an element of an accessor that may be nil.
func narrow(a *accessor, element uint32) [3]float32 {
	if a == nil {
		return [3]float32{}
	}
	v := a.vector(element)
	return [3]float32{float32(v[0]), float32(v[1]), float32(v[2])}
}

// bind takes a vertex back to where it is before its node or its skin moves it.
func (r *rigger) bind(m *movement, element, vertex uint32) {
	attributes := r.keys.rig.Bind.Attributes
	normal, tangent, w := m.pose.directions(m.geometry, element)
	attributes[mesh.Positions].Set(vertex, m.pose.position(m.geometry, element))
	attributes[mesh.Normals].Set(vertex, normal.UnitOr(mesh.Vector{0, 1, 0}))
	if m.geometry.tangents != nil {
		tangents := &attributes[storedTangents]
		tangent = tangent.UnitOr(mesh.Vector{})
		tangents.Set(vertex, tangent)
		tangents.Data[4*vertex+3] = float32(w * math.Round(tangent.Length())) // 0 asks for a computed tangent
	}
}

func (r *rigger) addFlatTriangles(m *movement, first, instance uint32) {
	world := r.keys.builder.model.file.world[m.placement.node].After(m.instance(instance))
	for i := first; i < first+uint32(len(m.geometry.vertices)); i += 3 {
		j, k := i+1, i+2
		flatten(r.keys.rig.Bind, i, j, k)
		if world.Handedness() < 0 {
			j, k = k, j
		}
		r.keys.rig.FlatTriangles = append(r.keys.rig.FlatTriangles, i, j, k)
	}
}

// finish fills the rig for the mesh at rest, in the same order of placements.
func (r *rigger) finish(rest *mesh.Mesh, placements []placement) (*rig.Rig, error) {
	out := r.keys.rig
	out.Bind = new(*rest)
	out.Bind.Attributes = slices.Clone(rest.Attributes)
	for i, attribute := range rest.Attributes {
		if i == mesh.Positions || i == mesh.Normals || attribute.Name == "tangent" {
			out.Bind.Attributes[i].Data = slices.Clone(attribute.Data)
		}
	}
	out.Starts = make([]rig.Start, 0, rest.Vertices+1)
	out.Influences = make([]rig.Influence, 0, r.influenced)
	out.Deltas = make([]rig.Delta, 0, r.displaced)
	r.isCounting = false
	r.keys.builder.steps, r.slots, r.pairs, r.displaced = 0, 0, 0, 0
	for _, p := range placements {
		if err := r.addPlacement(p); err != nil {
			return nil, err
		}
	}
	r.startVertex()

	fit := rest.FitTransform()
	for i := range out.Nodes {
		if node := &out.Nodes[i]; node.Parent == rig.None {
			node.Fixed = fit.After(node.Fixed)
		}
	}
	for i := range out.Joints {
		if joint := &out.Joints[i]; joint.Node == rig.None {
			joint.InverseBind = fit.After(joint.InverseBind)
		}
	}
	return out, nil
}
