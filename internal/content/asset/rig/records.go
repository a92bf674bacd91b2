package rig

// The bytes in which a shader gets a rig and a pose.

import (
	"encoding/binary"
	"math"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

const (
	recordBytes  = 16
	rowsPerJoint = 3
)

// PoseBytes returns the size of a stored pose. That is a vec4 for each of the three rows of each joint, those of the identity
// for the vertices that stand still, and then a vec4 for each weight.
func (r *Rig) PoseBytes() int { return recordBytes * (r.FirstWeight() + r.Weights) }

// FirstWeight returns the index of the vec4 at which a stored pose has its weights.
func (r *Rig) FirstWeight() int { return rowsPerJoint * (len(r.Joints) + 1) }

// storeRows returns the data after them.
func storeRows(data []byte, matrix *[16]float32) []byte {
	for row := range rowsPerJoint {
		for column := range 4 {
			binary.LittleEndian.PutUint32(data[4*column:], math.Float32bits(matrix[4*column+row]))
		}
		data = data[recordBytes:]
	}
	return data
}

// Store writes the pose, and allocates nothing.
func (p *Pose) Store(data []byte) {
	for i := range p.Joints {
		data = storeRows(data, &p.Joints[i])
	}
	data = storeRows(data, &[16]float32{0: 1, 5: 1, 10: 1, 15: 1})
	for i, weight := range p.Weights {
		binary.LittleEndian.PutUint32(data[recordBytes*i:], math.Float32bits(weight))
	}
}

// Moved is how many of a vertex's attributes move. Each needs those before it.
type Moved int

// The choices.
const (
	MovesPositions Moved = iota + 1
	MovesNormals
	MovesTangents
)

// Records is all that a shader needs to move the vertices, as one list of uvec4. Its sections are, in order:
//
//	vertices    two each: its position and its first record of influences; its normal and the end of those
//	links       one for each vertex, if any morphs or is flat: its first record of deltas, the end of those,
//	            and the two corners that follow it in its flat triangle, or two zeros
//	tangents    one for each vertex, if they move. A w of 2 or -2 marks one that was computed
//	influences  two to a record: a joint's first row in the pose, and its weight. Every vertex has a record
//	deltas      one for each attribute that moves. The first has the index of its weight in w
type Records struct {
	Words                   []uint32
	FirstLink, FirstTangent int
}

// Records lays the rig out for a shader.
func (r *Rig) Records(moved Moved) *Records {
	vertices := r.Bind.Vertices
	out := &Records{FirstLink: 2 * vertices, FirstTangent: 2 * vertices}
	hasLinks := len(r.Deltas) > 0 || len(r.FlatTriangles) > 0
	if hasLinks {
		out.FirstTangent += vertices
	}
	fixed := out.FirstTangent
	if moved == MovesTangents {
		fixed += vertices
	}
	mostPairs := len(r.Influences)/2 + vertices
	out.Words = make([]uint32, 4*fixed, 4*(fixed+mostPairs+int(moved)*len(r.Deltas)))
	for vertex := range vertices {
		out.addInfluences(r, vertex)
	}
	for vertex := 0; vertex < vertices && hasLinks; vertex++ {
		out.addDeltas(r, vertex, moved)
	}
	for i, vertex := range r.FlatTriangles {
		triangle := r.FlatTriangles[i-i%3:]
		link := out.record(out.FirstLink + int(vertex))
		link[2] = triangle[(i+1)%3]
		link[3] = triangle[(i+2)%3]
	}
	if moved == MovesTangents {
		out.setTangents(r.Bind)
	}
	return out
}

func (out *Records) record(index int) []uint32 { return out.Words[4*index:][:4] }

// end returns the index of the record that is added next.
func (out *Records) end() uint32 { return uint32(len(out.Words) / 4) }

func (out *Records) set(index int, numbers []float32) {
	for i, x := range numbers {
		out.record(index)[i] = math.Float32bits(x)
	}
}

func (out *Records) addInfluences(r *Rig, vertex int) {
	out.set(2*vertex, r.Bind.Attributes[mesh.Positions].Data[3*vertex:][:3])
	out.set(2*vertex+1, r.Bind.Attributes[mesh.Normals].Data[3*vertex:][:3])
	out.record(2 * vertex)[3] = out.end()
	influences := r.Influences[r.Starts[vertex].Influence:r.Starts[vertex+1].Influence]
	if len(influences) == 0 {
		influences = []Influence{{Joint: uint32(len(r.Joints)), Weight: 1}}
	}
	for _, influence := range influences {
		out.Words = append(out.Words, rowsPerJoint*influence.Joint, math.Float32bits(influence.Weight))
	}
	if len(influences)%2 == 1 { // one of its own joints again, since another's matrix may not be finite
		out.Words = append(out.Words, rowsPerJoint*influences[0].Joint, 0)
	}
	out.record(2*vertex + 1)[3] = out.end()
}

func (out *Records) addDeltas(r *Rig, vertex int, moved Moved) {
	link := out.FirstLink + vertex
	out.record(link)[0] = out.end()
	for _, delta := range r.Deltas[r.Starts[vertex].Delta:r.Starts[vertex+1].Delta] {
		vectors := [...][3]float32{delta.Position, delta.Normal, delta.Tangent}
		for _, v := range vectors[:moved] {
			out.Words = append(out.Words, math.Float32bits(v[0]), math.Float32bits(v[1]), math.Float32bits(v[2]), delta.Weight)
		}
	}
	out.record(link)[1] = out.end()
}

func (out *Records) setTangents(bind *mesh.Mesh) {
	tangents := bind.Attribute("tangent").Data
	for vertex := range bind.Vertices {
		tangent := [4]float32(tangents[4*vertex:])
		if !bind.HasOwnTangent(vertex) {
			tangent[3] *= 2
		}
		out.set(out.FirstTangent+vertex, tangent[:])
	}
}
