package glb

// Skins, morph targets and animations.

import "fmt"

// Influence is a joint's share in a point. The joint is counted in the skin's list.
type Influence struct {
	Joint  int
	Weight float64
}

// Channel is the keys of one property of a node.
type Channel struct {
	Node          int
	Path          string // translation, rotation, scale or weights
	Interpolation string // STEP, CUBICSPLINE, or "" for linear
	Times         []float32
	Values        []float32 // the numbers of all keys, in glTF's order
}

// AddJoint adds a node without a mesh, and returns its index. A node's "children" must be a []int.
func (w *Writer) AddJoint(node Object) int { return w.add("nodes", node) }

// AddSkin returns the value for a node's "skin". It takes a matrix for each joint, column by column, or none.
func (w *Writer) AddSkin(joints []int, inverseBinds [][16]float32) int {
	skin := Object{"joints": joints}
	if inverseBinds != nil {
		skin["inverseBindMatrices"] = w.addAccessor(inverseBinds, float, len(inverseBinds), "MAT4")
	}
	return w.add("skins", skin)
}

// AddAnimation adds one with those channels.
func (w *Writer) AddAnimation(name string, channels ...Channel) {
	var targets, samplers []Object
	for i, c := range channels {
		components := map[string]int{"translation": 3, "rotation": 4, "scale": 3, "weights": 1}[c.Path]
		sampler := Object{"input": w.addVectors(c.Times, 1), "output": w.addVectors(c.Values, components)}
		if c.Interpolation != "" {
			sampler["interpolation"] = c.Interpolation
		}
		samplers = append(samplers, sampler)
		targets = append(targets, Object{"sampler": i, "target": Object{"node": c.Node, "path": c.Path}})
	}
	w.add("animations", Object{"name": name, "channels": targets, "samplers": samplers})
}

// addInfluences adds as many sets of four joints as the grid's points need.
func (w *Writer) addInfluences(g Grid, attributes Object) {
	var points [][]Influence
	most := 0
	for u, v := range g.points() {
		points = append(points, g.Skin(u, v))
		most = max(most, len(points[len(points)-1]))
	}
	for set := 0; 4*set < most; set++ {
		joints := make([]uint16, 4*len(points))
		weights := make([]float32, 4*len(points))
		for point, influences := range points {
			for i := 0; i < 4 && 4*set+i < len(influences); i++ {
				joints[4*point+i] = uint16(influences[4*set+i].Joint)
				weights[4*point+i] = float32(influences[4*set+i].Weight)
			}
		}
		attributes[fmt.Sprint("JOINTS_", set)] = w.addAccessor(joints, unsignedShort, len(points), "VEC4")
		attributes[fmt.Sprint("WEIGHTS_", set)] = w.addVectors(weights, 4)
	}
}

// addTargets adds the differences of the grid's other shapes from its own.
func (w *Writer) addTargets(g Grid) (targets []Object) {
	positions, normals := g.sample(g.At)
	for _, shape := range g.Targets {
		otherPositions, otherNormals := g.sample(shape)
		for i := range positions {
			otherPositions[i] -= positions[i]
			otherNormals[i] -= normals[i]
		}
		targets = append(targets, Object{"POSITION": w.addVectors(otherPositions, 3), "NORMAL": w.addVectors(otherNormals, 3)})
	}
	return targets
}
