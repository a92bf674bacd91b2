package gltf

// The rest pose: morph targets at their default weights, joints where their nodes stand, and instances.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// pose is how a node deforms a primitive.
type pose struct {
	morphs     []morph
	skin       *skin // nil without influences
	influences []influence
}

type morph struct {
	weight                       float64
	positions, normals, tangents *accessor
}

// influence is four of each vertex's joints, and their weights.
type influence struct{ joints, weights *accessor }

// skin is one that has been checked.
type skin struct {
	at       place
	nodes    []integer // of its joints
	inverses *accessor // nil if they are all the identity
	atRest   []mesh.Transform
}

func (b *builder) pose(p placement, g *geometry) (result pose, err error) {
	n := &b.doc.Nodes[p.node]
	at := place{"node", p.node}
	weights := n.Weights
	if weights == nil {
		weights = b.doc.Meshes[g.at.mesh].Weights
	}
	weights = weights[:min(len(weights), len(g.source.Targets))]
	for i, weight := range weights {
		if weight == 0 {
			continue
		}
		target, err := b.morph(g, i)
		if err != nil {
			return result, err
		}
		target.weight = weight
		result.morphs = append(result.morphs, target)
	}
	if n.Skin != nil && !b.ignoresSkins {
		b.usedSkins = true
		result.influences, err = b.influences(g)
	}
	if err == nil && result.influences != nil {
		result.skin, err = b.skin(*n.Skin, at)
	}
	if err != nil {
		return result, err
	}
	return result, b.spend(at, len(weights)+(len(result.morphs)+len(result.influences))*len(g.vertices)*p.instances)
}

// morph opens one of a primitive's targets.
func (b *builder) morph(g *geometry, index int) (target morph, err error) {
	open := func(name string) (a *accessor) {
		if err == nil {
			a, err = b.attribute(g, g.source.Targets[index], name, "VEC3")
		}
		return a
	}
	target.positions = open("POSITION")
	target.normals = open("NORMAL")
	target.tangents = open("TANGENT")
	return target, err
}

// influences opens a primitive's sets of joints and weights. At rest, it lets pass what can still be read.
func (b *builder) influences(g *geometry) (sets []influence, err error) {
	isStrict := b.model.animation != nil
	for set := 0; ; set++ {
		joints, jointsErr := b.attribute(g, g.source.Attributes, fmt.Sprint("JOINTS_", set), "VEC4")
		weights, weightsErr := b.attribute(g, g.source.Attributes, fmt.Sprint("WEIGHTS_", set), "VEC4")
		switch {
		case jointsErr != nil || weightsErr != nil:
			return nil, cmp.Or(jointsErr, weightsErr)
		case isStrict && (joints == nil) != (weights == nil):
			return nil, invalid("%s has only one of JOINTS_%d and WEIGHTS_%[2]d", g.at, set)
		case joints == nil || weights == nil:
			return sets, nil
		case isStrict && (!isIndexType(joints.kind) || joints.normalized):
			return nil, invalid("%s, the JOINTS_%d of %s, does not hold unsigned integers", joints.at, set, g.at)
		}
		sets = append(sets, influence{joints, weights})
	}
}

// position returns a vertex's position under the morph targets.
func (p *pose) position(g *geometry, element uint32) mesh.Vector {
	position := g.positions.vector(element)
	for _, target := range p.morphs {
		position = position.Plus(target.positions.vector(element).Times(target.weight))
	}
	return position
}

// directions returns a vertex's normal and tangent under the morph targets, and the sign of its bitangent.
func (p *pose) directions(g *geometry, element uint32) (normal, tangent mesh.Vector, w float64) {
	normal = g.normals.vector(element)
	given := g.tangents.value(element)
	tangent = mesh.Vector(given[:3])
	for _, target := range p.morphs {
		normal = normal.Plus(target.normals.vector(element).Times(target.weight))
		tangent = tangent.Plus(target.tangents.vector(element).Times(target.weight))
	}
	return normal, tangent, math.Copysign(1, given[3])
}

