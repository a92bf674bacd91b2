// Package rig is the form that a model's animation is read into, and its evaluation.
//
// It is flat lists of numbers that refer to each other by index, so a shader or a C program can take them as they are.
// For a time, Evaluate gives a matrix for each joint and a weight for each morph target. A vertex then moves in three steps:
//
//  1. To its position, normal and tangent in Bind, add each of its Deltas times that delta's weight.
//  2. Sum the matrices of its Influences, each times its weight. A vertex without any stays as it is.
//  3. The sum moves the position and the tangent, and its inverse transpose the normal. Both directions are
//     then normalized, and the tangent's w is negated if the sum mirrors.
//
// Last, each of FlatTriangles gives its own normal to its three vertices.
// A rigid node is a skin of one joint, so nodes, skins and instances all move in this one way.
package rig

import "github.com/vkrun/vkrun/internal/content/asset/mesh"

// None stands for the index of a node where there is none.
const None = -1

// Rig is one animation of a mesh. Its results are in the mesh's own space, so those of a fitted mesh are fitted as it is at rest.
// It does not change, so goroutines may share it.
type Rig struct {
	Index    int     // among the animations of its file
	Duration float64 // the time of the last key, in seconds
	Channels []Channel
	Keys     []float32 // the times and the values of all channels
	Nodes    []Node    // those that move, each after its parent
	Joints   []Joint
	Weights  int // how many morph targets are animated

	// Bind is the mesh before any step. It has the vertices and the indices of the mesh at rest.
	Bind *mesh.Mesh
	// Starts has an item for each vertex, and a last one. A vertex's influences and deltas end where those of the next start.
	Starts     []Start
	Influences []Influence
	Deltas     []Delta
	// FlatTriangles has three indices, counter-clockwise, for each moving triangle whose file gives no normals. They share no vertex.
	FlatTriangles []uint32
}

// Node is at: its parent's transform, times Fixed, times its translation, rotation and scale.
type Node struct {
	Name   string
	Parent int32 // None if no ancestor moves
	Fixed  mesh.Transform
	Rest   Parts // where no channel says otherwise
}

// Parts is what channels change of a node.
type Parts struct {
	Translation mesh.Vector
	Rotation    [4]float64 // a quaternion: x, y, z and w
	Scale       mesh.Vector
}

// Joint has the matrix of its node, times InverseBind.
type Joint struct {
	Node        int32 // None if it stands still
	InverseBind mesh.Transform
}

// Path is the property that a channel animates.
type Path uint32

// The paths.
const (
	Translation Path = iota
	Rotation
	Scale
	Weights
)

// Interpolation is how a channel gets from one key to the next.
type Interpolation uint32

// The interpolations. A Linear rotation is spherical.
const (
	Step Interpolation = iota
	Linear
	CubicSpline
)

// Channel animates one property.
type Channel struct {
	Path          Path
	Interpolation Interpolation
	Target        uint32 // a node, or for Weights the first of them
	Width         uint32 // the numbers in a value
	Count         uint32 // of keys; at least 1
	// Times and Values are where those start in Keys. The times never decrease.
	// Each key of a CubicSpline has three values: the tangent that comes in, its own, and the tangent that goes out.
	Times, Values uint32
}

// Start is where a vertex's items start in Influences and in Deltas.
type Start struct{ Influence, Delta uint32 }

// Influence is a joint's share in a vertex. Those of a vertex add up to 1.
type Influence struct {
	Joint  uint32
	Weight float32
}

// Delta is what a morph target at the weight 1 adds to a vertex. A target that leaves a vertex alone has none for it.
type Delta struct {
	Weight                    uint32 // an index into a pose's Weights
	Position, Normal, Tangent [3]float32
}
