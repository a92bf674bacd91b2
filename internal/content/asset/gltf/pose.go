package gltf

// The rest pose: morph targets at their default weights, joints where their nodes stand, and instances.

import (
	"fmt"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

// pose is how a node deforms a primitive.
type pose struct {
	morphs     []morph
	joints     []transform // from the bind pose to the world
	influences []influence
}

type morph struct {
	weight                       float64
	positions, normals, tangents *accessor
}

// influence is four of each vertex's joints, and their weights.
type influence struct{ joints, weights *accessor }

func (b *builder) pose(p placement, g *geometry) (result pose, err error) {
	n := &b.doc.Nodes[p.node]
	at := place{"node", p.node}
	open := func(attributes map[string]integer, name, kind string) (a *accessor) {
		if err == nil {
			a, err = b.attribute(g, attributes, name, kind)
		}
		return a
	}
	weights := n.Weights
	if weights == nil {
		weights = b.doc.Meshes[g.at.mesh].Weights
	}
	weights = weights[:min(len(weights), len(g.source.Targets))]
	for i, weight := range weights {
		if target := g.source.Targets[i]; weight != 0 {
			result.morphs = append(result.morphs, morph{
				weight:    weight,
				positions: open(target, "POSITION", "VEC3"),
				normals:   open(target, "NORMAL", "VEC3"),
				tangents:  open(target, "TANGENT", "VEC3"),
			})
		}
	}
	for set := 0; n.Skin != nil; set++ {
		next := influence{
			joints:  open(g.source.Attributes, fmt.Sprint("JOINTS_", set), "VEC4"),
			weights: open(g.source.Attributes, fmt.Sprint("WEIGHTS_", set), "VEC4"),
		}
		if next.joints == nil || next.weights == nil {
			break
		}
		result.influences = append(result.influences, next)
	}
	if err == nil && result.influences != nil {
		result.joints, err = b.joints(*n.Skin, at)
	}
	if err != nil {
		return result, err
	}
	return result, b.spend(at, len(weights)+(len(result.morphs)+len(result.influences))*len(g.vertices)*p.instances)
}

// position returns a vertex's position under the morph targets.
func (p *pose) position(g *geometry, element uint32) mesh.Vector {
	position := g.positions.vector(element)
	for _, target := range p.morphs {
		position = position.Plus(target.positions.vector(element).Times(target.weight))
	}
	return position
}

func (b *builder) joints(index integer, user place) ([]transform, error) {
	if joints, ok := b.skins[index]; ok {
		return joints, nil
	}
	at := place{"skin", index}
	source, err := item(b.doc.Skins, at, user)
	if err != nil {
		return nil, err
	}
	var inverses *accessor
	if source.InverseBindMatrices != nil {
		inverses, err = b.accessor(*source.InverseBindMatrices, at, "inverseBindMatrices", "MAT4")
		if err != nil {
			return nil, err
		}
		if inverses.count < len(source.Joints) {
			return nil, invalid("%s has %d joints, but %s has only %d inverseBindMatrices", at, len(source.Joints), inverses.at, inverses.count)
		}
	}
	const mostJoints = 1 << 16 // that a vertex can name
	joints := make([]transform, min(len(source.Joints), mostJoints))
	if err := b.spend(at, 32*len(joints)); err != nil {
		return nil, err
	}
	for i := range joints {
		world, err := item(b.model.world, place{"node", source.Joints[i]}, at)
		if err != nil {
			return nil, err
		}
		joints[i] = *world
		if inverses != nil {
			var matrix [16]float64
			inverses.read(uint32(i), matrix[:])
			joints[i] = world.after(fromMatrix(matrix[:]))
		}
	}
	b.skins[index] = joints
	return joints, nil
}

// skinned returns the transform of a vertex, which takes the place of its node's. A vertex without weights keeps that one.
func (p *pose) skinned(element uint32, unweighted transform, at primitivePlace) (transform, error) {
	var sum transform
	var total float64
	for _, set := range p.influences {
		joints, weights := set.joints.value(element), set.weights.value(element)
		for i, weight := range weights {
			if weight == 0 {
				continue
			}
			if inRange := joints[i] >= 0 && joints[i] < float64(len(p.joints)); !inRange {
				return sum, invalid("%s has the joint %v, but the skin of %s has %d", set.joints.at, joints[i], at, len(p.joints))
			}
			for column, v := range p.joints[int(joints[i])] {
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

// instances returns the function that gives the transform of each of a node's instances.
func (b *builder) instances(p placement) (func(i uint32) transform, error) {
	world := b.model.world[p.node]
	at := place{"node", p.node}
	instancing := b.doc.Nodes[p.node].Extensions.Instancing
	if instancing == nil {
		return func(uint32) transform { return world }, nil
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
	return func(i uint32) transform {
		scale := mesh.Vector{1, 1, 1}
		if scales != nil {
			scale = scales.vector(i)
		}
		return world.after(fromParts(translations.vector(i), rotations.value(i), scale))
	}, err
}