func (b *builder) skin(index integer, user place) (s *skin, err error) {
	if s := b.skins[index]; s != nil {
		return s, nil
	}
	if b.skinTexts == nil {
		b.skinTexts, err = itemsOf(b.doc.Skins, "skins")
		if err != nil {
			return nil, err
		}
	}
	s = &skin{at: place{"skin", index}}
	text, err := item(b.skinTexts, s.at, user)
	if err != nil {
		return nil, err
	}
	var source skinObject
	if err := json.Unmarshal(*text, &source); err != nil {
		return nil, mistyped(err, s.at.String())
	}
	if source.InverseBindMatrices != nil {
		s.inverses, err = b.accessor(*source.InverseBindMatrices, s.at, "inverseBindMatrices", "MAT4")
		if err != nil {
			return nil, err
		}
		if s.inverses.count < len(source.Joints) {
			return nil, invalid("%s has %d joints, but %s has only %d inverseBindMatrices", s.at, len(source.Joints), s.inverses.at, s.inverses.count)
		}
	}
	const mostJoints = 1 << 16 // that a vertex can name
	s.nodes = source.Joints[:min(len(source.Joints), mostJoints)]
	if err := b.spend(s.at, 32*len(s.nodes)); err != nil {
		return nil, err
	}
	s.atRest = make([]mesh.Transform, len(s.nodes))
	for i, node := range s.nodes {
		world, err := item(b.model.file.world, place{"node", node}, s.at)
		if err != nil {
			return nil, err
		}
		s.atRest[i] = world.After(s.inverseBind(i))
	}
	b.skins[index] = s
	return s, nil
}

func (s *skin) inverseBind(joint int) mesh.Transform {
	if s.inverses == nil {
		return mesh.Identity()
	}
	var matrix [16]float64
	s.inverses.read(uint32(joint), matrix[:])
	return mesh.FromMatrix(matrix[:])
}

func (s *skin) lacks(joint float64, set influence, user primitivePlace) error {
	return invalid("%s, the joints of %s, has the joint %v, but %s has %d", set.joints.at, user, joint, s.at, len(s.nodes))
}

// skinned returns the transform of a vertex, which takes the place of its node's. A vertex without weights keeps that one.
func (p *pose) skinned(element uint32, unweighted mesh.Transform, at primitivePlace) (mesh.Transform, error) {
	var sum mesh.Transform
	var total float64
	for _, set := range p.influences {
		joints, weights := set.joints.value(element), set.weights.value(element)
		for i, weight := range weights {
			if weight == 0 {
				continue
			}
			if inRange := joints[i] >= 0 && joints[i] < float64(len(p.skin.nodes)); !inRange {
				return sum, p.skin.lacks(joints[i], set, at)
			}
			for column, v := range p.skin.atRest[int(joints[i])] {
				sum[column] = sum[column].Plus(v.Times(weight))
			}
			total += weight
		}
	}
	if total == 0 {
		return unweighted, nil
	}
	for column := range sum {
		sum[column] = sum[column].Times(1 / total)
	}
	return sum, nil
}

// instances returns the function that gives the transform of each of a node's instances, given the node's own.
func (b *builder) instances(p placement, world mesh.Transform) (func(i uint32) mesh.Transform, error) {
	at := place{"node", p.node}
	instancing := b.doc.Nodes[p.node].Extensions.Instancing
	if instancing == nil {
		return func(uint32) mesh.Transform { return world }, nil
	}
	var err error
	open := func(name, kind string) (a *accessor) {
		if index, ok := instancing.Attributes[name]; ok && err == nil {
			a, err = b.accessor(index, at, name, kind)
			if err == nil && a.count < p.instances {
				err = invalid("%s, the %s of %s, has %d elements for %d instances", a.at, name, at, a.count, p.instances)
			}
		}
		return a
	}
	translations := open("TRANSLATION", "VEC3")
	rotations := open("ROTATION", "VEC4")
	scales := open("SCALE", "VEC3")
	return func(i uint32) mesh.Transform {
		scale := mesh.Vector{1, 1, 1}
		if scales != nil {
			scale = scales.vector(i)
		}
		return world.After(mesh.FromParts(translations.vector(i), rotations.value(i), scale))
	}, err
}
